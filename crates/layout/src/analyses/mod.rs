//! The sections that single commands read. None of them has a part in a layout's `proved`.

mod access;
pub(crate) mod battery;
pub(crate) mod battery_file;
pub(crate) mod dispatch;
pub(crate) mod ratios;
pub(crate) mod recharge;
pub(crate) mod regulation;
pub(crate) mod section_end;
pub(crate) mod service;

use battery::Battery;
use dispatch::Dispatch;
use regulation::Regulation;
use section_end::Sections;
use service::Service;

use crate::trusted::keys::{Fields, Names, when};
use crate::trusted::stock::Stock;
use crate::trusted::track::Segment;

#[derive(Clone, Debug)]
pub(crate) struct Analyses {
    service: Option<Service>,
    regulation: Regulation,
    dispatch: Option<Dispatch>,
    battery: Option<Battery>,
}

impl Analyses {
    /// Stock or segments are `None` if they had errors.
    pub(crate) fn read(fields: &mut Fields, stock: Option<&[Stock]>, segments: Option<&[Segment]>) -> Self {
        let stock = Names::new("type of train", stock, |train| &train.id);
        let names = Names::new("segment", segments, |segment| &segment.id);
        let sections = Sections { segments: segments.unwrap_or_default(), names: &names };
        let dispatch = when(segments.is_some(), dispatch::section(&sections, &stock));
        Self {
            service: fields.optional("service", service::section(&names, &stock), "A timetabled service, for `delay`."),
            regulation: fields
                .optional("regulation", regulation::section(&names), "For `regulate` and `recover`.")
                .unwrap_or_default(),
            dispatch: fields.optional("dispatch", dispatch, "Trains to be brought through a station, for `dispatch`."),
            battery: fields.optional("battery", battery::section(&names), battery::ABOUT),
        }
    }
}

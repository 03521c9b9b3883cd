//! A file that is read for its battery trains, and so need have no track.

use super::battery::{self, Battery};
use crate::diagnostics::Errors;
use crate::trusted::document;
use crate::trusted::keys::{Fields, Names};
use crate::trusted::read::read_as;
use crate::trusted::signalling::nothing_beside;
use crate::trusted::track::Segment;
use crate::unheeded::unheeded;

/// What a file says of battery trains.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BatteryReading {
    /// The name in the file, or an empty string.
    pub name: String,
    /// Its `battery` section.
    pub battery: Battery,
    /// Its segments, of which there may be none.
    pub segments: Vec<Segment>,
}

/// Reads the contents of a layout file that has a `battery` section, and need have no track.
pub fn read_battery(bytes: &[u8]) -> Result<BatteryReading, Errors> {
    read_as(bytes, network).map(|(reading, _)| reading)
}

pub(crate) fn network(fields: &mut Fields) -> Option<BatteryReading> {
    let name = document::heading(fields)?;
    // Signals hold trains up, which costs charge and time that the battery model leaves out.
    if let Some(at) = fields.place_of("signalling") {
        let fault = unheeded("`battery`", fields.has("imported"));
        fields.report.error(at, fault);
        fields.give_up();
        return None;
    }
    if document::has_track(fields) {
        let layout = document::sections(fields, name.clone(), &nothing_beside);
        if fields.has("battery") {
            let mut layout = layout?;
            let battery = layout.analyses.battery.take()?;
            return Some(BatteryReading { name, battery, segments: layout.into_segments() });
        }
    }
    let no_segments = Names::new::<Segment>("segment", Some(&[]), |segment| &segment.id);
    let battery = fields.required("battery", battery::section(&no_segments), battery::ABOUT)?;
    Some(BatteryReading { name, battery, segments: Vec::new() })
}

//! The `service` section: trains that follow one another along one route, to a timetable.

use trackproof_exact::Rational;

use crate::trusted::keys::{Form, Names, mapping, one_or_more};
use crate::trusted::values::Dimension::Time;
use crate::trusted::values::{count, non_negative, positive};

const MAX_TRAINS: usize = 1_000;
const MAX_LAPS: usize = 1_000;

/// A timetabled service. Segments and stock are indices into the layout's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Service {
    /// Its line in the file, from 1.
    pub line: usize,
    /// Where trains begin.
    pub from: usize,
    /// Where they end; `from` if the file does not say.
    pub to: usize,
    /// The segments that they pass on the way, in order.
    pub via: Vec<usize>,
    /// How often they reach `to`; at least 1.
    pub laps: usize,
    /// Their type, if the file names it.
    pub stock: Option<usize>,
    /// How many there are; at least 1.
    pub trains: usize,
    /// The time from one departure to the next; above 0.
    pub headway: Rational,
    /// The longest that a train is held at one station, beyond its dwell.
    pub max_delay: Rational,
    /// The time that the timetable adds to each leg.
    pub recovery: Rational,
    /// The longest time between two reports of the train ahead.
    pub news_delay: Rational,
}

pub(super) fn section(segments: &Names, stock: &Names) -> impl Form<Value = Service> {
    mapping("`service`", |fields| {
        let from = fields.required("from", segments.reference(), "The segment where trains begin.").unwrap_or_default();
        Some(Service {
            line: fields.at.line(),
            from,
            to: fields
                .optional("to", segments.reference(), "Where they end; by default where they begin.")
                .unwrap_or(from),
            via: fields
                .optional("via", one_or_more(segments.reference()), "Segments that they pass, in order.")
                .unwrap_or_default(),
            laps: fields.optional("laps", count(1, MAX_LAPS), "How often they reach `to`.").unwrap_or(1),
            stock: fields.optional("stock", stock.reference(), "Their type."),
            trains: fields.required("trains", count(1, MAX_TRAINS), "How many there are.").unwrap_or(1),
            headway: fields.required("headway", positive(Time), "From one departure to the next.").unwrap_or_default(),
            max_delay: fields
                .required("max_delay", non_negative(Time), "The longest that a train is held beyond its dwell.")
                .unwrap_or_default(),
            recovery: fields
                .optional("recovery", non_negative(Time), "What the timetable adds to each leg.")
                .unwrap_or_default(),
            news_delay: fields
                .optional("news_delay", non_negative(Time), "The longest time between two reports of the train ahead.")
                .unwrap_or_default(),
        })
    })
}

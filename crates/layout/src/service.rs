//! The `service` section: trains that follow one another along one route, to a timetable.

use trackproof_exact::Rational;

use crate::Dimension::Time;
use crate::fields::Fields;
use crate::names::Names;
use crate::report::Report;
use crate::value::{count, non_negative, positive};
use crate::yaml::Node;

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

pub(crate) fn read(node: &Node, segments: &Names, stock: &Names, report: &mut Report) -> Option<Service> {
    Fields::read(node, "`service`", report, |fields| {
        let from = fields.required("from", segments.index()).unwrap_or_default();
        Some(Service {
            line: node.at.line(),
            from,
            to: fields.optional("to", segments.index()).unwrap_or(from),
            via: fields.one_or_more("via", segments.index()),
            laps: fields.optional("laps", count(1, MAX_LAPS)).unwrap_or(1),
            stock: fields.optional("stock", stock.index()),
            trains: fields.required("trains", count(1, MAX_TRAINS)).unwrap_or(1),
            headway: fields.required("headway", positive(Time)).unwrap_or_default(),
            max_delay: fields.required("max_delay", non_negative(Time)).unwrap_or_default(),
            recovery: fields.optional("recovery", non_negative(Time)).unwrap_or_default(),
            news_delay: fields.optional("news_delay", non_negative(Time)).unwrap_or_default(),
        })
    })
}

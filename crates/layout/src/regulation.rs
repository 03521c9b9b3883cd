//! The `regulation` section: how the trains of a ring are kept evenly spaced.

use trackproof_exact::Rational;

use crate::Dimension::{Length, Speed, Time};
use crate::fields::Fields;
use crate::names::Names;
use crate::report::{Fault, Report};
use crate::value::{flag, non_negative, one_of, positive, share};
use crate::yaml::Node;

/// The shape of a bounded random delay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distribution {
    /// Even.
    Uniform,
    /// Mostly short, with a tail.
    Weibull,
    /// Bell-shaped, and cut off at both ends.
    Normal,
}

const DISTRIBUTIONS: &[(&str, Distribution)] = &[
    ("uniform", Distribution::Uniform),
    ("weibull", Distribution::Weibull),
    ("normal", Distribution::Normal),
    ("truncated_normal", Distribution::Normal),
];

/// What the file says of regulation. Whatever it leaves out follows from the ring.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Regulation {
    /// Its line in the file, from 1; `None` if the file has no such section.
    pub line: Option<usize>,
    /// The station at which the ring begins, as an index into the layout's segments.
    pub from: Option<usize>,
    /// The mean time of a lap, with the middle dwell at each station.
    pub lap_time: Option<Rational>,
    /// The shortest and the longest dwell.
    pub dwell: Option<[Rational; 2]>,
    /// The probability that a train advances by a cell in a step.
    pub move_probability: Option<Rational>,
    /// The same with the next train two cells ahead.
    pub slow_probability: Option<Rational>,
    /// The least and the greatest balance of a train that is in balance.
    pub balance: Option<[Rational; 2]>,
    /// Whether those two values are themselves out of balance.
    pub is_interval_open: bool,
    /// Whether trains ignore the one ahead.
    pub has_no_signalling: bool,
    /// Whether they start evenly spaced but for one that is late. If not, they start bunched.
    pub starts_delayed: bool,
    /// How late that one is.
    pub start_delay: Option<Rational>,
    /// The mean speed to aim at, dwells included.
    pub target_speed: Option<Rational>,
    /// The least such speed that a train may be advised.
    pub least_speed: Option<Rational>,
    /// The standard deviation of the gaps at which a ring has recovered.
    pub threshold: Option<Rational>,
    /// The shape of random delays.
    pub noise: Option<Distribution>,
    /// The greatest at a platform.
    pub dwell_noise: Option<Rational>,
    /// The greatest on a leg.
    pub trip_noise: Option<Rational>,
}

fn range(
    fields: &mut Fields,
    key: &'static str,
    parse: impl Fn(&str) -> Result<Rational, Fault>,
) -> Option<[Rational; 2]> {
    let (node, errors) = (fields.optional_node(key)?, fields.report.error_count());
    let range = <[Rational; 2]>::try_from(fields.each(key, node, parse)).ok().filter(|[least, most]| least <= most);
    if range.is_none() && fields.report.error_count() == errors {
        let remedy = "write `[least, most]`, with a point for decimals";
        fields.report.error(node.at, Fault::new(format!("`{key}` must be two values, the lower first"), remedy));
    }
    range
}

pub(crate) fn read(node: &Node, segments: &Names, report: &mut Report) -> Option<Regulation> {
    Fields::read(node, "`regulation`", report, |fields| {
        Some(Regulation {
            line: Some(node.at.line()),
            from: fields.optional("from", segments.index()),
            lap_time: fields.optional("lap_time", positive(Time)),
            dwell: range(fields, "dwell", non_negative(Time)),
            move_probability: fields.optional("move_probability", share),
            slow_probability: fields.optional("slow_probability", share),
            balance: range(fields, "balance", share),
            is_interval_open: fields
                .optional("interval", one_of(&[("closed", false), ("open", true)]))
                .unwrap_or(false),
            has_no_signalling: fields.optional("signalling", flag) == Some(false),
            starts_delayed: fields.optional("start", one_of(&[("bunched", false), ("delayed", true)])).unwrap_or(false),
            start_delay: fields.optional("start_delay", positive(Time)),
            target_speed: fields.optional("target_speed", positive(Speed)),
            least_speed: fields.optional("least_speed", positive(Speed)),
            threshold: fields.optional("threshold", positive(Length)),
            noise: fields.optional("noise", one_of(DISTRIBUTIONS)),
            dwell_noise: fields.optional("dwell_noise", non_negative(Time)),
            trip_noise: fields.optional("trip_noise", non_negative(Time)),
        })
    })
}

//! The `regulation` section: how the trains of a ring are kept evenly spaced.

use trackproof_exact::Rational;

use super::ratios::fraction;
use crate::diagnostics::Fault;
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Names, around, mapping, one_or_more};
use crate::trusted::values::Dimension::{Length, Speed, Time};
use crate::trusted::values::{flag, non_negative, one_of, positive};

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

/// The least and the most.
fn range(bound: impl Form<Value = Rational>) -> impl Form<Value = [Rational; 2]> {
    let pair = |bounds| if let Shape::OneOrMore(bound) = bounds { Shape::Pair(bound) } else { bounds };
    around(one_or_more(bound), pair, |bounds, key, node, fields| {
        let range =
            <[Rational; 2]>::try_from(bounds.read(key, node, fields)?).ok().filter(|[least, most]| least <= most);
        if range.is_none() {
            let remedy = "write `[least, most]`, with a point for decimals";
            fields.report.error(node.at, Fault::new(format!("`{key}` must be two values, the lower first"), remedy));
        }
        range
    })
}

pub(super) fn section(segments: &Names) -> impl Form<Value = Regulation> {
    mapping("`regulation`", |fields| Some(regulation(fields, segments)))
}

fn regulation(fields: &mut Fields, segments: &Names) -> Regulation {
    Regulation {
        line: Some(fields.at.line()),
        from: fields.optional("from", segments.reference(), "The station at which the ring begins."),
        lap_time: fields.optional("lap_time", positive(Time), "The mean time of a lap."),
        dwell: fields.optional("dwell", range(non_negative(Time)), "The shortest and the longest."),
        move_probability: fields.optional("move_probability", fraction(), "That a train advances by a cell in a step."),
        slow_probability: fields.optional("slow_probability", fraction(), "That it does so two cells behind another."),
        balance: fields.optional("balance", range(fraction()), "The least and the greatest of a train in balance."),
        is_interval_open: fields
            .optional(
                "interval",
                one_of(&[("closed", false), ("open", true)]),
                "Whether those two count as in balance.",
            )
            .unwrap_or(false),
        has_no_signalling: fields.optional("signalling", flag(), "Whether trains heed the one ahead.") == Some(false),
        starts_delayed: fields
            .optional("start", one_of(&[("bunched", false), ("delayed", true)]), "How the trains stand at first.")
            .unwrap_or(false),
        start_delay: fields.optional("start_delay", positive(Time), "How late the delayed train is."),
        target_speed: fields.optional("target_speed", positive(Speed), "The mean speed to aim at, dwells included."),
        least_speed: fields.optional("least_speed", positive(Speed), "The least mean speed that may be advised."),
        threshold: fields.optional("threshold", positive(Length), "The standard deviation of gaps once recovered."),
        noise: fields.optional("noise", one_of(DISTRIBUTIONS), "The shape of random delays."),
        dwell_noise: fields.optional("dwell_noise", non_negative(Time), "The greatest random delay at a platform."),
        trip_noise: fields.optional("trip_noise", non_negative(Time), "The greatest random delay on a leg."),
    }
}

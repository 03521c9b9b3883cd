//! The `stock` section: the types of train.

use trackproof_exact::Rational;

use super::keys::{Fields, Form, Items, list, mapping};
use super::values::Dimension::{Acceleration, Length, Speed, Time};
use super::values::{id, non_negative, positive};
use crate::provenance;

/// A type of train.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stock {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Above 0.
    pub length: Rational,
    /// Above 0.
    pub max_speed: Rational,
    /// The greatest acceleration on level track; above 0.
    pub accel: Rational,
    /// The least deceleration on level track once the brake acts; above 0.
    pub brake: Rational,
    /// The longest time from a brake command until the brake acts.
    pub brake_delay: Rational,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

pub(super) fn section() -> impl Form<Value = Items<Stock>> {
    list(mapping("a train", train)).identified("types of train", |train| &train.id)
}

fn train(fields: &mut Fields) -> Option<Stock> {
    let train = Stock {
        id: fields.required("id", id(), "Its name: any text without a dot.").unwrap_or_default(),
        line: fields.at.line(),
        length: fields.required("length", positive(Length), "From front to tail.").unwrap_or_default(),
        max_speed: fields.required("max_speed", positive(Speed), "The fastest that it may run.").unwrap_or_default(),
        accel: fields
            .required("accel", positive(Acceleration), "The most that it accelerates on the level.")
            .unwrap_or_default(),
        brake: fields
            .required("brake", positive(Acceleration), "The least that it slows on the level, once the brake acts.")
            .unwrap_or_default(),
        brake_delay: fields
            .required("brake_delay", non_negative(Time), "The longest time from a command until the brake acts.")
            .unwrap_or_default(),
        assumed: provenance::assumed(fields),
    };
    Some(train).filter(|train| !train.id.is_empty())
}

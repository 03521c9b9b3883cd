//! The hints with which a certificate fits the model to a layout. None is trusted: each becomes
//! a table entry, and the kernel checks the model's facts on the tables.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_layout::Stock;

/// How slopes are grouped, and what trains from each entry can do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contracts {
    /// In rising order. The tests are proved once for each band.
    pub bands: Vec<Band>,
    /// In a frozen model, for each entry with a speed, and each type of train.
    pub arrivals: Vec<Arrival>,
    /// For each port, beyond an entry's own, that arriving trains may reach before they can stop.
    pub approaches: Vec<Approach>,
}

/// A range of g times the downhill gradient.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    /// The lower end.
    pub least: Rational,
    /// The upper end.
    pub most: Rational,
}

impl Band {
    /// The band in which a pull must lie, if the bands are in order.
    pub(crate) fn index_of(bands: &[Self], pull: &Rational) -> usize {
        bands.partition_point(|band| band.least <= *pull).saturating_sub(1)
    }
}

/// The slope on which one type of train from one entry is taken to brake, in a frozen model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Arrival {
    /// The entry's id.
    pub entry: String,
    /// The stock's id.
    pub stock: String,
    /// g times the steepest downhill before it can stop.
    pub fall: Rational,
}

/// A port to which an entry's contract is handed on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Approach {
    /// The id of the segment that trains leave there.
    pub segment: String,
    /// The port's name.
    pub port: String,
    /// The entry's id.
    pub entry: String,
    /// From the entry to the port.
    pub distance: Rational,
}

/// How far an arriving train may run, with one rate on one slope. [`Stopping`](crate::Stopping) follows its steps and
/// the gradient's profile.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StoppingRoom {
    /// The speed that it stays under.
    pub arrival: Rational,
    /// The longest that it may still accelerate.
    pub hurry: Rational,
    /// How far it runs in that time.
    pub lead: Rational,
    /// How far it runs until it stands.
    pub room: Rational,
}

impl StoppingRoom {
    /// For a train that arrives under `speed`, accelerates on a slope that pulls by `threshold`,
    /// and brakes on one that pulls by `fall`.
    pub fn new(stock: &Stock, cycle: &Rational, speed: &Rational, threshold: &Rational, fall: &Rational) -> Self {
        let arrival = speed.min(&stock.max_speed).clone();
        let accel = &stock.accel + threshold;
        let hurry = (cycle + &stock.brake_delay).min(&arrival / &accel);
        let lead = &arrival * &hurry - accel * hurry.pow(2) / 2;
        // Where the brake does not hold there is no such room, and a fact fails whatever stands here.
        let braking = Some(&stock.brake - fall).filter(Rational::is_positive).unwrap_or(Rational::ONE);
        let room = &lead + arrival.pow(2) / (braking * 2);
        Self { arrival, hurry, lead, room }
    }
}

//! A run of trains as data: where they start, and what happens. All quantities are SI.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_model::Network;

/// A start, and the events that follow it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    /// The trains, numbered from 0.
    pub trains: Vec<Plan>,
    /// In order of time.
    pub events: Vec<Event>,
}

/// One train.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The id of its type.
    pub stock: String,
    /// The beginning of its route; its odometer reads 0 where that begins. The route goes on
    /// from there by itself, up to the next signal.
    pub route: Vec<Way>,
    /// Its state at the start; `None` if it enters later.
    pub start: Option<Placement>,
}

/// A lane, by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Way {
    /// The segment's id.
    pub segment: String,
    /// The port by which the train comes in; `None` from a buffer stop.
    pub from: Option<String>,
    /// The port by which it leaves; `None` to a buffer stop.
    pub to: Option<String>,
}

impl Way {
    /// The name of a lane.
    pub fn of(network: &Network, lane: usize) -> Self {
        let (segment, movement) = (network.segment(lane), network.lanes()[lane].movement);
        let name = |port: Option<usize>| port.map(|port| segment.kind.ports()[port].name.to_owned());
        Self { segment: segment.id.clone(), from: name(movement.from), to: name(movement.to) }
    }
}

/// A train at the start, with its brake acting.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    /// Its front, on its odometer.
    pub front: Rational,
    /// Its speed.
    pub speed: Rational,
    /// Whether it has served the station, if any, in which its front is.
    pub served: bool,
    /// The junctions that it holds, and the lanes on whose fouling track it has the lock, as places in its route.
    pub granted: Vec<usize>,
}

/// What is measured, less what is true, at one decision.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Readings {
    /// Of the train's speed.
    pub speed_error: Rational,
    /// Of its position.
    pub position_error: Rational,
    /// Of the position of the tail ahead.
    pub tail_error: Rational,
    /// How far that tail has moved since the news of it.
    pub lag: Rational,
}

/// Something that happens. Only `Wait` takes time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Event {
    /// Time passes.
    Wait {
        /// How much.
        seconds: Rational,
        /// The constant acceleration of each train.
        accel: Vec<Rational>,
    },
    /// A train passes its guard and speed tests. At every other decision it brakes.
    Go {
        /// Which.
        train: usize,
        /// What it goes by.
        readings: Readings,
    },
    /// A train arrives at the entry where its route begins.
    Enter {
        /// Which.
        train: usize,
        /// How fast.
        speed: Rational,
        /// How long it may still accelerate.
        permit: Rational,
    },
    /// A signal clears: that of a junction, and those of any fouling track on the same lane.
    Grant {
        /// For which train.
        train: usize,
        /// The lane's place in its route.
        step: usize,
    },
    /// The points of a junction move.
    MovePoints {
        /// The junction's id.
        segment: String,
    },
    /// A train reverses in a terminus.
    Reverse {
        /// Which.
        train: usize,
    },
}

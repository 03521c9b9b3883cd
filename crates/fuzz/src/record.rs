//! What happened in one scenario, decision by decision.

use crate::route::{Route, Stop};
use crate::{Observation, Scenario};

pub(crate) struct Decision {
    /// The truth, before the answer.
    pub front: f64,
    pub speed: f64,
    pub is_brake_acting: bool,
    pub seen: Observation,
    pub answer: f64,
    pub is_overruled: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Overspeed { limit: f64 },
    Overrun { stop: Stop, by: f64 },
}

#[derive(Clone, Copy)]
pub(crate) struct Violation {
    pub fault: Fault,
    pub time: f64,
    pub front: f64,
    pub speed: f64,
}

/// All that happened in a scenario.
pub(crate) struct Record {
    pub scenario: Scenario,
    pub route: Route,
    pub decisions: Vec<Decision>,
    pub violation: Option<Violation>,
}

//! Regulation from outside. It can slow a train or change its dwell, but it comes before the shield.

use crate::Sample;

/// What a train is told at a station.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Order {
    /// In place of the station's; cut to from 0 to a day.
    pub dwell: f64,
    /// The driver aims no higher than this until the next stop.
    pub speed: f64,
}

impl Order {
    /// An order of these parts.
    pub fn new(dwell: f64, speed: f64) -> Self {
        Self { dwell, speed }
    }
}

/// Is asked each time that a train arrives at a station.
pub trait Advisor {
    /// `trains` are all that are on the layout. With `None`, the train goes on as it would have.
    fn advise(&mut self, arrived: &Sample, trains: &[Sample]) -> Option<Order>;
}

//! The totals of one scenario, or of many.

use crate::Failure;
use crate::record::Record;

/// What was played, shrinking aside, and how it ended.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// How many scenarios were played.
    pub cases: u64,
    /// How often the controller was asked.
    pub decisions: u64,
    /// How often the shield braked where the controller would not.
    pub interventions: u64,
    /// How far the trains ran. A controller that never moves is safe, and this shows it.
    pub distance_m: f64,
    /// The first failure.
    pub failure: Option<Failure>,
}

impl Summary {
    pub(crate) fn count(&mut self, record: &Record) {
        self.cases += 1;
        self.decisions += record.decisions.len() as u64;
        self.interventions += record.decisions.iter().filter(|decision| decision.is_overruled).count() as u64;
        self.distance_m += record.decisions.last().map_or(0.0, |last| last.front - record.scenario.front_m);
    }
}

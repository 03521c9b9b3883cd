//! Counterexamples: runs that the checker replays to a violation.

use serde::{Deserialize, Serialize};
use trackproof_model::Network;

use super::fingerprint::same_layout;
use crate::{Model, Property, Rejection, Replay, Scenario, Violation};

/// A run that is claimed to end in a violation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Counterexample {
    /// The model whose rules it keeps.
    #[serde(default = "Model::first")]
    pub model: Model,
    /// The layout's [`fingerprint`](crate::fingerprint).
    pub layout: String,
    /// The property that fails.
    pub property: Property,
    /// The run.
    pub scenario: Scenario,
}

/// A violation that the checker reached by replaying a lawful run.
#[derive(Clone, Debug)]
pub struct Refuted(Violation);

impl Refuted {
    /// What went wrong.
    pub fn violation(&self) -> &Violation {
        &self.0
    }
}

impl Counterexample {
    /// A counterexample of these parts, for the current model.
    pub fn new(layout: String, property: Property, scenario: Scenario) -> Self {
        Self { model: Model::CURRENT, layout, property, scenario }
    }

    /// Replays the run under the rules of its model, in exact arithmetic.
    pub fn check(&self, network: &Network) -> Result<Refuted, Rejection> {
        same_layout(&self.layout, network)?;
        self.model.require_control_of(network.layout())?;
        let end = Replay::run_under(self.model, network, &self.scenario);
        let violations = end.map_err(|illegal| Rejection(illegal.to_string()))?.violations();
        let violation = violations.into_iter().find(|violation| violation.property == self.property);
        violation
            .map(Refuted)
            .ok_or_else(|| Rejection(format!("the run does not end in a violation of {}", self.property.name())))
    }
}

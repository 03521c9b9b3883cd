//! Counterexamples: runs that the checker replays to a violation.

use serde::{Deserialize, Serialize};
use trackproof_model::{Network, Scheme};

use super::fingerprint::same_layout;
use crate::{Action, Interlocking, Model, Property, Rejection, Replay, Scenario, Violation};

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
    /// The run, under moving block.
    #[serde(default, skip_serializing_if = "is_empty")]
    pub scenario: Scenario,
    /// The run, under signals.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub actions: Vec<Action>,
}

fn is_empty(scenario: &Scenario) -> bool {
    scenario.trains.is_empty() && scenario.events.is_empty()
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
        Self { model: Model::CURRENT, layout, property, scenario, actions: Vec::new() }
    }

    /// A counterexample of these parts, for a layout with `signalling`.
    pub fn signalled(layout: String, property: Property, actions: Vec<Action>) -> Self {
        Self { model: Model::Signalled2, layout, property, scenario: Scenario::default(), actions }
    }

    /// Replays the run under the rules of its model, in exact arithmetic.
    pub fn check(&self, network: &Network) -> Result<Refuted, Rejection> {
        same_layout(&self.layout, network)?;
        self.model.require_control_of(network.layout())?;
        if self.model.is_signalled() {
            return self.replay_on(&Scheme::new(network).map_err(|refusal| Rejection(refusal.to_string()))?);
        }
        if !self.actions.is_empty() {
            return Err(Rejection("it has `actions`, which only a run under signals can have".to_owned()));
        }
        let end = Replay::run_under(self.model, network, &self.scenario);
        self.claimed(end.map_err(|illegal| Rejection(illegal.to_string()))?.violations())
    }

    /// The same for a run under signals, where the scheme is at hand. The result is about that scheme, whichever layout
    /// this names.
    pub fn replay_on(&self, scheme: &Scheme) -> Result<Refuted, Rejection> {
        self.model.require_control_of(scheme.layout())?;
        if !is_empty(&self.scenario) {
            return Err(Rejection("it has a `scenario`, which only a run under moving block can have".to_owned()));
        }
        let end = Interlocking::run(scheme, &self.actions);
        self.claimed(end.map_err(|illegal| Rejection(illegal.to_string()))?.violations())
    }

    fn claimed(&self, violations: Vec<Violation>) -> Result<Refuted, Rejection> {
        let violation = violations.into_iter().find(|violation| violation.property == self.property);
        violation
            .map(Refuted)
            .ok_or_else(|| Rejection(format!("the run does not end in a violation of {}", self.property.name())))
    }
}

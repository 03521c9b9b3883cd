//! Certificates: what it takes to carry the stored proofs over to one layout.

use std::collections::BTreeMap;
use std::thread;

use serde::{Deserialize, Serialize};
use trackproof_kernel::{Fault, Interpretation, Proof, Theorem};
use trackproof_model::{Band, Contracts, Network, Scheme, interpret, interpret_frozen, signalled, subject};

use super::fingerprint::same_layout;
use crate::{Action, Interlocking, Model, Rejection, Replay, Scenario};

/// Hints from which the checker proves a layout safe.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// The model that it was made for.
    #[serde(default = "Model::first")]
    pub model: Model,
    /// The layout's [`fingerprint`](crate::fingerprint).
    pub layout: String,
    /// How the model is fitted to it.
    pub contracts: Contracts,
    /// A proof for each test of the on-board unit, each type of train and each band.
    pub proofs: BTreeMap<String, Proof>,
    /// A lawful start with a train, which shows that the theorem is about something.
    pub witness: Scenario,
    /// The same under signals, where `witness` is empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub actions: Vec<Action>,
}

/// The kernel's theorem for a layout, with a witness that its assumptions can be met.
#[derive(Debug)]
pub struct Proved(Theorem);

impl Proved {
    /// The theorem.
    pub fn theorem(&self) -> &Theorem {
        &self.0
    }
}

impl Certificate {
    /// A certificate of these parts, for the current model.
    pub fn new(layout: String, contracts: Contracts, proofs: BTreeMap<String, Proof>, witness: Scenario) -> Self {
        Self { model: Model::CURRENT, layout, contracts, proofs, witness, actions: Vec::new() }
    }

    /// A certificate of these parts, for a layout with `signalling`.
    pub fn signalled(layout: String, bands: Vec<Band>, proofs: BTreeMap<String, Proof>, actions: Vec<Action>) -> Self {
        let contracts = Contracts { bands, ..Contracts::default() };
        Self { model: Model::Signalled2, layout, contracts, proofs, witness: Scenario::default(), actions }
    }

    /// Checks that this proves the network's layout, in the model that it names.
    pub fn check(&self, network: &Network) -> Result<Proved, Rejection> {
        let is_same = || same_layout(&self.layout, network);
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, is_same);
            let proved = self.check_proofs(network);
            helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(is_same).and(proved)
        })
    }

    fn moving_block_tables(&self, network: &Network) -> Result<Interpretation, Rejection> {
        let witness = Replay::run_under(self.model, network, &self.witness)
            .map_err(|illegal| Rejection(format!("the witness is no run: {illegal}")))?;
        if witness.trains().iter().all(|train| !train.is_present()) || !witness.violations().is_empty() {
            return Err(Rejection("the witness is no safe state with a train in it".to_owned()));
        }
        let interpret = if self.model.has_real_braking() { interpret } else { interpret_frozen };
        interpret(network, &self.contracts).map_err(Rejection)
    }

    fn signalled_tables(&self, network: &Network) -> Result<Interpretation, Rejection> {
        let scheme = Scheme::new(network).map_err(|refusal| Rejection(refusal.to_string()))?;
        let witness = Interlocking::run(&scheme, &self.actions)
            .map_err(|illegal| Rejection(format!("the witness is no run: {illegal}")))?;
        if witness.trains().is_empty() || !witness.violations().is_empty() {
            return Err(Rejection("the witness is no safe state with a train in it".to_owned()));
        }
        signalled::interpret(&scheme, &self.contracts.bands).map_err(|refusal| Rejection(refusal.to_string()))
    }

    fn check_proofs(&self, network: &Network) -> Result<Proved, Rejection> {
        self.model.require_control_of(network.layout())?;
        let interpretation =
            if self.model.is_signalled() { self.signalled_tables(network) } else { self.moving_block_tables(network) }?;
        let schema = self.model.schema()?;
        schema.interpret(interpretation, &self.proofs).map(Proved).map_err(|error| {
            let fact = schema.system().facts.iter().find(|fact| fact.name == error.at);
            let (Some(fact), Fault::False(_, row)) = (fact, &error.fault) else { return Rejection(error.to_string()) };
            let place = subject(network, fact, row)
                .segment
                .map(|segment| format!(" at {}", network.layout().segments()[segment].id));
            Rejection(format!("{} is false{}: {}", fact.name, place.unwrap_or_default(), fact.meaning))
        })
    }
}

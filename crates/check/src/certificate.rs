//! Certificates: what it takes to carry the stored proofs over to one layout.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::thread;

use serde::{Deserialize, Serialize};
use trackproof_kernel::{Fault, Proof, Schema, Theorem};
use trackproof_model::{Contracts, Network, interpret, subject, system};

use crate::evidence::same_layout;
use crate::{Rejection, Replay, Scenario};

/// The proofs about the model that hold for every layout: `proofs/model.json`.
pub const STORED_PROOFS: &str = include_str!("../../../proofs/model.json");

/// The model, once the kernel has checked the stored proofs against it.
pub fn schema() -> Result<&'static Schema, Rejection> {
    static SCHEMA: LazyLock<Result<Schema, String>> = LazyLock::new(|| {
        let proofs = serde_json::from_str(STORED_PROOFS).map_err(|error| error.to_string())?;
        system().prove(&proofs).map_err(|error| error.to_string())
    });
    SCHEMA.as_ref().map_err(|error| Rejection(format!("the stored proofs do not prove the model: {error}")))
}

/// Begins to check the stored proofs on another thread, so that [`schema`] need not wait as long.
pub fn prepare_schema() {
    drop(thread::Builder::new().spawn(|| schema().is_ok()));
}

/// Hints from which the checker proves a layout safe.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// The layout's [`fingerprint`](crate::fingerprint).
    pub layout: String,
    /// How the model is fitted to it.
    pub contracts: Contracts,
    /// A proof for each test of the on-board unit, each type of train and each band.
    pub proofs: BTreeMap<String, Proof>,
    /// A lawful start with a train, which shows that the theorem is about something.
    pub witness: Scenario,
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
    /// A certificate of these parts.
    pub fn new(layout: String, contracts: Contracts, proofs: BTreeMap<String, Proof>, witness: Scenario) -> Self {
        Self { layout, contracts, proofs, witness }
    }

    /// Checks that this proves the network's layout.
    pub fn check(&self, network: &Network) -> Result<Proved, Rejection> {
        let is_same = || same_layout(&self.layout, network);
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, is_same);
            let proved = self.check_proofs(network);
            helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(is_same).and(proved)
        })
    }

    fn check_proofs(&self, network: &Network) -> Result<Proved, Rejection> {
        let witness = Replay::run(network, &self.witness)
            .map_err(|illegal| Rejection(format!("the witness is no run: {illegal}")))?;
        if witness.trains().iter().all(|train| !train.is_present()) || !witness.violations().is_empty() {
            return Err(Rejection("the witness is no safe state with a train in it".to_owned()));
        }
        let interpretation = interpret(network, &self.contracts).map_err(Rejection)?;
        let schema = schema()?;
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

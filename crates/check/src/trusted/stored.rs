//! A model with its stored proofs, which the kernel checks when they are first needed.

use std::sync::OnceLock;

use trackproof_kernel::{Schema, System};

use crate::Rejection;

pub(crate) struct Stored {
    system: fn() -> Option<System>,
    pub proofs: &'static str,
    schema: OnceLock<Result<Schema, String>>,
}

fn prove(system: System, proofs: &[u8]) -> Result<Schema, String> {
    let proofs = serde_json::from_slice(proofs).map_err(|error| error.to_string())?;
    system.prove(&proofs).map_err(|error| error.to_string())
}

impl Stored {
    pub(crate) const fn new(system: fn() -> Option<System>, proofs: &'static str) -> Self {
        Self { system, proofs, schema: OnceLock::new() }
    }

    pub(crate) fn system(&self) -> Option<System> {
        (self.system)()
    }

    pub(crate) fn schema(&self) -> Result<&Schema, Rejection> {
        let schema = self.schema.get_or_init(|| prove(self.system().ok_or("it is damaged")?, self.proofs.as_bytes()));
        schema.as_ref().map_err(|error| Rejection(format!("the stored proofs do not prove the model: {error}")))
    }

    /// The theorems rest on the proofs that are built in, so only a copy that differs needs a check of its own.
    pub(crate) fn check_copy(&self, proofs: &[u8]) -> Result<(), Rejection> {
        if proofs == self.proofs.as_bytes() {
            return Ok(());
        }
        prove(self.schema()?.system().clone(), proofs).map(drop).map_err(Rejection)
    }
}

//! The proof as a file. It holds only hints: the steps are derived from the code at each check.

use std::fmt;

use serde::Deserialize;
use serde_json::{Value, json};
use trackproof_kernel::Proof;

use crate::{Proved, Unproved, prove_controller};

/// The proof of the controller that ships, for [`check_proof`]: `proofs/controller.json`.
pub const STORED_PROOF: &str = include_str!("../../../proofs/controller.json");

/// The version of the format that [`Proved::to_json`] writes.
pub const FORMAT_VERSION: u64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    /// A list in the order of the argument, as steps may share a name.
    proofs: Vec<(String, Proof)>,
}

/// Why a text is no proof of the controller.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejected {
    /// It is not in a format that this release reads, for this reason.
    Unreadable(String),
    /// The proof of a step is missing, out of place or wrong.
    Unproved(Unproved),
    /// A proof of this name is left over after the last step.
    Surplus(String),
}

impl fmt::Display for Rejected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(out, "it cannot be read: {cause}"),
            Self::Unproved(step) => step.fmt(out),
            Self::Surplus(name) => write!(out, "a proof of {name:?} is given, but there is no such step"),
        }
    }
}

impl std::error::Error for Rejected {}

fn read(text: &str) -> Result<File, String> {
    let mut file: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    match file.as_object_mut().and_then(|fields| fields.remove("version")).and_then(|version| version.as_u64()) {
        Some(FORMAT_VERSION) => serde_json::from_value(file).map_err(|error| error.to_string()),
        Some(other) => Err(format!("it has format version {other}, and this release reads version {FORMAT_VERSION}")),
        None => Err("it has no format version".to_owned()),
    }
}

/// Proves the controller that ships with no search, from a text that has one proof for each step and no other.
pub fn check_proof(text: &str) -> Result<Proved, Rejected> {
    let mut proofs = read(text).map_err(Rejected::Unreadable)?.proofs.into_iter();
    let proved = prove_controller(|step| proofs.next().filter(|(name, _)| *name == step.name).map(|(_, proof)| proof))
        .map_err(Rejected::Unproved)?;
    proofs.next().map_or(Ok(proved), |(name, _)| Err(Rejected::Surplus(name)))
}

impl Proved {
    /// The text for [`check_proof`]. Each proof has one line, so that a change makes a readable diff.
    pub fn to_json(&self) -> String {
        let lines: Vec<String> =
            self.steps().iter().map(|(valid, proof)| json!([valid.sequent().name, proof]).to_string()).collect();
        format!("{{\"version\": {FORMAT_VERSION}, \"proofs\": [\n{}\n]}}\n", lines.join(",\n"))
    }
}

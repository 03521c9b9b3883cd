//! The proof as a file. It holds only hints: the steps are derived from the code at each check, or are frozen.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use trackproof_kernel::Proof;

use crate::argument::{Label, step_name};
use crate::code::prove_shipped;
use crate::{Proved, Rejected, Subject, Unproved, frozen};

/// The proof of the controller that ships, for [`check_proof`]: `proofs/controller.json`.
pub const STORED_PROOF: &str = include_str!("../../../proofs/controller.json");

/// The version of the format in which [`Proved::to_json`] writes a proof of the controller that ships.
pub const FORMAT_VERSION: u64 = 2;

/// The name of each argument. Once one is released, a change to its steps freezes it and takes a new name.
const MADE_FOR: [(&str, Subject); 2] = [("shield 1", Subject::FlatShield), ("shield 2", Subject::CurrentShield)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Version1 {
    proofs: Vec<(String, Proof)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Version2 {
    made_for: String,
    /// In any order.
    proofs: Vec<Entry>,
}

/// The proof of a claim, for each of the cases in which it has the same statement.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    claim: String,
    cases: Vec<String>,
    proof: Proof,
}

fn shaped<T: DeserializeOwned>(file: Value) -> Result<T, Rejected> {
    serde_json::from_value(file).map_err(|error| Rejected::Unreadable(error.to_string()))
}

fn by_name(entries: &[Entry]) -> Result<BTreeMap<String, &Proof>, Rejected> {
    let mut proofs = BTreeMap::new();
    for Entry { claim, cases, proof } in entries {
        if cases.is_empty() {
            return Err(Rejected::Surplus(claim.clone()));
        }
        for case in cases {
            if proofs.insert(step_name(case, claim), proof).is_some() {
                return Err(Rejected::Surplus(step_name(case, claim)));
            }
        }
    }
    Ok(proofs)
}

fn check_version2(Version2 { made_for, proofs }: Version2) -> Result<Proved, Rejected> {
    let Some((_, subject)) = MADE_FOR.into_iter().find(|(name, _)| *name == made_for) else {
        let known = MADE_FOR.map(|(name, _)| format!("{name:?}")).join(" and ");
        return Err(Rejected::Unreadable(format!("it was made for {made_for:?}, and this release knows {known}")));
    };
    let mut proofs = by_name(&proofs)?;
    let proved = prove_shipped(subject, |step| proofs.get(&step.name).copied().cloned()).map_err(Rejected::Unproved)?;
    // The argument asks once for a step that cases share, so the proofs under its other names are still unchecked.
    for ((valid, checked), Label { claim, cases }) in proved.steps.iter().zip(&proved.labels) {
        for case in cases {
            let holds = |proof: &Proof| proof == checked || valid.sequent().clone().prove(proof).is_ok();
            if !proofs.remove(&step_name(case, claim)).is_some_and(holds) {
                return Err(Rejected::Unproved(Unproved::new(case, claim)));
            }
        }
    }
    proofs.into_keys().next().map_or(Ok(proved), |name| Err(Rejected::Surplus(name)))
}

/// Checks, with no search, a text that has one proof for each step and no other. A text of an earlier version is
/// held against the argument of that version, so see [`Proved::subject`] for whether it proves the code that ships.
pub fn check_proof(text: &str) -> Result<Proved, Rejected> {
    let mut file: Value = serde_json::from_str(text).map_err(|error| Rejected::Unreadable(error.to_string()))?;
    match file.as_object_mut().and_then(|fields| fields.remove("version")).and_then(|version| version.as_u64()) {
        Some(1) => frozen::check_version1(shaped::<Version1>(file)?.proofs),
        Some(FORMAT_VERSION) => check_version2(shaped(file)?),
        Some(other) => Err(Rejected::Unreadable(format!(
            "it has format version {other}, and this release reads versions 1 to {FORMAT_VERSION}"
        ))),
        None => Err(Rejected::Unreadable("it has no format version".to_owned())),
    }
}

impl Proved {
    /// The text for [`check_proof`]. Each proof has one line, so that a change makes a readable diff.
    pub fn to_json(&self) -> String {
        let (head, lines): (String, Vec<Value>) = match self.subject {
            Subject::Version1Decision => (
                "\"version\": 1".to_owned(),
                self.steps.iter().map(|(valid, proof)| json!([valid.sequent().name, proof])).collect(),
            ),
            Subject::CurrentShield | Subject::FlatShield => {
                let made_for = MADE_FOR.iter().find(|(_, subject)| *subject == self.subject).map(|(name, _)| name);
                let proofs = self.labels.iter().zip(self.steps.iter().map(|(_, proof)| proof));
                let entries = proofs.map(|(it, proof)| json!({"claim": it.claim, "cases": it.cases, "proof": proof}));
                let head = format!("\"version\": {FORMAT_VERSION}, \"made_for\": {}", json!(made_for));
                (head, entries.collect())
            }
        };
        let lines: Vec<String> = lines.iter().map(Value::to_string).collect();
        format!("{{{head}, \"proofs\": [\n{}\n]}}\n", lines.join(",\n"))
    }
}

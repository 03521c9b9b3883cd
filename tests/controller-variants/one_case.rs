//! An edit of one case leaves the stored proofs of the others alone.

use std::collections::HashMap;

use serde_json::Value;
use trackproof_controller::{Acceleration, Config, Descent, Number, State, Target};
use trackproof_controller_proof::{Decide as Variant, STORED_PROOF, prove_decision};
use trackproof_kernel::Proof;

use crate::judge::search;

include!(concat!(env!("OUT_DIR"), "/wider_buffer.rs"));

fn by_name(text: &str) -> HashMap<String, Proof> {
    let (file, mut proofs): (Value, _) = (text.parse().unwrap(), HashMap::new());
    for entry in file["proofs"].as_array().unwrap() {
        for case in entry["cases"].as_array().unwrap() {
            let name = format!("{}: {}", case.as_str().unwrap(), entry["claim"].as_str().unwrap());
            proofs.insert(name, serde_json::from_value(entry["proof"].clone()).unwrap());
        }
    }
    proofs
}

/// A train is the first case, so a count of values or steps would shift in all the others.
#[test]
fn a_new_value_in_the_test_of_a_train_needs_new_proofs_only_for_that_test() {
    let (stored, mut searched) = (by_name(STORED_PROOF), Vec::new());
    let proved = prove_decision(VARIANTS[0].2, |step| {
        stored.get(&step.name).filter(|proof| step.clone().prove(proof).is_ok()).cloned().or_else(|| {
            searched.push(step.name.clone());
            search(step).ok()
        })
    });
    let edited = by_name(&proved.unwrap().to_json());
    let is_touched =
        |name: &String| name.starts_with("Train") && (name.contains("buffer") || name.contains("comparison"));
    assert!(!searched.is_empty() && searched.iter().all(is_touched), "{searched:#?}");
    for (name, proof) in stored.iter().filter(|(name, _)| !is_touched(name) && !name.starts_with("Profile")) {
        assert_eq!(edited.get(name), Some(proof), "{name}");
    }
}

//! A proof of format version 1 checks against the frozen steps, and nothing less or more does.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use trackproof_controller_proof::{Rejected, Subject, check_proof};

const SAMPLE: &str = include_str!("../../check/tests/samples/v1/bundle/proofs/controller.json");

fn rejection(edit: impl FnOnce(&mut Vec<Value>)) -> Rejected {
    let mut file: Value = serde_json::from_str(SAMPLE).unwrap();
    edit(file["proofs"].as_array_mut().unwrap());
    check_proof(&file.to_string()).map(drop).unwrap_err()
}

#[track_caller]
fn assert_unproved(rejected: Rejected, name: &Value) {
    let Rejected::Unproved(step) = rejected else { panic!("{rejected}") };
    assert_eq!(*name, format!("{}: {}", step.case, step.claim));
}

#[test]
fn the_sample_checks_but_is_not_taken_to_cover_the_shield() {
    let proved = check_proof(SAMPLE).unwrap();
    assert_eq!((proved.subject(), proved.steps().len()), (Subject::Version1Decision, 124));
    assert_eq!(proved.to_json(), SAMPLE);
}

#[test]
fn the_frozen_steps_are_those_that_were_released() {
    let digest = Sha256::digest(include_str!("../src/frozen/version1.json").replace('\r', ""));
    assert_eq!(format!("{digest:x}"), "2ce6464cbd0e8711e3974eeeaa97add8e013404825e67b2f5f3df0fc63e601cc");
}

#[test]
fn a_tampered_multiplier_is_rejected() {
    let mut name = Value::Null;
    let rejected = rejection(|proofs| {
        let step = proofs.iter_mut().find(|step| step[1].to_string().contains(r#""times":"1""#)).unwrap();
        name = step[0].clone();
        step[1] = step[1].to_string().replacen(r#""times":"1""#, r#""times":"2""#, 1).parse().unwrap();
    });
    assert_unproved(rejected, &name);
}

#[test]
fn a_missing_proof_is_rejected() {
    let mut removed = Value::Null;
    assert_unproved(rejection(|proofs| removed = proofs.remove(0)), &removed[0]);
    assert_unproved(rejection(|proofs| removed = proofs.pop().unwrap()), &removed[0]);
}

#[test]
fn a_proof_under_another_name_is_rejected() {
    let mut name = Value::Null;
    assert_unproved(rejection(|proofs| name = std::mem::replace(&mut proofs[0][0], json!("other"))), &name);
}

#[test]
fn a_surplus_proof_is_rejected() {
    let rejected = rejection(|proofs| proofs.push(json!(["spare", proofs[0][1]])));
    assert_eq!(rejected, Rejected::Surplus("spare".to_owned()));
}

//! The stored proof is current, and nothing less or more is accepted.

use serde_json::{Value, json};
use trackproof_controller_proof::{Rejected, STORED_PROOF, check_proof};

fn rejection(edit: impl FnOnce(&mut Vec<Value>)) -> Rejected {
    let mut file: Value = serde_json::from_str(STORED_PROOF).unwrap();
    edit(file["proofs"].as_array_mut().unwrap());
    check_proof(&file.to_string()).map(drop).unwrap_err()
}

#[track_caller]
fn assert_unproved(rejected: Rejected, name: &Value) {
    let Rejected::Unproved(step) = rejected else { panic!("{rejected}") };
    assert_eq!(*name, format!("{}: {}", step.case, step.claim));
}

#[test]
fn the_stored_proof_proves_the_controller_as_it_is_now() {
    let proved =
        check_proof(STORED_PROOF).expect("run `trackproof check-controller --regenerate proofs/controller.json`");
    assert!(proved.to_json().lines().eq(STORED_PROOF.lines()));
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

#[test]
fn another_version_or_shape_is_unreadable() {
    let table = [
        ("", "EOF"),
        (r#"{"proofs": []}"#, "no format version"),
        (r#"{"version": 2, "steps": {}}"#, "format version 2"),
        (r#"{"version": 1, "proofs": [], "axioms": []}"#, "unknown field"),
    ];
    for (text, words) in table {
        assert!(matches!(check_proof(text), Err(Rejected::Unreadable(cause)) if cause.contains(words)), "{text}");
    }
}

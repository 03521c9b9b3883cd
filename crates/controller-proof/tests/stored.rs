//! The stored proof is current, and nothing less or more is accepted.

use serde_json::{Value, json};
use trackproof_controller_proof::{FORMAT_VERSION, Proved, Rejected, STORED_PROOF, Subject, check_proof};

fn edited(edit: impl FnOnce(&mut Vec<Value>)) -> Result<Proved, Rejected> {
    let mut file: Value = serde_json::from_str(STORED_PROOF).unwrap();
    edit(file["proofs"].as_array_mut().unwrap());
    check_proof(&file.to_string())
}

fn rejection(edit: impl FnOnce(&mut Vec<Value>)) -> Rejected {
    edited(edit).map(drop).unwrap_err()
}

/// At the claim of this entry, in its first case.
#[track_caller]
fn assert_unproved(rejected: Rejected, entry: &Value) {
    let Rejected::Unproved(step) = rejected else { panic!("{rejected}") };
    assert_eq!((&json!(step.case), &json!(step.claim)), (&entry["cases"][0], &entry["claim"]));
}

/// Takes the last case off the first entry that has several, and gives it an entry of its own.
fn split_off(proofs: &mut [Value]) -> Value {
    let shared = proofs.iter_mut().find(|entry| entry["cases"][1].is_string()).unwrap();
    let case = shared["cases"].as_array_mut().unwrap().pop();
    json!({"claim": shared["claim"], "cases": [case], "proof": shared["proof"]})
}

#[test]
fn the_stored_proof_proves_the_controller_as_it_is_now() {
    let remedy = "run `trackproof check-controller --regenerate proofs/controller.json`";
    let proved = check_proof(STORED_PROOF).expect(remedy);
    assert_eq!(proved.subject(), Subject::CurrentShield, "{remedy}");
    assert_eq!(STORED_PROOF.parse::<Value>().unwrap()["version"], FORMAT_VERSION);
    assert!(proved.to_json().lines().eq(STORED_PROOF.lines()));
}

#[test]
fn a_proof_from_before_the_profile_checks_but_is_not_taken_to_cover_it() {
    let sample = include_str!("../../check/tests/samples/v2/bundle/proofs/controller.json");
    let proved = check_proof(sample).unwrap();
    assert_eq!(proved.subject(), Subject::FlatShield);
    assert!(proved.to_json().lines().eq(sample.lines()));
    let renamed = check_proof(&sample.replacen("shield 1", "shield 2", 1));
    assert!(matches!(renamed, Err(Rejected::Unproved(step)) if step.case.starts_with("Profile")));
}

#[test]
fn the_order_and_the_grouping_of_the_proofs_do_not_matter() {
    let proved = edited(|proofs| {
        let entry = split_off(proofs);
        proofs.push(entry);
        proofs.reverse();
    });
    assert!(proved.unwrap().to_json().lines().eq(STORED_PROOF.lines()));
}

#[test]
fn a_tampered_multiplier_is_rejected() {
    let mut tampered = Value::Null;
    let rejected = rejection(|proofs| {
        let entry = proofs.iter_mut().find(|entry| entry.to_string().contains(r#""times":"1""#)).unwrap();
        *entry = entry.to_string().replacen(r#""times":"1""#, r#""times":"2""#, 1).parse().unwrap();
        tampered = entry.clone();
    });
    assert_unproved(rejected, &tampered);
}

#[test]
fn a_missing_proof_is_rejected() {
    let mut removed = Value::Null;
    assert_unproved(rejection(|proofs| removed = proofs.remove(0)), &removed);
    assert_unproved(rejection(|proofs| removed = proofs.pop().unwrap()), &removed);
    assert_unproved(rejection(|proofs| removed = split_off(proofs)), &removed);
}

#[test]
fn a_wrong_proof_is_rejected_though_another_case_has_a_right_one() {
    let mut wrong = Value::Null;
    let rejected = rejection(|proofs| {
        wrong = split_off(proofs);
        wrong["proof"]["cases"] = json!([]);
        proofs.push(wrong.clone());
    });
    assert_unproved(rejected, &wrong);
}

#[test]
fn a_proof_under_another_name_is_rejected() {
    let mut entry = Value::Null;
    let rejected = rejection(|proofs| {
        entry = proofs[0].clone();
        proofs[0]["claim"] = json!("other");
    });
    assert_unproved(rejected, &entry);
}

#[test]
fn a_surplus_proof_is_rejected() {
    for (cases, name) in [(json!(["Shield"]), "Shield: spare"), (json!([]), "spare")] {
        let rejected =
            rejection(|proofs| proofs.push(json!({"claim": "spare", "cases": cases, "proof": proofs[0]["proof"]})));
        assert_eq!(rejected, Rejected::Surplus(name.to_owned()));
    }
    assert!(matches!(rejection(|proofs| proofs.push(proofs[0].clone())), Rejected::Surplus(_)));
}

#[test]
fn another_version_or_shape_is_unreadable() {
    let table = [
        ("", "EOF"),
        (r#"{"proofs": []}"#, "no format version"),
        (r#"{"version": 3, "steps": {}}"#, "format version 3"),
        (r#"{"version": 1, "proofs": [], "axioms": []}"#, "unknown field"),
        (r#"{"version": 2, "made_for": "shield 1", "proofs": [], "axioms": []}"#, "unknown field"),
        (r#"{"version": 2, "proofs": []}"#, "made_for"),
        (r#"{"version": 2, "made_for": "another", "proofs": []}"#, "made for \"another\""),
    ];
    for (text, words) in table {
        assert!(matches!(check_proof(text), Err(Rejected::Unreadable(cause)) if cause.contains(words)), "{text}");
    }
}

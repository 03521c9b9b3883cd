//! The stored certificates prove their layouts, and fail after any one change that matters.

use serde_json::{Value, json};

use crate::binary::{SAFE_SAMPLES, Sample};
use crate::script::exact;

/// The JSON pointer of every multiplier under `value`.
fn multipliers(value: &Value, pointer: &str) -> Vec<String> {
    let inside = |key: &str, part| multipliers(part, &format!("{pointer}/{}", key.replace('/', "~1")));
    match value {
        Value::Object(fields) => fields.iter().flat_map(|(key, part)| inside(key, part)).collect(),
        Value::Array(items) => items.iter().enumerate().flat_map(|(at, part)| inside(&at.to_string(), part)).collect(),
        _ => pointer.ends_with("/times").then(|| pointer.to_owned()).into_iter().collect(),
    }
}

#[test]
fn each_sample_proves_its_layout() {
    SAFE_SAMPLES.into_iter().for_each(|name| Sample::named(name).assert_proved());
}

#[test]
fn every_multiplier_matters() {
    for sample in ["own-guard", "sloping-entry"].map(Sample::named) {
        let pointers = multipliers(&sample.evidence, "");
        assert!(!pointers.is_empty());
        for pointer in pointers {
            let altered = exact(sample.evidence.pointer(&pointer).unwrap().as_str().unwrap()) + exact("0.000001");
            sample.clone().with(&pointer, altered.to_string()).assert_rejected("do not cancel");
        }
    }
}

#[test]
fn every_proof_is_needed_and_no_other() {
    let sample = Sample::named("hill-line");
    let proofs = sample.evidence["proofs"].as_object().unwrap();
    for name in proofs.keys() {
        let mut rest = proofs.clone();
        rest.remove(name);
        sample.clone().with("/proofs", rest).assert_rejected(&format!("{name}: no proof is given"));
    }
    let mut more = proofs.clone();
    more.insert("spare".into(), proofs.values().next().unwrap().clone());
    sample.clone().with("/proofs", more).assert_rejected("spare: a proof is given, but there is no such obligation");
}

#[test]
fn the_bands_must_cover_every_slope() {
    let with = |bands| Sample::named("hill-line").with("/contracts/bands", bands);
    with(json!([{"least": "0", "most": "0.245"}])).assert_rejected("is false at descent");
    with(json!([{"least": "0", "most": "0.1"}, {"least": "0.3", "most": "0.4"}]))
        .assert_rejected("is false at descent");
    with(json!([])).assert_rejected("band");
}

#[test]
fn every_approach_is_needed_as_it_stands() {
    let sample = Sample::named("sloping-entry");
    let approaches = sample.evidence["contracts"]["approaches"].as_array().unwrap();
    assert!(!approaches.is_empty());
    for (index, approach) in approaches.iter().enumerate() {
        let rest: Vec<Value> = approaches.iter().filter(|other| *other != approach).cloned().collect();
        sample.clone().with("/contracts/approaches", rest).assert_rejected("is false at");
        let altered =
            |field, value: &str| sample.clone().with(&format!("/contracts/approaches/{index}/{field}"), value);
        let further = exact(approach["distance"].as_str().unwrap()) + 1;
        altered("distance", &further.to_string()).assert_rejected("is false at");
        altered("port", "a").assert_rejected("is false at");
        altered("port", "left").assert_rejected("has no port \"left\"");
        altered("segment", "nowhere").assert_rejected("no segment \"nowhere\"");
        altered("entry", "bridge").assert_rejected("no entry \"bridge\"");
    }
}

#[test]
fn an_arrival_must_allow_for_the_steepest_fall() {
    let with = |pointer, value: Value| Sample::named("sloping-entry").with(pointer, value);
    with("/contracts/arrivals/0/fall", json!("0.294")).assert_rejected("is false at ramp");
    with("/contracts/arrivals", json!([])).assert_rejected("is false at ramp");
    with("/contracts/arrivals/0/fall", json!("1")).assert_rejected("is false at");
    with("/contracts/arrivals/0/stock", json!("tram")).assert_rejected("no stock \"tram\"");
}

#[test]
fn the_witness_must_be_a_lawful_start_with_a_train() {
    let with = |pointer, value: Value| Sample::named("own-guard").with(pointer, value);
    with("/witness/trains", json!([])).assert_rejected("no safe state with a train");
    with("/witness/trains/0/start", Value::Null).assert_rejected("no safe state with a train");
    with("/witness/trains/0/start/speed", json!("100")).assert_rejected("the witness is no run");
}

#[test]
fn a_run_into_a_violation_is_no_witness() {
    let crash = Sample::named("unsafe-brake");
    let sample = Sample { layout: crash.layout, ..Sample::named("own-guard") }.refingerprinted();
    sample.with("/witness", crash.evidence["scenario"].clone()).assert_rejected("no safe state with a train");
}

#[test]
fn a_certificate_belongs_to_one_layout() {
    let elsewhere = Sample { layout: Sample::named("hill-line").layout, ..Sample::named("own-guard") };
    elsewhere.assert_rejected("made for another layout");
    let longer = Sample::named("hill-line").edited("length: 800 m", "length: 801 m");
    longer.assert_rejected("made for another layout");
    longer.refingerprinted().assert_proved();
}

#[test]
fn a_matching_fingerprint_does_not_carry_a_proof_to_an_unsafe_layout() {
    let table = [
        ("own-guard", "guard: 13*v", "guard: 11*v", "do not cancel"),
        ("hill-line", "buffer: 20 m", "buffer: 20 m\n  assumes: {brake: 1 m/s2}", "behind_train"),
        ("hill-line", "-25 permille", "-60 permille", "is false at descent"),
        ("sloping-entry", "length: 1 km", "length: 1 km, speed_limit: 10 km/h", "is false at plain"),
        ("crossover-terminus", "type: split,", "type: split, protection: none,", "is false at facing"),
    ];
    for (name, old, new, words) in table {
        Sample::named(name).edited(old, new).refingerprinted().assert_rejected(words);
    }
}

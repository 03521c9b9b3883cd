//! The stored counterexample refutes its layout, and no safe one.

use serde_json::json;

use crate::binary::Sample;

fn sample() -> Sample {
    Sample::named("unsafe-brake")
}

#[test]
fn the_sample_replays_to_its_violation() {
    let property = sample().evidence["property"].as_str().unwrap().to_owned();
    sample().assert(1, "refuted", &format!("replays to a violation of {property}"));
}

#[test]
fn the_run_must_end_in_the_violation_that_is_claimed() {
    sample().with("/property", "holding").assert_rejected("does not end in a violation of holding");
    sample().with("/scenario/events", json!([])).assert_rejected("does not end in a violation");
}

#[test]
fn the_run_is_unlawful_once_the_fault_is_mended() {
    let mended = sample().edited("assumes: {brake: 0.9 m/s2}", "");
    mended.assert_rejected("made for another layout");
    mended.refingerprinted().assert_rejected("the guard fails");
}

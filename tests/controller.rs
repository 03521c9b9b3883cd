//! `check-controller` and `configure`.

use std::fs;

use serde_json::{Value, json};
use trackproof_controller_proof::{Subject, check_proof};

use crate::support::{layout, ring, root, run_json};

fn configure(text: &str) -> (i32, Value) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), text).unwrap();
    run_json(folder.path(), &["configure", "layout.yaml"])
}

#[test]
fn the_shipped_controller_is_proved() {
    let (code, report) = run_json(&root(), &["check-controller"]);
    assert_eq!((code, &report["verdict"]), (0, &json!("proved")), "{report}");
    assert_eq!(run_json(&root(), &["check-controller", "--timeout", "0"]).0, 3);
}

#[test]
fn one_command_finds_its_proof_again() {
    let folder = tempfile::tempdir().unwrap();
    let regenerate =
        |timeout| run_json(folder.path(), &["check-controller", "--regenerate", "out.json", "--timeout", timeout]);
    assert_eq!((regenerate("0").0, folder.path().join("out.json").exists()), (3, false));
    let (code, report) = regenerate("5min");
    assert_eq!(code, 0, "{report}");
    let proved = check_proof(&fs::read_to_string(folder.path().join("out.json")).unwrap()).unwrap();
    assert_eq!(report["obligations"], proved.steps().len());
    assert_eq!(proved.subject(), Subject::CurrentShield);
}

#[test]
fn constants_are_the_assumed_values_rounded_to_the_safe_side() {
    let text = ring("speed_error: 1 km/h\nassumes: {brake: 0.7777777 m/s2}").replace("20 m/s", "80 km/h");
    let (code, report) = configure(&text);
    let expected = json!({
        "length": 40_000, "max_speed": 22_222, "accel": 1_000_000, "brake": 777_777,
        "accel_follows_slope": true, "brake_follows_slope": false,
        "cycle": 1_000, "reaction": 1_000, "buffer": 10_000, "position_error": 0, "speed_error": 278,
    });
    assert_eq!((code, &report["stock"][0]["config"]), (0, &expected));
    assert_eq!(report["scope"]["control"], "moving_block");
}

#[test]
fn a_layout_that_is_safe_only_under_its_own_guard_gets_no_constants() {
    let text = ring("assumes: {brake: 1.5 m/s2}\nguard: gap >= 400");
    assert_eq!(crate::support::summary(&text), "proved");
    let (code, report) = configure(&text);
    assert_eq!((code, &report["verdict"], &report["stock"]), (1, &json!("refuted"), &json!([])));
}

#[test]
fn an_unsafe_track_or_a_constant_out_of_range_gets_none() {
    let unprotected = layout("", "line, two_way, length: 1 km, protection: none", "[line, line]");
    assert_eq!(configure(&unprotected).0, 1);
    assert_eq!(configure(&ring("assumes: {reaction: 61 s}")).0, 2);
}

#[test]
fn one_assumed_value_may_not_make_up_for_another() {
    // Safe on fresh measurements, but the age of one would be charged at too low an acceleration.
    let text = ring("assumes: {accel: 0.5 m/s2, reaction: 2 s}");
    assert_eq!(crate::support::summary(&text), "proved");
    let (code, report) = configure(&text);
    assert_eq!((code, &report["stock"]), (3, &json!([])));
    assert!(report["message"].as_str().unwrap().contains("assumes.accel to at least 1 m/s2"));
}

const STEPPED: &str = "
trackproof: 1
stock:
  - id: intercity
    length: 200 m
    max_speed: 160 km/h
    accel: [{from: 0 km/h, rate: 0.9 m/s2}, {from: 60 km/h, rate: 0.4 m/s2}]
    brake: [{from: 0 km/h, rate: 0.8 m/s2}, {from: 30 km/h, rate: 1 m/s2}, {from: 120 km/h, rate: 0.7 m/s2}]
    brake_delay: 3 s
    traction_cutoff: 0.5 s
    rotating_mass: 7 %
control: {cycle: 0.5 s, buffer: 20 m, position_error: 5 m + 5 %}
segments: [{id: north, type: one_way, length: 5 km}, {id: south, type: one_way, length: 5 km}]
connect: [[north, south, north]]
balises: [{id: B1, track: north, at: 0 m}]
";

#[test]
fn a_train_with_steps_gets_them_beside_its_worst_case() {
    let (code, report) = configure(STEPPED);
    assert_eq!(code, 0, "{report}");
    let (worst, profile) = (&report["stock"][0]["config"], &report["stock"][0]["profile"]);
    let keys = ["accel", "brake", "reaction", "position_error"];
    assert_eq!(keys.map(|key| worst[key].as_i64().unwrap()), [900_000, 700_000, 3_500, 505_000]);
    // Where two steps meet between whole speeds, the worse is the wider.
    let expected = json!({
        "config": {
            "length": 200_000, "max_speed": 44_444, "climb": 9_168_224, "cycle": 500, "traction": 1_000,
            "build_up": 2_500, "buffer": 20_000, "speed_error": 0, "odometry": {"fixed": 5_000, "share": 50_000},
        },
        "accel": [{"from": 0, "rate": 900_000}, {"from": 16_667, "rate": 400_000}],
        "brake": [{"from": 0, "rate": 800_000}, {"from": 8_334, "rate": 1_000_000}, {"from": 33_333, "rate": 700_000}],
    });
    assert_eq!(*profile, expected);
    assert_eq!(report["profile_units"]["share"], "millionths");
}

#[test]
fn a_unit_with_a_fixed_brake_gets_no_constants_for_the_profile() {
    let (code, report) = configure(&ring("assumes: {brake: 0.5 m/s2}"));
    assert_eq!((code, &report["stock"][0]["profile"]), (0, &Value::Null));
}

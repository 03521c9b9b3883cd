//! The `battery` section: its faults, and distances along a layout's track.

use trackproof_battery::Network;
use trackproof_layout::read_battery;

use crate::{decided, track};

#[test]
fn each_fault_is_named_with_its_line() {
    let deep = format!("policy: {}1", "(".repeat(40));
    let cases = [
        ("[15 km, 20 km]", "[15,5 km, 20 km]", "3 stations have 3 distances"),
        ("[S1, S2, S3]", "[S1, S2, S1]", "each once"),
        ("[S1, S2, S3]", "[S1, S2, S4]", "no station has the id `S4`"),
        ("S1, tracks: 3", "S1", "needs `tracks`"),
        ("start: S1", "start: S1, towards: S1", "starts there"),
        ("1284 m/min", "1284", "ambiguous"),
        ("allowance: 2 min", "allowance: 2", "not a whole number of minutes"),
        ("min_dwell: 2 min", "min_dwell: 0", "from 1 to 1000"),
        ("policy: next_leg", "policy: next_log", "did you mean `next_leg`"),
        ("policy: next_leg", "policy: max(charge)", "expected `,`"),
        ("policy: next_leg", "policy: 2 min", "an operator is missing"),
        ("policy: next_leg", &deep, "limit of 32"),
    ];
    for (old, new, cause) in cases {
        let errors = read_battery(track("line").replace(old, new).as_bytes()).unwrap_err();
        let first = &errors.diagnostics()[0];
        assert!(first.message.contains(cause) && first.line > Some(6), "{new}: {errors}");
    }
}

#[test]
fn distances_and_tracks_come_from_the_segments() {
    let section = "battery:
  stations: [{id: Pier}, {id: Mill, segments: [Mill 1, Mill 2]}, {id: Moor}]
  lines: [{id: line, stations: [Pier, Mill, Moor]}]
  trains: [{id: t, start: Pier, speed: 60 km/h, capacity: 9 km, discharge: 10 m/min, recharge: 1 m/s, min_dwell: 1 min}]";
    let text = format!("{}{section}", include_str!("../../../../tracks/passing-loops.yaml"));
    assert!(trackproof_layout::read(text.as_bytes()).is_ok());
    assert_eq!(read_battery(text.as_bytes()).unwrap().battery.stations[1].tracks, 2);
    assert_eq!(crate::network(&text).measured()[0], ("Pier", "Mill", &3_150.into()));
    // 60 + 40 + 4,500 + 40 + 120 + 40 + 2,500 + 50 m.
    let failure = &decided(&text.replace("9 km", "7 km")).failures[0];
    assert!(failure.message.ends_with("for 7350 m to Moor"), "{}", failure.message);
    let apart = read_battery(
        text.replace("{id: Moor}", "{id: Hill, tracks: 1}").replace("Mill, Moor]", "Mill, Hill]").as_bytes(),
    );
    assert!(Network::new(&apart.unwrap()).err().unwrap().message.contains("between Mill and Hill"));
}

#[test]
fn a_layout_of_format_1_keeps_its_result() {
    let decision = decided(include_str!("../samples/v1/layout.yaml"));
    assert_eq!((decision.verdict(), decision.trains[0].least_charge_m.to_i64()), (Some(true), Some(4_460)));
}

//! Faults in the `dispatch` section.

use trackproof_dispatch::{Policy, Station};

use crate::{FIGURE_1, read, solved};

#[test]
fn each_fault_is_named_with_its_line() {
    let cases = [
        ("start: s1, heading: right", "start: s1", "can be run both ways"),
        ("heading: right", "heading: up", "`up` is not known"),
        ("start: s1, heading: right", "start: west_1, heading: a", "leads out"),
        ("start: s3", "start: s1", "starts on the same section"),
        ("target: s6", "target: p3", "which is no section"),
        ("target: s6", "target: s6.c", "`c` is not known"),
        ("target: s6", "target: s6, weight: 0", "not a number from"),
        ("id: t1", "id: t0", "two trains have the id"),
        ("lights: all", "lights: [s1, s33]", "no segment has the id `s33`"),
        ("s7: 1 s", "s7: 0 s", "not above 0"),
        ("s7: 1 s", "s7: 1,5 s", "a comma ends a value"),
        ("s7: 1 s", "s8: 2 s", "given twice"),
        ("via: {t0: [s2, s4]}", "via: {t9: [s2]}", "no train has the id"),
    ];
    for (old, new, cause) in cases {
        let errors = trackproof_layout::read(FIGURE_1.replace(old, new).as_bytes()).unwrap_err();
        let first = &errors.diagnostics()[0];
        assert!(first.message.contains(cause) && first.line > Some(35), "{new}: {errors}");
    }
}

#[test]
fn the_game_needs_lights() {
    let refusal = Station::new(&read(&FIGURE_1.replace("  lights: all\n", ""))).err().unwrap();
    assert!(refusal.message.contains("needs `lights`") && refusal.line > Some(35), "{refusal}");
}

#[test]
fn a_trains_own_times_come_before_the_sections() {
    let alone =
        FIGURE_1.replace("    - {id: t1, start: s3, heading: left, target: s0}\n", "").replace(", t1: [s7]", "");
    assert_eq!(solved(&alone), "10");
    assert_eq!(solved(&alone.replace("target: s6", "target: east_6, times: {s3: 1 min}")), "13");
}

#[test]
fn a_route_that_cannot_be_run_is_refused() {
    let layout = read(&FIGURE_1.replace("via: {t0: [s2, s4]}", "via: {t0: [s4, s2]}"));
    let refusal = Policy::named(&Station::new(&layout).unwrap(), "straight-on").unwrap().err().unwrap();
    assert!(refusal.message.contains("t0 has no way through"), "{refusal}");
}

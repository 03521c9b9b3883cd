//! Where trains stand, and what they can do, on layouts that the random lines do not have.

use crate::{LONG_TRAINS, outcome};

const LOOPS: &str = include_str!("../../../../tracks/passing-loops.yaml");
const SIGNALLED: &str = include_str!("../../../../tracks/signalled/passing-loop.yaml");
const STATION: &str = include_str!("../../../../tracks/signalled/station.yaml");

/// Each train is its start, its heading and its target.
fn with_trains(layout: &str, trains: &[[&str; 3]]) -> String {
    let train = |(index, [start, heading, target]): (usize, &[&str; 3])| {
        format!("    - {{id: t{index}, start: {start}, heading: {heading}, target: {target}}}\n")
    };
    format!("{layout}dispatch:\n  trains:\n{}", String::from_iter(trains.iter().enumerate().map(train)))
}

fn assert_says(text: &str, expected: &str) {
    let found = outcome(text);
    assert!(expected.split('*').all(|part| found.contains(part)), "{found}\nis not {expected}, on\n{text}");
}

#[test]
fn a_loop_must_hold_the_train_its_buffer_and_what_its_controller_needs() {
    let with_loop = |length: &str| LONG_TRAINS.replace("300 m", length);
    assert_eq!(outcome(&with_loop("434.9 m")), "deadlock of ore, timber");
    assert_says(&with_loop("435 m"), "unknown: *crept up");
    assert_eq!(outcome(&with_loop("445 m")), "live");
    assert_says(&with_loop("445 m").replace("  buffer:", "  position_error: 10 m\n  buffer:"), "unknown: *crept up");
}

#[test]
fn trains_that_do_not_matter_do_not_hide_those_that_do() {
    let freight =
        "  - {id: freight, length: 420 m, max_speed: 80 km/h, accel: 0.3, brake: 0.5, brake_delay: 3 s}\ncontrol:";
    let trains = [
        ["Mill 1", "b", "Moor"],
        ["Kirk 1", "a", "Pier"],
        ["glen", "b", "Moor"],
        ["shore", "b", "Moor"],
        ["heath", "a", "Pier"],
    ];
    let text = with_trains(&LOOPS.replace("control:", freight), &trains);
    assert_eq!(
        outcome(&text.replace("t3,", "t3, stock: freight,").replace("t4,", "t4, stock: freight,")),
        "deadlock of t3, t4"
    );
}

#[test]
fn trains_reverse_in_a_terminus_if_they_fit() {
    let back = with_trains(LOOPS, &[["heath", "b", "Pier"], ["Pier", "a", "Moor"]]);
    assert_eq!(outcome(&back), "live");
    assert_eq!(
        outcome(&with_trains(&LOOPS.replace("2.5 km", "20 m").replace("45 m", "130 m"), &[["glen", "b", "Pier"]])),
        "deadlock of t0"
    );
    let from_termini =
        |length| with_trains(&LOOPS.replace("45 m", length), &[["Pier", "a", "Moor"], ["Moor", "a", "Pier"]]);
    assert_eq!(outcome(&from_termini("200 m")), "deadlock of t0, t1");
    assert_says(&from_termini("2.8 km"), "refused: t1 is too long");
}

#[test]
fn trains_that_face_each_other_are_stuck_unless_one_is_done_first() {
    let track = LONG_TRAINS.split("dispatch:").next().unwrap();
    assert_eq!(outcome(&with_trains(track, &[["marsh", "b", "east"], ["cutting", "a", "west"]])), "deadlock of t0, t1");
    assert_eq!(outcome(&with_trains(track, &[["marsh", "a", "west"], ["cutting", "b", "east"]])), "live");
    let longer = track.replace("[west, marsh, cutting", "[west, marsh, fen, cutting");
    let longer = longer.replace("  - {id: cutting", "  - {id: fen, type: two_way, length: 1 km}\n  - {id: cutting");
    assert_says(&with_trains(&longer, &[["marsh", "b", "fen"], ["cutting", "a", "west"]]), "unknown: *face each other");
}

#[test]
fn trains_that_would_stand_on_one_another_are_refused() {
    let text = LONG_TRAINS.replace("stock: railcar, start", "stock: freight, start").replace("1 km", "400 m");
    assert_says(&text, "refused: local and ore would stand on the same track of marsh");
}

#[test]
fn a_tail_that_may_lie_on_either_of_two_tracks_settles_nothing_that_depends_on_which() {
    let track = LONG_TRAINS.split("dispatch:").next().unwrap().replace("1 km", "100 m");
    assert_eq!(outcome(&with_trains(&track, &[["cutting", "a", "west"], ["east", "a", "west"]])), "live");
}

#[test]
fn trains_follow_one_another_round_a_ring() {
    let head = LONG_TRAINS.split("segments:").next().unwrap();
    let ring = |length: &str| {
        let segments = ["a", "b", "c"].map(|id| format!("{{id: {id}, type: one_way, length: {length}}}")).join(", ");
        let layout = format!("{head}segments: [{segments}]\nconnect: [[a, b, c, a]]\n");
        with_trains(&layout, &[["a", "b", "c"], ["b", "b", "a"], ["c", "b", "b"]])
    };
    assert_eq!(outcome(&ring("1 km")), "live");
    // With any room to spare they can creep round, however little it is.
    for length in ["436 m", "470 m", "600 m"] {
        assert!(!outcome(&ring(length)).starts_with("deadlock"), "{length}");
    }
    assert_eq!(outcome(&ring("430 m")), "deadlock of t0, t1, t2");
}

#[test]
fn fouling_track_is_locked() {
    let fouling = |at: &str| {
        let pair = format!(
            "fouls:\n  - [{{track: main, from: 0 m, to: {at}}}, {{track: loop, from: 0 m, to: {at}}}]\ndispatch:"
        );
        LONG_TRAINS.replace("300 m", "500 m").replace("dispatch:", &pair)
    };
    assert_eq!(outcome(&fouling("30 m")), "live");
    assert_eq!(outcome(&fouling("100 m")), "deadlock of ore, timber");
}

#[test]
fn signals_keep_to_their_own_control_table() {
    let crossing = |layout: &str| outcome(&with_trains(layout, &[["west", "b", "east"], ["east", "a", "west"]]));
    assert_eq!(crossing(SIGNALLED), "live");
    assert_eq!(crossing(&SIGNALLED.replace("46 m", "330 m")), "deadlock of t0, t1");
    // With no route into the loop, neither can get by.
    let lines = SIGNALLED.lines().filter(|line| !line.contains("id: west-loop") && !line.contains("id: east-loop"));
    let text = String::from_iter(lines.map(|line| format!("{line}\n")));
    assert_eq!(crossing(&text.replace(", west-loop]", "]").replace(", east-loop]", "]")), "deadlock of t0, t1");
}

#[test]
fn no_deadlock_is_claimed_where_trains_can_do_more_than_the_search_knows() {
    assert_eq!(outcome(&with_trains(STATION, &[["from_west", "b", "to_east"], ["bay", "a", "to_west"]])), "live");
    assert_says(&with_trains(STATION, &[["up_out", "b", "to_west"]]), "unknown: *shows no deadlock");
    let unlocked = LONG_TRAINS.replace("type: points,", "type: points, protection: none,");
    assert_says(&unlocked, "unknown: *has no lock");
}

/// A line from `in` to a `reversing` halt with a signal `A` for the way back. Each part is added to its list.
fn beyond_a_halt([segments, connect, detectors, signals]: [&str; 4]) -> String {
    format!(
        "trackproof: 1
stock: [{{id: unit, length: 46 m, max_speed: 80 km/h, accel: 0.8, brake: 0.9, brake_delay: 1 s}}]
control: {{cycle: 0.5 s}}
segments: [{{id: in, type: entry}}, {{id: line, type: two_way, length: 500 m}},
  {{id: halt, type: station, two_way: true, reversing: true, length: 300 m}}, {segments}]
connect: [[in, line, halt, {connect}]]
signalling:
  detectors: [{{id: D, track: halt, at: 5 m}}, {detectors}]
  signals: [{{id: A, track: halt, at: 10 m, towards: a}}, {signals}]
"
    )
}

#[test]
fn a_train_that_starts_beyond_a_platform_does_not_reverse_there() {
    let track = beyond_a_halt([
        "{id: x, type: two_way, length: 200 m}, {id: end, type: terminus, length: 10 m}",
        "x, end",
        "{id: E, track: x, at: 195 m}",
        "{id: B, track: x, at: 190 m, towards: b}",
    ]);
    assert_eq!(outcome(&with_trains(&track, &[["line", "b", "in"]])), "live");
    assert_says(&with_trains(&track, &[["x", "b", "in"]]), "unknown: ");
}

#[test]
fn reversing_twice_does_not_free_the_points_in_its_section() {
    let from_arrival = |lie: &str| {
        let track = beyond_a_halt([
            "{id: w, type: points, length: 50 m}, {id: n, type: two_way, length: 300 m}, {id: north, type: entry}, \
             {id: south, type: entry}",
            "w.trunk], [w.left, n, north], [w.right, south",
            "{id: E, track: w.left, at: 50 m}, {id: F, track: w.right, at: 45 m}",
            "{id: B, track: halt, at: 290 m, towards: b}",
        ]);
        outcome(&format!(
            "{track}  sections: [{{id: L, track: line}}, {{id: H, track: halt}}, {{id: N, track: n}}]
  routes:
    - {{id: come, from: in, to: B, clear: [L, H], points: {{w: {lie}}}}}
    - {{id: go, from: B, to: north, clear: [N], points: {{w: left}}}}
dispatch: {{trains: [{{id: t, start: in, target: north}}]}}
"
        ))
    };
    assert_eq!(from_arrival("left"), "live");
    assert!(from_arrival("right").starts_with("unknown: "), "{}", from_arrival("right"));
}

#[test]
fn a_lock_stays_while_its_train_draws_up_and_reverses_within_its_section() {
    let with_release = |release: &str| {
        let track = beyond_a_halt([
            "{id: end, type: terminus, length: 10 m}",
            "end",
            "{id: E, track: halt, at: 295 m}",
            "{id: B, track: halt, at: 150 m, towards: b}, {id: C, track: halt, at: 290 m, towards: b}",
        ]);
        outcome(&format!(
            "{track}  sections: [{{id: L, track: line}}, {{id: H, track: halt}}]
  routes:
    - {{id: come, from: in, to: B, clear: [L, H], conflicts: [go]{release}}}
    - {{id: draw, from: B, to: C, clear: []}}
    - {{id: go, from: A, to: in, clear: [L], conflicts: [come]}}
dispatch: {{trains: [{{id: t, start: line, heading: b, target: in}}]}}
"
        ))
    };
    assert_eq!(with_release(""), "live");
    assert!(with_release(", release: H").starts_with("unknown: "), "{}", with_release(", release: H"));
}

//! What the search finds on layouts of known kinds, and the stored samples.

use std::time::Duration;

use trackproof_check::Evidence;
use trackproof_deadlock::liveness_within;
use trackproof_model::Network;

use crate::support::{PASSING_LOOPS, judge, layout, read};

#[test]
fn two_passing_loops_and_two_termini_take_five_trains() {
    let outlook = judge(PASSING_LOOPS).1;
    assert_eq!((outlook.most_trains, outlook.unserved_track.len(), outlook.stuck.len()), (Some(5), 0, 0));
}

#[test]
fn a_long_train_is_kept_out_of_a_short_bay_that_a_short_one_uses() {
    let segments = "w, entry\nline, two_way, length: 2 km\np, points, length: 30 m\nbay, terminus, length: 60 m\nlong, terminus, length: 400 m";
    let text = |stock: &[i32]| layout(stock, segments, "[w, line, p.trunk], [p.left, bay], [p.right, long]");
    let (alone, mixed) = (judge(&text(&[300])).1, judge(&text(&[300, 40])).1);
    assert_eq!((alone.most_trains, alone.unserved_track, alone.missed_track.len()), (None, vec!["bay".to_owned()], 0));
    assert_eq!((mixed.most_trains, mixed.unserved_track.len(), mixed.unserved_stock.len()), (None, 0, 0));
}

#[test]
fn a_line_of_loops_too_short_to_wait_in_needs_few_hops() {
    let (mut segments, mut connect, mut last) = ("w, entry\ne, entry".to_owned(), String::new(), "w".to_owned());
    for n in 0..100 {
        segments += &format!("\nl{n}, two_way, length: 500 m\np{n}, points, length: 20 m\nq{n}, points, length: 20 m");
        segments += &format!("\na{n}, two_way, length: 20 m\nb{n}, two_way, length: 25 m");
        connect +=
            &format!("[{last}, l{n}, p{n}.trunk], [p{n}.left, a{n}, q{n}.left], [p{n}.right, b{n}, q{n}.right], ");
        last = format!("q{n}.trunk");
    }
    let outlook = judge(&layout(&[40], &segments, &format!("{connect}[{last}, e]"))).1;
    assert!(outlook.verdict == "free" && outlook.unserved_track.is_empty() && outlook.hops <= 8, "{outlook:?}");
}

#[test]
fn with_no_time_the_verdict_is_unknown() {
    let layout = read(PASSING_LOOPS);
    let outlook = liveness_within(&Network::new(&layout), Duration::ZERO).unwrap().1;
    assert!(outlook.verdict == "unknown" && outlook.message.contains("--timeout"));
}

#[test]
fn the_stored_samples_still_check() {
    let evidence = |text: &str| Evidence::from_json(text.as_bytes()).unwrap();
    let Evidence::Rule(rule) = evidence(include_str!("../samples/v1/rule.json")) else { panic!() };
    let layout = read(include_str!("../samples/v1/rule.yaml"));
    assert_eq!(rule.check(&Network::new(&layout)).unwrap().rule().most_trains(), Some(5));
    let Evidence::Standstill(it) = evidence(include_str!("../samples/v1/standstill.json")) else { panic!() };
    assert!(it.check(&Network::new(&read(include_str!("../samples/v1/standstill.yaml")))).is_ok());
}

#[test]
fn the_first_train_of_a_berth_has_room_to_stand_behind_a_tail() {
    // The train takes 50 m, and stands up to 11.5 m from a signal but 21.5 m from a tail: its own, across the crossing.
    let is_free = |length: i32| {
        let segments =
            format!("x, crossing, length: 2 m\na, one_way, length: {length} m\nb, one_way, length: {length} m");
        let text = layout(&[40], &segments, "[x.b1, a, x.a1], [x.b2, b, x.a2]");
        judge(&text.replace("buffer: 10 m", "buffer: 10 m, assumes: {position_error: 10 m}")).1.verdict == "free"
    };
    assert_eq!([is_free(65), is_free(73)], [false, true]);
}

#[test]
fn points_cannot_move_while_a_train_waits_in_their_section() {
    let verdict = |arrival: &str| {
        let segments = "in, entry\nline, one_way, length: 500 m\nw, split, length: 50 m\nnorth, exit\nsouth, exit";
        let text = layout(&[40], segments, "[in, line, w.in], [w.left, north], [w.right, south]")
            + "signalling:\n  detectors: [{id: D, track: w.left, at: 45 m}, {id: E, track: w.right, at: 45 m}]\n  \
               sections: [{id: L, track: line}, {id: N, track: w.left, at: 48 m}]\n  \
               signals: [{id: S, track: line, at: 450 m, towards: b}]\n  routes:\n    \
               - {id: go, from: S, to: north, clear: [N], points: {w: left}}\n"
            + &format!("    - {{id: come, from: in, to: S, clear: [L]{arrival}}}\n");
        judge(&text).1.verdict
    };
    assert_eq!([", points: {w: left}", ", points: {w: right}", ""].map(verdict), ["free", "unknown", "unknown"]);
}

#[test]
fn a_train_that_has_passed_a_signal_beyond_its_platform_does_not_reverse() {
    let verdict = |more: &str| {
        let segments = "in, entry\nline, two_way, length: 300 m\nhalt, station, two_way: true, reversing: true, \
                        length: 200 m\nx, two_way, length: 200 m\nend, terminus, length: 10 m";
        let text = layout(&[40], segments, "[in, line, halt, x, end]")
            + "signalling:\n  detectors: [{id: D, track: halt, at: 5 m}, {id: E, track: x, at: 195 m}]\n  \
               signals: [{id: A, track: halt, at: 10 m, towards: a}, {id: C, track: x, at: 190 m, towards: b}";
        let certificate = judge(&format!("{text}{more}]\n")).0;
        certificate.is_some_and(|it| serde_json::to_string(&it).unwrap().contains("-C\",\"reverse"))
    };
    assert_eq!(["", ", {id: B, track: x, at: 50 m, towards: b}"].map(verdict), [true, false]);
}

#[test]
fn a_type_that_could_only_reverse_is_not_served() {
    let segments = "w, terminus, length: 10 m\nhalt, station, two_way: true, reversing: true, length: 300 m\n\
                    e, terminus, length: 100 m";
    let text = layout(&[40, 200], segments, "[w, halt, e]")
        + "signalling:\n  detectors: [{id: D, track: halt, at: 5 m}, {id: E, track: halt, at: 295 m}]\n  signals: \
           [{id: A, track: halt, at: 10 m, towards: a}, {id: B, track: halt, at: 290 m, towards: b}, \
           {id: C, track: e, at: 5 m, towards: a}]\n";
    let outlook = judge(&text).1;
    assert!(outlook.verdict == "free" && outlook.unserved_stock == ["t1"], "{outlook:?}");
}

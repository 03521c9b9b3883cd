//! What is safe but cannot work is proved, with a warning.

use crate::support::{judge, layout, ring};

/// Each warning's segment, if the layout is proved and each message has `word` in it.
fn warned(text: &str, word: &str) -> Vec<String> {
    let outcome = judge(text);
    assert_eq!(outcome.verdict.name(), "proved");
    assert!(outcome.warnings.iter().all(|warning| warning.message.contains(word)), "{:?}", outcome.warnings);
    outcome.warnings.into_iter().map(|warning| warning.segment.unwrap_or_default()).collect()
}

#[test]
fn a_guard_that_never_lets_a_train_move() {
    assert_eq!(warned(&ring("guard: v > 1 and gap > 500"), "never let metro move"), [""]);
    assert!(warned(&ring("guard: v < 1 and gap > 500"), "").is_empty());
}

#[test]
fn a_limit_under_which_no_train_can_start() {
    let text = ring("").replace("id: south,", "id: south, speed_limit: 0.9 m/s,");
    assert_eq!(warned(&text, "never lets metro move off"), ["south"]);
}

#[test]
fn a_platform_shorter_than_a_train() {
    let with = |length| {
        layout("", &format!("line, one_way, length: 1 km\nhalt, station, length: {length} m"), "[line, halt, line]")
    };
    assert_eq!(warned(&with(39), "platform"), ["halt"]);
    assert!(warned(&with(40), "").is_empty());
}

#[test]
fn a_passing_loop_shorter_than_a_train_and_its_buffer() {
    let segments = "a, entry\nb, entry\nwest, points, length: 30 m\neast, points, length: 30 m\nshort, two_way, length: 49 m\nlong, two_way, length: 50 m";
    let connect = "[a, west], [west.left, short, east.left], [west.right, long, east.right], [east.trunk, b]";
    assert_eq!(warned(&layout("", segments, connect), "passing loop"), ["short"]);
}

#[test]
fn a_terminus_in_which_a_train_cannot_reverse() {
    let segments = "a, entry\nfork, points, length: 30 m\nbay, terminus, length: 30 m\nb, entry";
    let outcome = judge(&layout("", segments, "[a, fork], [fork.left, bay], [fork.right, b]"));
    assert!(outcome.warnings.iter().any(|warning| warning.message.contains("cannot reverse")), "{outcome:?}");
}

#[test]
fn track_that_no_train_can_reach() {
    let segments = "in, entry\nline, one_way, length: 1 km\nout, exit\nisland, one_way, length: 1 km";
    assert_eq!(warned(&layout("", segments, "[in, line, out], [island, island]"), "unreachable"), ["island"]);
}

#[test]
fn an_entry_into_a_dead_end() {
    let segments = "in, entry\njoin, merge, length: 30 m\ncircle, one_way, length: 1 km";
    assert_eq!(warned(&layout("", segments, "[in, join.left], [join, circle, join.right]"), "dead end"), ["in"]);
}

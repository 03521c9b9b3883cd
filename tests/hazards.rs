//! Kinds of fault that other railway software has had, and junctions in awkward company.

use crate::support::{layout, summary};

fn merge(keys: &str) -> String {
    let segments = format!(
        "a, entry\nb, entry\nmain, one_way, length: 500 m\nbranch, one_way, length: 500 m\njoin, merge, length: 30 m{keys}\nout, exit"
    );
    layout("", &segments, "[a, main, join.left], [b, branch, join.right], [join, out]")
}

#[test]
fn a_merge_is_a_resource_and_not_a_leader_to_follow() {
    assert_eq!(summary(&merge("")), "proved");
    assert_eq!(summary(&merge(", protection: none")), "junction at join, points at join");
}

#[test]
fn a_signal_may_stand_at_the_fouling_point_but_not_inside_it() {
    assert_eq!(summary(&merge(", signal: 20 m, fouling: 20 m")), "proved");
    assert_eq!(summary(&merge(", signal: 19.999 m, fouling: 20 m")), "junction at join");
}

#[test]
fn no_train_waits_on_the_legs_of_a_split() {
    let segments = "in, entry\nfork, split, length: 30 m, signal: 5 m\na, exit\nb, exit";
    assert_eq!(summary(&layout("", segments, "[in, fork], [fork.left, a], [fork.right, b]")), "proved");
}

#[test]
fn a_train_may_span_junctions_that_have_no_track_between() {
    let segments = "a, entry\nb, entry\njoin, merge, length: 5 m\nfork, split, length: 5 m\ndiamond, crossing, length: 1 m\nc, exit\nd, exit";
    let connect = "[a, join.left], [b, join.right], [join, fork], [fork.left, diamond.a1], [fork.right, diamond.a2], [diamond.b1, c], [diamond.b2, d]";
    let text = layout("", segments, connect);
    assert_eq!(summary(&text), "proved");
    assert_eq!(summary(&text.replace("split,", "split, protection: none,")), "points at fork");
    // The lock of the fork happens to cover this crossing too. The proof cannot use that.
    assert_eq!(summary(&text.replace("crossing,", "crossing, protection: none,")), "unknown: junction_locked");
}

#[test]
fn a_balloon_loop_is_safe_even_if_a_train_cannot_get_round_it() {
    for length in ["5 m", "900 m"] {
        let segments =
            format!("pier, terminus, length: 200 m\nfork, points, length: 10 m\nloop, two_way, length: {length}");
        assert_eq!(summary(&layout("", &segments, "[pier, fork], [fork.left, loop, fork.right]")), "proved");
    }
}

#[test]
fn an_unprotected_run_is_refuted_however_trains_come_onto_it() {
    let (line, end) = ("line, two_way, length: 900 m, protection: none", "terminus, length: 60 m");
    for ends in ["a, entry\nb, entry".to_owned(), format!("a, entry\nb, {end}"), format!("a, {end}\nb, {end}")] {
        assert_eq!(summary(&layout("", &format!("{line}\n{ends}"), "[a, line, b]")), "head_on at line", "{ends}");
    }
    assert_eq!(summary(&layout("", line, "[line, line]")), "head_on at line");
}

#[test]
fn up_one_way_is_down_the_other() {
    let with = |kind: &str, last: &str| {
        let segments = format!("in, entry\nhill, {kind}, length: 2 km, gradient: 3 %\nout, {last}");
        summary(&layout("assumes: {brake: 0.9 m/s2}", &segments, "[in, hill, out]"))
    };
    assert_eq!(with("one_way", "exit"), "proved");
    assert_eq!(with("two_way", "entry"), "separation at hill");
}

#[test]
fn brakes_must_beat_gravity_uphill_too() {
    let with = |brake: &str| {
        let text = layout("", "in, entry\nhill, one_way, length: 1 km, gradient: 10 %\nout, exit", "[in, hill, out]");
        summary(&text.replace("brake: 1 m/s2", &format!("brake: {brake} m/s2")))
    };
    assert_eq!(with("0.9811"), "proved");
    assert_eq!(with("0.981"), "holding at hill");
}

#[test]
fn look_ahead_is_a_distance_and_not_a_count_of_segments() {
    let with = |count: usize| {
        let bits: String = (0..count).map(|index| format!("m{index}, one_way, length: 1 m\n")).collect();
        let chain: String = (0..count).map(|index| format!("m{index}, ")).collect();
        summary(&layout(
            "",
            &format!("{bits}in, entry, speed: 15 m/s\nhalt, station, length: 1 m\nout, exit"),
            &format!("[in, {chain}halt, out]"),
        ))
    };
    assert_eq!(with(126), "proved");
    assert_eq!(with(125), "stop at halt");
}

#[test]
fn a_limit_is_lifted_by_the_tail() {
    // The only limit is the first thing on the line, so only its release can go wrong.
    let segments =
        "in, entry\nslow, one_way, length: 500 m, speed_limit: 5 m/s\nfast, one_way, length: 2 km\nout, exit";
    let with = |assumed: &str| {
        summary(&layout(
            &format!("position_error: 8 m\nassumes: {{position_error: {assumed}}}\nguard: gap > 400"),
            segments,
            "[in, slow, fast, out]",
        ))
    };
    assert_eq!(with("8 m"), "proved");
    assert_eq!(with("0 m"), "speed at slow");
}

#[test]
fn a_conflict_is_found_where_no_train_can_be_driven_into_it() {
    let stranded = "a, entry\nin, one_way, length: 500 m\nfork, points, length: 60 m, signal: 20 m, fouling: 40 m\nb, exit\nc, exit";
    assert_eq!(
        summary(&layout("", stranded, "[a, in, fork.left], [fork.trunk, b], [fork.right, c]")),
        "junction at fork"
    );
    for keys in ["fouling: 0", "speed_limit: 0.5 m/s"] {
        let segments =
            format!("a, entry\nb, entry\ndiamond, crossing, length: 30 m, protection: none, {keys}\nc, exit\nd, exit");
        let connect = "[a, diamond.a1], [b, diamond.a2], [diamond.b1, c], [diamond.b2, d]";
        assert_eq!(summary(&layout("", &segments, connect)), "junction at diamond", "{keys}");
    }
}

#[test]
fn a_slope_counts_even_if_only_a_tail_can_be_on_it() {
    // No train can come to the right leg, so one that starts there has no track behind it.
    let segments = "a, entry\nin, one_way, length: 500 m\nfork, points, length: 10 m\nb, exit\n\
                    ramp, one_way, length: 1 m, gradient: 11 %\nline, one_way, length: 500 m\nc, exit";
    let connect = "[a, in, fork.left], [fork.trunk, b], [fork.right, ramp, line, c]";
    assert_eq!(summary(&layout("", segments, connect)), "holding at ramp");
}

//! Faults that other railway software has had, each tried on the simulator.

use trackproof_sim::{Driver, Sample, Summary};

use crate::simulation::{drive, first_violation, track};
use crate::support::layout;

/// A run under the reckless driver, in which nothing may go wrong.
fn safely(text: &str, trains: usize) -> (Summary, Vec<Sample>) {
    let (summary, samples) = drive(text, trains, Driver::Reckless);
    assert!(summary.violations.is_empty() && summary.deadlocks.is_empty(), "{summary:?}");
    (summary, samples)
}

fn top_speed(samples: &[Sample], is_counted: impl Fn(&Sample) -> bool) -> f64 {
    samples.iter().filter(|sample| is_counted(sample)).map(|sample| sample.speed).reduce(f64::max).unwrap()
}

fn merge(keys: &str) -> String {
    let segments = format!(
        "join, merge, length: 50 m{keys}\na, one_way, length: 400 m\nb, one_way, length: 400 m\n\
         c, one_way, length: 100 m\na_in, entry\nb_in, entry\nout, exit"
    );
    layout("", &segments, "[a_in, a, join.left], [b_in, b, join.right], [join, c, out]")
}

#[test]
fn of_two_trains_that_ask_for_a_junction_together_one_gets_it() {
    // They start level with each other, and in sight of their signals.
    let (_, samples) = safely(&merge(""), 2);
    let arrival = |train| samples.iter().find(|sample| sample.train == train && sample.segment == 0).unwrap().time;
    assert!((arrival(1) - arrival(2)).abs() > 5.0 && arrival(1).max(arrival(2)) < 60.0);
}

#[test]
fn a_merge_is_a_resource_and_not_a_leader() {
    assert!(safely(&merge(""), 8).0.exits > 100);
    assert!(first_violation(&merge(", protection: none"), 8).is_some());
    assert_eq!(first_violation(&merge(", signal: 10 m"), 8).as_deref(), Some("junction at join"));
}

#[test]
fn a_train_takes_the_route_that_it_was_cleared_for() {
    let fork = |keys| {
        let segments =
            format!("in, entry\nline, one_way, length: 900 m\nfork, split, length: 50 m{keys}\nl, exit\nr, exit");
        layout("", &segments, "[in, line, fork], [fork.left, l], [fork.right, r]")
    };
    let ways = safely(&fork(""), 6).0.throughput;
    assert!(ways.len() == 2 && ways.iter().all(|way| way.trains > 30), "{ways:?}");
    assert_eq!(first_violation(&fork(", protection: none"), 6).as_deref(), Some("points at fork"));
}

#[test]
fn no_train_enters_on_track_that_is_held() {
    let segments =
        "in, entry, speed: 15 m/s\nline, one_way, length: 300 m\nhalt, station, length: 60 m, dwell: 60 s\nout, exit";
    let (summary, samples) = safely(&layout("", segments, "[in, line, halt, out]"), 6);
    assert!(summary.exits > 30);
    assert!(samples.iter().any(|sample| sample.position == 0.0 && sample.speed == 15.0));
}

/// A ring of 600 m, then `count` segments of 1 m, then a station.
fn chopped_ring(count: usize, keys: impl Fn(usize) -> &'static str) -> String {
    let bits: String = (0..count).map(|n| format!("\nm{n}, one_way, length: 1 m{}", keys(n))).collect();
    let chain: String = (0..count).map(|n| format!("m{n}, ")).collect();
    let segments = format!("line, one_way, length: 600 m\nhalt, station, length: 1 m, dwell: 30 s{bits}");
    layout("", &segments, &format!("[line, {chain}halt, line]"))
}

#[test]
fn a_train_occupies_every_short_segment_under_it() {
    let (summary, samples) = safely(&chopped_ring(150, |_| ""), 8);
    assert!(summary.stops_served > 40);
    // Segment 2 is the first metre. Queues stand a train and its buffer apart.
    let mut places: Vec<_> = samples.iter().filter(|sample| sample.speed == 0.0 && sample.segment >= 2).collect();
    places.retain(|sample| sample.time > 600.0);
    assert!(places.iter().any(|sample| (92..102).contains(&sample.segment)));
    assert!(places.iter().all(|sample| !(104..140).contains(&sample.segment)));
}

#[test]
fn look_ahead_is_a_distance_and_not_a_count_of_segments() {
    let (summary, samples) = safely(&chopped_ring(300, |n| if n == 250 { ", speed_limit: 3 m/s" } else { "" }), 1);
    assert!(summary.stops_served > 10);
    assert!(top_speed(&samples, |sample| sample.segment == 0) > 18.0);
    assert!(top_speed(&samples, |sample| (252..292).contains(&sample.segment)) <= 3.0);
}

#[test]
fn a_limit_is_lifted_when_the_tail_leaves_it() {
    let ring = layout(
        "",
        "fast, one_way, length: 900 m\nslow, one_way, length: 99 m, speed_limit: 5 m/s",
        "[fast, slow, fast]",
    );
    let (_, samples) = safely(&ring, 1);
    assert!(top_speed(&samples, |sample| sample.segment == 0 && sample.position < 40.0) <= 5.0);
    assert!(top_speed(&samples, |sample| sample.segment == 0 && sample.position < 70.0) > 6.0);
}

fn hill(control: &str, gradient: &str) -> String {
    let segments = format!(
        "foot, terminus, length: 90 m, gradient: -{gradient}\nslope, two_way, length: 900 m, gradient: {gradient}\n\
         top, terminus, length: 90 m, gradient: {gradient}"
    );
    layout(control, &segments, "[foot, slope, top]")
}

#[test]
fn up_one_way_is_down_the_other() {
    assert!(safely(&hill("", "4 %"), 1).0.stops_served > 10);
    // As if level: the train stops at the top, and overruns at the foot.
    assert_eq!(first_violation(&hill("assumes: {brake: 1 m/s2}", "4 %"), 1).as_deref(), Some("stop at foot"));
}

#[test]
fn a_brake_that_cannot_beat_gravity_is_seen() {
    assert_eq!(first_violation(&hill("", "11 %"), 1).as_deref(), Some("holding at slope"));
}

#[test]
fn two_trains_never_count_on_one_passing_place() {
    let (summary, _) = safely(&track("passing-loops"), 5);
    assert!(summary.throughput.len() == 6 && summary.stops_served > 15, "{summary:?}");

    // With every loop and terminus full, nothing could move.
    assert_eq!(safely(&track("passing-loops"), 6).0.held_back, 1);
}

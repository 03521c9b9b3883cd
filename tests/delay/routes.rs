//! Which way a service goes, and what it must wait for.

use super::{analysis, attempt, line};
use crate::support::layout;

const TIMES: &str = "trains: 2, headway: 30 s, max_delay: 10 s";

fn with_bypass(route: &str) -> String {
    let segments = "in, entry\na, station, length: 200 m\nfork, split, length: 30 m\nb, station, length: 300 m\n\
                    bypass, one_way, length: 300 m\njoin, merge, length: 30 m\nc, station, length: 200 m\nout, exit";
    let connect = "[in, a, fork.in], [fork.left, b, join.left], [fork.right, bypass, join.right], [join.out, c, out]";
    layout("", segments, connect) + &format!("service: {{{route}, {TIMES}}}")
}

fn ring(route: &str) -> String {
    let segments =
        "a, station, length: 60 m\nt, one_way, length: 600 m\nb, station, length: 60 m\nu, one_way, length: 600 m";
    layout("", segments, "[a, t, b, u, a]") + &format!("service: {{{route}}}")
}

fn stops(text: &str) -> String {
    analysis(text).stations.iter().map(|station| station.segment.as_str()).collect()
}

#[test]
fn via_chooses_between_routes() {
    assert_eq!(stops(&with_bypass("from: a, to: c, via: b")), "bc");
    assert_eq!(stops(&with_bypass("from: in, to: out, via: [a, bypass]")), "ac");
    assert_eq!(stops(&with_bypass("from: a, to: b")), "b");
}

#[test]
fn laps_count_the_arrivals_at_the_end() {
    assert_eq!(stops(&ring(&format!("from: a, {TIMES}"))), "ba");
    assert_eq!(stops(&ring(&format!("from: a, to: a, via: b, laps: 2, {TIMES}"))), "baba");
    assert_eq!(stops(&ring(&format!("from: a, to: b, laps: 2, {TIMES}"))), "bab");
}

#[test]
fn on_a_ring_the_first_train_waits_for_the_last() {
    let found = analysis(&ring("from: a, trains: 3, headway: 200 s, max_delay: 0 s"));
    assert_eq!(found.knock_on.first_train, Some(1));
    assert!(found.simulated_worst_total_s > 250.0 && found.most_trains == Some(2), "{found:?}");
    let failure = attempt(&ring("from: a, laps: 2, trains: 30, headway: 60 s, max_delay: 0 s")).unwrap_err();
    assert!(failure.to_string().contains("fill the ring"), "{failure}");
}

#[test]
fn a_line_to_a_terminus_takes_one_train_at_a_time() {
    let segments =
        "west, terminus, length: 100 m\nline, two_way, length: 2 km\neast, terminus, length: 100 m, dwell: 60 s";
    let found = analysis(
        &(layout("", segments, "[west.a, line.a], [line.b, east.a]")
            + &format!("service: {{from: west, to: east, {TIMES}}}")),
    );
    assert!(found.least_headway_s > found.travel_time_s + 60.0);
    assert!(found.simulated_least_headway_s.unwrap() > found.travel_time_s + 55.0);
}

#[test]
fn a_long_junction_limits_the_throughput() {
    let found =
        analysis(&with_bypass("from: in, to: out, via: bypass").replace("split, length: 30 m", "split, length: 3 km"));
    assert_eq!(found.limiting_segment, "fork");
    assert!(found.simulated_least_headway_s.unwrap() > 150.0);
}

#[test]
fn a_route_that_is_unclear_or_impossible_is_refused_with_the_cause() {
    let cases = [
        (with_bypass("from: a, to: c"), "they part at `fork`"),
        (
            layout(
                "",
                "in, entry\nfork, split, length: 9 m\nb, station, length: 99 m\njoin, merge, length: 9 m\nout, exit",
                "[in, fork.in], [fork.left, join.left], [fork.right, b, join.right], [join.out, out]",
            ) + &format!("service: {{from: in, to: out, {TIMES}}}"),
            "they part at `fork`",
        ),
        (
            layout(
                "",
                "in, entry\nx, crossing, length: 9 m\na, station, length: 20 m\nt, one_way, length: 900 m\nout, exit",
                "[in, x.a1], [x.b1, a, t, x.a2], [x.b2, out]",
            ) + &format!("service: {{from: a, to: out, {TIMES}}}"),
            "passes `x`, where a train at the start",
        ),
        (with_bypass("from: c, to: a"), "no train can run from `c` to `a`"),
        (with_bypass("from: a, to: b, laps: 2"), "no train can run from `b` to `a`"),
        (with_bypass("from: fork, to: b"), "in the junction `fork`"),
        (ring(&format!("from: a, to: t, via: b, {TIMES}")), "just once"),
        (line(1, "", "").replace("service: {}", ""), "no `service`"),
    ];
    for (text, cause) in cases {
        let failure = attempt(&text).unwrap_err().to_string();
        assert!(failure.contains(cause), "{failure}");
    }
}

#[test]
fn a_train_at_the_end_waits_for_one_that_stands_at_the_start() {
    let times = "trains: 2, headway: 100 s, max_delay: 200 s";
    assert_eq!(
        analysis(&ring("from: a, to: u, trains: 2, headway: 150 s, max_delay: 0 s")).knock_on.first_train,
        Some(1)
    );
    for (near, far) in [("left", "right"), ("right", "left")] {
        let segments = "a, station, length: 20 m\nt, one_way, length: 900 m\nb, station, length: 60 m\n\
                        join, merge, length: 5 m\nin, entry\nside, one_way, length: 300 m";
        let connect = format!("[join.out, a, t, b, join.{near}], [in, side, join.{far}]");
        let found = analysis(&(layout("", segments, &connect) + &format!("service: {{from: a, to: b, {times}}}")));
        assert_eq!(found.knock_on.first_train, Some(1));
    }
}

#[test]
fn the_most_trains_on_a_ring_are_unhindered_and_one_more_is_not() {
    let service = |trains: usize, headway: f64| {
        ring(&format!("from: a, laps: 3, trains: {trains}, headway: {headway} s, max_delay: 0 s"))
    };
    let found = analysis(&service(1, 60.0));
    let (most, headway) = (found.most_trains.unwrap(), found.least_headway_s);
    assert!(analysis(&service(most, headway)).unhindered_on_time);
    assert!(!analysis(&service(most + 1, headway)).unhindered_on_time);
}

#[test]
fn a_signal_beyond_the_platform_does_not_hinder_the_approach() {
    let found = analysis(
        &with_bypass("from: in, to: out, via: bypass")
            .replace("split, length: 30 m", "split, length: 2 km")
            .replace("a, type: station, length: 200 m", "a, type: station, length: 2 km"),
    );
    assert!(found.least_headway_s < found.simulated_least_headway_s.unwrap() * 1.05);
}

//! The simulator on layouts that are proved, and on some that are not.

use std::fs;

use trackproof_sim::{Driver, Sample, Settings, Summary, simulate};

use crate::simulation_campaign;
use crate::support::{PATIENCE, layout, root};

/// An hour of the layout, with every sample.
pub fn drive(text: &str, trains: usize, driver: Driver) -> (Summary, Vec<Sample>) {
    let layout = trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout;
    let (mut settings, mut samples) = (Settings::new(trains, 3600.0), Vec::new());
    settings.driver = driver;
    let summary = simulate(&layout, &settings, Some(&mut |sample| samples.push(*sample))).unwrap();
    (summary, samples)
}

/// The first violation under the reckless driver, as `property at segment`.
pub fn first_violation(text: &str, trains: usize) -> Option<String> {
    let violations = drive(text, trains, Driver::Reckless).0.violations;
    violations.first().map(|seen| format!("{} at {}", seen.property.name(), seen.segment))
}

pub fn track(name: &str) -> String {
    fs::read_to_string(root().join(format!("tracks/{name}.yaml"))).unwrap()
}

fn station_ring(control: &str) -> String {
    layout(control, "line, one_way, length: 1000 m\nhalt, station, length: 60 m, dwell: 30 s", "[line, halt, line]")
}

#[test]
fn random_proved_networks_run_with_no_violation() {
    let (mut stops, mut exits) = (0, 0);
    for seed in 0..12 {
        let layout = std::sync::Arc::new(simulation_campaign::network(seed));
        assert_eq!(trackproof_compose::compose(&layout, PATIENCE).verdict.name(), "proved");
        let summary = simulation_campaign::run(&layout, seed, 7200.0);
        assert_eq!(summary.violations, [], "seed {seed}");
        assert!(summary.distance_m > 0.0, "seed {seed}");
        (stops, exits) = (stops + summary.stops_served, exits + summary.exits);
    }
    assert!(stops > 200 && exits > 200, "{stops} stops and {exits} exits");
}

#[test]
fn the_example_tracks_keep_moving_under_both_drivers() {
    for name in ["branching-metro", "crossover-terminus", "glasgow", "hill-line", "own-guard", "passing-loops", "ring"]
    {
        for driver in [Driver::Smooth, Driver::Reckless] {
            let (summary, _) = drive(&track(name), 4, driver);
            assert!(summary.violations.is_empty() && summary.deadlocks.is_empty(), "{name}: {summary:?}");
            assert!(summary.stops_served >= 12 && summary.distance_m > 40e3, "{name}: {summary:?}");
        }
    }
}

#[test]
fn the_smooth_driver_is_quick_needs_no_shield_and_stops_at_the_mark() {
    let (summary, samples) = drive(&station_ring(""), 1, Driver::Smooth);
    assert_eq!(summary.interventions, 0);
    // With no reaction time, 1060 m at 19 m/s and 1 m/s² would take 74.8 s.
    let trip = &summary.travel_times[0];
    assert!(74.8 < trip.min_s && trip.max_s < 86.0, "{trip:?}");
    let standing: Vec<_> = samples.iter().filter(|sample| sample.time > 5.0 && sample.speed == 0.0).collect();
    assert!(standing.iter().all(|sample| sample.segment == 1 && (57.0..=60.0).contains(&sample.position)));
    assert!(standing.len() as u64 >= 30 * (summary.stops_served - 1));
}

#[test]
fn what_the_on_board_unit_wrongly_assumes_makes_trains_overrun() {
    assert_eq!(first_violation(&station_ring(""), 1), None);
    for control in [
        "assumes: {brake: 1.3 m/s2}",
        "guard: v^2/(2*B) <= gap - buffer",
        "position_error: 9 m\nassumes: {position_error: 0}",
    ] {
        assert_eq!(first_violation(&station_ring(control), 1).as_deref(), Some("stop at halt"), "{control}");
    }
    let blind = station_ring("speed_error: 1 m/s\nassumes: {speed_error: 0}");
    assert!(first_violation(&blind, 1).is_some());
}

#[test]
fn a_guard_that_forgets_the_buffer_breaks_separation() {
    let ring = station_ring("guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap");
    assert!(first_violation(&ring, 10).unwrap().starts_with("separation"));
}

#[test]
fn trains_meet_head_on_only_on_an_unprotected_line() {
    let line = |keys| {
        layout("", &format!("west, entry\nbridge, two_way, length: 900 m{keys}\neast, entry"), "[west, bridge, east]")
    };
    assert_eq!(first_violation(&line(", protection: none"), 3).as_deref(), Some("head_on at bridge"));
    let (summary, _) = drive(&line(""), 3, Driver::Reckless);
    assert_eq!(summary.violations, []);
    assert!(summary.throughput.len() == 2 && summary.throughput.iter().all(|end| end.trains > 10), "{summary:?}");
}

#[test]
fn a_train_that_does_not_fit_its_terminus_is_reported() {
    let stub = layout(
        "",
        "in, entry\nline, one_way, length: 500 m\nthroat, one_to_two_way, length: 30 m\nend, terminus, length: 30 m\nout, exit",
        "[in, line, throat.in], [throat.single, end], [throat.out, out]",
    );
    let (summary, _) = drive(&stub, 1, Driver::Smooth);
    assert!(summary.deadlocks[0].trains[0].cause.contains("cannot reverse"), "{summary:?}");
}

#[test]
fn trains_follow_each_other_round_a_two_way_ring_with_a_crossing() {
    let segments = "x, crossing, length: 30 m\ncircle, two_way, length: 3 km\nin, entry\nout, exit";
    let (summary, _) = drive(&layout("", segments, "[x.b1, circle, x.a1], [in, x.a2], [x.b2, out]"), 4, Driver::Smooth);
    assert!(summary.violations.is_empty() && summary.deadlocks.is_empty() && summary.distance_m > 100e3, "{summary:?}");
}

#[test]
fn a_braking_distance_of_very_many_laps_does_not_hang() {
    let ring = layout("assumes: {brake: 0.00001 m/s2}", "circle, one_way, length: 60 m", "[circle, circle]");
    let (summary, _) = drive(&ring, 1, Driver::Smooth);
    assert!(summary.distance_m == 0.0 && summary.deadlocks.len() == 1, "{summary:?}");
}

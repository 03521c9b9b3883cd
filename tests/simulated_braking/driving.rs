//! What the drivers make of it.

use std::fs;
use std::sync::Arc;

use trackproof_sim::{Driver, Sample};

use super::{hilly_ring, stepped};
use crate::simulation::{drive, first_violation};
use crate::support::{PATIENCE, layout, shared_file};

fn fastest(samples: &[Sample], segment: usize) -> f64 {
    samples.iter().filter(|sample| sample.segment == segment).map(|sample| sample.speed).fold(0.0, f64::max)
}

#[test]
fn a_cut_off_lets_a_train_run_near_a_low_limit() {
    let ring = stepped("", "ring, one_way, length: 2 km, speed_limit: 5 m/s", "[ring, ring]");
    // The limit, less 1 m/s² for the cycle and the cut-off.
    for (cutoff, expected) in [("cutoff: 3 s", 1.0), ("cutoff: 1 s", 3.0), ("cutoff: 0 s", 4.0)] {
        let (summary, samples) = drive(&ring.replace("cutoff: 1 s", cutoff), 1, Driver::Smooth);
        assert!((expected - 0.03..=expected).contains(&fastest(&samples, 0)), "{cutoff}: {}", fastest(&samples, 0));
        assert_eq!(summary.interventions, 0);
    }
}

#[test]
fn so_it_does_into_a_depot() {
    let Some(path) = shared_file("faults/two-platforms-and-a-bay.yaml") else { return };
    let text = fs::read_to_string(path).unwrap();
    let lead = super::read(&text).segments().iter().position(|segment| segment.id == "depot lead").unwrap();
    // The mean, as a train that is overruled pulls on through its cut-off, and so is faster for a moment.
    let mph = |text: &str| {
        let speeds =
            Vec::from_iter(drive(text, 1, Driver::Smooth).1.iter().filter(|it| it.segment == lead).map(|it| it.speed));
        speeds.iter().sum::<f64>() / speeds.len() as f64 / 0.44704
    };
    let (before, after) = (mph(&text), mph(&text.replace("delay: 3 s", "delay: 3 s, traction_cutoff: 0.2 s")));
    assert!(before < 3.5 && (5.0..10.0).contains(&after), "{before} and {after} mph");
}

#[test]
fn the_smooth_driver_hardly_needs_the_shield_on_hills_and_is_quicker_than_under_one_worst_case() {
    let (summary, _) = drive(&hilly_ring(""), 1, Driver::Smooth);
    assert!(summary.violations.is_empty() && summary.stops_short == 0, "{summary:?}");
    assert!(summary.interventions * 200 < summary.moving_steps, "{summary:?}");
    let flat = hilly_ring("guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer");
    let (by_step, _) = drive(&flat, 1, Driver::Smooth);
    let one_rate = flat.replace("[{from: 0 m/s, rate: 1}, {from: 15 m/s, rate: 0.5}]", "0.5");
    let distances = [summary.distance_m, by_step.distance_m, drive(&one_rate, 1, Driver::Smooth).0.distance_m];
    assert!(distances[0] > 1.05 * distances[1] && distances[1] > 1.05 * distances[2], "{distances:?}");
}

#[test]
fn trains_serve_their_stops_with_errors_of_100_m_and_a_balise_brings_them_to_the_mark() {
    let line = |at: u32| {
        let segments = "line, one_way, length: 2000 m\nhalt, station, length: 150 m, dwell: 20 s";
        stepped("position_error: 1 m + 5 %", segments, "[line, halt, line]")
            + &format!("balises: [{{id: B, track: line, at: {at} m}}]\n")
    };
    let mut short = 0;
    for driver in [Driver::Smooth, Driver::Reckless] {
        let [far, near] = [100, 1900].map(|at| drive(&line(at), 1, driver).0);
        for summary in [&far, &near] {
            assert!(summary.violations.is_empty() && summary.deadlocks.is_empty(), "{summary:?}");
            assert!(summary.stops_served >= 15, "{summary:?}");
        }
        assert_eq!(near.stops_short, 0, "{near:?}");
        short += far.stops_short;
    }
    assert!(short > 0);
}

#[test]
fn a_train_that_cannot_start_on_a_climb_is_reported() {
    let segments = "line, one_way, length: 2000 m\nhalt, station, length: 150 m, gradient: 40 permille";
    let text = layout("", segments, "[line, halt, line]").replace("accel: 1 m/s2", "accel: 0.3 m/s2");
    let (summary, _) = drive(&text, 1, Driver::Smooth);
    let waiting = &summary.deadlocks[0].trains[0];
    assert!(waiting.cause.contains("climb") && waiting.segment == "halt" && summary.duration_s < 900.0, "{summary:?}");
}

#[test]
fn so_is_one_that_stalls_under_signals() {
    let segments =
        "in, entry\nflat, one_way, length: 300 m\nramp, one_way, length: 3 km, gradient: 40 permille\nout, exit";
    let signalling = "signalling:\n  detectors: [{id: D, track: flat, at: 300 m}]\n  \
        signals: [{id: S, track: flat, at: 300 m, towards: b}]\n";
    let text = layout("", segments, "[in, flat, ramp, out]").replace("accel: 1 m/s2", "accel: 0.3 m/s2") + signalling;
    let (summary, _) = drive(&text, 1, Driver::Smooth);
    let waiting = &summary.deadlocks[0].trains[0];
    assert!(waiting.cause.contains("climb") && waiting.segment == "ramp", "{summary:?}");
}

#[test]
fn an_understated_value_shows_and_the_true_one_does_not() {
    let line = |control: &str, at: u32| {
        let segments = "in, entry\nline, one_way, length: 3900 m\nhalt, station, length: 100 m\nout, exit";
        stepped(control, segments, "[in, line, halt, out]")
            + &format!("balises: [{{id: B, track: line, at: {at} m}}]\n")
    };
    let error = "position_error: 5 m + 5 %\nassumes: {position_error: 60 m}";
    let table = [
        ("assumes: {brake: 1 m/s2}", 0, true),
        ("assumes: {brake: 0.5 m/s2}", 0, false),
        (error, 1000, true),
        (error, 3500, false),
        ("position_error: 5 m + 5 %\nassumes: {position_error: 5 m + 4 %}", 1000, true),
        ("position_error: 5 m + 5 %", 1000, false),
    ];
    for (control, balise, fails) in table {
        assert_eq!(first_violation(&line(control, balise), 1).as_deref(), fails.then_some("stop at halt"), "{control}");
    }
}

#[test]
fn a_counterexample_of_the_exact_replay_shows_in_the_simulator() {
    let climb = |control| {
        let segments =
            "in, entry\nline, one_way, length: 2 km, gradient: 10 permille\nhalt, station, length: 100 m\nout, exit";
        stepped(control, segments, "[in, line, halt, out]")
    };
    let table = [
        hilly_ring("assumes: {reaction: 0.5 s}"),
        climb("assumes: {brake: 2 m/s2}"),
        climb("position_error: 5 m + 5 %\nassumes: {position_error: 10 m}"),
    ];
    for text in table {
        let layout = Arc::new(super::read(&text));
        let verdict = trackproof_compose::compose(&layout, PATIENCE).verdict;
        assert_eq!(verdict.name(), "refuted", "{text}");
        for finding in verdict.findings() {
            let seen = trackproof_sim::replay(&layout, &finding.counterexample, None).unwrap().violations;
            assert!(seen.iter().any(|it| it.property == finding.property), "{seen:?}\n{text}");
        }
    }
}

//! The simulator keeps the locks, and its monitors see it if they fail.

use std::cell::RefCell;

use fastrand::Rng;
use proptest::prelude::*;
use trackproof_check::{Counterexample, Event, Model, Placement, Plan, Property, Readings, Scenario, Way, fingerprint};
use trackproof_exact::Rational;
use trackproof_layout::Kind;
use trackproof_model::Network;
use trackproof_sim::{Driver, Sample, Settings, Summary, replay, simulate, simulate_audited};

use super::{crossing, fork, passing_loop, read};
use crate::audit::Judge;
use crate::random_network::RandomNetwork;
use crate::simulation_campaign;
use crate::support::{layout, seeded, summary};

/// Also gives how often two trains were seen on two stretches, each as a segment and the fronts that reach into it.
fn meetings(text: &str, trains: usize, stretches: [(usize, f64, f64); 2]) -> (Summary, usize) {
    let (mut latest, mut count) = (vec![None; trains + 1], 0);
    let mut observer = |sample: &Sample| {
        latest[sample.train] = Some(*sample);
        let is_taken = |(segment, from, to)| {
            latest.iter().flatten().any(|it: &Sample| it.segment == segment && from < it.position && it.position < to)
        };
        count += usize::from(stretches.into_iter().all(is_taken));
    };
    let summary = simulate(&read(text), &Settings::new(trains, 3600.0), Some(&mut observer)).unwrap();
    assert!(summary.violations.is_empty() && summary.deadlocks.is_empty(), "{summary:?}");
    (summary, count)
}

#[test]
fn trains_take_turns_over_a_crossing_with_no_node() {
    let (text, stretches) = (crossing(""), [(1, 400.0, 500.0), (4, 500.0, 600.0)]);
    let (locked, count) = meetings(&text, 6, stretches);
    assert!(count == 0 && locked.throughput.iter().all(|exit| exit.trains > 30), "{count} {locked:?}");
    assert!(meetings(text.split("fouls:").next().unwrap(), 6, stretches).1 > 0);
    let from_entries = text.replace("from: 400 m, ", "").replace("from: 500 m, ", "");
    let (locked, count) = meetings(&from_entries, 4, [(1, 0.0, 500.0), (4, 0.0, 600.0)]);
    assert!(count == 0 && locked.throughput.iter().all(|exit| exit.trains > 10), "{count} {locked:?}");
}

#[test]
fn trains_start_in_a_queue_before_fouling_track() {
    let mut segments = Vec::new();
    let mut observer = |sample: &Sample| segments.push((sample.segment, sample.position));
    let summary = simulate(&read(&crossing("")), &Settings::new(40, 1.0), Some(&mut observer)).unwrap();
    assert!(summary.violations.is_empty() && summary.held_back == 0);
    for (segment, lock) in [(1, 400.0), (4, 500.0)] {
        let fronts = Vec::from_iter(segments.iter().filter(|it| it.0 == segment).map(|it| it.1));
        assert!(fronts.len() > 5 && fronts.iter().all(|&front| front < lock), "{fronts:?}");
    }
}

#[test]
fn trains_pass_in_a_loop_with_short_legs() {
    let (summary, _) = meetings(&passing_loop("fouling: 65 m"), 3, [(0, 0.0, 0.0); 2]);
    assert!(summary.throughput.len() == 2 && summary.throughput.iter().all(|exit| exit.trains > 10), "{summary:?}");
}

#[test]
fn trains_slow_only_for_the_slow_leg() {
    let mut speeds = Vec::new();
    let mut observer = |it: &Sample| speeds.extend((it.segment == 2 && it.position > 100.0).then_some(it.speed));
    let summary = simulate(&read(&fork("")), &Settings::new(1, 1800.0), Some(&mut observer)).unwrap();
    assert!(
        summary.violations.is_empty() && speeds.iter().all(|&speed| speed <= 6.0 || (15.0..=18.0).contains(&speed))
    );
    assert!(speeds.iter().any(|&speed| speed <= 6.0) && speeds.iter().any(|&speed| speed > 15.0));
}

#[test]
fn the_monitors_see_a_train_overrun_a_lock_into_another() {
    let layout = read(&crossing("guard: v <= gap + 1000"));
    let standing = |segment: &str, front: i64| Plan {
        stock: "metro".into(),
        route: vec![Way { segment: segment.into(), from: Some("a".into()), to: Some("b".into()) }],
        start: Some(Placement { front: front.into(), speed: Rational::ZERO, served: false, granted: Vec::new() }),
    };
    let seen = |other| {
        let wait = Event::Wait { seconds: Rational::ONE, accel: vec![Rational::ONE, Rational::ZERO] };
        let events = vec![Event::Go { train: 0, readings: Readings::default() }, wait];
        let scenario = Scenario { trains: vec![standing("up", 400), standing("down", other)], events };
        let mut run = Counterexample::new(fingerprint(&layout), Property::Stop, scenario);
        assert!(replay(&layout, &run, None).unwrap_err().to_string().contains("moving_block/3"));
        run.model = Model::of(&layout);
        replay(&layout, &run, None).unwrap().violations.iter().map(|it| it.property).collect::<Vec<_>>()
    };
    assert_eq!([500, 600].map(seen), [[Property::Stop]; 2]);
    assert_eq!([501, 599].map(seen), [[Property::Stop, Property::Junction]; 2]);
}

#[test]
fn the_monitor_holds_each_leg_of_a_way_to_its_own_limit() {
    let segments = "a, entry\nx, junction, length: 300 m, ways: [1-2], speed_limit: {1: 18 m/s, 2: 5.5 m/s}\nb, exit";
    // It takes its acceleration for less than it is, so it goes above the 5.5 m/s that it aims at on both legs.
    let layout = read(&layout("assumes: {accel: 0.2}", segments, "[a, x.1], [x.2, b]"));
    let (mut settings, mut last) = (Settings::new(1, 600.0), 0.0);
    settings.driver = Driver::Reckless;
    let summary = simulate(&layout, &settings, Some(&mut |sample: &Sample| last = sample.position)).unwrap();
    assert!(summary.violations[0].property == Property::Speed && last > 300.0, "{last} {summary:?}");
}

#[test]
fn each_decision_is_a_step_of_the_model() {
    for text in [crossing(""), passing_loop("fouling: 65 m, speed_limit: {right: 5 m/s}")] {
        let (layout, permits) = (read(&text), RefCell::new(Vec::new()));
        simulate_audited(&layout, &Settings::new(3, 150.0), &|permit| permits.borrow_mut().push(permit.clone()))
            .unwrap();
        let (network, permits) = (Network::new(&layout), permits.into_inner());
        let mut judge = Judge::new(Model::MovingBlockFouls2, &network);
        assert!(permits.len() > 100);
        assert_eq!(permits.iter().find_map(|permit| judge.fault(permit)), None);
    }
}

/// A random network with long fouling at some junctions, limits on some legs, and a few pairs in `fouls`.
pub fn fouled(seed: u64, size: usize) -> String {
    let plain = if seed.is_multiple_of(3) { RandomNetwork::with_general_junctions } else { RandomNetwork::new };
    let (mut network, mut random) = (plain(seed, size), Rng::with_seed(seed));
    let (layout, mut stretches) = (read(&network.to_string()), Vec::new());
    for (segment, source) in network.segments.iter_mut().zip(layout.segments()).filter(|(it, _)| it.kind.has_track()) {
        let legs: Vec<_> = source.shapes().iter().filter(|port| port.leg).map(|port| port.name).collect();
        let (leg, length) = (random.choice(legs), source.length.to_f64() as u32);
        if leg.is_some() && random.bool() {
            segment.keys += &format!(", fouling: {} m", length + random.u32(1..120));
        }
        if let Some(leg) = leg.filter(|_| source.speed_limit.is_none()) {
            segment.keys += &format!(", speed_limit: {{{leg}: {} km/h}}", random.u32(25..60));
        }
        let (leg, from) = (leg.map(|leg| format!(".{leg}")).unwrap_or_default(), random.u32(..length));
        let to = if segment.kind == Kind::Terminus { length } else { length.min(from + random.u32(1..150)) };
        stretches.push(format!("{{track: {}{leg}, from: {from} m, to: {to} m}}", source.id));
    }
    random.shuffle(&mut stretches);
    let pairs: Vec<String> =
        stretches.chunks_exact(2).take(1 + size / 10).map(|it| format!("[{}]", it.join(", "))).collect();
    format!("{network}fouls: [{}]\n", pairs.join(", "))
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn random_networks_are_proved_and_run_without_a_violation(seed in 0..1_000_000_u64, size in 8..40_usize) {
        let text = fouled(seed, size);
        prop_assert_eq!(summary(&text), "proved", "{}", text);
        let run = simulation_campaign::run(&read(&text), seed, 1800.0);
        prop_assert!(run.violations.is_empty() && run.distance_m > 0.0, "{:?}\n{}", run.violations, text);
    }
}

//! Every decision with which the simulator leaves a brake off is a step of the model that is proved.

use std::cell::RefCell;
use std::fs;

use trackproof_check::Model;
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_model::service::{Line, Schedule};
use trackproof_sim::{Auditor, Driver, Permit, Railway, Settings, simulate_audited};

use crate::audit::Judge;
use crate::random_network::RandomNetwork;
use crate::simulated_braking::{default_test_fault, hilly_ring};
use crate::support::{example_tracks, layout};

/// The default guard written out, which has a train test one worst case for each stretch.
const FLAT: &str = "guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer";

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap().layout
}

fn permits(run: impl FnOnce(Auditor)) -> Vec<Permit> {
    let permits = RefCell::new(Vec::new());
    run(&|permit| permits.borrow_mut().push(permit.clone()));
    let permits = permits.into_inner();
    assert!(permits.len() > 20, "trains hardly moved");
    permits
}

fn simulated(layout: &Layout, trains: usize, duration: f64, driver: Driver) -> Vec<Permit> {
    let mut settings = Settings::new(trains, duration);
    (settings.driver, settings.news_delay, settings.is_bunched) = (driver, 5.0, true);
    permits(|auditor| drop(simulate_audited(layout, &settings, auditor).unwrap()))
}

/// The default test is judged by the exact curve, and the flat one by the kernel.
fn faults(model: Model, layout: &Layout, permits: &[Permit]) -> Vec<String> {
    let network = Network::new(layout);
    let mut judge = Judge::new(model, &network);
    let fault = |permit: &Permit| match layout.control().follows_profile(&layout.stock()[permit.stock]) {
        true => default_test_fault(&network, permit),
        false => judge.fault(permit),
    };
    let mut faults: Vec<String> = permits.iter().filter_map(fault).collect();
    faults.sort();
    faults.dedup();
    faults
}

#[track_caller]
fn assert_covered(layout: &Layout, trains: usize, duration: f64) {
    for driver in [Driver::Smooth, Driver::Reckless] {
        let permits = simulated(layout, trains, duration, driver);
        assert_eq!(faults(Model::CURRENT, layout, &permits), [""; 0], "{} {driver:?}", layout.name());
    }
}

/// A train that will stop in the station could not slow to the limit beyond it, with the fall between them.
fn limit_beyond_a_stop() -> String {
    let segments = "in, entry
        plain, one_way, length: 900 m
        halt, station, length: 80 m, dwell: 5 s
        brow, one_way, length: 30 m
        fall, one_way, length: 15 m, gradient: -7 %
        curve, one_way, length: 100 m, speed_limit: 4 m/s
        out, exit";
    layout(
        &format!("position_error: 1 m\nspeed_error: 0.1 m/s\n{FLAT}"),
        segments,
        "[in, plain, halt, brow, fall, curve, out]",
    )
}

#[test]
fn a_limit_beyond_the_place_to_stop_is_covered_which_it_was_not_in_the_first_model() {
    let layout = read(&limit_beyond_a_stop());
    assert_covered(&layout, 2, 300.0);
    let permits = simulated(&layout, 1, 200.0, Driver::Reckless);
    assert_eq!(faults(Model::MovingBlock1, &layout, &permits), ["before_limit"]);
}

#[test]
fn on_the_examples() {
    for path in example_tracks().iter().filter(|path| !path.ends_with("unsafe-brake.yaml")) {
        assert_covered(&read(&fs::read_to_string(path).unwrap()), 2, 200.0);
    }
}

#[test]
fn on_random_networks() {
    for seed in 10..18 {
        let text = RandomNetwork::new(seed, 8 + seed as usize).to_string();
        assert_covered(&read(&text), 3, 300.0);
        assert_covered(&read(&text.replace("control: {", &format!("control: {{{FLAT}, "))), 3, 300.0);
    }
}

#[test]
fn under_a_guard_with_speed_steps_and_an_error_that_grows() {
    let layout = read(&hilly_ring(&format!("position_error: 2 m + 2 %\nspeed_error: 0.2 m/s\n{FLAT}")));
    assert_covered(&layout, 2, 500.0);
    let mut permits = simulated(&layout, 2, 500.0, Driver::Reckless);
    permits.iter_mut().for_each(|permit| permit.run += 200.0);
    assert!(faults(Model::CURRENT, &layout, &permits).contains(&"before_mark".to_owned()));
}

#[test]
fn under_a_guard_that_caps_the_speed_on_a_ring_too_long_to_see_round() {
    let guard = "guard: v <= 10 and v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer";
    assert_covered(&read(&layout(guard, "ring, one_way, length: 60 km", "[ring, ring]")), 1, 100.0);
}

#[test]
fn in_a_service() {
    let service = "service: {from: in, to: out, trains: 3, headway: 25 s, max_delay: 0 s}\n";
    let layout = read(&(limit_beyond_a_stop() + service));
    let network = Network::new(&layout);
    let line = Line::new(&network).unwrap();
    let (railway, holds) = (Railway::new(&line).unwrap(), [vec![60.0]]);
    let permits = permits(|auditor| drop(railway.run_audited(&Schedule::stated(&line), &holds, 900.0, auditor)));
    assert!(permits.iter().any(|permit| permit.tail.is_some_and(|tail| tail < permit.front + 50.0)));
    assert_eq!(faults(Model::CURRENT, &layout, &permits), [""; 0]);
}

#[test]
fn a_decision_that_the_tests_would_not_allow_is_found_out() {
    let layout = read(&limit_beyond_a_stop());
    let permits = simulated(&layout, 1, 200.0, Driver::Reckless);
    let faults_if = |change: fn(&mut Permit)| {
        let mut changed = permits.clone();
        changed.iter_mut().for_each(change);
        faults(Model::CURRENT, &layout, &changed)
    };
    assert!(faults_if(|permit| permit.tail = Some(permit.front + 20.0)).contains(&"behind_train".to_owned()));
    let hurried = faults_if(|permit| permit.speed += 1.0);
    assert!(["before_mark", "before_limit"].iter().all(|gate| hurried.contains(&(*gate).to_owned())), "{hurried:?}");
}

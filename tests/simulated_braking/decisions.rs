//! The simulator's own test, in floats, against the exact curve of the model.

use std::cell::RefCell;
use std::fs;

use trackproof_exact::Rational;
use trackproof_layout::Layout;
use trackproof_model::{Envelope, Ground, Network, Stretch};
use trackproof_sim::{Driver, Permit, Settings, simulate_audited};

use super::{hilly_ring, read};
use crate::random_braking::with_real_braking;
use crate::random_network::RandomNetwork;
use crate::support::shared_file;

fn exact(value: f64) -> Rational {
    Rational::new((value * 1e7).round() as i64, 10_000_000)
}

/// What the exact default test leaves to spare before the nearest place, or the part of it that fails.
fn spare(network: &Network, permit: &Permit) -> Result<Option<f64>, &'static str> {
    let (control, stock) = (network.layout().control(), &network.layout().stock()[permit.stock]);
    let require = |holds: bool, fault| holds.then_some(()).ok_or(fault);
    for (run, error) in [(permit.run, permit.position_error), (permit.tail_run, permit.tail_error)] {
        require((0.0..=control.longest_run.to_f64() + 1e-6).contains(&run), "run")?;
        require(error.abs() <= control.odometry.after(&exact(run)).to_f64() + 1e-6, "error")?;
    }
    let [doubt, tail_doubt] = [permit.run, permit.tail_run].map(|run| control.assumed_odometry().after(&exact(run)));
    let measured = |position: f64| exact(position - permit.front - permit.position_error);
    let lanes = || permit.route.iter().map(|&(lane, start)| (lane, measured(start), &network.lanes()[lane]));
    let route = lanes().map(|(_, begin, lane)| Stretch { end: &begin + &lane.length, begin, pull: lane.pull.clone() });
    let speed = exact(permit.speed + permit.speed_error) + control.assumed_speed_error();
    let ground = Ground::along(stock, route, &doubt);
    let curve = Envelope::of_decision(stock, &control.assumed_reaction(stock), &speed, &ground).ok_or("holding")?;

    let tail = permit.tail.map(|tail| measured(tail + permit.tail_error) - tail_doubt - &control.buffer);
    let gap = permit.mark.map(measured).into_iter().chain(tail).min().map(|distance| distance - &doubt);
    require(gap.as_ref().is_none_or(|gap| curve.stop_at <= *gap), "place")?;
    require(curve.surge.top <= stock.max_speed, "max_speed")?;
    for (index, begin, lane) in lanes() {
        let is_left = !(&begin + &lane.length + &stock.length + &doubt).is_positive();
        let is_met = |limit| is_left || curve.meets(limit, &(&begin - &doubt));
        require(network.limit(index).is_none_or(is_met), "limit")?;
    }
    Ok(gap.map(|gap| (gap - curve.stop_at).to_f64()))
}

/// The part of the exact default test that a decision fails.
pub fn default_test_fault(network: &Network, permit: &Permit) -> Option<String> {
    spare(network, permit).err().map(str::to_owned)
}

fn permits(layout: &Layout, trains: usize, duration: f64, driver: Driver) -> Vec<Permit> {
    let (mut settings, permits) = (Settings::new(trains, duration), RefCell::new(Vec::new()));
    (settings.driver, settings.is_bunched) = (driver, true);
    simulate_audited(layout, &settings, &|permit| permits.borrow_mut().push(permit.clone())).unwrap();
    assert!(permits.borrow().len() > 20, "trains hardly moved");
    permits.into_inner()
}

#[track_caller]
fn assert_covered(text: &str, trains: usize, duration: f64) {
    let layout = read(text);
    let network = Network::new(&layout);
    for permit in [Driver::Smooth, Driver::Reckless].iter().flat_map(|&it| permits(&layout, trains, duration, it)) {
        assert_eq!(default_test_fault(&network, &permit), None, "{permit:?}\n{text}");
    }
}

const ERRORS: &str = "position_error: 2 m + 2 %\nspeed_error: 0.2 m/s";

#[test]
fn every_decision_passes_the_exact_test() {
    assert_covered(&hilly_ring(ERRORS), 3, 600.0);
    for seed in 0..8 {
        assert_covered(&with_real_braking(&RandomNetwork::new(seed, 14).to_string(), seed), 2, 300.0);
    }
}

#[test]
fn so_it_does_with_a_fall_and_a_limit_beyond_the_stop_mark() {
    let Some(path) = shared_file("faults/beyond-mark.yaml") else { return };
    assert_covered(&fs::read_to_string(path).unwrap(), 1, 600.0);
}

#[test]
fn the_reckless_driver_goes_right_up_to_the_exact_curve_and_no_further() {
    let layout = read(&hilly_ring(ERRORS));
    let (network, permits) = (Network::new(&layout), permits(&layout, 3, 1500.0, Driver::Reckless));
    let is_close = |permit: &&Permit| spare(&network, permit).unwrap().is_some_and(|spare| spare < 1.0);
    assert!(permits.iter().filter(|permit| permit.speed > 15.0).filter(is_close).count() >= 2);

    let is_found = |fault: &str, change: fn(&mut Permit)| {
        permits.iter().cloned().any(|mut permit| {
            change(&mut permit);
            spare(&network, &permit) == Err(fault)
        })
    };
    for fault in ["place", "limit", "max_speed"] {
        assert!(is_found(fault, |permit| permit.speed += 0.05), "{fault}");
    }
    assert!(is_found("run", |permit| permit.run += 200.0) && is_found("error", |permit| permit.run *= 0.9));
}

#[test]
fn a_run_counts_from_the_last_balise_and_goes_on_through_a_reversal() {
    let segments = "in, entry\nline, two_way, length: 1000 m\nend, terminus, length: 300 m, dwell: 5 s";
    let text = super::stepped("position_error: 1 %", segments, "[in, line, end]");
    let layout = read(&(text + "balises: [{id: B, track: line, at: 400 m}]\n"));
    let permits = permits(&layout, 1, 1500.0, Driver::Smooth);
    let resets = permits.windows(2).filter(|pair| pair[1].run < pair[0].run).map(|pair| pair[0].run);
    let resets = Vec::from_iter(resets.skip(3));
    // In to the balise; on to the buffer stop and back to the balise, less the train; and on until it has left.
    let is_near = |run: f64, full: f64| (full - 80.0..=full + 30.0).contains(&run);
    for full in [400.0, 1700.0, 510.0] {
        assert!(resets.iter().any(|&run| is_near(run, full)), "{resets:?}");
    }
    assert!(resets.iter().all(|&run| [400.0, 1700.0, 510.0].iter().any(|&full| is_near(run, full))), "{resets:?}");
}

//! Train steps a second on a 300 km ring, against a peer; then 10^8 steps on random proved networks
//! under moving block, and as many on signalled ones.
//!
//! `TRACKPROOF_PEER` is a command that runs another simulator on the same ring. It is given the
//! stations, their spacing, the trains, the step and the duration, and must print its vehicle
//! updates a second as its last line.

#[path = "../../../tests/random_network.rs"]
mod random_network;
#[path = "../../../tests/random_signalling/mod.rs"]
mod random_signalling;
#[path = "../../../tests/signalled_campaign.rs"]
mod signalled_campaign;
#[path = "../../../tests/simulation_campaign.rs"]
mod simulation_campaign;

use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use trackproof_compose::compose;
use trackproof_sim::{Settings, simulate};

const STATIONS: usize = 200;
const SPACING: usize = 1500;
const TRAINS: usize = 200;
const CYCLE: f64 = 0.5;
const PEER_DURATION: f64 = 1200.0;
const CAMPAIGN_STEPS: u64 = 100_000_000;

fn ring() -> String {
    let line = SPACING - 60;
    let segments = (0..STATIONS).map(|n| {
        format!(
            "  - {{id: l{n}, type: one_way, length: {line}}}\n  - {{id: s{n}, type: station, length: 60, dwell: 30}}\n"
        )
    });
    let (segments, chain): (String, String) =
        (segments.collect(), (0..STATIONS).map(|n| format!("l{n}, s{n}, ")).collect());
    format!(
        "trackproof: 1\nstock: [{{id: metro, length: 40, max_speed: 15 m/s, accel: 1, brake: 1, brake_delay: 0}}]\n\
         control: {{cycle: {CYCLE}, buffer: 2.5}}\nsegments:\n{segments}connect: [[{chain}l0]]\n"
    )
}

fn own_rate() -> f64 {
    let layout = trackproof_layout::read(ring().as_bytes()).unwrap().layout;
    let start = Instant::now();
    let summary = simulate(&layout, &Settings::new(TRAINS, 36_000.0), None).unwrap();
    let rate = summary.train_steps as f64 / start.elapsed().as_secs_f64();
    assert!(summary.violations.is_empty() && summary.deadlocks.is_empty());
    println!("ring: {} steps, {} stops, {rate:.0} steps a second", summary.train_steps, summary.stops_served);
    rate
}

fn peer_rate(command: &str) -> Result<f64, String> {
    let line = format!("{command} {STATIONS} {SPACING} {TRAINS} {CYCLE} {PEER_DURATION}");
    let output = Command::new("sh").args(["-c", &line]).output().map_err(|error| error.to_string())?;
    let rate = String::from_utf8_lossy(&output.stdout).lines().last().and_then(|last| last.trim().parse().ok());
    rate.filter(|_| output.status.success()).ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

fn campaign() {
    let (start, mut seed) = (Instant::now(), 0);
    let (mut steps, mut moving, mut stops, mut metres, mut deadlocked) = (0, 0, 0, 0.0, 0);
    while steps < CAMPAIGN_STEPS {
        let layout = Arc::new(simulation_campaign::network(seed));
        assert_eq!(compose(&layout, Duration::from_secs(300)).verdict.name(), "proved", "seed {seed}");
        let summary = simulation_campaign::run(&layout, seed, 36_000.0);
        assert_eq!(summary.violations, [], "seed {seed}");
        (steps, moving) = (steps + summary.train_steps, moving + summary.moving_steps);
        (stops, metres) = (stops + summary.stops_served, metres + summary.distance_m);
        deadlocked += usize::from(!summary.deadlocks.is_empty());
        seed += 1;
    }
    println!(
        "campaign: no violation in {steps} steps ({moving} moving) on {seed} proved networks, {deadlocked} with a \
         deadlock; {stops} stops, {:.0} km, {:.0?}",
        metres / 1e3,
        start.elapsed()
    );
}

/// Half have their tables written out, and half leave them to be derived. An erratic run often ends early, in a
/// deadlock, so each network has several.
fn signalled_campaign() {
    const RUNS: u64 = 12;
    let (start, mut seed, mut simulating) = (Instant::now(), 0, Duration::ZERO);
    let (mut steps, mut moving, mut routes, mut reversals, mut overruns, mut deadlocked) = (0, 0, 0, 0, 0, 0);
    while steps < CAMPAIGN_STEPS {
        let plan = random_signalling::Plan::new(seed, 1 + seed as usize % 12);
        let text = if seed.is_multiple_of(2) { plan.with_table() } else { plan }.to_string();
        let layout = Arc::new(trackproof_layout::read(text.as_bytes()).unwrap().layout);
        assert_eq!(compose(&layout, Duration::from_secs(300)).verdict.name(), "proved", "seed {seed}:\n{text}");
        for run in RUNS * seed..RUNS * (seed + 1) {
            let began = Instant::now();
            let summary = signalled_campaign::run(&layout, run, 7200.0);
            simulating += began.elapsed();
            assert_eq!(summary.violations, [], "run {run}:\n{text}");
            let workings = summary.signalling.unwrap();
            (steps, moving) = (steps + summary.train_steps, moving + summary.moving_steps);
            (routes, reversals) = (routes + workings.routes_set, reversals + workings.reversals);
            overruns += workings.overruns;
            deadlocked += usize::from(!summary.deadlocks.is_empty());
        }
        seed += 1;
    }
    println!(
        "signalled campaign: no violation in {steps} steps ({moving} moving) on {seed} proved networks; {routes} routes \
         set, {reversals} reversals, {overruns} overruns; {deadlocked} of {} runs had a deadlock; {:.0} steps a \
         second, {:.0?} in all",
        RUNS * seed,
        steps as f64 / simulating.as_secs_f64(),
        start.elapsed()
    );
}

fn main() {
    let own = own_rate();
    match std::env::var("TRACKPROOF_PEER").map(|command| peer_rate(&command)) {
        Ok(Ok(peer)) => println!("peer: {peer:.0} steps a second; trackproof runs {:.1} times as many", own / peer),
        Ok(Err(cause)) => println!("peer: it failed, so there is no comparison\n{cause}"),
        Err(_) => println!("peer: TRACKPROOF_PEER is not set, so there is no comparison"),
    }
    campaign();
    signalled_campaign();
}

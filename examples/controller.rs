//! Fuzzes a sound controller in process, as a campaign and as a property test.
//!
//!     cargo run --release -p trackproof-fuzz --example controller

use std::error::Error;

use trackproof_fuzz::{Campaign, Observation, World};

const LAYOUT: &[u8] = include_bytes!("../tracks/hill-line.yaml");

/// Full power while the default guard and the speed test hold, and else the brake.
fn decide(seen: &Observation) -> f64 {
    let can_slow = |accel: f64, brake: f64, speed: f64, room: f64| {
        let peak = seen.speed + accel * seen.reaction;
        let travel = (seen.speed + peak) / 2.0 * seen.reaction;
        peak <= speed || travel + (peak * peak - speed * speed) / (2.0 * brake) <= room
    };
    let is_safe = can_slow(seen.accel, seen.brake, 0.0, seen.gap - seen.buffer)
        && seen.speed + seen.accel * seen.reaction <= seen.limit
        && seen.limits_ahead.iter().all(|ahead| can_slow(ahead.accel, ahead.brake, ahead.limit, ahead.gap));
    if is_safe { seen.accel } else { -seen.brake }
}

fn main() -> Result<(), Box<dyn Error>> {
    let layout = trackproof_layout::read(LAYOUT)?.layout;
    let summary = Campaign::new(200, 1).run(&World::new(&layout)?, &mut decide)?;
    if let Some(failure) = summary.failure {
        return Err(format!("{} Then {}.", failure.setting, failure.message).into());
    }
    println!("passed {} cases, with {} decisions", summary.cases, summary.decisions);
    Ok(())
}

#[test]
fn the_campaign_passes() {
    assert!(main().is_ok());
}

#[test]
fn the_reference_controller_brakes_later_and_passes_too() {
    let layout = trackproof_layout::read(LAYOUT).unwrap().layout;
    let (world, campaign) = (World::new(&layout).unwrap(), Campaign::new(50, 1));
    let sharp = campaign.run(&world, &mut trackproof_fuzz::reference).unwrap();
    assert!(sharp.failure.is_none() && sharp.distance_m > campaign.run(&world, &mut decide).unwrap().distance_m);
}

#[test]
fn no_scenario_breaks_a_property() {
    let layout = trackproof_layout::read(LAYOUT).unwrap().layout;
    let world = World::new(&layout).unwrap();
    proptest::proptest!(|(scenario in trackproof_fuzz::scenarios(&world))| {
        proptest::prop_assert_eq!(world.play(&scenario, &mut decide)?.failure, None);
    });
}

//! Times whole decisions with 7 steps of each kind and 30 gradients, all of which the stop crosses.

use std::hint::black_box;
use std::time::Instant;

use trackproof_controller::profile::*;
use trackproof_controller::{Acceleration, Braking, Decision, Distance, Length, Share, Slope, Speed, SpeedLimit, Time};

const GRADIENTS: usize = 30;
const BATCH: usize = 20_000;
const BATCHES: usize = 101;

type Stock = Train<Vec<Step<Acceleration>>, Vec<Step<Braking>>>;

fn train() -> Stock {
    let config = Config {
        length: Length(200_000),
        max_speed: SpeedLimit(84_000),
        climb: Braking(9_000_000),
        cycle: Time(500),
        traction: Time(1_000),
        build_up: Time(2_500),
        buffer: Length(20_000),
        speed_error: Speed(560),
        odometry: Odometry { fixed: Length(5_000), share: Share(50_000) },
    };
    let accel = (0..7).map(|step| Step { from: step * 11_000, rate: Acceleration(900_000 - step * 110_000) });
    let brake = (0..7).map(|step| Step { from: step * 11_000, rate: Braking(1_100_000 - step * 70_000) });
    Train { config, accel: accel.collect(), brake: brake.collect() }
}

/// A train in its highest step, on slopes of up to 12‰. The first lies under its tail, and it stops on the last.
fn situation(train: &Stock, seed: i64) -> (State, Profile<Vec<Stretch>>, Vec<Target>) {
    let mut bits = seed as u64;
    let mut below = |bound: i64| {
        bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (bits >> 33) as i64 % bound
    };
    let position_error = train.config.odometry.bound(Length(below(400_000)));
    let state = State { speed: Speed(70_000 + below(10_000)), age: Time(20), position_error };
    let shape: [(i64, i64); GRADIENTS] = std::array::from_fn(|_| (below(800), below(24_001) - 12_000));
    let spaced = |spacing: i64| {
        let ends = |index: usize| match index + 1 {
            GRADIENTS => 20_000_000,
            _ => index as i64 * spacing + shape[index].0 * spacing / 1_000 - 190_000,
        };
        let stretches = (0..GRADIENTS).map(|index| Stretch { ends: Length(ends(index)), slope: Slope(shape[index].1) });
        Profile { begins: Length(-400_000), stretches: stretches.collect::<Vec<_>>() }
    };
    let stop_at = |profile: &Profile<_>| curve(train, &state, profile).expect("it stops").stop_at.0;
    let is_crossed = |profile: &Profile<Vec<Stretch>>| profile.stretches[GRADIENTS - 2].ends.0 < stop_at(profile);
    let profile = (50..200).rev().map(|metres| spaced(metres * 1_000)).find(is_crossed).expect("a spacing fits");
    let stop_at = stop_at(&profile);
    let targets = vec![
        Target::Train { distance: Distance(stop_at + 100_000), position_error: Length(12_000) },
        Target::Mark { distance: Distance(stop_at + 500_000) },
        Target::Limit { begins: Distance(stop_at - 300_000), ends: Length(stop_at), speed: SpeedLimit(35_000) },
    ];
    (state, profile, targets)
}

/// The median of the batches, so that other work on the machine counts for little.
fn report(profiles: i64) {
    let train = train();
    let situations: Vec<_> = (1..=profiles).map(|seed| situation(&train, seed)).collect();
    let batch = |_| {
        let began = Instant::now();
        for (state, profile, targets) in situations.iter().cycle().take(BATCH) {
            let decision =
                shield(black_box(&train), black_box(state), black_box(profile), black_box(targets), Acceleration(1));
            assert!(matches!(decision, Decision::Allow(_)), "a refusal would cut the curve short");
        }
        began.elapsed().as_secs_f64() * 1e9 / BATCH as f64
    };
    let mut times: Vec<f64> = (0..BATCHES).map(batch).collect();
    times.sort_by(f64::total_cmp);
    let (least, median) = (times[0], times[BATCHES / 2]);
    println!("{median:.0} ns a decision (at best {least:.0}), with 3 targets, on {profiles} profiles in turn");
}

fn main() {
    [1, 16, 128, 4096].into_iter().for_each(report);
}

//! Times the shield on changing inputs, with a train ahead, then also a mark, then also a limit.

use std::hint::black_box;
use std::time::Instant;

use trackproof_controller::*;

const DECISIONS: i64 = 20_000_000;

fn report(count: usize) {
    let config = Config {
        length: Length(120_000),
        max_speed: SpeedLimit(45_000),
        accel: Acceleration(1_000_000),
        brake: Braking(900_000),
        accel_follows_slope: true,
        brake_follows_slope: true,
        cycle: Time(500),
        reaction: Time(1_500),
        buffer: Length(20_000),
        position_error: Length(3_000),
        speed_error: Speed(280),
    };
    let situation = |round: i64| {
        let descent = Descent(round * 61 % 16_384);
        let state = State { speed: Speed(round * 127 % 32_768), age: Time(20), descent };
        let targets = [
            Target::Limit { begins: Distance(900_000), ends: Length(1_400_000), speed: SpeedLimit(11_000), descent },
            Target::Mark { distance: Distance(2_000_000), descent },
            Target::Train { distance: Distance(round * 104_729 % 2_097_152), descent },
        ];
        (state, targets)
    };
    let situations: Vec<_> = (0..128).map(situation).collect();
    let (began, mut allowed) = (Instant::now(), 0_i64);
    for (state, targets) in situations.iter().cycle().take(DECISIONS as usize) {
        let targets = black_box(&targets[targets.len() - count..]).iter().copied();
        let decision = shield(black_box(&config), black_box(state), targets, Acceleration(1));
        allowed += i64::from(matches!(decision, Decision::Allow(_)));
    }
    let nanoseconds = began.elapsed().as_secs_f64() * 1e9 / DECISIONS as f64;
    println!(
        "{nanoseconds:.1} ns a decision, with the greatest speed and {count} of 3 targets; {}% allowed",
        allowed * 100 / DECISIONS
    );
}

fn main() {
    (1..=3).for_each(report);
}

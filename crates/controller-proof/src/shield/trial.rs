//! Tries the exported `i64` shield on short lists. That proves nothing of longer ones: it shows up a build in which
//! the function that is linked is not the one whose source was proved.

use trackproof_controller::*;

/// The shield, as the controller exports it.
pub(super) type Exported = fn(&Config, &State, Vec<Target>, Acceleration) -> Decision;

const LONGEST: usize = 12;

const CONFIG: Config = Config {
    length: Length(40_000),
    max_speed: SpeedLimit(20_000),
    accel: Acceleration(1_000_000),
    brake: Braking(1_000_000),
    accel_follows_slope: true,
    brake_follows_slope: true,
    cycle: Time(500),
    reaction: Time(1_000),
    buffer: Length(10_000),
    position_error: Length(0),
    speed_error: Speed(0),
};

fn each_kind(distance: Distance) -> [Target; 3] {
    let descent = Descent(0);
    let limit = Target::Limit { begins: distance, ends: Length(900_000), speed: SpeedLimit(1_000), descent };
    [Target::Train { distance, descent }, Target::Mark { distance, descent }, limit]
}

/// The error is the claim that fails.
pub(super) fn check(shield: Exported) -> Result<(), String> {
    let expect = |speed, targets: &[Target], proposed, expected| {
        let state = State { speed: Speed(speed), age: Time(0), descent: Descent(0) };
        let is_right = shield(&CONFIG, &state, targets.to_vec(), Acceleration(proposed)) == expected;
        let claim = || format!("the exported function answers {expected:?} on a list of {}", targets.len());
        is_right.then_some(()).ok_or_else(claim)
    };
    for length in 0..=LONGEST {
        let far: Vec<Target> = each_kind(Distance(800_000)).into_iter().cycle().take(length).collect();
        expect(10_000, &far, 7, Decision::Allow(Acceleration(7)))?;
        expect(20_000, &far, 7, Decision::Brake(Reason::MaxSpeed))?;
        expect(10_000, &far, 1_000_001, Decision::Brake(Reason::TooStrong))?;
        for position in 0..length {
            for near in each_kind(Distance(1_000)) {
                let mut targets = far.clone();
                targets[position] = near;
                expect(10_000, &targets, 7, Decision::Brake(Reason::Target(position)))?;
            }
        }
    }
    Ok(())
}

//! A sound controller that brakes as late as the shipped code allows.

use trackproof_controller::profile::{self, Config, Odometry, Profile, State, Step, Stretch, Target, Train};
use trackproof_controller::{Acceleration, Braking, Decision, Distance, Length, Share, Slope, Speed, SpeedLimit, Time};

use crate::protocol::HORIZON;
use crate::{Observation, Place, SpeedStep, Survey};

/// In µm/s². The pulls of a survey allow for the rotating mass already, so a climb counts in full.
const GRAVITY: i64 = 9_810_000;

/// In thousandths, and no greater than the value.
pub(crate) fn down(value: f64) -> i64 {
    (value.clamp(-HORIZON, HORIZON) * 1e3).floor() as i64
}

/// In thousandths, and no less than the value.
pub(crate) fn up(value: f64) -> i64 {
    -down(-value)
}

/// `harm` is a rate in µm/s², the greater the worse. Where two steps meet, the worse is rounded to be the wider.
fn steps<R>(steps: &[SpeedStep], harm: impl Fn(&SpeedStep) -> i64, rate: impl Fn(i64) -> R) -> Vec<Step<R>> {
    let step = |(index, step): (usize, &SpeedStep)| {
        let is_worse = index == 0 || harm(step) > harm(&steps[index - 1]);
        Step { from: if is_worse { down(step.from) } else { up(step.from) }, rate: rate(harm(step)) }
    };
    steps.iter().enumerate().map(step).collect()
}

/// Whether [`profile::shield`] lets the train leave its brake off. Each value is rounded to its safe side.
pub(crate) fn curve_passes(seen: &Observation, survey: &Survey) -> bool {
    let config = Config {
        length: Length(up(survey.length)),
        max_speed: SpeedLimit(down(survey.max_speed)),
        climb: Braking(GRAVITY),
        cycle: Time(0),
        traction: Time(up(seen.reaction - survey.build_up)),
        build_up: Time(up(survey.build_up)),
        buffer: Length(0),
        speed_error: Speed(0),
        odometry: Odometry { fixed: Length(0), share: Share(0) },
    };
    let accel = steps(&survey.steps, |step| up(step.accel * 1e3), Acceleration);
    let brake = steps(&survey.steps, |step| up(-step.brake * 1e3), |harm| Braking(-harm));
    let state = State { speed: Speed(up(seen.speed)), age: Time(0), position_error: Length(up(survey.error)) };
    let stretch =
        |it: &crate::Slope| Stretch { ends: Length(up(it.ends)), slope: Slope(up(it.pull * 1e9 / GRAVITY as f64)) };
    let begins = Length(up(survey.slopes.first().map_or(0.0, |first| first.begins)));
    let ground = Profile { begins, stretches: Vec::from_iter(survey.slopes.iter().map(stretch)) };
    let stops = survey.stops.iter().map(|stop| match (stop.place, Distance(down(stop.distance - stop.buffer))) {
        (Place::Train, distance) => Target::Train { distance, position_error: Length(up(stop.error)) },
        (_, distance) => Target::Mark { distance },
    });
    let limits = survey.limits.iter().map(|zone| Target::Limit {
        begins: Distance(down(zone.begins)),
        ends: Length(up(zone.ends)),
        speed: SpeedLimit(down(zone.limit.min(survey.max_speed))),
    });
    // The train cuts a request to what it can do, so the proposal adds nothing to the curve.
    let (train, targets) = (Train { config, accel, brake }, Vec::from_iter(stops.chain(limits)));
    matches!(profile::shield(&train, &state, &ground, &targets, Acceleration(0)), Decision::Allow(_))
}

/// The default guard and the speed test, on one worst case for each stretch.
fn flat_passes(seen: &Observation) -> bool {
    let can_slow = |accel: f64, brake: f64, speed: f64, room: f64| {
        let peak = seen.speed + accel * seen.reaction;
        let travel = (seen.speed + peak) / 2.0 * seen.reaction;
        peak <= speed || travel + (peak * peak - speed * speed) / (2.0 * brake) <= room
    };
    can_slow(seen.accel, seen.brake, 0.0, seen.gap - seen.buffer)
        && seen.speed + seen.accel * seen.reaction <= seen.limit
        && seen.limits_ahead.iter().all(|ahead| can_slow(ahead.accel, ahead.brake, ahead.limit, ahead.gap))
}

/// The reference controller: full power while [`profile::shield`] allows it, and else the brake. With no
/// [`Observation::profile`], it applies the default guard and the speed test to the worst cases.
pub fn reference(seen: &Observation) -> f64 {
    let passes = seen.profile.as_ref().map_or_else(|| flat_passes(seen), |survey| curve_passes(seen, survey));
    if passes { seen.accel } else { -seen.brake }
}

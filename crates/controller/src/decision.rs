//! The acceleration test. This is the code that is proved.
//!
//! Inlining lets the compiler divide by constants, and check the state once for all targets.

use super::{Acceleration, Config, Descent, Number, State, Target};

const MAX_SPEED: i64 = 200_000;
const MAX_ACCEL: i64 = 10_000_000;
const MAX_TIME: i64 = 60_000;
const MAX_LENGTH: i64 = 10_000_000;
const MAX_DISTANCE: i64 = 1_000_000_000;
const MAX_DESCENT: i64 = 250_000;

fn within<N: Number>(value: &N, least: i64, most: i64) -> N::Truth {
    N::constant(least).at_most(value) & value.at_most(&N::constant(most))
}

#[inline(always)]
fn over_rounded_up<N: Number>(value: N, divisor: i64) -> N {
    value.plus(&N::constant(divisor.wrapping_sub(1))).over(divisor)
}

#[inline(always)]
pub(crate) fn is_in_range<N: Number>(config: &Config<N>, state: &State<N>, target: Option<&Target<N>>) -> N::Truth {
    let own = within(&config.length.0, 0, MAX_LENGTH)
        & within(&config.max_speed.0, 0, MAX_SPEED)
        & within(&config.accel.0, 0, MAX_ACCEL)
        & within(&config.brake.0, 0, MAX_ACCEL)
        & within(&config.cycle.0, 0, MAX_TIME)
        & within(&config.reaction.0, 0, MAX_TIME)
        & within(&config.buffer.0, 0, MAX_LENGTH)
        & within(&config.position_error.0, 0, MAX_LENGTH)
        & within(&config.speed_error.0, 0, MAX_SPEED)
        & within(&state.speed.0, 0, MAX_SPEED)
        & within(&state.age.0, 0, MAX_TIME)
        & within(&state.descent.0, 0, MAX_DESCENT);
    let is_near = |distance| within(distance, -MAX_DISTANCE, MAX_DISTANCE);
    match target {
        None => own,
        Some(Target::Train { distance, descent } | Target::Mark { distance, descent }) => {
            own & is_near(&distance.0) & within(&descent.0, 0, MAX_DESCENT)
        }
        Some(Target::Limit { begins, ends, speed, descent }) => {
            own & is_near(&begins.0)
                & is_near(&ends.0)
                & within(&speed.0, 0, MAX_SPEED)
                & within(&descent.0, 0, MAX_DESCENT)
        }
    }
}

/// The greatest acceleration and the least deceleration on a descent, in µm/s².
#[inline(always)]
pub(crate) fn bounds<N: Number>(config: &Config<N>, descent: &N) -> (N, N) {
    let pull = || over_rounded_up(descent.times(&N::constant(981)), 100);
    let pull_if = |follows_slope| if follows_slope { pull() } else { N::constant(0) };
    (
        config.accel.0.plus(&pull_if(config.accel_follows_slope)),
        config.brake.0.minus(&pull_if(config.brake_follows_slope)),
    )
}

/// Whether a proposal is no more than the greatest acceleration, on which the test relies.
#[inline(always)]
pub(crate) fn is_within_bound<N: Number>(config: &Config<N>, state: &State<N>, proposed: &Acceleration<N>) -> N::Truth {
    proposed.0.at_most(&bounds(config, &state.descent.0).0)
}

/// The worst that can happen if the train leaves its brake off now.
struct Worst<N> {
    /// Its speed when the brake acts, in mm/s.
    peak: N,
    /// How far it has run by then, in mm.
    travel: N,
    /// Its deceleration from there, in µm/s².
    brake: N,
}

impl<N: Number> Worst<N> {
    #[inline(always)]
    fn new(config: &Config<N>, state: &State<N>, on_the_way: &Descent<N>) -> Self {
        let (accel, brake) = bounds(config, &on_the_way.0.greater(&state.descent.0));
        let speed = state.speed.0.plus(&config.speed_error.0).named("speed");
        let time = config.reaction.0.plus(&state.age.0).named("time");
        let gain = over_rounded_up(accel.named("accel").times(&time), 1_000_000);
        let peak = speed.plus(&gain).named("peak");
        let travel = over_rounded_up(speed.plus(&peak).times(&time), 2_000).named("travel");
        Self { peak, travel, brake: brake.named("brake") }
    }

    fn brake_holds(&self) -> N::Truth {
        N::constant(1).at_most(&self.brake)
    }

    /// `(peak² − limit²) / (2·brake) ≤ gap − travel`, without the division.
    fn can_slow(&self, limit: &N, gap: &N) -> N::Truth {
        let energy = self.peak.times(&self.peak).minus(&limit.times(limit)).times(&N::constant(500));
        energy.at_most(&self.brake.times(&gap.minus(&self.travel)))
    }
}

/// Whether a train may leave its brake off, as far as one target goes or, given none, as far as
/// its greatest speed does. [`shield`](super::shield) asks this for each in turn.
#[inline(always)]
pub fn permits<N: Number>(config: &Config<N>, state: &State<N>, target: Option<&Target<N>>) -> N::Truth {
    let (zero, error) = (N::constant(0), &config.position_error.0);
    let worst = match target {
        None => Worst::new(config, state, &state.descent),
        Some(Target::Train { descent, .. } | Target::Mark { descent, .. } | Target::Limit { descent, .. }) => {
            Worst::new(config, state, descent)
        }
    };
    let is_met = match target {
        None => worst.peak.at_most(&config.max_speed.0),
        Some(Target::Train { distance, .. }) => {
            worst.can_slow(&zero, &distance.0.minus(&error.plus(error)).minus(&config.buffer.0))
        }
        Some(Target::Mark { distance, .. }) => worst.can_slow(&zero, &distance.0.minus(error)),
        Some(Target::Limit { begins, ends, speed, .. }) => {
            let is_left = ends.0.plus(&config.length.0).plus(error).at_most(&zero);
            is_left | worst.peak.at_most(&speed.0) | worst.can_slow(&speed.0, &begins.0.minus(error))
        }
    };
    let is_fresh = state.age.0.at_most(&config.cycle.0);
    is_in_range(config, state, target) & is_fresh & worst.brake_holds() & is_met
}

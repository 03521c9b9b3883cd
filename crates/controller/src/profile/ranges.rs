//! The ranges within which nothing overflows, and the checks of the inputs.

use super::{Acceleration, Braking, Config, List, Machine, Odometry, Profile, Reason, State, Step, Stretch, Train};

pub(super) const MAX_SPEED: i64 = 200_000;
pub(super) const MAX_LENGTH: i64 = 10_000_000;
pub(super) const MAX_DISTANCE: i64 = 1_000_000_000;
pub(super) const MAX_SLOPE: i64 = 250_000;
const MAX_RATE: i64 = 10_000_000;
const MAX_TIME: i64 = 60_000;

/// In µm/s².
pub(super) const GRAVITY: i64 = 9_810_000;
/// A slope or a share of 1.
pub(super) const WHOLE: i64 = 1_000_000;

#[inline(always)]
pub(super) fn within<N: Machine>(value: &N, least: i64, most: i64) -> N::Truth {
    N::constant(least).at_most(value) & value.at_most(&N::constant(most))
}

#[inline(always)]
pub(super) fn is_near<N: Machine>(distance: &N) -> N::Truth {
    within(distance, -MAX_DISTANCE, MAX_DISTANCE)
}

#[inline(always)]
pub(super) fn require(is_met: bool, otherwise: Reason) -> Result<(), Reason> {
    if is_met { Ok(()) } else { Err(otherwise) }
}

#[inline(always)]
pub(super) fn over_rounded_up<N: Machine>(value: N, divisor: i64) -> N {
    value.plus(&N::constant(divisor.wrapping_sub(1))).over(divisor)
}

#[inline(always)]
pub(super) fn is_odometry<N: Machine>(odometry: &Odometry<N>) -> N::Truth {
    within(&odometry.fixed.0, 0, MAX_LENGTH) & within(&odometry.share.0, 0, WHOLE.wrapping_sub(1))
}

/// Whether a train could report this bound on the error of its position.
#[inline(always)]
pub(super) fn is_error<N: Machine>(config: &Config<N>, error: &N) -> N::Truth {
    within(error, 0, MAX_LENGTH) & config.odometry.fixed.0.at_most(error)
}

#[inline(always)]
fn are_steps<N: Machine, R>(steps: &impl List<N, Step<R, N>>, rate: impl Fn(&R) -> N) -> bool {
    steps.is_ordered([0, MAX_SPEED], |step| step.from, |step| within(&rate(&step.rate), 0, MAX_RATE))
        && steps.item(&N::constant(0)).is_some_and(|first| first.from.is_at_most(&N::constant(0)))
}

#[inline(always)]
pub(super) fn is_train<N: Machine>(
    train: &Train<impl List<N, Step<Acceleration<N>, N>>, impl List<N, Step<Braking<N>, N>>, N>,
) -> bool {
    let config = &train.config;
    let constants = within(&config.length.0, 1, MAX_LENGTH)
        & within(&config.max_speed.0, 0, MAX_SPEED)
        & within(&config.climb.0, 0, GRAVITY)
        & within(&config.cycle.0, 0, MAX_TIME)
        & within(&config.traction.0, 0, MAX_TIME)
        & within(&config.build_up.0, 0, MAX_TIME)
        & within(&config.buffer.0, 0, MAX_LENGTH)
        & within(&config.speed_error.0, 0, MAX_SPEED)
        & is_odometry(&config.odometry);
    N::holds(constants) && are_steps(&train.accel, |rate| rate.0) && are_steps(&train.brake, |rate| rate.0)
}

#[inline(always)]
pub(super) fn is_state<N: Machine>(config: &Config<N>, state: &State<N>) -> bool {
    let measured = within(&state.speed.0, 0, MAX_SPEED) & within(&state.age.0, 0, MAX_TIME);
    N::holds(measured & is_error(config, &state.position_error.0))
}

#[inline(always)]
pub(super) fn is_profile<N: Machine>(profile: &Profile<impl List<N, Stretch<N>>, N>) -> bool {
    let Profile { begins, stretches } = profile;
    let is_gentle = |stretch: &Stretch<N>| within(&stretch.slope.0, -MAX_SLOPE, MAX_SLOPE);
    N::holds(is_near(&begins.0))
        && stretches.is_ordered([-MAX_DISTANCE, MAX_DISTANCE], |stretch| stretch.ends.0, is_gentle)
        && stretches.item(&N::constant(0)).is_some_and(|first| begins.0.is_at_most(&first.ends.0))
}

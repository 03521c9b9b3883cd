//! The shield, and the curve on which it decides.

use super::ground::Ground;
use super::ranges::{is_profile, is_state, is_train, require};
use super::surge::surge;
use super::targets::Targets;
use super::walk::{braked, coasting, driven};
use super::{Acceleration, Braking, Config, Length, List, Machine, Profile, Reason, Speed};
use super::{State, Step, Stretch, Target, Train};

/// More than any train within the ranges can gain, in µm/s².
const MAX_PROPOSAL: i64 = 20_000_000;

/// The worst that can happen if the train leaves its brake off now, and commands it at the next decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Curve {
    /// The most that it accelerates, which is also the most that may be proposed.
    pub accel: Acceleration,
    /// The highest speed that it reaches.
    pub top: Speed,
    /// The furthest that it runs with its traction on.
    pub cutoff_at: Length,
    /// The furthest that it runs before its brake acts.
    pub braking_at: Length,
    /// The furthest that it runs.
    pub stop_at: Length,
}

#[inline(always)]
fn checked<'a, N: Machine, S: List<N, Stretch<N>>>(
    train: &Train<impl List<N, Step<Acceleration<N>, N>>, impl List<N, Step<Braking<N>, N>>, N>,
    state: &State<N>,
    profile: &'a Profile<S, N>,
) -> Result<Ground<'a, S, N>, Reason> {
    let config: &Config<N> = &train.config;
    require(is_train(train) && is_state(config, state) && is_profile(profile), Reason::OutOfRange)?;
    require(state.age.0.is_at_most(&config.cycle.0), Reason::Stale)?;
    Ground::new(config, state, profile)
}

/// Allows `proposed` if the train's curve stays within its greatest speed and meets every target. The targets, in any
/// order, must take in every place to stop at and every limit that could matter.
///
/// On `i64` the answer is a [`Decision`](crate::Decision). Of the targets that fail, it names one that the curve reaches
/// first. The proposal is the train's whole acceleration, with the slope's share.
#[inline]
pub fn shield<N: Machine>(
    train: &Train<impl List<N, Step<Acceleration<N>, N>>, impl List<N, Step<Braking<N>, N>>, N>,
    state: &State<N>,
    profile: &Profile<impl List<N, Stretch<N>>, N>,
    targets: &impl List<N, Target<N>>,
    proposed: Acceleration<N>,
) -> N::Decision {
    N::decide(checked(train, state, profile).and_then(|ground| {
        let config = &train.config;
        let surge = surge(config, &train.accel, state, &ground)?;
        require(surge.top.is_at_most(&config.max_speed.0), Reason::MaxSpeed)?;
        let is_within_bound = proposed.0.at_most(&N::constant(MAX_PROPOSAL)) & proposed.0.at_most(&surge.driven);
        require(N::holds(is_within_bound), Reason::TooStrong)?;
        let walk = coasting(&ground, &surge, driven(&train.accel, &ground, &surge, &proposed.0)?)?;
        braked(&train.brake, &ground, &Targets { list: targets, config, state, surge: &surge }, walk)?;
        Ok(proposed)
    }))
}

/// The curve that [`shield`] draws for a proposal of 0, whatever the greatest speed. It is for display and for planning.
pub fn curve(
    train: &Train<impl List<i64, Step<Acceleration>>, impl List<i64, Step<Braking>>>,
    state: &State,
    profile: &Profile<impl List<i64, Stretch>>,
) -> Result<Curve, Reason> {
    let (config, ground) = (&train.config, checked(train, state, profile)?);
    let surge = surge(config, &train.accel, state, &ground)?;
    let walk = coasting(&ground, &surge, driven(&train.accel, &ground, &surge, &0)?)?;
    let none: [Target; 0] = [];
    let end = braked(&train.brake, &ground, &Targets { list: &none, config, state, surge: &surge }, walk)?;
    Ok(Curve {
        accel: Acceleration(surge.driven),
        top: Speed(surge.top),
        cutoff_at: Length(surge.cutoff_at),
        braking_at: Length(surge.braking_at),
        stop_at: Length(end.point.at),
    })
}

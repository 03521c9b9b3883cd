//! What the shield answers. Nothing here has a say in whether the train brakes.

use crate::decision::is_in_range;
use crate::{Acceleration, Config, State, Target};

/// What the train must do until the next decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Decision {
    /// What was proposed.
    Allow(Acceleration),
    /// Command the full brake.
    Brake(Reason),
}

/// Why the train must brake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A constant, the state or a target is outside its range.
    OutOfRange,
    /// The proposal is above the greatest acceleration on this descent, which the test relies on.
    TooStrong,
    /// The measurement is older than one cycle.
    Stale,
    /// It could exceed its greatest speed, or its brake does not hold on this descent.
    MaxSpeed,
    /// It could fail to meet this target, counted from 0.
    Target(usize),
    /// The gradient's profile does not reach from behind its tail to where it would stop.
    ShortProfile,
    /// Its brake does not hold on a gradient on which it would have to slow.
    BrakeDoesNotHold,
}

/// A target's place in the list. It has a name of its own so that the proof can hide it from the shield.
pub(crate) type Position = usize;

/// Why `permits` refused, which is `otherwise` if the inputs are good.
#[inline]
pub(crate) fn explain(config: &Config, state: &State, target: Option<&Target>, otherwise: Reason) -> Reason {
    match is_in_range(config, state, target) {
        false => Reason::OutOfRange,
        true if state.age > config.cycle => Reason::Stale,
        true => otherwise,
    }
}

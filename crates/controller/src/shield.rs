//! The shield: any proposed acceleration goes in, and it or the brake comes out.

use crate::decision::{bounds, is_in_range};
use crate::{Acceleration, Config, State, Target, permits};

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
}

/// Allows `proposed` if the train passes the test for its greatest speed and for every target.
/// The targets must take in every place to stop at and every limit that could matter.
#[inline]
pub fn shield(
    config: &Config,
    state: &State,
    targets: impl IntoIterator<Item = Target>,
    proposed: Acceleration,
) -> Decision {
    let refusal = |target: Option<&Target>, otherwise| match is_in_range(config, state, target) {
        false => Decision::Brake(Reason::OutOfRange),
        true if state.age > config.cycle => Decision::Brake(Reason::Stale),
        true => Decision::Brake(otherwise),
    };
    if !permits(config, state, None) {
        return refusal(None, Reason::MaxSpeed);
    }
    if proposed.0 > bounds(config, &state.descent.0).0 {
        return Decision::Brake(Reason::TooStrong);
    }
    let mut index = 0_usize;
    for target in targets {
        if !permits(config, state, Some(&target)) {
            return refusal(Some(&target), Reason::Target(index));
        }
        index = index.saturating_add(1);
    }
    Decision::Allow(proposed)
}

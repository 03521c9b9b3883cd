// The shield: any proposed acceleration goes in, and it or the brake comes out.
//
// `controller-proof` compiles this file a second time, with its stand-ins for `IntoIterator` and for each name
// below. They offer no more than is used here, so an edit that looks at a target or its position does not compile.

use super::decision::is_within_bound;
use super::outcome::{Position, explain};
use super::{Acceleration, Config, Decision, Reason, State, Target, permits};

/// Allows `proposed` if the train passes the test for its greatest speed and for every target.
/// The targets must take in every place to stop at and every limit that could matter.
#[inline]
pub fn shield(
    config: &Config,
    state: &State,
    targets: impl IntoIterator<Item = Target>,
    proposed: Acceleration,
) -> Decision {
    if !permits(config, state, None) {
        return Decision::Brake(explain(config, state, None, Reason::MaxSpeed));
    }
    if !is_within_bound(config, state, &proposed) {
        return Decision::Brake(Reason::TooStrong);
    }
    let tested = targets.into_iter().try_fold(Position::MIN, |position, target| {
        if !permits(config, state, Some(&target)) {
            return Err(explain(config, state, Some(&target), Reason::Target(position)));
        }
        Ok(position.saturating_add(1))
    });
    match tested {
        Ok(_) => Decision::Allow(proposed),
        Err(reason) => Decision::Brake(reason),
    }
}

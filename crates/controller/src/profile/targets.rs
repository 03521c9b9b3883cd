//! Holds the curve against the targets.

use super::ranges::{MAX_DISTANCE, MAX_SPEED, is_error, is_near, require, within};
use super::surge::Surge;
use super::{Break, Config, Continue, List, Machine, Reason, State, Target, values};

values! {
    /// A point of the curve.
    struct Point {
        /// In mm from the front.
        at: N,
        /// Half the square of the speed, in µm/s² times mm, so that the work of a rate needs no rounding.
        energy: N,
    }

    /// The pass over the targets.
    struct Pass {
        next: N,
        /// The nearest of those so far that lie beyond the point.
        due: N,
    }
}

#[inline(always)]
pub(super) fn energy_of<N: Machine>(speed: &N) -> N {
    speed.times(speed).times(&N::constant(500))
}

/// The targets of one decision.
pub(super) struct Targets<'a, T, N> {
    pub list: &'a T,
    pub config: &'a Config<N>,
    pub state: &'a State<N>,
    pub surge: &'a Surge<N>,
}

impl<N: Machine, T: List<N, Target<N>>> Targets<'_, T, N> {
    /// From where the curve must be at no more than which energy. `None` for a limit that cannot be broken.
    #[inline(always)]
    fn ceiling(&self, target: Target<N>) -> Result<Option<Point<N>>, Reason> {
        let (zero, error) = (N::constant(0), &self.state.position_error.0);
        Ok(match target {
            Target::Train { distance, position_error: theirs } => {
                require(N::holds(is_near(&distance.0) & is_error(self.config, &theirs.0)), Reason::OutOfRange)?;
                Some(Point { at: distance.0.minus(error).minus(&theirs.0).minus(&self.config.buffer.0), energy: zero })
            }
            Target::Mark { distance } => {
                require(N::holds(is_near(&distance.0)), Reason::OutOfRange)?;
                Some(Point { at: distance.0.minus(error), energy: zero })
            }
            Target::Limit { begins, ends, speed } => {
                let is_in_range = is_near(&begins.0) & is_near(&ends.0) & within(&speed.0, 0, MAX_SPEED);
                require(N::holds(is_in_range), Reason::OutOfRange)?;
                let is_left = ends.0.plus(&self.config.length.0).plus(error).at_most(&zero);
                let is_harmless = N::holds(is_left | self.surge.top.at_most(&speed.0));
                (!is_harmless).then(|| Point { at: begins.0.minus(error), energy: energy_of(&speed.0) })
            }
        })
    }

    /// Tests a point at which the brake acts against each target that it has reached. Gives where the next one is.
    #[inline(always)]
    pub(super) fn test(&self, point: &Point<N>) -> Result<N, Reason> {
        N::note("point", *point);
        let start = Pass { next: N::constant(0), due: N::constant(MAX_DISTANCE).plus(&N::constant(1)) };
        let pass = N::repeat("targets", start, |pass| {
            let Some(target) = self.list.item(&pass.next) else { return Ok(Break(pass)) };
            let due = match self.ceiling(target)? {
                Some(ceiling) if ceiling.at.is_at_most(&point.at) => {
                    let is_met = self.surge.braking_at.at_most(&ceiling.at) & point.energy.at_most(&ceiling.energy);
                    require(N::holds(is_met), pass.next.blame())?;
                    pass.due
                }
                Some(ceiling) => pass.due.lesser(&ceiling.at),
                None => pass.due,
            };
            Ok(Continue(Pass { next: pass.next.plus(&N::constant(1)), due }))
        })?;
        Ok(pass.due)
    }
}

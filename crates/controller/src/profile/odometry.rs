//! The error of a position, from the distance run as the train itself measures it.

use super::ranges::{MAX_LENGTH, WHOLE, is_near, is_odometry};
use super::{Length, Machine, Odometry};

/// The most by which a position can be wrong, if the train measures `run` from where the map has its last balise or
/// entry; within 1,000 km. `None` if that bound or an input is out of range.
///
/// The share is of the true run, which may be longer by that very error. So it is `(fixed + share·run) / (1 − share)`.
#[inline]
pub fn error_after<N: Machine>(odometry: &Odometry<N>, run: Length<N>) -> Option<Length<N>> {
    if !N::holds(is_odometry(odometry) & is_near(&run.0)) {
        return None;
    }
    let (zero, whole) = (N::constant(0), N::constant(WHOLE));
    let rest = whole.minus(&odometry.share.0);
    let run = run.0.greater(&zero);
    N::note("run", run);
    let grown = odometry.fixed.0.times(&whole).plus(&odometry.share.0.times(&run));
    let error = grown.plus(&rest).minus(&N::constant(1)).guess_over(&rest);
    let is_bound = N::holds(zero.at_most(&error) & error.at_most(&N::constant(MAX_LENGTH)))
        && grown.is_at_most(&error.times(&rest));
    is_bound.then_some(Length(error))
}

//! A proposal that passes its bound is at most `A` on the train's own descent, rounded up to a whole unit.

use trackproof_controller::{Acceleration, Config, Descent, State};
use trackproof_exact::Rational;
use trackproof_model::GRAVITY;

use crate::argument::{Argument, Unproved};
use crate::program::{Run, unknown};
use crate::symbolic::{Case, input};
use crate::{Symbolic, Truth, ranges};

/// A bound on the proposal, as it is when run on symbols.
pub(crate) type Bound = fn(&Config<Symbolic>, &State<Symbolic>, &Acceleration<Symbolic>) -> Truth;

pub(crate) fn symbol() -> Acceleration<Symbolic> {
    Acceleration(input("proposed"))
}

pub(crate) fn show(argument: &mut Argument, mut bound: Run, max_speed: &Run, case: Case) -> Result<(), Unproved> {
    let computation = bound.premises();
    // The shield allows nothing unless the test of the greatest speed passes, so that test's ranges hold here.
    bound.checks.extend(max_speed.checks.iter().cloned());
    argument.begin(format!("Proposal, {}", case.constants()), bound.premises());
    ranges::nothing_overflows(argument, &bound)?;

    let pull_per_unit = &*GRAVITY * Rational::new(Acceleration::PER_SI, Descent::PER_SI);
    let pull = unknown("descent_in_reach") * if case.accel_follows_slope { pull_per_unit } else { Rational::ZERO };
    // The proposal is whole, so this is the same as rounding up.
    let is_within = unknown("proposed").below(unknown("accel") + pull + 1);
    argument.show("the proposal is at most the greatest acceleration", computation, is_within).map(drop)
}

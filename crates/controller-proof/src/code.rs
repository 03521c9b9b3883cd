//! The parts of the controller that the argument is about, and the order in which it takes them.

use trackproof_controller::{Acceleration, Config, Descent, Number, State, Target, permits};
use trackproof_kernel::{Proof, Sequent};

use crate::argument::Argument;
use crate::program::Program;
use crate::proposal::{self, Bound};
use crate::shield::{self, Shield};
use crate::symbolic::{Aim, Case};
use crate::{Proved, Subject, Symbolic, Truth, Unproved, guard, ranges};

// The controller does not export its bound on the proposal.
#[allow(dead_code, unreachable_pub)]
#[path = "../../controller/src/decision.rs"]
mod decision;

/// A decision, as it is when run on symbols.
pub type Decide = fn(&Config<Symbolic>, &State<Symbolic>, Option<&Target<Symbolic>>) -> Truth;

/// A controller to be proved.
#[derive(Clone, Copy)]
pub struct Code {
    /// The decision for one target.
    pub permits: Decide,
    /// The bound on the proposal.
    pub is_within_bound: Bound,
    /// What asks those two.
    pub shield: Shield,
}

impl Code {
    /// The controller crate.
    pub const SHIPPED: Self = Self { permits, is_within_bound: decision::is_within_bound, shield: Shield::SHIPPED };

    /// Makes the whole argument, but for the trial of the `i64` operations.
    pub fn prove(&self, mut search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
        let (mut argument, mut program) = (Argument::new(&mut search), Program::default());
        shield::show(&mut argument, &self.shield)?;
        for case in Case::all() {
            let (config, state, target) = case.inputs();
            let run = program.read(&(self.permits)(&config, &state, target.as_ref()));
            argument.begin(case.to_string(), run.premises());
            ranges::checks_are_as_stated(&mut argument, &run)?;
            ranges::nothing_overflows(&mut argument, &run)?;
            guard::show(&mut argument, &run, case)?;
            if case.aim == Aim::MaxSpeed {
                let bound = program.read(&(self.is_within_bound)(&config, &state, &proposal::symbol()));
                proposal::show(&mut argument, bound, &run, case)?;
            }
        }
        let (steps, labels) = argument.into_steps();
        Ok(Proved { subject: Subject::CurrentShield, steps, labels, intermediates: program.intermediates() })
    }
}

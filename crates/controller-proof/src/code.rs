//! The parts of the controller that the argument is about, and the order in which it takes them.

use trackproof_controller::{Acceleration, Config, Descent, Number, State, Target, permits};
use trackproof_kernel::{Proof, Sequent};

use crate::argument::Argument;
use crate::program::Program;
use crate::proposal::{self, Bound};
use crate::shield::{self, Shield};
use crate::symbolic::{Aim, Case};
use crate::{ProfileCode, Proved, Subject, Symbolic, Truth, Unproved, guard, machine, ranges};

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

    /// Makes the argument for the test with one worst case, but for the trial of the `i64` operations.
    pub fn prove(&self, mut search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
        let mut argument = Argument::new(&mut search);
        let intermediates = self.show(&mut argument)?;
        let (steps, labels) = argument.into_steps();
        Ok(Proved { subject: Subject::FlatShield, steps, labels, intermediates })
    }

    /// Gives the number of intermediate values.
    fn show(&self, argument: &mut Argument) -> Result<usize, Unproved> {
        let mut program = Program::default();
        shield::show(argument, &self.shield)?;
        for case in Case::all() {
            let (config, state, target) = case.inputs();
            let run = program.read(&(self.permits)(&config, &state, target.as_ref()));
            argument.begin(case.to_string(), run.premises());
            ranges::checks_are_as_stated(argument, &run)?;
            ranges::nothing_overflows(argument, &run)?;
            guard::show(argument, &run, case)?;
            if case.aim == Aim::MaxSpeed {
                let bound = program.read(&(self.is_within_bound)(&config, &state, &proposal::symbol()));
                proposal::show(argument, bound, &run, case)?;
            }
        }
        Ok(program.intermediates())
    }
}

/// Proves as much of the controller that ships as a subject covers.
pub(crate) fn prove_shipped(
    subject: Subject,
    mut search: impl FnMut(&Sequent) -> Option<Proof>,
) -> Result<Proved, Unproved> {
    machine::agrees_with_the_integers()?;
    let mut argument = Argument::new(&mut search);
    let mut intermediates = Code::SHIPPED.show(&mut argument)?;
    if subject == Subject::CurrentShield {
        intermediates += ProfileCode::SHIPPED.show(&mut argument)?;
    }
    let (steps, labels) = argument.into_steps();
    Ok(Proved { subject, steps, labels, intermediates })
}

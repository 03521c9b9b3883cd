//! The proof of the controller crate, and its constants for a layout. It needs no solver itself.
//!
//! `symbolic` runs the shipped decision on symbols, `program` turns that run into formulas, and
//! `ranges` and `guard` make the argument, each step of which `argument` puts to the kernel.
//! `stored` keeps the proofs of those steps, so that checking them takes no search.
#![warn(unreachable_pub)]

mod argument;
mod constants;
mod guard;
mod machine;
mod program;
mod ranges;
mod stored;
mod symbolic;

use trackproof_controller::{Config, State, Target, permits};
use trackproof_kernel::{Proof, Sequent, Valid};

use argument::Argument;
pub use argument::Unproved;
pub use constants::{Constants, constants};
use program::Program;
pub use stored::{FORMAT_VERSION, Rejected, STORED_PROOF, check_proof};
use symbolic::Case;
pub use symbolic::{Symbolic, Truth};

/// A decision, as it is when run on symbols.
pub type Decide = fn(&Config<Symbolic>, &State<Symbolic>, Option<&Target<Symbolic>>) -> Truth;

/// For every input, the decision permits only what the real-valued test does, and within the
/// stated ranges none of its intermediate values overflows.
#[derive(Debug)]
pub struct Proved {
    steps: Vec<(Valid, Proof)>,
    intermediates: usize,
}

impl Proved {
    /// Each step of the argument, with the proof that the kernel accepted.
    pub fn steps(&self) -> &[(Valid, Proof)] {
        &self.steps
    }

    /// How many different intermediate values were bounded.
    pub fn intermediates(&self) -> usize {
        self.intermediates
    }
}

/// Proves the controller that ships. `search` is asked for each step's proof, and is not trusted.
pub fn prove_controller(search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
    machine::agrees_with_the_integers()?;
    prove_decision(permits, search)
}

/// Proves any decision of the same shape.
pub fn prove_decision(decide: Decide, mut search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
    let (mut argument, mut program) = (Argument::new(&mut search), Program::default());
    for case in Case::all() {
        let (config, state, target) = case.inputs();
        let run = program.read(&decide(&config, &state, target.as_ref()));
        argument.begin(case.to_string(), run.premises());
        ranges::show(&mut argument, &run)?;
        guard::show(&mut argument, &run, case)?;
    }
    Ok(Proved { steps: argument.into_steps(), intermediates: program.intermediates() })
}

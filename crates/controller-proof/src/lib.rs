//! The proof of the controller crate, and its constants for a layout. It needs no solver itself.
//!
//! `symbolic` runs the shipped decision on symbols, `program` turns that run into formulas, and
//! `ranges`, `guard`, `proposal` and `shield` make the argument, each step of which `argument` puts
//! to the kernel. `stored` keeps the proofs of those steps, so that checking them takes no search,
//! and `frozen` keeps the steps of an earlier release. `profile` proves the test that follows steps and gradients.
#![warn(unreachable_pub)]

mod argument;
mod code;
mod constants;
mod frozen;
mod guard;
mod machine;
mod profile;
mod profile_constants;
mod program;
mod proposal;
mod proved;
mod ranges;
mod rejected;
mod shield;
mod stored;
mod symbolic;

use trackproof_kernel::{Proof, Sequent};

pub use argument::Unproved;
pub use code::Decide;
pub use constants::{Constants, constants};
pub use profile_constants::{ProfileConstants, profile_constants};
pub use proved::{Proved, Subject};
pub use rejected::Rejected;
pub use stored::{FORMAT_VERSION, STORED_PROOF, check_proof};
pub use symbolic::{Symbolic, Truth};
// For the tests that edit the controller's source. These follow that source, so they are no stable interface.
#[doc(hidden)]
pub use {code::Code, profile::ProfileCode, shield::stand_ins};

/// Proves the controller that ships. `search` is asked for each step's proof, and is not trusted.
pub fn prove_controller(search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
    code::prove_shipped(Subject::CurrentShield, search)
}

/// Proves any decision of the same shape, and the shield with it in the place of `permits`.
pub fn prove_decision(decide: Decide, search: impl FnMut(&Sequent) -> Option<Proof>) -> Result<Proved, Unproved> {
    Code { permits: decide, ..Code::SHIPPED }.prove(search)
}

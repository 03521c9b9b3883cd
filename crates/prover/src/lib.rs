//! Proof search, on z3 and egg. Nothing here is trusted: it only finds hints for the kernel.
#![warn(unreachable_pub)]

mod arithmetic;
mod budget;
mod cases;
mod deadline;
mod failure;
mod instances;
mod outline;
mod search;
mod simplify;
mod smt;
mod solver;
mod witness;

pub use deadline::Deadline;
pub use failure::Failure;
pub use outline::Outline;
pub use search::{prove, prove_system, prove_within, satisfy};
pub use simplify::simplify;

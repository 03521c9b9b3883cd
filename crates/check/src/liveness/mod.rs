//! Whether trains keep moving on a whole layout: a dispatching rule under which they do, or that not even one can.
//! `docs/deadlock.md` has the rule and the argument.

mod certificate;
mod lone;
mod ranks;
mod rule;
mod track;

pub use certificate::{Free, NamedBerth, NamedHop, RuleCertificate};
pub use lone::{Standstill, Stuck, StuckPlace, stuck_places};
pub use rule::{Berth, Fault, Hop, Rule};

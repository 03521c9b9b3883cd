//! Whether trains keep moving on a whole layout: a dispatching rule under which they do, or that not even one can.
//! `docs/liveness.md` has the rule and the argument.

mod certificate;
mod faults;
mod lone;
mod places;
mod ranks;
mod rule;
mod runs;
mod track;

pub use certificate::{Free, NamedBerth, NamedHop, RuleCertificate};
pub use lone::{Standstill, Stuck};
pub use places::{Snag, StuckPlace, stuck_places, stuck_places_of};
pub use rule::{Berth, Fault, Hop, Rule};
pub use runs::{RunState, Runs};

//! The checker. It links no solver, derives every obligation from the layout itself, and takes
//! only hints from the evidence. `proved` needs a [`Proved`] from here, and `refuted` a [`Refuted`].
#![warn(unreachable_pub)]

pub mod bundle;
mod certificate;
pub mod command;
mod delay;
pub mod dispatch;
mod evidence;
mod fingerprint;
mod replay;
mod report;
mod scenario;
mod scope;

pub use certificate::{Certificate, Proved, STORED_PROOFS, prepare_schema, schema};
pub use delay::{Bounded, DelayCertificate, STORED_DELAY_PROOFS, delay_schema};
pub use evidence::{Counterexample, Evidence, Refuted, Rejection};
pub use fingerprint::fingerprint;
pub use replay::{Illegal, Property, Replay, Train, Violation};
pub use report::{Report, read_evidence};
pub use scenario::{Event, Placement, Plan, Readings, Scenario, Way};
pub use scope::{ControlKind, Scope};

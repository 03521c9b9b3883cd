//! The checker. It links no solver, derives every obligation from the layout itself, and takes
//! only hints from the evidence. `proved` needs a [`Proved`] from here, and `refuted` a [`Refuted`].
#![warn(unreachable_pub)]

pub mod bundle;
pub mod command;
mod delay;
pub mod dispatch;
mod evidence;
mod extent;
mod freeze;
pub mod liveness;
mod report;
mod scope;
pub mod situation;
mod trusted;

pub use delay::{Bounded, DelayCertificate, STORED_DELAY_PROOFS, ServiceModel, delay_schema};
pub use evidence::{Evidence, read_evidence};
pub use freeze::freeze;
pub use report::Report;
pub use scope::{ControlKind, Scope};
pub use trusted::certificate::{Certificate, Proved};
pub use trusted::counterexample::{Counterexample, Refuted};
pub use trusted::driving::History;
pub use trusted::fingerprint::fingerprint;
pub use trusted::interlocking::{Action, Body, Interlocking, Locks, Passage, SignalledTrain, Step, Traffic};
pub use trusted::model::{Model, STORED_PROOFS, prepare_schema, schema};
pub use trusted::rejection::Rejection;
pub use trusted::replay::{Illegal, Property, Replay, Train, Violation};
pub use trusted::scenario::{Event, Placement, Plan, Readings, Scenario, Way};

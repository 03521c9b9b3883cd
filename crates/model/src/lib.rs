//! The railway as a hybrid transition system. Each [`Protocol`] is data: transitions, invariants
//! and the facts that it needs of a layout. The kernel derives every obligation from their sum,
//! [`system`], and [`interpret`] turns a layout into tables for it.
#![warn(unreachable_pub)]

mod contracts;
mod network;
mod onboard;
mod protocol;
pub mod service;
mod structure;
mod tables;
mod vocabulary;

pub use contracts::{Approach, Arrival, Band, Contracts, StoppingRoom};
pub use network::{GRAVITY, Heading, Joint, Lane, Network, Run};
pub use onboard::{Onboard, TestValues, top_speeds};
pub use protocol::{Protocol, protocols, system};
pub use tables::{Subject, interpret, subject};
pub use vocabulary::glossary;

//! The railway as a hybrid transition system. Each [`Protocol`] is data: transitions, invariants
//! and the facts that it needs of a layout. The kernel derives every obligation from their sum,
//! [`system`], and [`interpret`] turns a layout into tables for it.
#![warn(unreachable_pub)]

pub mod service;
mod trusted;

pub use trusted::contracts::{Approach, Arrival, Band, Contracts, StoppingRoom};
pub use trusted::envelope::{Envelope, LEAST_RATE, Span, Surge};
pub use trusted::fouls;
pub use trusted::ground::{Ground, Stretch};
pub use trusted::network::{Foul, GRAVITY, Heading, Joint, Lane, Network, Run};
pub use trusted::onboard::{Onboard, TestValues, top_speeds};
pub use trusted::protocol::{Protocol, protocols, system};
pub use trusted::scheme::{
    Flaw, MAX_MEETINGS, Piece, Pieces, Reach, Row, RowPoints, Scheme, Way, Zone, derived_conflicts,
};
pub use trusted::signalled;
pub use trusted::stopping::{Arrivals, Stopping};
pub use trusted::tables::{Subject, interpret, interpret_frozen, speed_steps, subject};
pub use trusted::vocabulary::glossary;

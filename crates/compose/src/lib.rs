//! The main job: search for a certificate or a counterexample, and let the checker judge it.
//!
//! ```
//! use std::{sync::Arc, time::Duration};
//! use trackproof_compose::{Verdict, compose};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/ring.yaml"))?.layout;
//! let outcome = compose(&Arc::new(layout), Duration::from_secs(60));
//! assert!(matches!(outcome.verdict, Verdict::Proved(..)));
//! # Ok::<(), trackproof_layout::Errors>(())
//! ```
#![warn(unreachable_pub)]

mod caution;
mod contracts;
mod doubt;
mod explain;
mod finding;
mod gates;
mod grounds;
mod misreading;
mod refute;
mod remedy;
mod signalled;
mod stage;
mod trace;
mod verdict;
mod warnings;
mod words;
mod worst;

pub use contracts::entry_margin;
pub use doubt::Doubt;
pub use explain::{Explanation, Fact, FactTable, Facts, Section, Statement, explain, segment_facts};
pub use finding::Finding;
pub use remedy::optimistic_assumptions;
pub use trace::{Moment, Position};
pub use verdict::{Outcome, Verdict, compose, compose_within};
pub use warnings::{Warning, implausible_values, point_at_keys};

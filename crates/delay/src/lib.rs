//! Bounds on the lateness of a timetabled service. The search here is not trusted: [`analyse`]
//! reports a bound only once the checker has accepted its certificate.
//!
//! ```
//! use std::time::Duration;
//! use trackproof_delay::{Settings, analyse};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/glasgow.yaml"))?.layout;
//! let analysis = analyse(&layout, &Settings::new(Duration::from_secs(60)), |_| {})?;
//! assert!(analysis.simulated_worst_total_s <= analysis.bound_total_s);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod adversary;
mod analysis;
mod assumptions;
mod certify;
mod failure;
mod figures;
mod headway;
mod plot;
mod rooms;
mod search;

pub use analysis::{Analysis, Breach, Isolation, KnockOn, LegTime, StationBound, TrainBound};
pub use assumptions::Assumption;
pub use failure::Failure;
pub use search::{Settings, analyse};

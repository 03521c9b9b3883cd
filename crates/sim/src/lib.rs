//! Runs trains over a layout, and watches every property from the true geometry. All quantities are SI.
//!
//! ```
//! use trackproof_sim::{Settings, simulate};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/ring.yaml"))?.layout;
//! let summary = simulate(&layout, &Settings::new(3, 3600.0), None)?;
//! assert!(summary.violations.is_empty() && summary.stops_served > 30);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod advice;
mod balises;
mod dispatch;
mod engine;
mod monitor;
mod motion;
mod onboard;
mod permit;
mod piece;
mod profile;
mod record;
mod replay;
mod route;
mod service;
mod settings;
mod signalled;
mod summary;
mod track;
mod vehicle;
mod vigil;

pub use advice::{Advisor, Order};
pub use balises::Balises;
pub use engine::{simulate, simulate_advised, simulate_audited};
pub use monitor::Violation;
pub use motion::{Command, Motion};
pub use onboard::{Guard as FloatGuard, Values as GuardValues, following_distance};
pub use permit::{Auditor, Permit};
pub use piece::{Piece, TOLERANCE};
pub use profile::Profile;
pub use record::{Diagrams, Observer, Sample, Trace};
pub use replay::replay;
pub use service::{Journey, Railway};
pub use settings::{Driver, Error, Settings, Signaller};
pub use summary::{Deadlock, Dispatching, Starved, Summary, Throughput, TravelTime, Waiting, Workings};
pub use vehicle::{Rates, Vehicle};

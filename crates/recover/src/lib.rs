//! Regulation by advice: when a train arrives, a [`Policy`] tells it how long to dwell and to run.
//! Advice changes how fast a ring recovers from bunching. It has no say in whether trains are safe.
//!
//! ```
//! use trackproof_recover::{Line, Quadratic, Trial, measure};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/loop30.yaml"))?.layout;
//! let outcome = measure(&Line::of(&layout)?, &Quadratic(1.0), &Trial::new(10))?;
//! assert_eq!(outcome.unrecovered, 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod advice;
mod advisor;
mod learn;
mod line;
mod measure;
mod net;
mod network;
mod noise;
mod policy;
mod view;

pub use advice::Advice;
pub use advisor::RingAdvisor;
pub use learn::{Course, Fitness, Method, Training};
pub use line::Line;
pub use measure::{Outcome, Trial, measure};
pub use network::Network;
pub use policy::{DwellBalancing, Policy, Quadratic, Timetable, Unregulated};
pub use trackproof_regulate::Error;
pub use view::View;

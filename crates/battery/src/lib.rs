//! Decides whether battery trains keep their charge and their deadlines, in every timing and order.
//!
//! ```
//! use trackproof_battery::{Network, Property, decide};
//!
//! let file = trackproof_layout::read_battery(include_bytes!("../../../tracks/battery/line-bad1.yaml"))?;
//! let decision = decide(&Network::new(&file)?, 1 << 30, &|_| {})?;
//! assert_eq!(decision.holds(Property::Range), Some(true));
//! assert_eq!((decision.failures[0].property, decision.failures[0].train.as_str()), (Property::Charge, "Train1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod bounds;
mod decide;
mod distance;
mod eventually;
mod failure;
mod instant;
mod network;
mod property;
mod search;
mod size;
mod stage;

pub use decide::{Decision, TrainFigures, decide};
pub use failure::{Event, Failure};
pub use network::Network;
pub use property::Property;
pub use size::{Trial, allowances, smallest_battery};

/// Is told how long work is getting on.
pub type Progress<'a> = &'a dyn Fn(&str);

//! How fast the trains of a ring recover from bunching. The ring is cut into cells and time into
//! steps, which makes a Markov decision process whose choices are the dwells.
//!
//! ```
//! use trackproof_regulate::{Circuit, Model, Policy, Ring, Table};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/glasgow-even.yaml"))?.layout;
//! let ring = Ring::new(&Circuit::of(&layout)?, layout.regulation(), 5, 3)?;
//! let policy = Policy::Table(Table::balancing(&ring));
//! let curve = Model::build(&ring, &policy, 1 << 30, &|_| {})?.curve(700, &|_| {});
//! assert!((curve[700] - 0.821419843756).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod circuit;
mod exact;
mod fit;
mod plot;
mod policy;
mod prism;
mod query;
mod ring;
mod sample;
mod sheet;
mod state;
mod table;

pub use circuit::{Circuit, Leg};
pub use exact::{Model, Size};
pub use fit::{Fit, fit};
pub use plot::plot;
pub use policy::{Policy, Strategy};
pub use prism::prism;
pub use query::{Answer, Query};
pub use ring::Ring;
pub use sample::{Estimate, Sampling, sample};
pub use table::{Row, Table};
pub use trackproof_layout::Refusal as Error;

/// Is told how long work is getting on.
pub type Progress<'a> = &'a (dyn Fn(&str) + Sync);

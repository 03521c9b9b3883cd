//! Control tables for people: in words, as CSV or YAML to paste, and compared with the derived one. Nothing here is a
//! verdict on safety.
//!
//! ```
//! use trackproof_model::{Network, Scheme};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/signalled/passing-loop.yaml"))?.layout;
//! let network = Network::new(&layout);
//! let scheme = Scheme::new(&network)?;
//! let derived = scheme.derived_rows()?;
//! assert!(trackproof_table::compare(&scheme, &derived).is_empty());
//! println!("{}", trackproof_table::Table::new(&scheme, &derived)?.csv());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod compare;
mod csv;
mod difference;
mod pairing;
mod sections;
mod table;
mod text;
mod yaml;

pub use compare::compare;
pub use difference::{Difference, Kind};
pub use sections::{SectionName, SectionNames};
pub use table::{Entry, Table};

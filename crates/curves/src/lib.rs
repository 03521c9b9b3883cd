//! Braking curves to a mark, in exact arithmetic: where a layout's own test passes, and the limits of ETCS.
//! They say what the test does. Whether that is safe is the layout's verdict, which this crate does not know.
//!
//! ```
//! let file = "
//! trackproof: 1
//! stock: [{id: tram, length: 30 m, max_speed: 54 km/h, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0 s}]
//! control: {cycle: 1 s, buffer: 5 m}
//! segments: [{id: line, type: one_way, length: 1 km}, {id: quay, type: station, length: 40 m}]
//! connect: [[line, quay, line]]
//! ";
//! let layout = trackproof_layout::read(file.as_bytes()).unwrap().layout;
//! let curves = trackproof_curves::Curves::new(&layout, &layout.stock()[0], "quay").unwrap();
//! assert_eq!(curves.rows[0].least, Some(1.into()));
//! ```
#![warn(unreachable_pub)]

mod curves;
mod etcs;
mod plot;
mod profile;
mod search;
mod target;
mod test;
mod ways;

pub use curves::{Curves, Row};
pub use etcs::{ETCS_ASSUMPTION, LIMITS};
pub use profile::Profile;
pub use target::{place_on, targets};
pub use test::{Outlook, Test};
pub use ways::Way;

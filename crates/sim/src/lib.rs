//! Runs trains, and watches them from the true geometry. All quantities are SI.

mod motion;
mod piece;
mod profile;

pub use motion::{Command, Motion, Vehicle};
pub use piece::{Piece, TOLERANCE};
pub use profile::Profile;

//! The proof of the controller crate, and its constants for a layout. It needs no solver itself.

mod constants;

pub use constants::{Constants, constants};

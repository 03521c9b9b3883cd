//! The keys of the file, as the reader asks for them. This is for `trackproof-schema`, and may change in any release.

mod files;
mod key;

pub use files::files;
pub use key::{Key, Shape};

//! The checker's refusal.

use std::fmt;

/// Why evidence does not show what it claims, or cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // The text may quote a stranger's file.
        out.write_str(&self.0.replace(char::is_control, " "))
    }
}

impl std::error::Error for Rejection {}

//! The refusal of a stored proof.

use std::fmt;

use crate::Unproved;

/// Why a text is no proof of the controller.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejected {
    /// It is not in a format that this release reads, for this reason.
    Unreadable(String),
    /// The proof of a step is missing, out of place or wrong.
    Unproved(Unproved),
    /// A proof of this name is left over after the last step.
    Surplus(String),
}

impl fmt::Display for Rejected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unreadable(cause) => write!(out, "it cannot be read: {cause}"),
            Self::Unproved(step) => step.fmt(out),
            Self::Surplus(name) => write!(out, "a proof of {name:?} is given, but there is no such step"),
        }
    }
}

impl std::error::Error for Rejected {}

//! Why a test could not be carried out.

use std::fmt;

/// A fault in the layout, the scenario or the way the controller talks. It is no safety verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
}

impl Error {
    /// An error of these parts.
    pub fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        // The message may quote a stranger's file or program.
        let message = message.into().replace(|letter: char| letter.is_control() && letter != '\n', " ");
        Self { message, remedy: remedy.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}; {}", self.message, self.remedy)
    }
}

impl std::error::Error for Error {}

//! Bad input that is found after a layout has been read, or in a file of another kind.

use std::fmt;

/// Why a job cannot be done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The line, from 1.
    pub line: Option<usize>,
    /// The cause.
    pub message: String,
    /// What would cure it.
    pub remedy: String,
}

impl Refusal {
    /// A refusal of these parts.
    pub fn new(line: Option<usize>, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        // The cause may quote a stranger's file.
        let message =
            message.into().chars().take(400).map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
        Self { line, message, remedy: remedy.into() }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        write!(out, "{}; {}", self.message, self.remedy)
    }
}

impl std::error::Error for Refusal {}

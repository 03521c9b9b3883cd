//! Why the kernel rejected something.

use std::fmt;

/// A rejection, and the obligation in which it arose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The name of the obligation, fact or witness.
    pub at: String,
    /// What is wrong there.
    pub fault: Fault,
}

/// One way for a proof to be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// An obligation has no proof, or a transition no witness.
    Missing,
    /// A proof was given for something that is no obligation.
    Surplus,
    /// A proof names a hypothesis, atom, fact or table that does not exist.
    Unknown(String),
    /// A term in a proof cannot be read or has the wrong sort.
    BadTerm(String),
    /// A table does not fit its symbol.
    BadTable(String),
    /// A symbol stands where its role forbids it.
    Misplaced(String),
    /// A multiplier is not above zero.
    Multiplier(String),
    /// The products do not cancel; this is what is left.
    Remainder(String),
    /// The products cancel, but none is strictly positive.
    NotStrict,
    /// A case is left without a contradiction.
    OpenCase,
    /// A clause is false for these elements, one for each of its variables.
    False(String, Vec<usize>),
    /// Checking would take more work than any real proof needs.
    TooLarge,
}

impl Fault {
    pub(crate) fn at(self, name: &str) -> Error {
        Error { at: name.to_owned(), fault: self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing => write!(out, "no proof is given"),
            Self::Surplus => write!(out, "a proof is given, but there is no such obligation"),
            Self::Unknown(what) => write!(out, "there is no {what}"),
            Self::BadTerm(text) => write!(out, "{text:?} is not a term of the right sort"),
            Self::BadTable(name) => write!(out, "the table of {name} does not fit it"),
            Self::Misplaced(name) => write!(out, "the symbol {name} may not stand here"),
            Self::Multiplier(number) => write!(out, "the multiplier {number} is not above zero"),
            Self::Remainder(rest) => write!(out, "the products do not cancel: {rest} is left"),
            Self::NotStrict => write!(out, "none of the products is strictly positive"),
            Self::OpenCase => write!(out, "a case is left open"),
            Self::False(clause, row) => write!(out, "{clause} is false at {row:?}"),
            Self::TooLarge => write!(out, "the proof is over the checker's limit on work"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.at.escape_debug(), self.fault)
    }
}

impl std::error::Error for Error {}

//! The ways in which a search can fail.

use std::fmt;

use trackproof_kernel::Fault;

/// Why a search found nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The solver has values for which the claim is false.
    Falsified,
    /// The solver has values for nothing that was asked of it.
    Contradictory,
    /// The claim may well be true, but no certificate was found.
    NoCertificate,
    /// The deadline passed.
    OutOfTime,
    /// The work that [`prove_within`](crate::prove_within) was allowed ran out.
    OutOfWork,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Falsified => "the solver found values for which it is false",
            Self::Contradictory => "no state satisfies its assumptions",
            Self::NoCertificate => "no certificate was found, and a solver's word alone is no proof",
            Self::OutOfTime => "the time limit passed",
            Self::OutOfWork => "the search reached its limit on work",
        })
    }
}

impl std::error::Error for Failure {}

impl From<Fault> for Failure {
    fn from(_: Fault) -> Self {
        Self::NoCertificate
    }
}

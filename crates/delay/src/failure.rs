//! The ways in which an analysis can fail.

use std::fmt;

use trackproof_model::service;

/// Why there is no bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The layout has no service that can be run.
    BadService(service::Error),
    /// There may be a bound, but for this reason none was proved.
    Unknown(String),
}

impl From<service::Error> for Failure {
    fn from(error: service::Error) -> Self {
        Self::Unknown(error.to_string())
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::BadService(error) => error.fmt(out),
            Self::Unknown(reason) => out.write_str(reason),
        }
    }
}

impl std::error::Error for Failure {}

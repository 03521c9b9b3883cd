//! How errors and warnings are worded, placed and printed. Whether a file is refused is decided in `trusted`.

mod diagnostic;
mod fault;
mod fault_list;
mod keys;
mod quoting;
mod refusal;
mod spelling;
mod yaml_syntax;

pub(crate) use diagnostic::Severity;
pub use diagnostic::{Diagnostic, Errors};
pub(crate) use fault::{Fault, Position};
pub(crate) use fault_list::FaultList;
pub(crate) use keys::{missing_keys, unknown_key};
pub(crate) use quoting::{listed, quoted};
pub use refusal::Refusal;
pub(crate) use spelling::{did_you_mean, nearest};
pub(crate) use yaml_syntax::invalid_yaml;

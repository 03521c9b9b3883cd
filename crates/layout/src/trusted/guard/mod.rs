//! The guard: the condition under which a train may leave its brake off.

mod formula;
mod parse;
mod term;
mod token;

pub use formula::{Comparison, Condition, Expr, Symbol};
use parse::parse;

use crate::shape::Shape;
use crate::trusted::keys::{Form, checked};
use crate::trusted::values::scalar;
use crate::warnings::check_units;

/// The guard of a file that gives none: a train that accelerates for `T` and then brakes stops in time.
pub const DEFAULT_GUARD: &str = "v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer";

/// A guard, as written and as parsed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Guard {
    /// As written.
    pub text: String,
    /// Its line in the file, or `None` for the default guard.
    pub line: Option<usize>,
    /// What it says.
    pub condition: Condition,
}

impl Default for Guard {
    fn default() -> Self {
        let condition = parse(DEFAULT_GUARD).expect("the default guard is well formed");
        Guard { text: DEFAULT_GUARD.into(), line: None, condition }
    }
}

pub(super) fn guard() -> impl Form<Value = Guard> {
    checked(scalar(|| Shape::Notation { example: DEFAULT_GUARD }, parse), |condition, node, report| {
        if let Err(fault) = check_units(&condition) {
            report.warning(node.at, fault);
        }
        let text = node.text()?.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Guard { text, line: Some(node.at.line()), condition })
    })
}

//! Numbers that have no unit.

use trackproof_exact::Rational;

use crate::diagnostics::{Diagnostic, Fault, quoted};
use crate::shape::Shape;
use crate::trusted::values::{Scalar, number, scalar};

/// Reads a share of a whole, as `0.8` or `80 %`.
pub fn share(text: &str) -> Result<Rational, Diagnostic> {
    fraction().parse(text).map_err(|fault| Diagnostic::error(&fault))
}

/// From 0 to 1, or a percentage.
pub(super) fn fraction() -> impl Scalar<Value = Rational> {
    let parse = |text: &str| {
        let (value, unit) = number::signed(text.trim())?;
        let share = if unit.trim() == "%" { value / 100 } else { value };
        if ["", "%"].contains(&unit.trim()) && (Rational::ZERO..=Rational::ONE).contains(&share) {
            return Ok(share);
        }
        Err(Fault::new(format!("{} is not from 0 to 1", quoted(text)), "write it as in `0.8` or `80 %`"))
    };
    scalar(|| Shape::Share, parse)
}

/// A factor or a weight.
pub(super) fn positive_number() -> impl Scalar<Value = Rational> {
    let parse = |text: &str| match number::signed(text.trim())? {
        (value, "") if (Rational::new(1, 1_000_000)..=1_000_000.into()).contains(&value) => Ok(value),
        _ => Err(Fault::new(format!("{} is not a number from 1e-6 to 1e6", quoted(text)), "give one, with no unit")),
    };
    scalar(|| Shape::Number, parse)
}

//! An error of position that grows with the distance run, as in `5 m + 5 %`.

use trackproof_exact::Rational;

use super::values::Dimension::Length;
use super::values::{Scalar, non_negative, percentage, scalar};
use crate::diagnostics::{Fault, quoted};
use crate::shape::Shape;

/// The bound on the error of a position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Odometry {
    /// The error at a balise or an entry.
    pub fixed: Rational,
    /// The share of the true distance run since then that adds to it; below 1.
    pub share: Rational,
}

impl Odometry {
    /// The error after so far a run.
    pub fn after(&self, run: &Rational) -> Rational {
        &self.fixed + &self.share * run
    }

    /// Whether it depends on the run.
    pub fn grows(&self) -> bool {
        self.share.is_positive()
    }
}

fn parse(text: &str) -> Result<Odometry, Fault> {
    let whole = text.trim().trim_start_matches(['±', '+']).trim();
    let whole = whole.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(whole);
    // The sign of an exponent follows a digit and an `e`.
    let is_exponent = |at: usize| whole[..at].strip_suffix(['e', 'E']).is_some_and(|it| it.ends_with(char::is_numeric));
    let plus = whole.match_indices('+').map(|(at, _)| at).find(|&at| !is_exponent(at));
    let is_share = |part: &str| part.contains('%') || part.to_ascii_lowercase().contains("cent");
    let (fixed, share) = match plus.map(|at| (&whole[..at], &whole[at + 1..])) {
        None if is_share(whole) => ("0", whole),
        None => (whole, "0 %"),
        Some((share, fixed)) if is_share(share) => (fixed, share),
        Some(parts) => parts,
    };
    let remedy = "write a length, as in `5 m`, or add a share of the distance run, as in `5 m + 5 %`";
    let share = percentage().parse(share).ok().filter(|share| *share < Rational::ONE);
    let share = share.ok_or_else(|| Fault::new(format!("{} adds no share below 100 %", quoted(text)), remedy))?;
    Ok(Odometry { fixed: non_negative(Length).parse(fixed)?, share })
}

pub(super) fn odometry() -> impl Scalar<Value = Odometry> {
    scalar(|| Shape::Either(vec![Shape::Quantity(Length), Shape::Notation { example: "5 m + 5 %" }]), parse)
}

//! Builds a guard's quantities, refusing each one that would be too costly or undefined before it is used.

use trackproof_exact::Rational;

use super::formula::{Expr, Symbol};
use crate::diagnostics::Fault;

pub(super) const MAX_DEGREE: usize = 24;
const MAX_DEPTH: usize = 200;
const MAX_DIGITS: usize = 600;

/// A quantity, with upper bounds on its size as one fraction in which nothing has been cancelled.
#[derive(Clone)]
pub(super) struct Term {
    pub expr: Expr,
    numerator_degree: usize,
    denominator_degree: usize,
    digits: usize,
    depth: usize,
    /// Whether it holds `v` or `gap`.
    measured: bool,
}

type Operator = fn(Box<Expr>, Box<Expr>) -> Expr;

impl Term {
    pub(super) fn number(number: Rational) -> Self {
        let digits = number.to_string().len();
        let expr = Expr::Number(number);
        Self { expr, numerator_degree: 0, denominator_degree: 0, digits, depth: 1, measured: false }
    }

    pub(super) fn symbol(symbol: Symbol) -> Self {
        let measured = matches!(symbol, Symbol::Speed | Symbol::Gap);
        Self { expr: Expr::Symbol(symbol), numerator_degree: 1, denominator_degree: 0, digits: 0, depth: 1, measured }
    }

    pub(super) fn negated(self) -> Result<Self, Fault> {
        Self { expr: Expr::Neg(self.expr.into()), depth: self.depth + 1, ..self }.within_limits()
    }

    pub(super) fn plus(self, other: Self) -> Result<Self, Fault> {
        self.sum(Expr::Add, other)
    }

    pub(super) fn minus(self, other: Self) -> Result<Self, Fault> {
        self.sum(Expr::Sub, other)
    }

    pub(super) fn times(self, other: Self) -> Result<Self, Fault> {
        let top = self.numerator_degree + other.numerator_degree;
        let bottom = self.denominator_degree + other.denominator_degree;
        self.combined(Expr::Mul, other, top, bottom)
    }

    pub(super) fn over(self, divisor: Self) -> Result<Self, Fault> {
        if divisor.measured {
            return Err(Fault::new("a divisor may hold neither `v` nor `gap`", "multiply both sides by it instead"));
        }
        if is_always_zero(&divisor.expr) {
            return Err(Fault::new("this divides by zero", "check the divisor"));
        }
        let top = self.numerator_degree + divisor.denominator_degree;
        let bottom = self.denominator_degree + divisor.numerator_degree;
        self.combined(Expr::Div, divisor, top, bottom)
    }

    pub(super) fn power(self, exponent: u32) -> Result<Self, Fault> {
        let times = exponent as usize;
        let power = Self {
            expr: Expr::Pow(self.expr.into(), exponent),
            numerator_degree: self.numerator_degree * times,
            denominator_degree: self.denominator_degree * times,
            digits: self.digits * times,
            depth: self.depth + 1,
            measured: self.measured,
        };
        power.within_limits()
    }

    fn sum(self, operator: Operator, other: Self) -> Result<Self, Fault> {
        let top =
            (self.numerator_degree + other.denominator_degree).max(other.numerator_degree + self.denominator_degree);
        let bottom = self.denominator_degree + other.denominator_degree;
        self.combined(operator, other, top, bottom)
    }

    fn combined(self, operator: Operator, other: Self, top: usize, bottom: usize) -> Result<Self, Fault> {
        let combined = Self {
            expr: operator(self.expr.into(), other.expr.into()),
            numerator_degree: top,
            denominator_degree: bottom,
            digits: self.digits + other.digits,
            depth: self.depth.max(other.depth) + 1,
            measured: self.measured || other.measured,
        };
        combined.within_limits()
    }

    fn within_limits(self) -> Result<Self, Fault> {
        let message = if self.numerator_degree.max(self.denominator_degree) > MAX_DEGREE {
            format!("with its fractions cleared, its degree is above the limit of {MAX_DEGREE}")
        } else if self.digits > MAX_DIGITS {
            format!("multiplied out, its numbers could pass the limit of {MAX_DIGITS} digits")
        } else if self.depth > MAX_DEPTH {
            format!("it chains more than the limit of {MAX_DEPTH} operations")
        } else {
            return Ok(self);
        };
        Err(Fault::new(message, "simplify the guard, and put fractions over one divisor"))
    }
}

/// By trial at two unrelated points. A divisor that merely vanishes at both is refused too, which is the safe side.
fn is_always_zero(divisor: &Expr) -> bool {
    let points = [[1, 1, 104_729, 350_377, 611_953, 882_377], [1, 1, 746_773, 224_737, 951_161, 479_909]];
    points
        .iter()
        .all(|point| divisor.value(&|symbol| point[symbol as usize].into()).is_none_or(|value| value.is_zero()))
}

//! What a guard says, and its value.

use trackproof_exact::Rational;

/// A true-or-false part of a guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// Two quantities compared.
    Compare(Expr, Comparison, Expr),
    /// All of these.
    And(Vec<Condition>),
    /// Any of these.
    Or(Vec<Condition>),
    /// The opposite of this.
    Not(Box<Condition>),
}

/// How two quantities are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

/// A quantity in a guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// In SI units.
    Number(Rational),
    /// A value that the on-board unit supplies.
    Symbol(Symbol),
    /// `-a`
    Neg(Box<Expr>),
    /// `a + b`
    Add(Box<Expr>, Box<Expr>),
    /// `a - b`
    Sub(Box<Expr>, Box<Expr>),
    /// `a * b`
    Mul(Box<Expr>, Box<Expr>),
    /// `a / b`, with neither `v` nor `gap` in `b`.
    Div(Box<Expr>, Box<Expr>),
    /// `a ^ n`
    Pow(Box<Expr>, u32),
}

/// A value that the on-board unit supplies to its guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// `v`: the measured speed plus the assumed error.
    Speed,
    /// `gap`: the measured distance to the place, less the assumed error.
    Gap,
    /// `buffer`: `control.buffer` behind a train, 0 at a mark.
    Buffer,
    /// `A`
    Accel,
    /// `B`
    Brake,
    /// `T`
    Reaction,
}

impl Condition {
    /// Whether it holds for these values; `None` if it divides by zero.
    pub fn holds(&self, value: &impl Fn(Symbol) -> Rational) -> Option<bool> {
        Some(match self {
            Self::Compare(left, comparison, right) => {
                let order = left.value(value)?.cmp(&right.value(value)?);
                match comparison {
                    Comparison::Less => order.is_lt(),
                    Comparison::AtMost => order.is_le(),
                    Comparison::Equal => order.is_eq(),
                    Comparison::Unequal => order.is_ne(),
                    Comparison::AtLeast => order.is_ge(),
                    Comparison::Greater => order.is_gt(),
                }
            }
            Self::And(parts) => parts.iter().try_fold(true, |all, part| Some(all & part.holds(value)?))?,
            Self::Or(parts) => parts.iter().try_fold(false, |any, part| Some(any | part.holds(value)?))?,
            Self::Not(part) => !part.holds(value)?,
        })
    }
}

impl Expr {
    /// Its value; `None` if it divides by zero.
    pub fn value(&self, value: &impl Fn(Symbol) -> Rational) -> Option<Rational> {
        Some(match self {
            Self::Number(number) => number.clone(),
            Self::Symbol(symbol) => value(*symbol),
            Self::Neg(a) => -a.value(value)?,
            Self::Add(a, b) => a.value(value)? + b.value(value)?,
            Self::Sub(a, b) => a.value(value)? - b.value(value)?,
            Self::Mul(a, b) => a.value(value)? * b.value(value)?,
            Self::Div(a, b) => a.value(value)? / b.value(value).filter(|divisor| !divisor.is_zero())?,
            Self::Pow(a, exponent) => a.value(value)?.pow(*exponent),
        })
    }
}

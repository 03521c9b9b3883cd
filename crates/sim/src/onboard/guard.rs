//! A layout's own guard, evaluated in floats.

use trackproof_layout::{Comparison, Condition, Expr, Symbol};

/// The values of a guard's symbols.
#[derive(Clone, Copy, Debug)]
pub struct Values {
    /// `v`
    pub speed: f64,
    /// `gap`
    pub gap: f64,
    /// `buffer`
    pub buffer: f64,
    /// `A`
    pub accel: f64,
    /// `B`
    pub brake: f64,
    /// `T`
    pub reaction: f64,
}

type Compiled<T> = Box<dyn Fn(&Values) -> Option<T>>;

/// A guard in floats, for simulations and searches. No proof rests on it.
pub struct Guard(Compiled<bool>);

impl Guard {
    /// Compiles a guard.
    pub fn new(source: &Condition) -> Self {
        Self(condition(source))
    }

    /// A guard that divides by zero fails.
    pub fn holds(&self, values: &Values) -> bool {
        self.0(values) == Some(true)
    }
}

fn condition(source: &Condition) -> Compiled<bool> {
    match source {
        Condition::Compare(left, comparison, right) => {
            let (left, comparison, right) = (term(left), *comparison, term(right));
            Box::new(move |values| {
                let order = left(values)?.partial_cmp(&right(values)?)?;
                Some(match comparison {
                    Comparison::Less => order.is_lt(),
                    Comparison::AtMost => order.is_le(),
                    Comparison::Equal => order.is_eq(),
                    Comparison::Unequal => order.is_ne(),
                    Comparison::AtLeast => order.is_ge(),
                    Comparison::Greater => order.is_gt(),
                })
            })
        }
        Condition::And(parts) => {
            let parts: Vec<_> = parts.iter().map(condition).collect();
            Box::new(move |values| parts.iter().try_fold(true, |all, part| Some(all & part(values)?)))
        }
        Condition::Or(parts) => {
            let parts: Vec<_> = parts.iter().map(condition).collect();
            Box::new(move |values| parts.iter().try_fold(false, |any, part| Some(any | part(values)?)))
        }
        Condition::Not(part) => {
            let part = condition(part);
            Box::new(move |values| Some(!part(values)?))
        }
    }
}

fn binary(left: &Expr, right: &Expr, operation: impl Fn(f64, f64) -> Option<f64> + 'static) -> Compiled<f64> {
    let (left, right) = (term(left), term(right));
    Box::new(move |values| operation(left(values)?, right(values)?))
}

fn term(source: &Expr) -> Compiled<f64> {
    match source {
        Expr::Number(number) => {
            let number = number.to_f64();
            Box::new(move |_| Some(number))
        }
        &Expr::Symbol(symbol) => Box::new(move |values| {
            Some(match symbol {
                Symbol::Speed => values.speed,
                Symbol::Gap => values.gap,
                Symbol::Buffer => values.buffer,
                Symbol::Accel => values.accel,
                Symbol::Brake => values.brake,
                Symbol::Reaction => values.reaction,
            })
        }),
        Expr::Neg(a) => {
            let a = term(a);
            Box::new(move |values| Some(-a(values)?))
        }
        Expr::Add(a, b) => binary(a, b, |a, b| Some(a + b)),
        Expr::Sub(a, b) => binary(a, b, |a, b| Some(a - b)),
        Expr::Mul(a, b) => binary(a, b, |a, b| Some(a * b)),
        Expr::Div(a, b) => binary(a, b, |a, b| (b != 0.0).then(|| a / b)),
        Expr::Pow(a, exponent) => {
            let (a, exponent) = (term(a), i32::try_from(*exponent).unwrap_or(i32::MAX));
            Box::new(move |values| Some(a(values)?.powi(exponent)))
        }
    }
}

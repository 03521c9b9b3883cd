//! Whether a guard's units add up.

use crate::diagnostics::Fault;
use crate::trusted::guard::{Condition, Expr, Symbol};

/// Powers of metres and seconds. `None` where a bare number takes part, as that can stand for any unit.
type Unit = Option<[i64; 2]>;

pub(crate) fn check_units(condition: &Condition) -> Result<(), Fault> {
    match condition {
        Condition::Compare(left, _, right) => common(left, right).map(drop),
        Condition::And(parts) | Condition::Or(parts) => parts.iter().try_for_each(check_units),
        Condition::Not(part) => check_units(part),
    }
}

fn unit(expr: &Expr) -> Result<Unit, Fault> {
    Ok(match expr {
        Expr::Number(_) => None,
        Expr::Symbol(Symbol::Speed) => Some([1, -1]),
        Expr::Symbol(Symbol::Gap | Symbol::Buffer) => Some([1, 0]),
        Expr::Symbol(Symbol::Accel | Symbol::Brake) => Some([1, -2]),
        Expr::Symbol(Symbol::Reaction) => Some([0, 1]),
        Expr::Neg(a) => unit(a)?,
        Expr::Add(a, b) | Expr::Sub(a, b) => common(a, b)?,
        Expr::Mul(a, b) => unit(a)?.zip(unit(b)?).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]),
        Expr::Div(a, b) => unit(a)?.zip(unit(b)?).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]),
        Expr::Pow(a, exponent) => unit(a)?.map(|powers| powers.map(|power| power * i64::from(*exponent))),
    })
}

fn common(left: &Expr, right: &Expr) -> Result<Unit, Fault> {
    match (unit(left)?, unit(right)?) {
        (Some(left), Some(right)) if left != right => Err(Fault::new(
            format!("the guard's units do not add up: it sets {} against {}", written(left), written(right)),
            "look for a missing factor, such as `T`; the guard is judged as written, in SI numbers",
        )),
        (left, right) => Ok(left.or(right)),
    }
}

fn written([metres, seconds]: [i64; 2]) -> String {
    let power = |name: &str, power: i64| if power == 1 { name.to_owned() } else { format!("{name}^{power}") };
    match (metres, seconds) {
        (0, 0) => "a pure number".into(),
        (_, 0) => power("m", metres),
        (0, _) => power("s", seconds),
        (_, ..0) => format!("{}/{}", power("m", metres), power("s", -seconds)),
        _ => format!("{}*{}", power("m", metres), power("s", seconds)),
    }
}

//! Numbers, guards and users' text in KeYmaera X's syntax.

use trackproof_exact::Rational;
use trackproof_layout::{Comparison, Condition, Expr, Symbol};

/// Text for a comment, in ASCII, with nothing that could end a comment or a string.
pub(super) fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        ' '..='~' if !"*\"\\".contains(letter) => letter.to_string(),
        _ => letter.escape_unicode().to_string(),
    };
    text.chars().map(escape).collect()
}

/// Exact, and safe as an operand of anything.
pub(super) fn number(value: &Rational) -> String {
    let text = value.to_string();
    if text.contains(['-', '/']) { format!("({text})") } else { text }
}

/// A guard. The on-board unit's `A`, `B` and `T` are called so after `prefix`.
pub(super) fn condition(guard: &Condition, prefix: &str) -> String {
    let joined = |parts: &[Condition], connective| {
        format!("({})", parts.iter().map(|part| condition(part, prefix)).collect::<Vec<_>>().join(connective))
    };
    match guard {
        Condition::And(parts) => joined(parts, " & "),
        Condition::Or(parts) => joined(parts, " | "),
        Condition::Not(part) => format!("!({})", condition(part, prefix)),
        Condition::Compare(left, comparison, right) => {
            let sign = match comparison {
                Comparison::Less => "<",
                Comparison::AtMost => "<=",
                Comparison::Equal => "=",
                Comparison::Unequal => "!=",
                Comparison::AtLeast => ">=",
                Comparison::Greater => ">",
            };
            format!("{} {sign} {}", term(left, Binding::Sum, prefix), term(right, Binding::Sum, prefix))
        }
    }
}

/// How tightly a term holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

fn term(expr: &Expr, needed: Binding, prefix: &str) -> String {
    use Binding::{Atom, Power, Product, Sum};
    let part = |expr, needed| term(expr, needed, prefix);
    let (binding, text) = match expr {
        Expr::Number(value) => (Atom, number(value)),
        Expr::Symbol(Symbol::Speed) => (Atom, "speed".to_owned()),
        Expr::Symbol(Symbol::Gap) => (Atom, "gap".to_owned()),
        Expr::Symbol(Symbol::Buffer) => (Atom, "buffer".to_owned()),
        Expr::Symbol(Symbol::Accel) => (Atom, format!("{prefix}A")),
        Expr::Symbol(Symbol::Brake) => (Atom, format!("{prefix}B")),
        Expr::Symbol(Symbol::Reaction) => (Atom, format!("{prefix}T")),
        // How tightly a sign binds is a setting of that parser.
        Expr::Neg(a) => (Atom, format!("(-{})", part(a, Atom))),
        Expr::Add(a, b) => (Sum, format!("{} + {}", part(a, Sum), part(b, Product))),
        Expr::Sub(a, b) => (Sum, format!("{} - {}", part(a, Sum), part(b, Product))),
        Expr::Mul(a, b) => (Product, format!("{}*{}", part(a, Product), part(b, Power))),
        Expr::Div(a, b) => (Product, format!("{}/{}", part(a, Product), part(b, Power))),
        // A guard's 0^0 is 1.
        Expr::Pow(_, 0) => (Atom, "1".to_owned()),
        Expr::Pow(a, exponent) => (Power, format!("{}^{exponent}", part(a, Atom))),
    };
    if binding < needed { format!("({text})") } else { text }
}

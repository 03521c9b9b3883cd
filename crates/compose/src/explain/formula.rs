//! Formulas in ordinary notation.

use trackproof_kernel::{Formula, Node, Term};

fn bracketed(text: String, binding: u8, needed: u8) -> String {
    if binding < needed { format!("({text})") } else { text }
}

/// Short names for terms that come up all the time, with `#` for a passage.
pub(super) const ABBREVIATIONS: [(&str, &str); 5] = [
    ("front(#)", "x(train(#)) − start(#)"),
    ("tail(#)", "x(train(#)) − train_length(stock(train(#)))"),
    ("rear(#)", "tail(#) − buffer − start(#)"),
    ("held_to(#)", "authority(train(#)) − start(#)"),
    ("end(#)", "start(#) + length(lane(#))"),
];

fn abbreviation(text: &str) -> Option<String> {
    let mut pairs = ABBREVIATIONS.iter().flat_map(|pair| ["p", "q", "here"].map(|passage| (pair, passage)));
    pairs
        .find(|((_, long), passage)| long.replace('#', passage) == text)
        .map(|((short, _), passage)| short.replace('#', passage))
}

fn term_within(term: &Term, needed: u8) -> String {
    let is_zero = |term: &Term| matches!(term.node(), Node::Number(number) if number.is_zero());
    let (text, binding) = match term.node() {
        Node::Number(number) => {
            let text = number.to_string();
            let binding = if number.is_negative() || text.contains('/') { 1 } else { 4 };
            (text, binding)
        }
        Node::Apply(symbol, args) if args.is_empty() => (symbol.name().to_owned(), 4),
        Node::Apply(symbol, args) => {
            (format!("{}({})", symbol.name(), args.iter().map(self::term).collect::<Vec<_>>().join(", ")), 4)
        }
        Node::Add(a, b) => (format!("{} + {}", term_within(a, 1), term_within(b, 1)), 1),
        Node::Sub(a, b) if is_zero(a) => (format!("−{}", term_within(b, 2)), 1),
        Node::Sub(a, b) => (format!("{} − {}", term_within(a, 1), term_within(b, 2)), 1),
        Node::Mul(a, b) => (format!("{}·{}", term_within(a, 2), term_within(b, 2)), 2),
        Node::Pow(a, 2) => (format!("{}²", term_within(a, 4)), 3),
        Node::Pow(a, exponent) => (format!("{}^{exponent}", term_within(a, 4)), 3),
    };
    abbreviation(&text).unwrap_or_else(|| bracketed(text, binding, needed))
}

pub(super) fn term(term: &Term) -> String {
    term_within(term, 0)
}

fn formula_within(formula: &Formula, needed: u8) -> String {
    let join =
        |parts: &[Formula], word| parts.iter().map(|part| formula_within(part, 4)).collect::<Vec<_>>().join(word);
    let (text, binding) = match formula {
        Formula::AtMost(a, b) => (format!("{} ≤ {}", term(a), term(b)), 4),
        Formula::Below(a, b) => (format!("{} < {}", term(a), term(b)), 4),
        Formula::Equal(a, b) => (format!("{} = {}", term(a), term(b)), 4),
        Formula::Set(flag) => (term(flag), 5),
        Formula::Not(part) => match &**part {
            Formula::Equal(a, b) => (format!("{} ≠ {}", term(a), term(b)), 4),
            other => (format!("not {}", formula_within(other, 5)), 4),
        },
        Formula::And(parts) if parts.is_empty() => ("true".to_owned(), 5),
        Formula::Or(parts) if parts.is_empty() => ("false".to_owned(), 5),
        Formula::And(parts) | Formula::Or(parts) if parts.len() == 1 => return formula_within(&parts[0], needed),
        Formula::And(parts) => (join(parts, " and "), 2),
        Formula::Or(parts) => (join(parts, " or "), 2),
        Formula::Implies(a, b) if **a == Formula::TRUE => return formula_within(b, needed),
        Formula::Implies(a, b) => (format!("{} ⇒ {}", formula_within(a, 2), formula_within(b, 2)), 1),
    };
    bracketed(text, binding, needed)
}

pub(super) fn formula(formula: &Formula) -> String {
    formula_within(formula, 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use trackproof_kernel::{Role, Sort, Symbol};

    #[test]
    fn brackets_stand_where_the_meaning_needs_them() {
        let [a, b, c] = ["a", "b", "c"].map(|name| Symbol::new(name, &[], Sort::Real, Role::Variable).apply([]));
        assert_eq!(term(&(&a - (&b - &c) * (&a + -1).pow(2))), "a − (b − c)·(a + -1)²");
        assert_eq!(term(&(&a - (&b + &c))), "a − (b + c)");
        let either = a.below(&b) | !b.equals(&c);
        assert_eq!(formula(&(either & a.at_most(0)).implies(!a.below(&c))), "(a < b or b ≠ c) and a ≤ 0 ⇒ not (a < c)");
    }
}

//! Terms and formulas as Coq writes them. A certificate must have the very shape of its statement,
//! so both take their arithmetic from here.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Node, Term};

use super::names::Names;

/// Coq's levels: the lower binds tighter.
const ARGUMENT: u8 = 0;
const APPLICATION: u8 = 10;
const POWER: u8 = 30;
const PRODUCT: u8 = 40;
const SUM: u8 = 50;
const COMPARISON: u8 = 70;
const NEGATION: u8 = 75;
const CONJUNCTION: u8 = 80;
const DISJUNCTION: u8 = 85;
const IMPLICATION: u8 = 99;

/// Text, with the level of its outermost operator.
pub(super) struct Phrase(String, u8);

impl Phrase {
    pub(super) fn application(head: &str, args: impl IntoIterator<Item = String>) -> Self {
        let args: String = args.into_iter().map(|arg| format!(" {arg}")).collect();
        Self(format!("{head}{args}"), if args.is_empty() { ARGUMENT } else { APPLICATION })
    }

    fn within(self, level: u8) -> String {
        if self.1 <= level { self.0 } else { format!("({})", self.0) }
    }

    pub(super) fn argument(self) -> String {
        self.within(ARGUMENT)
    }

    pub(super) fn text(self) -> String {
        self.0
    }
}

pub(super) fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(separator))
}

/// Numerator, in brackets if negative, and denominator. Coq reads a decimal as another term.
pub(super) fn fraction(number: &Rational) -> [String; 2] {
    let text = number.abs().to_string();
    let (top, bottom) = match (text.split_once('/'), text.split_once('.')) {
        (Some((top, bottom)), _) => (top.to_owned(), bottom.to_owned()),
        (_, Some((whole, places))) => {
            (format!("{whole}{places}").trim_start_matches('0').to_owned(), format!("1{}", "0".repeat(places.len())))
        }
        _ => (text.clone(), "1".to_owned()),
    };
    [if number.is_negative() { format!("(-{top})") } else { top }, bottom]
}

/// `leaf` writes the numbers and applications.
pub(super) fn arithmetic(term: &Term, leaf: &mut impl FnMut(&Term) -> Phrase) -> Phrase {
    let (a, operator, b, level) = match term.node() {
        Node::Number(_) | Node::Apply(..) => return leaf(term),
        Node::Pow(a, n) => return Phrase(format!("{} ^ {n}", arithmetic(a, leaf).within(APPLICATION)), POWER),
        Node::Add(a, b) => (a, '+', b, SUM),
        Node::Sub(a, b) => (a, '-', b, SUM),
        Node::Mul(a, b) => (a, '*', b, PRODUCT),
    };
    Phrase(format!("{} {operator} {}", arithmetic(a, leaf).within(level), arithmetic(b, leaf).within(level - 1)), level)
}

pub(super) fn term(names: &Names, whole: &Term) -> Phrase {
    arithmetic(whole, &mut |leaf| match leaf.node() {
        Node::Number(number) => match fraction(number) {
            [top, bottom] if bottom == "1" => Phrase(top, ARGUMENT),
            [top, bottom] => Phrase(format!("{top} / {bottom}"), PRODUCT),
        },
        Node::Apply(symbol, args) => {
            Phrase::application(names.symbol(symbol), args.iter().map(|arg| term(names, arg).argument()))
        }
        _ => term(names, leaf),
    })
}

pub(super) fn formula(names: &Names, whole: &Formula) -> Phrase {
    let compare =
        |a, operator, b| Phrase(format!("{} {operator} {}", term(names, a).text(), term(names, b).text()), COMPARISON);
    let join = |parts: &[Formula], empty, operator, level| match parts {
        [] => Phrase::application(empty, []),
        [only] => formula(names, only),
        _ => {
            let parts: Vec<String> = parts.iter().map(|part| formula(names, part).within(NEGATION)).collect();
            Phrase(parts.join(operator), level)
        }
    };
    match whole {
        Formula::AtMost(a, b) => compare(a, "<=", b),
        Formula::Below(a, b) => compare(a, "<", b),
        Formula::Equal(a, b) => compare(a, "=", b),
        Formula::Set(flag) => formula(names, &flag.above(0)),
        Formula::Not(part) => Phrase(format!("~ {}", formula(names, part).within(APPLICATION)), NEGATION),
        Formula::And(parts) => join(parts, "True", " /\\ ", CONJUNCTION),
        Formula::Or(parts) => join(parts, "False", " \\/ ", DISJUNCTION),
        Formula::Implies(a, b) => {
            Phrase(format!("{} -> {}", formula(names, a).within(DISJUNCTION), formula(names, b).text()), IMPLICATION)
        }
    }
}

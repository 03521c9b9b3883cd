//! Numbers, names, terms and formulas in SMT-LIB's syntax.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Node, Sort, Symbol, Term};

const WIDTH: usize = 110;

/// Words of the standard and of z3, which quoting would not free.
const RESERVED: &str = "abs and as assert distinct div divisible echo euler exists exit false forall iff implies \
    is_int ite lambda let match mod not or par pi pop push rem reset select store to_int to_real true xor";

pub(super) const VERSION: &str = "(set-info :smt-lib-version 2.6)\n";

/// One line of comment, in printable ASCII whatever the text.
pub(super) fn comment(text: &str) -> String {
    let mut line = String::from("; ");
    for letter in text.chars() {
        match letter {
            ' '..='~' => line.push(letter),
            _ => line.extend(letter.escape_default()),
        }
    }
    line.trim_end().to_owned() + "\n"
}

pub(super) fn number(value: &Rational) -> String {
    let size = value.abs().to_string();
    let size = size.split_once('/').map_or(size.clone(), |(top, bottom)| format!("(/ {top} {bottom})"));
    if value.is_negative() { format!("(- {size})") } else { size }
}

/// `(head parts…)`, or `head` alone, as SMT-LIB has no empty application.
pub(super) fn application(head: &str, parts: &[String]) -> String {
    if parts.is_empty() { head.to_owned() } else { format!("({head} {})", parts.join(" ")) }
}

/// The same, with a line for each part if they do not fit on one.
pub(super) fn block(head: &str, parts: &[String]) -> String {
    if parts.iter().map(String::len).sum::<usize>() <= WIDTH && parts.iter().all(|part| !part.contains('\n')) {
        return application(head, parts);
    }
    format!("({head}\n  {})", parts.join("\n").replace('\n', "\n  "))
}

fn connective(head: &str, unit: &str, parts: Vec<String>) -> String {
    match &parts[..] {
        [] => unit.to_owned(),
        [only] => only.clone(),
        parts => block(head, parts),
    }
}

/// Gives out symbols that are legal and all different.
#[derive(Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let is_legal = |letter: &char| matches!(letter, ' '..='~') && !matches!(letter, '|' | '\\');
        let mut name: String = wanted.chars().filter(is_legal).collect();
        if !name.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
            name.insert_str(0, "the ");
        }
        while RESERVED.split(' ').any(|word| word == name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        let is_simple = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.".contains(letter));
        if is_simple { name } else { format!("|{name}|") }
    }
}

/// A way to write the symbols of a formula. The rest is the same for every script.
pub(super) trait Spelling {
    fn applied(&mut self, symbol: &Symbol, args: &[Term]) -> String;

    fn term(&mut self, term: &Term) -> String {
        match term.node() {
            Node::Number(value) => number(value),
            Node::Apply(symbol, args) => self.applied(symbol, args),
            Node::Add(a, b) => self.binary("+", a, b),
            Node::Sub(a, b) => self.binary("-", a, b),
            Node::Mul(a, b) => self.binary("*", a, b),
            // The standard has no powers.
            Node::Pow(_, 0) => "1".to_owned(),
            Node::Pow(base, 1) => self.term(base),
            Node::Pow(base, exponent) => application("*", &vec![self.term(base); *exponent as usize]),
        }
    }

    fn binary(&mut self, operator: &str, a: &Term, b: &Term) -> String {
        block(operator, &[self.term(a), self.term(b)])
    }

    fn formula(&mut self, formula: &Formula) -> String {
        match formula {
            Formula::AtMost(a, b) => self.binary("<=", a, b),
            Formula::Below(a, b) => self.binary("<", a, b),
            Formula::Equal(a, b) => self.binary("=", a, b),
            Formula::Set(flag) => self.binary(">", flag, &0.into()),
            Formula::Not(part) => block("not", &[self.formula(part)]),
            Formula::And(parts) => connective("and", "true", parts.iter().map(|part| self.formula(part)).collect()),
            Formula::Or(parts) => connective("or", "false", parts.iter().map(|part| self.formula(part)).collect()),
            Formula::Implies(a, b) => block("=>", &[self.formula(a), self.formula(b)]),
        }
    }
}

/// Writes symbols as uninterpreted functions, and gathers their declarations.
#[derive(Default)]
pub(super) struct Functions {
    names: Names,
    symbols: BTreeMap<Symbol, String>,
}

fn sort(sort: Sort) -> String {
    if let Sort::Index(name) = sort { format!("S.{name}") } else { "Real".to_owned() }
}

impl Functions {
    pub(super) fn declarations(&self) -> String {
        let sorts = self.symbols.keys().flat_map(|symbol| [symbol.args(), &[symbol.sort()]].concat());
        let sorts: BTreeSet<Sort> = sorts.filter(|sort| *sort != Sort::Real).collect();
        let functions = self.symbols.iter().map(|(symbol, name)| {
            let domain: Vec<String> = symbol.args().iter().copied().map(sort).collect();
            format!("(declare-fun {name} ({}) {})\n", domain.join(" "), sort(symbol.sort()))
        });
        sorts.into_iter().map(|index| format!("(declare-sort {} 0)\n", sort(index))).chain(functions).collect()
    }
}

impl Spelling for Functions {
    fn applied(&mut self, symbol: &Symbol, args: &[Term]) -> String {
        let name = self.symbols.entry(symbol.clone()).or_insert_with(|| self.names.fresh(symbol.name())).clone();
        application(&name, &args.iter().map(|arg| self.term(arg)).collect::<Vec<_>>())
    }
}

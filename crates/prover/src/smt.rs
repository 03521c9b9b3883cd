//! Polynomials and ground formulas as SMT-LIB text.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_kernel::{Atom, Fact, Ground, Monomial, Node, Poly, Prop, Sort, Term};

pub(crate) fn number(value: &Rational) -> String {
    let size = value.abs().to_string();
    let size = size.split_once('/').map_or(size.clone(), |(top, bottom)| format!("(/ {top} {bottom})"));
    if value.is_negative() { format!("(- {size})") } else { size }
}

pub(crate) fn apply(operator: &str, unit: &str, parts: impl IntoIterator<Item = String>) -> String {
    match &parts.into_iter().collect::<Vec<_>>()[..] {
        [] => unit.to_owned(),
        [only] => only.clone(),
        parts => format!("({operator} {})", parts.join(" ")),
    }
}

fn poly(poly: &Poly, mut monomial: impl FnMut(&Monomial) -> String) -> String {
    let term = |(powers, coefficient): (&Monomial, &Rational)| {
        if powers.is_empty() {
            number(coefficient)
        } else {
            format!("(* {} {})", number(coefficient), monomial(powers))
        }
    };
    apply("+", "0", poly.terms().map(term))
}

pub(crate) fn unknown(index: usize) -> String {
    format!("x{index}")
}

pub(crate) fn declare_reals(names: impl IntoIterator<Item = String>) -> String {
    names.into_iter().map(|name| format!("(declare-const {name} Real)")).collect()
}

/// A fact over constants named by [`unknown`].
pub(crate) fn fact(fact: &Fact) -> String {
    let sum = poly(&fact.poly, |powers| apply("*", "1", powers.iter().copied().map(unknown)));
    format!("({} {sum} 0)", if fact.strict { ">" } else { ">=" })
}

/// How products of unknowns are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Products {
    /// As functions of which nothing is known, which leaves the problem linear.
    Opaque,
    Exact,
}

/// Writes formulas with functions, and gathers the declarations that they need.
pub(crate) struct Writer<'a> {
    ground: &'a Ground,
    products: Products,
    sorts: BTreeSet<String>,
    functions: BTreeSet<String>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(ground: &'a Ground, products: Products) -> Self {
        Self { ground, products, sorts: BTreeSet::new(), functions: BTreeSet::new() }
    }

    pub(crate) fn declarations(&self) -> String {
        self.sorts.iter().chain(&self.functions).cloned().collect()
    }

    /// The name of a function. The prefix keeps it clear of SMT-LIB's own words.
    pub(crate) fn name(symbol: &str) -> String {
        format!("f.{symbol}")
    }

    fn sort(&mut self, sort: Sort) -> String {
        let Sort::Index(name) = sort else { return "Real".to_owned() };
        self.sorts.insert(format!("(declare-sort S.{name} 0)"));
        format!("S.{name}")
    }

    /// Applications, as one function of all their arguments.
    fn applications(&mut self, factors: &[&Term]) -> String {
        let (mut names, mut args) = (Vec::new(), Vec::new());
        for factor in factors {
            if let Node::Apply(symbol, own) = factor.node() {
                names.push(symbol.name());
                args.extend(own);
            }
        }
        let name = Self::name(&names.join("*"));
        let domain: Vec<String> = args.iter().map(|arg| self.sort(arg.sort())).collect();
        let range = self.sort(factors[0].sort());
        self.functions.insert(format!("(declare-fun {name} ({}) {range})", domain.join(" ")));
        let args: Vec<String> = args.iter().map(|arg| self.applications(&[arg])).collect();
        if args.is_empty() { name } else { format!("({name} {})", args.join(" ")) }
    }

    fn monomial(&mut self, powers: &Monomial) -> String {
        let mut factors: Vec<&Term> = powers.iter().map(|&index| &self.ground.ring.unknowns()[index]).collect();
        factors.sort();
        match self.products {
            Products::Opaque => self.applications(&factors),
            Products::Exact => apply("*", "1", factors.iter().map(|factor| self.applications(&[factor]))),
        }
    }

    pub(crate) fn prop(&mut self, prop: &Prop) -> String {
        match prop {
            Prop::All(parts) => apply("and", "true", parts.iter().map(|part| self.prop(part))),
            Prop::Any(parts) => apply("or", "false", parts.iter().map(|part| self.prop(part))),
            Prop::Is((atom, false)) => format!("(not {})", self.prop(&Prop::Is((*atom, true)))),
            Prop::Is((atom, true)) => match &self.ground.atoms()[*atom] {
                Atom::Sign(sum) => format!("(>= {} 0)", poly(sum, |powers| self.monomial(powers))),
                Atom::Same(a, b) => format!("(= {} {})", self.applications(&[a]), self.applications(&[b])),
            },
        }
    }
}

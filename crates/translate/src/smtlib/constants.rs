//! Formulas without functions: each application becomes a real constant, `f.g.x` for `f(g(x))`.

use trackproof_kernel::{Formula, Node, Symbol, Term};

use super::syntax::{Names, Spelling, block};

#[derive(Default)]
pub(super) struct Constants {
    pub names: Names,
    /// Each application that has been written, with its name.
    pub terms: Vec<(Term, String)>,
}

impl Spelling for Constants {
    fn applied(&mut self, symbol: &Symbol, args: &[Term]) -> String {
        let term = symbol.apply(args);
        if let Some((_, name)) = self.terms.iter().find(|(known, _)| *known == term) {
            return name.clone();
        }
        let name = self.names.fresh(&term.to_string().replace(['(', ')'], "").replace(' ', "."));
        self.terms.push((term, name.clone()));
        name
    }
}

impl Constants {
    /// Ackermann's reduction: all that these formulas lose with their functions is that equal
    /// arguments give equal values. They name finitely many elements, so reals can stand for those.
    pub(super) fn congruences<'a>(&mut self, formulas: impl Iterator<Item = &'a Formula>) -> String {
        let mut terms: Vec<Term> = Vec::new();
        for formula in formulas {
            formula.walk(&mut |term| {
                if term.symbol().is_some() && !terms.contains(term) {
                    terms.push(term.clone());
                }
            });
        }
        let pairs = terms.iter().enumerate().flat_map(|(place, a)| terms[place + 1..].iter().map(move |b| (a, b)));
        let congruences = pairs.filter_map(|(a, b)| congruence(a, b));
        congruences.map(|formula| block("assert", &[self.formula(&formula)]) + "\n").collect()
    }

    pub(super) fn declarations(&self) -> String {
        self.terms.iter().map(|(_, name)| format!("(declare-fun {name} () Real)\n")).collect()
    }
}

fn congruence(a: &Term, b: &Term) -> Option<Formula> {
    let (Node::Apply(f, these), Node::Apply(g, those)) = (a.node(), b.node()) else { return None };
    let differing = these.iter().zip(those).filter(|(this, that)| this != that);
    (f == g).then(|| Formula::And(differing.map(|(this, that)| this.equals(that)).collect()).implies(a.equals(b)))
}

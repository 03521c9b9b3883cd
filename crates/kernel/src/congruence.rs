//! Replacing equals by equals, in the index sorts.

use crate::Term;

/// Equations turned into rewrite rules, larger side to smaller (ground Knuth-Bendix completion).
/// It is sound because each rule follows from the equations, whatever their order.
#[derive(Clone, Debug, Default)]
pub struct Congruence {
    rules: Vec<(Term, Term)>,
}

fn subterms(term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    term.walk(&mut |part| found.push(part.clone()));
    found
}

impl Congruence {
    /// The closure of these equations.
    pub fn new(mut pending: Vec<(Term, Term)>) -> Self {
        let mut closure = Self::default();
        while let Some((a, b)) = pending.pop() {
            let mut sides = [a, b].map(|side| closure.representative(&side));
            sides.sort_by_key(|side| (subterms(side).len(), side.clone()));
            let [small, large] = sides;
            if small != large {
                let stale = |(a, b): &mut (Term, Term)| subterms(a).contains(&large) || subterms(b).contains(&large);
                pending.extend(closure.rules.extract_if(.., stale));
                closure.rules.push((large, small));
            }
        }
        closure
    }

    /// The same term for all terms that the equations make equal.
    pub fn representative(&self, term: &Term) -> Term {
        term.map(&mut |part| {
            self.rules.iter().find(|(large, _)| *large == part).map_or(part, |(_, small)| small.clone())
        })
    }
}

//! Atoms and variables by name, so that a proof outlives a change to what it does not use.
//! A name only picks an atom out: one that picked the wrong atom would just make the proof fail.

use std::collections::HashMap;

use crate::{Atom, Fault, Ground, Poly, Term};

fn sign_name(poly: &Poly, unknowns: &[String]) -> String {
    let products = poly.terms().map(|(monomial, number)| {
        let mut factors: Vec<&str> = monomial.iter().map(|&index| &*unknowns[index]).collect();
        factors.sort_unstable();
        (factors, number)
    });
    let mut products: Vec<_> = products.collect();
    products.sort_unstable();
    let mut name = String::new();
    for (factors, number) in products {
        name += if number.is_negative() { "-" } else { "+" };
        let size = Some(number.abs()).filter(|size| factors.is_empty() || *size != 1.into());
        let size = size.map(|size| size.to_string());
        for (place, factor) in size.as_deref().into_iter().chain(factors).enumerate() {
            name.extend([if place == 0 { "" } else { "*" }, factor]);
        }
        name.push(' ');
    }
    name + ">= 0"
}

impl Ground {
    /// What each atom says, in a form that does not depend on the order in which anything was met:
    /// `+2*b*x -v*v >= 0` or `(lane p) = (lane q)`. Stored proofs use these, so the form is fixed.
    pub fn names(&self) -> Vec<String> {
        let unknowns: Vec<String> = self.ring.unknowns().iter().map(Term::to_string).collect();
        let name = |atom: &Atom| match atom {
            Atom::Sign(poly) => sign_name(poly, &unknowns),
            Atom::Same(a, b) => {
                let mut sides = [a, b].map(Term::to_string);
                sides.sort_unstable();
                sides.join(" = ")
            }
        };
        self.atoms().iter().map(name).collect()
    }

    /// The number of each of these atoms.
    pub(crate) fn numbers(&self, wanted: &[String]) -> Result<Vec<usize>, Fault> {
        let numbers: HashMap<String, usize> = self.names().into_iter().zip(0..).collect();
        let missing = |name: &String| Fault::Unknown(format!("atom {:?}", name.chars().take(200).collect::<String>()));
        wanted.iter().map(|name| numbers.get(name).copied().ok_or_else(|| missing(name))).collect()
    }
}

/// The text for each variable: the one written `variable=text`, or else the one in its place.
pub(crate) fn values<'a>(variables: &[Term], texts: &'a [String]) -> Result<Vec<&'a str>, Fault> {
    let value = |(variable, in_place): (&Term, &'a String)| {
        let name = variable.symbol()?.name();
        let named = texts.iter().find_map(|text| text.strip_prefix(name)?.strip_prefix('='));
        Some(named.unwrap_or(in_place))
    };
    let values: Option<Vec<&str>> = variables.iter().zip(texts).map(value).collect();
    let values = values.filter(|_| variables.len() == texts.len());
    values.ok_or_else(|| Fault::BadTerm(texts.join(", ").chars().take(80).collect()))
}

//! Quantifier-free formulas as Boolean combinations of numbered atoms, and unit propagation.

use std::collections::HashMap;

use crate::{Fault, Formula, Poly, Ring, Sort, Term};

/// A statement with no Boolean structure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The polynomial is at least 0.
    Sign(Poly),
    /// Two elements of an index sort are the same.
    Same(Term, Term),
}

/// An atom's number, and whether it is asserted or denied.
pub type Literal = (usize, bool);

/// A formula in negation normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prop {
    /// An atom or its negation.
    Is(Literal),
    /// Conjunction.
    All(Vec<Prop>),
    /// Disjunction.
    Any(Vec<Prop>),
}

impl Prop {
    fn junction(all: bool, parts: Vec<Prop>) -> Self {
        if all { Self::All(parts) } else { Self::Any(parts) }
    }

    /// The clause that says that not all of these literals hold.
    pub fn not_all(literals: &[Literal]) -> Self {
        Self::Any(literals.iter().map(|&(atom, sign)| Self::Is((atom, !sign))).collect())
    }

    /// Its truth value, if the known atoms settle it.
    pub fn value(&self, known: &[Option<bool>]) -> Option<bool> {
        let (parts, decisive) = match self {
            Self::Is((atom, sign)) => return known[*atom].map(|value| value == *sign),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        let mut verdict = Some(!decisive);
        for part in parts {
            match part.value(known) {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => {}
                None => verdict = None,
            }
        }
        verdict
    }

    /// Records the atoms that this forces, and says whether any is new.
    fn force(&self, known: &mut [Option<bool>]) -> bool {
        match self {
            Self::Is((atom, sign)) => known[*atom].is_none() && known[*atom].replace(*sign).is_none(),
            Self::All(parts) => parts.iter().filter(|part| part.force(known)).count() > 0,
            Self::Any(parts) => {
                let mut possible = parts.iter().filter(|part| part.value(known) != Some(false));
                match (possible.next(), possible.next()) {
                    (Some(only), None) => only.force(known),
                    _ => false,
                }
            }
        }
    }

    /// Unit propagation. Returns whether `props` contradict what is known.
    pub fn contradict(props: &[Prop], known: &mut [Option<bool>]) -> bool {
        while props.iter().filter(|prop| prop.force(known)).count() > 0 {}
        props.iter().any(|prop| prop.value(known) == Some(false))
    }
}

/// The atoms of one proof, numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub struct Ground {
    /// The unknowns of the atoms' polynomials.
    pub ring: Ring,
    atoms: Vec<Atom>,
    numbers: HashMap<Atom, usize>,
}

impl Ground {
    /// The atoms so far.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    fn literal(&mut self, atom: Atom, sign: bool) -> Prop {
        let settled = match &atom {
            Atom::Sign(poly) => poly.as_constant().map(|number| !number.is_negative()),
            Atom::Same(a, b) => (a == b).then_some(true),
        };
        if let Some(value) = settled {
            return Prop::junction(value == sign, Vec::new());
        }
        let number = *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        });
        Prop::Is((number, sign))
    }

    fn at_most(&mut self, a: &Term, b: &Term, sign: bool) -> Result<Prop, Fault> {
        let difference = self.ring.normal_form(&(b - a))?;
        Ok(self.literal(Atom::Sign(difference), sign))
    }

    /// The formula if `sign`, else its negation.
    pub fn prop(&mut self, formula: &Formula, sign: bool) -> Result<Prop, Fault> {
        Ok(match formula {
            Formula::AtMost(a, b) => self.at_most(a, b, sign)?,
            Formula::Below(a, b) => self.at_most(b, a, !sign)?,
            Formula::Set(flag) => self.at_most(flag, &0.into(), !sign)?,
            Formula::Equal(a, b) if a.sort() == Sort::Real => {
                Prop::junction(sign, vec![self.at_most(a, b, sign)?, self.at_most(b, a, sign)?])
            }
            Formula::Equal(a, b) => self.literal(Atom::Same(a.min(b).clone(), a.max(b).clone()), sign),
            Formula::Not(part) => self.prop(part, !sign)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.prop(part, sign)).collect::<Result<_, _>>()?;
                Prop::junction(matches!(formula, Formula::And(_)) == sign, parts)
            }
            Formula::Implies(a, b) => Prop::junction(!sign, vec![self.prop(a, !sign)?, self.prop(b, sign)?]),
        })
    }
}

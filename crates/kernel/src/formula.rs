//! Quantifier-free formulas, and clauses, which close them universally.

use std::ops::{BitAnd, BitOr, Not};

use crate::term::substitution;
use crate::{Fault, Role, Term};

/// A statement about terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// `a ≤ b`
    AtMost(Term, Term),
    /// `a < b`
    Below(Term, Term),
    /// `a = b`, in any sort.
    Equal(Term, Term),
    /// A number used as a flag is set: it is above 0.
    Set(Term),
    /// Negation.
    Not(Box<Formula>),
    /// Conjunction; true if empty.
    And(Vec<Formula>),
    /// Disjunction; false if empty.
    Or(Vec<Formula>),
    /// Implication.
    Implies(Box<Formula>, Box<Formula>),
}

impl Term {
    /// `self ≤ other`
    pub fn at_most(&self, other: impl Into<Term>) -> Formula {
        Formula::AtMost(self.clone().real(), other.into().real())
    }

    /// `self < other`
    pub fn below(&self, other: impl Into<Term>) -> Formula {
        Formula::Below(self.clone().real(), other.into().real())
    }

    /// `self ≥ other`
    pub fn at_least(&self, other: impl Into<Term>) -> Formula {
        other.into().at_most(self)
    }

    /// `self > other`
    pub fn above(&self, other: impl Into<Term>) -> Formula {
        other.into().below(self)
    }

    /// `self = other`. Panics if the sorts differ.
    pub fn equals(&self, other: impl Into<Term>) -> Formula {
        let other = other.into();
        assert_eq!(self.sort(), other.sort(), "{self} = {other}");
        Formula::Equal(self.clone(), other)
    }
}

impl Formula {
    /// Always true.
    pub const TRUE: Self = Self::And(Vec::new());
    /// Always false.
    pub const FALSE: Self = Self::Or(Vec::new());

    /// `self ⇒ conclusion`
    pub fn implies(self, conclusion: Self) -> Self {
        Self::Implies(Box::new(self), Box::new(conclusion))
    }

    /// Calls `visit` on every subterm.
    pub fn walk(&self, visit: &mut impl FnMut(&Term)) {
        match self {
            Self::AtMost(a, b) | Self::Below(a, b) | Self::Equal(a, b) => {
                [a, b].iter().for_each(|side| side.walk(visit))
            }
            Self::Set(flag) => flag.walk(visit),
            Self::Not(part) => part.walk(visit),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Self::Implies(a, b) => [a, b].iter().for_each(|part| part.walk(visit)),
        }
    }

    /// Passes every comparison and flag through `replace`.
    pub fn map_atoms(&self, replace: &mut impl FnMut(&Formula) -> Formula) -> Formula {
        match self {
            Self::Not(part) => !part.map_atoms(replace),
            Self::And(parts) => Self::And(parts.iter().map(|part| part.map_atoms(replace)).collect()),
            Self::Or(parts) => Self::Or(parts.iter().map(|part| part.map_atoms(replace)).collect()),
            Self::Implies(a, b) => a.map_atoms(replace).implies(b.map_atoms(replace)),
            atom => replace(atom),
        }
    }

    /// [`Term::map`] on every term.
    pub fn map(&self, replace: &mut impl FnMut(Term) -> Term) -> Formula {
        self.map_atoms(&mut |atom| match atom {
            Self::AtMost(a, b) => Self::AtMost(a.map(replace), b.map(replace)),
            Self::Below(a, b) => Self::Below(a.map(replace), b.map(replace)),
            Self::Equal(a, b) => Self::Equal(a.map(replace), b.map(replace)),
            Self::Set(flag) => Self::Set(flag.map(replace)),
            compound => compound.clone(),
        })
    }

    /// Replaces each of the constants `from` by its partner in `to`, all at once.
    pub fn substitute(&self, from: &[Term], to: &[Term]) -> Formula {
        self.map(&mut substitution(from, to))
    }

    /// Its variables, in order of first appearance.
    pub fn variables(&self) -> Vec<Term> {
        let mut found = Vec::new();
        self.walk(&mut |term| {
            if term.symbol().is_some_and(|symbol| symbol.role() == Role::Variable) && !found.contains(term) {
                found.push(term.clone());
            }
        });
        found
    }

    /// Rejects any symbol with a role other than these.
    pub(crate) fn uses_only(&self, roles: &[Role]) -> Result<(), Fault> {
        let mut verdict = Ok(());
        self.walk(&mut |term| {
            if let Some(symbol) = term.symbol().filter(|symbol| !roles.contains(&symbol.role())) {
                verdict = Err(Fault::Misplaced(symbol.name().to_owned()));
            }
        });
        verdict
    }
}

impl Not for Formula {
    type Output = Self;
    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

macro_rules! connective {
    ($name:ident, $method:ident, $variant:ident) => {
        impl $name for Formula {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                let parts = [self, other].into_iter().flat_map(|side| match side {
                    Self::$variant(parts) => parts,
                    single => vec![single],
                });
                Self::$variant(parts.collect())
            }
        }
    };
}

connective!(BitAnd, bitand, And);
connective!(BitOr, bitor, Or);

/// A named formula that holds for all values of its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// How proofs refer to it.
    pub name: String,
    /// What it says, in words. No rule reads this.
    pub meaning: &'static str,
    /// What it says.
    pub body: Formula,
}

impl Clause {
    /// A clause.
    pub fn new(name: impl Into<String>, meaning: &'static str, body: Formula) -> Self {
        Self { name: name.into(), meaning, body }
    }
}

//! Polynomials in normal form: two terms are equal by the ring laws when their forms are.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::ops::{Add, Mul, Neg, Sub};

use trackproof_exact::Rational;

use crate::{Fault, Node, Term};

/// A product of unknowns: their numbers in a [`Ring`], sorted, with repeats.
pub type Monomial = Vec<usize>;

/// A sum of monomials, none with coefficient 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly(BTreeMap<Monomial, Rational>);

impl Poly {
    /// A number.
    pub fn constant(number: Rational) -> Self {
        Self::from_iter([(Vec::new(), number)])
    }

    /// The unknown with this number.
    pub fn unknown(index: usize) -> Self {
        Self::from_iter([(vec![index], Rational::ONE)])
    }

    /// Its monomials and their coefficients.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    /// Its value, if it has no unknown.
    pub fn as_constant(&self) -> Option<Rational> {
        self.0.keys().all(Vec::is_empty).then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    fn size(&self) -> u64 {
        self.terms().map(|(monomial, number)| monomial.len() as u64 / 8 + number.bits() / 64).sum()
    }
}

impl Extend<(Monomial, Rational)> for Poly {
    fn extend<I: IntoIterator<Item = (Monomial, Rational)>>(&mut self, terms: I) {
        for (mut monomial, number) in terms.into_iter().filter(|(_, number)| !number.is_zero()) {
            monomial.sort_unstable();
            match self.0.entry(monomial) {
                Entry::Vacant(free) => drop(free.insert(number)),
                Entry::Occupied(mut taken) => match taken.get() + number {
                    sum if sum.is_zero() => drop(taken.remove()),
                    sum => drop(taken.insert(sum)),
                },
            }
        }
    }
}

impl FromIterator<(Monomial, Rational)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = Self::default();
        sum.extend(terms);
        sum
    }
}

impl Add for Poly {
    type Output = Poly;
    fn add(mut self, other: Poly) -> Poly {
        self.extend(other.0);
        self
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Self(self.0.into_iter().map(|(monomial, number)| (monomial, -number)).collect())
    }
}

impl Sub for Poly {
    type Output = Poly;
    fn sub(self, other: Poly) -> Poly {
        self.add(other.neg())
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        let pairs = self.terms().flat_map(|left| other.terms().map(move |right| (left, right)));
        pairs.map(|((x, a), (y, b))| ([&x[..], &y[..]].concat(), a * b)).collect()
    }
}

/// Numbers the unknowns of one proof, and meters the work spent on it.
#[derive(Clone, Debug, Default)]
pub struct Ring {
    unknowns: Vec<Term>,
    numbers: HashMap<Term, usize>,
    spent: u64,
}

/// In products of machine words, roughly.
const MAX_WORK: u64 = 5_000_000;
const MAX_BITS: u64 = 40_000;

impl Ring {
    /// The application behind each unknown.
    pub fn unknowns(&self) -> &[Term] {
        &self.unknowns
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), Fault> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > MAX_WORK { Err(Fault::TooLarge) } else { Ok(()) }
    }

    pub(crate) fn number(&mut self, application: &Term) -> usize {
        *self.numbers.entry(application.clone()).or_insert_with(|| {
            self.unknowns.push(application.clone());
            self.unknowns.len() - 1
        })
    }

    fn bounded(&mut self, poly: Poly) -> Result<Poly, Fault> {
        self.spend(poly.size())?;
        if poly.terms().any(|(_, number)| number.bits() > MAX_BITS) { Err(Fault::TooLarge) } else { Ok(poly) }
    }

    pub(crate) fn add(&mut self, a: Poly, b: Poly) -> Result<Poly, Fault> {
        self.bounded(a + b)
    }

    pub(crate) fn multiply(&mut self, a: &Poly, b: &Poly) -> Result<Poly, Fault> {
        self.spend(a.size().saturating_mul(b.size()))?;
        self.bounded(a * b)
    }

    /// The normal form of a term.
    pub fn normal_form(&mut self, term: &Term) -> Result<Poly, Fault> {
        match term.node() {
            Node::Number(number) => Ok(Poly::constant(number.clone())),
            Node::Apply(..) => Ok(Poly::unknown(self.number(term))),
            Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) => {
                let (a, b) = (self.normal_form(a)?, self.normal_form(b)?);
                match term.node() {
                    Node::Add(..) => self.add(a, b),
                    Node::Sub(..) => self.add(a, -b),
                    _ => self.multiply(&a, &b),
                }
            }
            Node::Pow(base, exponent) => {
                let base = self.normal_form(base)?;
                (0..*exponent).try_fold(Poly::constant(Rational::ONE), |power, _| self.multiply(&power, &base))
            }
        }
    }

    /// A polynomial as proofs write it.
    pub fn write(&self, poly: &Poly) -> String {
        let products = poly.terms().map(|(monomial, number)| {
            let factors: String = monomial.iter().map(|&index| format!(" {}", self.unknowns[index])).collect();
            if factors.is_empty() { format!(" {number}") } else { format!(" (* {number}{factors})") }
        });
        poly.as_constant().map_or_else(|| format!("(+{})", products.collect::<String>()), |number| number.to_string())
    }
}

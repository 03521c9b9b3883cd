//! Lemmas of equality and real arithmetic: certain literals cannot all hold.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

use crate::text::{Signature, parse};
use crate::{Atom, Congruence, Fault, Ground, Literal, Poly, Ring, Sort};

const MAX_EQUATIONS: usize = 64;

/// A proof that its literals contradict one another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma {
    /// The literals. Those that are signs of polynomials become facts 0, 1, 2 and so on.
    pub literals: Vec<Literal>,
    /// A tree of steps, in prefix order. Empty if equality alone gives the contradiction.
    pub steps: Vec<Step>,
}

/// A step of an arithmetic refutation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// Two cases follow: this term is at least 0, then it is below 0. Each is the next fact.
    Split(String),
    /// These products add up to the zero polynomial, though none is negative and one is positive.
    Sum(Vec<Product>),
}

/// A number, times facts, times a square.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    /// The multiplier, above 0.
    pub times: Rational,
    /// The numbers of the facts.
    pub of: Vec<usize>,
    /// The term to be squared.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub square: Option<String>,
}

/// A polynomial known to be at least 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    /// The polynomial.
    pub poly: Poly,
    /// Whether it is known to be above 0.
    pub strict: bool,
}

impl Fact {
    /// The fact that `poly ≥ 0` if `sign`, else that `poly < 0`.
    pub fn of_sign(poly: Poly, sign: bool) -> Self {
        Self { poly: if sign { poly } else { -poly }, strict: !sign }
    }
}

impl Ground {
    /// What literals say about numbers once equals are replaced by equals, or `None` if their
    /// equations and inequations already contradict one another.
    pub fn facts(&mut self, literals: &[Literal]) -> Result<Option<Vec<Fact>>, Fault> {
        let (mut equal, mut unequal, mut signs) = (Vec::new(), Vec::new(), Vec::new());
        for &(number, sign) in literals {
            match self.atoms().get(number).cloned() {
                Some(Atom::Same(a, b)) if sign => equal.push((a, b)),
                Some(Atom::Same(a, b)) => unequal.push((a, b)),
                Some(Atom::Sign(poly)) => signs.push(Fact::of_sign(poly, sign)),
                None => return Err(Fault::Unknown(format!("atom {number}"))),
            }
        }
        let closure = Congruence::new(equal);
        if unequal.iter().any(|(a, b)| closure.representative(a) == closure.representative(b)) {
            return Ok(None);
        }
        let ring = &mut self.ring;
        let mut rename = |&unknown: &usize| ring.number(&closure.representative(&ring.unknowns()[unknown]));
        for fact in &mut signs {
            let terms = fact
                .poly
                .terms()
                .map(|(monomial, number)| (monomial.iter().map(&mut rename).collect(), number.clone()));
            fact.poly = terms.collect();
        }
        Ok(Some(signs))
    }
}

impl Lemma {
    pub(crate) fn check(&self, ground: &mut Ground, signature: &mut Signature) -> Result<(), Fault> {
        let equations =
            self.literals.iter().filter(|(atom, _)| matches!(ground.atoms().get(*atom), Some(Atom::Same(..))));
        if equations.count() > MAX_EQUATIONS || self.literals.len() > ground.atoms().len() {
            return Err(Fault::TooLarge);
        }
        ground.ring.spend(100 * self.literals.len() as u64)?;
        let Some(mut facts) = ground.facts(&self.literals)? else {
            return if self.steps.is_empty() { Ok(()) } else { Err(Fault::Surplus) };
        };
        // Each open case is the number of facts that it inherits, and the fact that it adds.
        let mut open = vec![(facts.len(), None)];
        for step in &self.steps {
            let (inherited, added) = open.pop().ok_or(Fault::Surplus)?;
            facts.truncate(inherited);
            facts.extend(added);
            match step {
                Step::Split(term) => {
                    let poly = ground.ring.normal_form(&parse(term, Sort::Real, signature)?)?;
                    open.extend([false, true].map(|sign| (facts.len(), Some(Fact::of_sign(poly.clone(), sign)))));
                }
                Step::Sum(products) => positive_sum_is_zero(products, &facts, &mut ground.ring, signature)?,
            }
        }
        if open.is_empty() { Ok(()) } else { Err(Fault::OpenCase) }
    }
}

/// A Positivstellensatz refutation.
fn positive_sum_is_zero(
    products: &[Product],
    facts: &[Fact],
    ring: &mut Ring,
    signature: &mut Signature,
) -> Result<(), Fault> {
    let (mut sum, mut positive) = (Poly::default(), false);
    for product in products {
        if !product.times.is_positive() {
            return Err(Fault::Multiplier(product.times.to_string()));
        }
        let (mut value, mut strict) = (Poly::constant(product.times.clone()), product.square.is_none());
        for &number in &product.of {
            let fact = facts.get(number).ok_or_else(|| Fault::Unknown(format!("fact {number}")))?;
            value = ring.multiply(&value, &fact.poly)?;
            strict &= fact.strict;
        }
        if let Some(root) = &product.square {
            let square = ring.normal_form(&parse(root, Sort::Real, signature)?.pow(2))?;
            value = ring.multiply(&value, &square)?;
        }
        sum = ring.add(sum, value)?;
        positive |= strict;
    }
    if sum != Poly::default() {
        return Err(Fault::Remainder(ring.write(&sum).chars().take(200).collect()));
    }
    if positive { Ok(()) } else { Err(Fault::NotStrict) }
}

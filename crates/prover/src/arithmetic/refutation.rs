//! Refutations under construction, and the facts derived on the way to one.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_kernel::{Fact, Poly, Product, Ring, Step};

use crate::budget::Budget;

/// The work of one term of a product, to which a long coefficient adds.
const TERM_COST: usize = 4;
const BITS_PER_UNIT: usize = 4;

/// The kernel's [`Product`], with the square still a polynomial.
#[derive(Clone)]
pub(crate) struct Summand {
    pub times: Rational,
    pub of: Vec<usize>,
    pub square: Option<Poly>,
}

impl Summand {
    pub(crate) fn new(times: Rational, of: impl Into<Vec<usize>>) -> Self {
        Self { times, of: of.into(), square: None }
    }
}

pub(crate) enum Refutation {
    Sum(Vec<Summand>),
    /// The case `poly ≥ 0`, then the case `poly < 0`.
    Split(Poly, Box<[Refutation; 2]>),
}

impl Refutation {
    fn visit(&self, each: &mut impl FnMut(&Refutation)) {
        each(self);
        if let Self::Split(_, cases) = self {
            cases.iter().for_each(|case| case.visit(each));
        }
    }

    /// Which of the first `count` facts it uses.
    pub(crate) fn facts_used(&self, count: usize) -> Vec<usize> {
        let mut used = BTreeSet::new();
        self.visit(&mut |step| {
            if let Self::Sum(summands) = step {
                used.extend(summands.iter().flat_map(|summand| &summand.of).filter(|&&fact| fact < count));
            }
        });
        used.into_iter().collect()
    }

    pub(crate) fn steps(&self, ring: &Ring) -> Vec<Step> {
        let product = |Summand { times, of, square }: &Summand| Product {
            times: times.clone(),
            of: of.clone(),
            square: square.as_ref().map(|root| ring.write(root)),
        };
        let mut steps = Vec::new();
        self.visit(&mut |step| {
            steps.push(match step {
                Self::Sum(summands) => Step::Sum(summands.iter().map(product).collect()),
                Self::Split(poly, _) => Step::Split(ring.write(poly)),
            });
        });
        steps
    }
}

/// The facts of one case.
#[derive(Clone)]
pub(super) struct Context {
    pub facts: Vec<Fact>,
    /// Those that the search still works on.
    pub active: Vec<usize>,
    pub budget: Budget,
    /// The facts derived since this case began, each with the sum that it equals.
    derived: Vec<(usize, Vec<Summand>)>,
}

impl Context {
    pub(super) fn new(facts: Vec<Fact>, budget: &Budget) -> Self {
        Self { active: (0..facts.len()).collect(), facts, budget: budget.clone(), derived: Vec::new() }
    }

    pub(super) fn active_facts(&self) -> impl Iterator<Item = (usize, &Fact)> {
        self.active.iter().map(|&index| (index, &self.facts[index]))
    }

    pub(super) fn value(&self, summand: &Summand) -> Fact {
        let square = summand.square.iter().flat_map(|root| [root, root]);
        let factors = summand.of.iter().map(|&index| &self.facts[index].poly).chain(square);
        let poly = factors.fold(Poly::constant(summand.times.clone()), |product, factor| &product * factor);
        self.budget.spend(poly.terms().map(|(_, number)| TERM_COST + number.bits() as usize / BITS_PER_UNIT).sum());
        Fact { poly, strict: summand.square.is_none() && summand.of.iter().all(|&index| self.facts[index].strict) }
    }

    /// Adds the fact that a sum is not negative, and returns its number. It is not made active.
    pub(super) fn derive(&mut self, sum: Vec<Summand>) -> usize {
        let values: Vec<Fact> = sum.iter().map(|summand| self.value(summand)).collect();
        let strict = values.iter().any(|value| value.strict);
        self.derived.push((self.facts.len(), sum));
        self.facts
            .push(Fact { poly: values.into_iter().fold(Poly::default(), |total, value| total + value.poly), strict });
        self.facts.len() - 1
    }

    /// Splits on `poly ≥ 0`. Each case is given the number of its new fact, and its sign.
    pub(super) fn split(
        &self,
        poly: &Poly,
        mut case: impl FnMut(Context, usize, bool) -> Option<Refutation>,
    ) -> Option<Refutation> {
        let mut branch = |sign| {
            let facts = [self.facts.clone(), vec![Fact::of_sign(poly.clone(), sign)]].concat();
            let context = Self { facts, active: self.active.clone(), budget: self.budget.clone(), derived: Vec::new() };
            case(context, self.facts.len(), sign).filter(|_| !self.budget.is_spent())
        };
        Some(Refutation::Split(poly.clone(), Box::new([branch(true)?, branch(false)?])))
    }

    /// Splits three ways on the sign of `poly`.
    pub(super) fn trichotomy(
        &self,
        poly: &Poly,
        mut case: impl FnMut(Context, Sign) -> Option<Refutation>,
    ) -> Option<Refutation> {
        self.split(poly, |context, at_least, sign| {
            if !sign {
                return case(context, Sign::Negative(at_least));
            }
            context.split(&-poly.clone(), |context, other, sign| {
                case(context, if sign { Sign::Zero(at_least, other) } else { Sign::Positive(other) })
            })
        })
    }

    /// A fresh case with the same facts, for a search that will conclude by itself.
    pub(super) fn continued(&self) -> Self {
        Self { derived: Vec::new(), ..self.clone() }
    }

    /// Puts the derivations of this case in front of its refutation. Each is a split whose other
    /// side closes at once.
    pub(super) fn conclude(self, refutation: Refutation) -> Refutation {
        self.derived.into_iter().rev().fold(refutation, |rest, (index, mut sum)| {
            sum.push(Summand::new(Rational::ONE, [index]));
            let Fact { poly, strict } = self.facts[index].clone();
            if strict {
                Refutation::Split(-poly, Box::new([Refutation::Sum(sum), rest]))
            } else {
                Refutation::Split(poly, Box::new([rest, Refutation::Sum(sum)]))
            }
        })
    }
}

/// The sign of a polynomial `p`, with the facts that say so.
#[derive(Clone, Copy)]
pub(super) enum Sign {
    /// `p > 0`
    Positive(usize),
    /// `-p > 0`
    Negative(usize),
    /// `p ≥ 0` and `-p ≥ 0`
    Zero(usize, usize),
}

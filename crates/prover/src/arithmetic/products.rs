//! Multipliers that make products of facts cancel. Finding them is a linear program.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Fact, Monomial, Poly};

use super::refutation::{Context, Refutation, Summand};
use super::{degree, unknowns};
use crate::smt::{apply, declare_reals, number, unknown};
use crate::solver::{Answer, Logic, Solver};

const MAX_PRODUCTS: usize = 8_000;
/// How far above the degree of the facts the products may go.
const EXTRA_DEGREE: usize = 2;

/// The contradictions that need no solver: one false constant, or two opposed bounds.
pub(super) fn evident(context: &Context) -> Option<Refutation> {
    let close = |mut sum: Vec<Summand>, strict: bool, total: Poly| {
        let total = total.as_constant().filter(|total| total.is_negative() || (strict && total.is_zero()))?;
        sum.extend(total.is_negative().then(|| Summand::new(-total, [])));
        Some(Refutation::Sum(sum))
    };
    let single = |(index, fact): (usize, &Fact)| {
        close(vec![Summand::new(Rational::ONE, [index])], fact.strict, fact.poly.clone())
    };
    let pair = |(i, a): (usize, &Fact), (j, b): (usize, &Fact)| {
        let ((x, p), (y, q)) = (a.poly.terms().last()?, b.poly.terms().last()?);
        let times = (x == y && p.is_positive() != q.is_positive()).then(|| -(p / q))?;
        let total = a.poly.clone() + &b.poly * &Poly::constant(times.clone());
        close(vec![Summand::new(Rational::ONE, [i]), Summand::new(times, [j])], a.strict || b.strict, total)
    };
    let facts = || context.active_facts();
    facts().find_map(single).or_else(|| facts().find_map(|a| facts().find_map(|b| pair(a, b))))
}

/// Drops each product with a monomial that no other could cancel, until none is left.
fn prune(products: &mut Vec<(Summand, Fact)>) {
    loop {
        let mut signs = BTreeMap::<Monomial, [bool; 2]>::new();
        for (powers, coefficient) in products.iter().flat_map(|(_, value)| value.poly.terms()) {
            signs.entry(powers.clone()).or_default()[usize::from(coefficient.is_positive())] = true;
        }
        let before = products.len();
        products.retain(|(_, value)| value.poly.terms().all(|(powers, _)| signs[powers] == [true, true]));
        if products.len() == before {
            return;
        }
    }
}

/// Paid in advance, as z3's count misses most of it. Pivots grow in number, size and length of
/// their numbers with the rank; the formula is fitted to timings.
fn pivoting_cost(products: usize, monomials: usize) -> usize {
    products.saturating_mul(monomials.min(products).saturating_pow(4)) / 32
}

fn multipliers(context: &Context, summands: Vec<Summand>) -> Option<Refutation> {
    let mut products: Vec<(Summand, Fact)> =
        summands.into_iter().map(|summand| (summand.clone(), context.value(&summand))).collect();
    prune(&mut products);
    let strict: Vec<String> = (0..products.len()).filter(|&index| products[index].1.strict).map(unknown).collect();
    if strict.is_empty() {
        return None;
    }
    let mut columns = BTreeMap::<&Monomial, Vec<String>>::new();
    for (index, (_, value)) in products.iter().enumerate() {
        for (powers, coefficient) in value.poly.terms() {
            columns.entry(powers).or_default().push(format!("(* {} {})", number(coefficient), unknown(index)));
        }
    }
    context.budget.spend(pivoting_cost(products.len(), columns.len()));
    if context.budget.is_spent() {
        return None;
    }
    let names = || (0..products.len()).map(unknown);
    let mut script = declare_reals(names());
    script.extend(names().map(|name| format!("(assert (>= {name} 0))")));
    script.extend(columns.into_values().map(|column| format!("(assert (= {} 0))", apply("+", "0", column))));
    script += &format!("(assert (>= {} 1))", apply("+", "0", strict));
    let solver = Solver::new(Logic::Linear, &script);
    let values = (solver.check(&[], &context.budget) == Answer::Sat).then(|| solver.values(names()))??;
    let used = products.into_iter().zip(values).filter(|(_, times)| times.is_positive());
    Some(Refutation::Sum(used.map(|((summand, _), times)| Summand { times, ..summand }).collect()))
}

pub(super) fn linear(context: &Context) -> Option<Refutation> {
    let singles = context.active.iter().map(|&index| Summand::new(Rational::ONE, [index]));
    evident(context).or_else(|| multipliers(context, singles.chain([Summand::new(Rational::ONE, [])]).collect()))
}

/// Every product of active facts, with at most one unknown squared, up to a degree.
fn products_up_to(context: &Context, most: usize) -> Option<Vec<Summand>> {
    let squares = unknowns(context.active_facts().map(|(_, fact)| &fact.poly)).into_iter().map(Poly::unknown);
    let one = Summand::new(Rational::ONE, []);
    let mut products: Vec<(Summand, usize)> =
        squares.map(|root| (Summand { square: Some(root), ..one.clone() }, 2)).collect();
    products.push((one, 0));
    for (index, fact) in context.active_facts().filter(|(_, fact)| degree(&fact.poly) > 0) {
        let mut next = 0;
        while let Some((summand, so_far)) = products.get(next).cloned() {
            if so_far + degree(&fact.poly) <= most {
                products
                    .push((Summand { of: [summand.of, vec![index]].concat(), ..summand }, so_far + degree(&fact.poly)));
            }
            next += 1;
            if products.len() > MAX_PRODUCTS {
                return None;
            }
        }
    }
    Some(products.into_iter().map(|(summand, _)| summand).collect())
}

pub(super) fn nonlinear(context: &Context) -> Option<Refutation> {
    let least = context.active_facts().map(|(_, fact)| degree(&fact.poly)).max()?;
    let mut candidates = (least..=least + EXTRA_DEGREE).map_while(|most| products_up_to(context, most));
    candidates.find_map(|summands| multipliers(context, summands))
}

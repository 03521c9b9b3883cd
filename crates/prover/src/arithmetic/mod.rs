//! Certificates that polynomial inequalities have no real solution.

mod dense;
mod eliminate;
mod products;
mod refutation;
mod univariate;

use std::collections::BTreeSet;

use trackproof_kernel::{Fact, Poly};

use crate::budget::Budget;
use crate::solver::{Answer, Logic, Solver};
use crate::{Failure, smt};
use refutation::Context;
pub(crate) use refutation::Refutation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Only sums of the facts themselves.
    Linear,
    Full,
}

fn unknowns<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> BTreeSet<usize> {
    polys.into_iter().flat_map(Poly::terms).flat_map(|(powers, _)| powers.iter().copied()).collect()
}

fn degree(poly: &Poly) -> usize {
    poly.terms().map(|(powers, _)| powers.len()).max().unwrap_or(0)
}

pub(crate) fn refute(facts: &[Fact], effort: Effort, budget: &Budget) -> Result<Refutation, Failure> {
    let context = Context::new(facts.to_vec(), budget);
    match effort {
        Effort::Linear => products::linear(&context),
        Effort::Full => eliminate::refute(context),
    }
    .ok_or(Failure::NoCertificate)
}

/// Facts that z3 believes to be contradictory, from which none can be dropped.
pub(crate) fn nonlinear_core(facts: &[Fact], budget: &Budget) -> Result<Vec<usize>, Failure> {
    let check = |chosen: &[usize]| {
        let declarations =
            smt::declare_reals(unknowns(chosen.iter().map(|&index| &facts[index].poly)).into_iter().map(smt::unknown));
        let assertions: String = chosen.iter().map(|&index| format!("(assert {})", smt::fact(&facts[index]))).collect();
        Solver::new(Logic::Nonlinear, &(declarations + &assertions)).check(&[], budget)
    };
    let mut needed: Vec<usize> = (0..facts.len()).collect();
    if facts.iter().all(|fact| degree(&fact.poly) < 2) {
        return Err(Failure::Falsified);
    }
    match check(&needed) {
        Answer::Unsat => {}
        Answer::Sat => return Err(Failure::Falsified),
        Answer::Unknown => return Err(Failure::NoCertificate),
    }
    // With few unknowns the search needs their bounds, even where the contradiction does not.
    let keeps_bounds = unknowns(facts.iter().map(|fact| &fact.poly)).len() <= eliminate::FEW_UNKNOWNS;
    let is_bound = |poly: &Poly| degree(poly) == 1 && unknowns([poly]).len() == 1;
    for index in (0..facts.len()).rev().filter(|&index| !(keeps_bounds && is_bound(&facts[index].poly))) {
        let fewer: Vec<usize> = needed.iter().copied().filter(|&other| other != index).collect();
        if check(&fewer) == Answer::Unsat {
            needed = fewer;
        }
    }
    // A whole equation can be substituted, which is far easier than using half of it.
    let is_half = |index: usize| needed.iter().any(|&other| facts[other].poly == -facts[index].poly.clone());
    Ok((0..facts.len()).filter(|&index| needed.contains(&index) || is_half(index)).collect())
}

//! Case splits and lemmas for a quantifier-free contradiction: find a case that propagation
//! leaves open, rule it out with a lemma, and repeat.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_kernel::{Atom, Congruence, Ground, Lemma, Literal, Prop, Term};

use crate::Failure;
use crate::arithmetic::{self, Effort};
use crate::budget::Budget;

type Tree = Vec<Option<usize>>;

/// Every check walks the tree, so one of more cases is worth a second search in another order.
const LARGE_TREE: usize = 1_000;

fn open_literals(prop: &Prop, known: &[Option<bool>], found: &mut Vec<Literal>) {
    match prop {
        _ if prop.value(known).is_some() => {}
        Prop::Is(literal) => found.push(*literal),
        Prop::All(parts) | Prop::Any(parts) => parts.iter().for_each(|part| open_literals(part, known, found)),
    }
}

/// Whether a tree closes every case from here; the same test as the kernel's.
fn closes(tree: &[Option<usize>], props: &[Prop], known: &[Option<bool>]) -> bool {
    let mut open = vec![known.to_vec()];
    tree.iter().all(|case| {
        let Some(mut known) = open.pop() else { return false };
        let contradiction = Prop::contradict(props, &mut known);
        let Some(atom) = *case else { return contradiction };
        let is_open = known[atom].is_none();
        for value in [false, true] {
            known[atom] = Some(value);
            open.push(known.clone());
        }
        is_open
    })
}

/// Picks the literal to split on, from the open ones of each proposition.
type Choose = fn(Vec<Vec<Literal>>) -> Option<Literal>;

fn first_of_shortest(open: Vec<Vec<Literal>>) -> Option<Literal> {
    open.into_iter().filter(|found| !found.is_empty()).min_by_key(Vec::len).map(|found| found[0])
}

fn most_frequent(open: Vec<Vec<Literal>>) -> Option<Literal> {
    let mut counts = BTreeMap::<usize, usize>::new();
    open.iter().flatten().for_each(|(atom, _)| *counts.entry(*atom).or_default() += 1);
    open.into_iter().flatten().rev().max_by_key(|(atom, _)| counts[atom])
}

/// A tree that closes every case, or the literals of a case that makes all of `props` true.
/// Past the budget it gives a case with no literals, which no lemma rules out.
fn split(props: &[Prop], mut known: Vec<Option<bool>>, choose: Choose, budget: &Budget) -> Result<Tree, Vec<Literal>> {
    budget.spend(props.len() + known.len());
    if Prop::contradict(props, &mut known) {
        return Ok(vec![None]);
    }
    if budget.is_spent() {
        return Err(Vec::new());
    }
    let choices = props.iter().map(|prop| {
        let mut found = Vec::new();
        open_literals(prop, &known, &mut found);
        found
    });
    let Some((atom, sign)) = choose(choices.collect()) else {
        return Err(known.iter().enumerate().filter_map(|(atom, value)| Some((atom, (*value)?))).collect());
    };
    let mut branches = Vec::new();
    for value in [sign, !sign] {
        let mut case = known.clone();
        case[atom] = Some(value);
        let tree = split(props, case, choose, budget)?;
        if closes(&tree, props, &known) {
            return Ok(tree);
        }
        branches.insert(if value { 0 } else { branches.len() }, tree);
    }
    Ok([vec![Some(atom)], branches.concat()].concat())
}

/// Drops, one at a time, each item without which `suffices` still holds.
pub(crate) fn shrink<T: Clone>(items: &mut Vec<T>, mut suffices: impl FnMut(&[T]) -> bool) {
    for index in (0..items.len()).rev() {
        let item = items.remove(index);
        if !suffices(items) {
            items.insert(index, item);
        }
    }
}

/// How many different unknowns the sign literals have, given the equations.
fn distinct_unknowns(ground: &Ground, signs: &[Literal], equations: &[Literal]) -> usize {
    let sides = equations.iter().filter_map(|&(atom, _)| match &ground.atoms()[atom] {
        Atom::Same(a, b) => Some((a.clone(), b.clone())),
        Atom::Sign(_) => None,
    });
    let closure = Congruence::new(sides.collect());
    let mut unknowns = BTreeSet::<Term>::new();
    for &(atom, _) in signs {
        if let Atom::Sign(poly) = &ground.atoms()[atom] {
            let powers = poly.terms().flat_map(|(powers, _)| powers);
            unknowns.extend(powers.map(|&index| closure.representative(&ground.ring.unknowns()[index])));
        }
    }
    unknowns.len()
}

/// A short lemma that rules out a case.
fn lemma(ground: &Ground, case: Vec<Literal>, budget: &Budget) -> Result<Lemma, Failure> {
    let mut ground = ground.clone();
    let (signs, mut equations): (Vec<_>, Vec<_>) =
        case.iter().partition(|(atom, _)| matches!(ground.atoms()[*atom], Atom::Sign(_)));
    let Some(facts) = ground.facts(&case)? else {
        shrink(&mut equations, |fewer| ground.facts(fewer) == Ok(None));
        return Ok(Lemma { literals: equations, steps: Vec::new() });
    };
    let (needed, effort) = match arithmetic::refute(&facts, Effort::Linear, budget) {
        Ok(refutation) => (refutation.facts_used(facts.len()), Effort::Linear),
        Err(_) => (arithmetic::nonlinear_core(&facts, budget)?, Effort::Full),
    };
    let signs: Vec<Literal> = needed.into_iter().map(|index| signs[index]).collect();
    equations.retain(|&(_, sign)| sign);
    let fewest = distinct_unknowns(&ground, &signs, &equations);
    shrink(&mut equations, |fewer| distinct_unknowns(&ground, &signs, fewer) == fewest);
    let literals = [signs, equations].concat();
    let facts = ground.facts(&literals)?.unwrap_or_default();
    Ok(Lemma { literals, steps: arithmetic::refute(&facts, effort, budget)?.steps(&ground.ring) })
}

/// [`split`] from the top, with these lemmas.
fn tree_by(
    choose: Choose,
    ground: &Ground,
    props: &[Prop],
    lemmas: &[Lemma],
    budget: &Budget,
) -> Result<Tree, Vec<Literal>> {
    let learnt = lemmas.iter().map(|lemma| Prop::not_all(&lemma.literals));
    split(&props.iter().cloned().chain(learnt).collect::<Vec<_>>(), vec![None; ground.atoms().len()], choose, budget)
}

pub(crate) fn tree(ground: &Ground, props: &[Prop], lemmas: &[Lemma], budget: &Budget) -> Result<Tree, Vec<Literal>> {
    tree_by(first_of_shortest, ground, props, lemmas, budget)
}

/// Lemmas and a case tree which show that `props` cannot all hold.
pub(crate) fn refute(ground: &Ground, props: &[Prop], budget: &Budget) -> Result<(Vec<Lemma>, Tree), Failure> {
    let solve = |lemmas: &[Lemma]| tree(ground, props, lemmas, budget);
    let mut lemmas = Vec::new();
    while let Err(case) = solve(&lemmas) {
        if budget.is_spent() {
            return Err(Failure::OutOfTime);
        }
        lemmas.push(lemma(ground, case, budget)?);
    }
    shrink(&mut lemmas, |fewer| solve(fewer).is_ok());
    let tree = solve(&lemmas).map_err(|_| Failure::OutOfTime)?;
    let other =
        (tree.len() > LARGE_TREE).then(|| tree_by(most_frequent, ground, props, &lemmas, budget).ok()).flatten();
    Ok((lemmas, other.filter(|other| other.len() < tree.len()).unwrap_or(tree)))
}

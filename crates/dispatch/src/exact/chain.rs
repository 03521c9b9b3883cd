//! Solves a Markov chain by eliminating states. Nothing is subtracted, so floats lose no digits.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::TooLarge;
use super::components::Components;
use super::number::{Budget, Number};

/// A state's value is `constant` plus the weighted values of its successors, over the sum of the weights.
pub(crate) struct Equation<N> {
    pub constant: N,
    pub weights: Vec<(u32, N)>,
}

impl<N: Number> Equation<N> {
    fn new() -> Self {
        Self { constant: N::zero(), weights: Vec::new() }
    }
}

/// The same within one component, with the successors outside it summed up.
struct Row<N> {
    constant: N,
    leaving: N,
    weights: BTreeMap<usize, N>,
}

impl<N: Number> Row<N> {
    fn add(&mut self, member: usize, weight: N) {
        self.weights.entry(member).and_modify(|sum| *sum = sum.plus(&weight)).or_insert(weight);
    }

    fn total(&self) -> N {
        self.weights.values().fold(self.leaving.clone(), |sum, weight| sum.plus(weight))
    }
}

/// Fills in `values`, but for the states whose equation has no weights. A loop with no way out gets 0.
pub(crate) fn solve<N: Number>(
    components: &Components,
    equation: impl Fn(u32, &mut Equation<N>),
    values: &mut [N],
    budget: &mut Budget,
) -> Result<(), TooLarge> {
    let mut one = Equation::new();
    for component in components.iter() {
        let [state] = *component else {
            eliminate(component, &equation, values, budget)?;
            continue;
        };
        equation(state, &mut one);
        if !one.weights.is_empty() {
            let onward = one.weights.iter().filter(|(next, _)| *next != state);
            let weighed = onward.map(|(next, weight)| (weight, &values[*next as usize]));
            values[state as usize] = mean(one.constant.clone(), weighed, budget)?;
        }
    }
    Ok(())
}

#[inline]
pub(crate) fn mean<'a, N: Number + 'a>(
    constant: N,
    weighed: impl Iterator<Item = (&'a N, &'a N)>,
    budget: &mut Budget,
) -> Result<N, TooLarge> {
    let (mut sum, mut total) = (constant, N::zero());
    for (weight, value) in weighed {
        budget.spend(value.work())?;
        (sum, total) = (sum.plus(&weight.times(value)), total.plus(weight));
    }
    Ok(sum.over(&total))
}

fn eliminate<N: Number>(
    component: &[u32],
    equation: &impl Fn(u32, &mut Equation<N>),
    values: &mut [N],
    budget: &mut Budget,
) -> Result<(), TooLarge> {
    let members: HashMap<u32, usize> = component.iter().copied().zip(0..).collect();
    let (mut rows, mut users) = (Vec::new(), vec![BTreeSet::new(); component.len()]);
    for state in component {
        let mut one = Equation::new();
        equation(*state, &mut one);
        let Equation { constant, weights } = one;
        let mut row = Row { constant, leaving: N::zero(), weights: BTreeMap::new() };
        for (next, weight) in weights {
            if let Some(&member) = members.get(&next) {
                users[member].insert(rows.len());
                row.add(member, weight);
            } else {
                row.constant = row.constant.plus(&weight.times(&values[next as usize]));
                row.leaving = row.leaving.plus(&weight);
            }
        }
        rows.push(row);
    }
    for member in 0..rows.len() {
        let (earlier, later) = rows.split_at_mut(member + 1);
        let row = &mut earlier[member];
        row.weights.remove(&member);
        let total = row.total();
        for user in std::mem::take(&mut users[member]).into_iter().filter(|user| *user > member) {
            let other = &mut later[user - member - 1];
            let share = other.weights.remove(&member).map_or(N::zero(), |weight| weight.over(&total));
            budget.spend((1 + share.work() + row.constant.work()) * (2 + row.weights.len() as u64))?;
            other.constant = other.constant.plus(&share.times(&row.constant));
            other.leaving = other.leaving.plus(&share.times(&row.leaving));
            for (next, weight) in &row.weights {
                other.add(*next, share.times(weight));
                users[*next].insert(user);
            }
        }
    }
    for (state, row) in component.iter().zip(&rows).rev() {
        let zero = N::zero();
        let inside = row.weights.iter().map(|(next, weight)| (weight, &values[component[*next] as usize]));
        values[*state as usize] = mean(row.constant.clone(), inside.chain([(&row.leaving, &zero)]), budget)?;
    }
    Ok(())
}

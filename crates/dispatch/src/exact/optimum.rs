//! The least expected cost within the winning region: backward induction, and policy iteration where there are loops.

use super::TooLarge;
use super::chain::{self, Equation};
use super::components::Components;
use super::graph::{GOAL, Graph, Step};
use super::number::{Budget, Number, Rates};
use super::regions::Winning;

pub(crate) struct Solution<'a, N> {
    graph: &'a Graph,
    winning: &'a Winning,
    rates: Rates<N>,
    budget: Budget,
    /// The id of a best step for each winning state but the goal.
    pub policy: Vec<u32>,
    pub values: Vec<N>,
}

impl<'a, N: Number> Solution<'a, N> {
    pub(crate) fn find(graph: &'a Graph, winning: &'a Winning, rates: Rates<N>) -> Result<Self, TooLarge> {
        let (policy, values) = (winning.policy.clone(), vec![N::zero(); graph.len()]);
        let mut solution = Self { graph, winning, rates, budget: Budget::of::<N>(), policy, values };
        if !graph.components.has_loops() {
            solution.improve()?;
            return Ok(solution);
        }
        // Every second costs, so a policy that is better than a winning one wins too.
        loop {
            solution.evaluate()?;
            if !solution.improve()? {
                return Ok(solution);
            }
        }
    }

    #[inline]
    pub(crate) fn value_of(&mut self, state: u32, step: Step) -> Result<N, TooLarge> {
        if !step.is_wait {
            return Ok(self.values[step.next[0] as usize].clone());
        }
        let (row, after) = (self.graph.row(state), step.next.iter().map(|next| &self.values[*next as usize]));
        chain::mean(self.rates.cost(row), self.rates.of(row).zip(after), &mut self.budget)
    }

    /// Takes a better step wherever there is one, successors first. Tells whether there was any.
    fn improve(&mut self) -> Result<bool, TooLarge> {
        let (graph, winning, mut has_changed) = (self.graph, self.winning, false);
        for &state in graph.components.states().iter().filter(|state| **state != GOAL && winning.has(**state)) {
            let old = self.policy[state as usize];
            let mut best = self.value_of(state, graph.step(state, old))?;
            for step in winning.steps(graph, state).filter(|step| step.id != old) {
                let value = self.value_of(state, step)?;
                if value.beats(&best) {
                    (best, self.policy[state as usize], has_changed) = (value, step.id, true);
                }
            }
            self.values[state as usize] = best;
        }
        Ok(has_changed)
    }

    fn evaluate(&mut self) -> Result<(), TooLarge> {
        let Self { graph, winning, rates, budget, policy, values } = self;
        // Each round counts, so that rounding cannot keep two policies taking turns for ever.
        budget.spend(1_000)?;
        let step =
            |state: u32| (state != GOAL && winning.has(state)).then(|| graph.step(state, policy[state as usize]));
        let components = Components::of(graph.len(), |state| step(state).map_or(&[], |step| step.next));
        chain::solve(
            &components,
            |state, out| equation(graph, rates, state, step(state).into_iter(), out),
            values,
            budget,
        )
    }
}

/// For a state in which each of these steps is as likely.
pub(crate) fn equation<'a, N: Number>(
    graph: &Graph,
    rates: &Rates<N>,
    state: u32,
    steps: impl Iterator<Item = Step<'a>>,
    equation: &mut Equation<N>,
) {
    let (row, mut weight) = (graph.row(state), rates.one.clone());
    equation.constant = N::zero();
    equation.weights.clear();
    // Waiting comes first, and a release then weighs as much as all its arrivals.
    for step in steps {
        if !step.is_wait {
            equation.weights.push((step.next[0], weight.clone()));
            continue;
        }
        (equation.constant, weight) = (rates.cost(row), N::zero());
        for (next, rate) in step.next.iter().zip(rates.of(row)) {
            weight = weight.plus(rate);
            equation.weights.push((*next, rate.clone()));
        }
    }
}

//! The strategies that a solved game gives: the most permissive, and the best.

use std::cell::RefCell;

use trackproof_exact::Rational;

use super::graph::{GOAL, Graph, Keep, START, Step};
use super::number::{MOST_EXACT_STATES, ROUNDING, Rates};
use super::optimum::Solution;
use super::regions::Winning;
use super::{Game, TooLarge};
use crate::policy::Inner;
use crate::position::{Choice, Position};
use crate::rules::Rules;
use crate::{Policy, Progress};

/// A strategy of the least expected cost.
#[non_exhaustive]
pub struct Optimum {
    /// The strategy.
    pub policy: Policy<'static>,
    /// Whether fractions confirmed it. If not, they grew too long, and it is the best but for rounding.
    pub is_in_fractions: bool,
}

impl<'a> Game<'a> {
    /// The most permissive winning strategy, if there is one: it allows every choice that keeps the game won.
    pub fn permissive(&self) -> Option<Policy<'_>> {
        self.winning.has(START).then_some(Policy(Inner::Permissive(self)))
    }

    pub(crate) fn permissive_rules(&self) -> Rules {
        let steps = |state| self.winning.steps(&self.graph, state);
        rules(&self.graph, &reached(&self.graph, steps), steps)
    }

    /// The winning strategy of the least expected cost, if any wins.
    pub fn optimum(&self, progress: Progress) -> Option<Result<Optimum, TooLarge>> {
        self.winning.has(START).then(|| {
            progress("finding the least expected time");
            let shares = self.station.shares();
            let rough = Solution::<f64>::find(&self.graph, &self.winning, Rates::new(self.station, shares.as_deref()))?;
            let best = |state: u32| [self.graph.step(state, rough.policy[state as usize])].into_iter();
            let states = reached(&self.graph, best);
            let in_floats = rules(&self.graph, &states, best);
            progress("confirming it in fractions");
            let contenders = (states.len() <= MOST_EXACT_STATES).then(|| self.contenders(&RefCell::new(rough)).ok());
            let in_fractions = contenders.flatten().and_then(|graph| {
                let (winning, rates) = (Winning::of(&graph), Rates::new(self.station, shares.as_deref()));
                let exact = Solution::<Rational>::find(&graph, &winning, rates).ok()?;
                let best = |state: u32| [graph.step(state, exact.policy[state as usize])].into_iter();
                Some(rules(&graph, &reached(&graph, best), best))
            });
            let is_in_fractions = in_fractions.is_some();
            Ok(Optimum { policy: Policy(Inner::Rules(in_fractions.unwrap_or(in_floats))), is_in_fractions })
        })
    }

    /// The part of the game in which every choice is the best, or too near it for floats to tell.
    fn contenders(&self, rough: &RefCell<Solution<f64>>) -> Result<Graph, TooLarge> {
        // Each step of a run may hide an error of `ROUNDING`, and on a loop only time limits the steps.
        let trains = &self.station.trains;
        let fastest = trains.iter().map(|train| train.mean_s.iter().fold(0.0, |most, mean| mean.recip().max(most)));
        let least_cost =
            self.station.shares().and_then(|shares| shares.into_iter().min()).map_or(1.0, |it| it.to_f64());
        let longest = rough.borrow().values.iter().copied().fold(0.0, f64::max) / least_cost;
        let on_loops = if self.graph.components.has_loops() { longest * fastest.sum::<f64>() } else { 0.0 };
        let margin = 1.0 + 10.0 * ROUNDING * (on_loops + (4 * self.station.sections() * trains.len()) as f64) + 1e-9;
        let decide = |state: &[Position], choices: &mut Vec<Choice>| {
            let (Some(state), mut rough) = (self.placings.state(state), rough.borrow_mut()) else { return };
            let most = rough.values[state as usize] * margin;
            let near = self.winning.steps(&self.graph, state).filter(|step| {
                rough.value_of(state, *step).is_ok_and(|value| value <= most) || step.id == rough.policy[state as usize]
            });
            choices.extend(near.map(|step| self.graph.choice(state, step)));
        };
        Graph::explore(self.station, decide, Keep::All, self.memory.min(500 * MOST_EXACT_STATES as u64))
    }
}

/// The states that these steps lead to, but for the goal, in rising order.
fn reached<'a, I: Iterator<Item = Step<'a>>>(graph: &Graph, steps: impl Fn(u32) -> I) -> Vec<u32> {
    let (mut seen, mut open) = (vec![false; graph.len()], vec![START]);
    (seen[GOAL as usize], seen[START as usize]) = (true, true);
    while let Some(state) = open.pop() {
        let next = steps(state).flat_map(|step| step.next);
        open.extend(next.filter(|next| !std::mem::replace(&mut seen[**next as usize], true)));
    }
    (START..graph.len() as u32).filter(|state| seen[*state as usize]).collect()
}

fn rules<'a, I: Iterator<Item = Step<'a>>>(graph: &Graph, states: &[u32], steps: impl Fn(u32) -> I) -> Rules {
    Rules::of(graph, states.iter().copied(), |state, out| {
        out.extend(steps(state).map(|step| graph.choice(state, step)))
    })
}

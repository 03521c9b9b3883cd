//! The whole game, solved over every state.

pub(crate) mod chain;
mod components;
mod defeat;
pub(crate) mod graph;
pub(crate) mod number;
pub(crate) mod optimum;
mod regions;

use std::cell::RefCell;
use std::fmt;

use serde::Serialize;
use trackproof_exact::Rational;

use crate::policy::{Inner, Rules};
use crate::position::{Choice, Position};
use crate::{Policy, Progress, Station};
pub use defeat::{Defeat, Ending};
use graph::{Graph, START};
use number::{ROUNDING, Rates};
use optimum::Solution;
use regions::{SAFE, Winning, steps_to_crash};

/// Why something could not be found over every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TooLarge {
    /// The states do not fit.
    Memory {
        /// How many had been met by then.
        states: usize,
    },
    /// The equations of its loops, or its fractions, are too large.
    Work,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Memory { states } => write!(out, "the limit on memory was reached after {states} states"),
            Self::Work => write!(out, "the equations of its loops are too large to solve"),
        }
    }
}

impl std::error::Error for TooLarge {}

/// How many states a game has, with all crashes as none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Size {
    /// Those that some choices lead to.
    pub states: usize,
    /// Those of them in which no crash can be forced.
    pub safe_states: usize,
    /// Those of them from which every train can still arrive.
    pub winning_states: usize,
}

/// A strategy of the least expected cost.
#[non_exhaustive]
pub struct Optimum {
    /// The strategy.
    pub policy: Policy<'static>,
    /// Whether fractions confirmed it. If not, they grew too long, and it is the best but for rounding.
    pub is_exact: bool,
}

/// The game in which no train is turned away from its target.
pub struct Game<'a> {
    station: &'a Station<'a>,
    memory: u64,
    graph: Graph,
    steps_to_crash: Vec<u32>,
    winning: Winning,
}

impl<'a> Game<'a> {
    /// Finds the safe and the winning states, within `memory` bytes.
    pub fn build(station: &'a Station<'a>, memory: u64, progress: Progress) -> Result<Self, TooLarge> {
        Self::of(station, false, memory, progress)
    }

    fn of(station: &'a Station<'a>, all_turns: bool, memory: u64, progress: Progress) -> Result<Self, TooLarge> {
        let graph = Graph::explore(station, |state, out| station.choices(state, all_turns, out), memory, progress)?;
        progress("finding the safe and the winning states");
        Ok(Self {
            station,
            memory,
            steps_to_crash: steps_to_crash(station, &graph),
            winning: Winning::of(&graph),
            graph,
        })
    }

    /// Its states.
    pub fn size(&self) -> Size {
        let count = |has: &dyn Fn(u32) -> bool| (0..self.graph.len() as u32).filter(|state| has(*state)).count();
        let safe_states = count(&|state| self.steps_to_crash[state as usize] == SAFE);
        Size { states: self.graph.len() - 1, safe_states, winning_states: count(&|state| self.winning.has(state)) }
    }

    /// The most permissive winning strategy, if there is one: it allows every choice that keeps the game won.
    pub fn permissive(&self) -> Option<Policy<'_>> {
        self.winning.has(START).then_some(Policy(Inner::Permissive(self)))
    }

    pub(crate) fn winning_choices(&self, state: &[Position], choices: &mut Vec<Choice>) {
        if let Some(state) = self.graph.states.find(state) {
            choices.extend(self.winning.steps(&self.graph, state).map(|step| self.graph.choice(state, step)));
        }
    }

    /// The game if it can be won, or else a run that the dispatcher cannot avoid.
    pub fn won(self, progress: Progress) -> Result<Self, Defeat> {
        if self.winning.has(START) {
            return Ok(self);
        }
        let (station, memory, forced) = (self.station, self.memory, Defeat::of(&self, false));
        drop(self);
        // A wrong turn never wins, but it may be the way out of a crash.
        let whole = (forced.ending == Ending::Crash).then(|| Self::of(station, true, memory, progress).ok());
        Err(whole.flatten().map_or(forced, |whole| Defeat::of(&whole, true)))
    }

    /// The winning strategy of the least expected cost, if any wins.
    pub fn optimum(&self, progress: Progress) -> Option<Result<Optimum, TooLarge>> {
        self.winning.has(START).then(|| {
            progress("finding the least expected time");
            let shares = self.station.shares();
            let rough = Solution::<f64>::find(&self.graph, &self.winning, Rates::new(self.station, shares.as_deref()))?;
            let rough = RefCell::new(rough);
            progress("confirming it in fractions");
            let exact = self.contenders(&rough).and_then(|graph| {
                let winning = Winning::of(&graph);
                let exact = Solution::<Rational>::find(&graph, &winning, Rates::new(self.station, shares.as_deref()))?;
                self.policy(&graph, &exact.policy)
            });
            let is_exact = exact.is_ok();
            Ok(Optimum { policy: exact.or_else(|_| self.policy(&self.graph, &rough.borrow().policy))?, is_exact })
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
            let (Some(state), mut rough) = (self.graph.states.find(state), rough.borrow_mut()) else { return };
            let most = rough.values[state as usize] * margin;
            let near = self.winning.steps(&self.graph, state).filter(|step| {
                rough.value_of(state, *step).is_ok_and(|value| value <= most) || step.id == rough.policy[state as usize]
            });
            choices.extend(near.map(|step| self.graph.choice(state, step)));
        };
        Graph::explore(self.station, decide, self.memory / 4, &|_| {})
    }

    fn policy(&self, graph: &Graph, steps: &[u32]) -> Result<Policy<'static>, TooLarge> {
        let decide = |state: &[Position], choices: &mut Vec<Choice>| {
            let number = graph.states.find(state);
            choices.extend(number.map(|state| graph.choice(state, graph.step(state, steps[state as usize]))));
        };
        Ok(Policy(Inner::Rules(Rules::reached(self.station, decide, self.memory)?)))
    }
}

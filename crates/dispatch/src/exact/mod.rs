//! The whole game, solved over every state.

mod arena;
pub(crate) mod chain;
mod components;
mod defeat;
pub(crate) mod graph;
pub(crate) mod number;
pub(crate) mod optimum;
mod regions;

use std::cell::RefCell;
use std::{fmt, thread};

use serde::Serialize;
use trackproof_exact::Rational;

use crate::policy::Inner;
use crate::position::{Choice, Position};
use crate::rules::Rules;
use crate::{Policy, Progress, Station};
use arena::Placings;
pub use defeat::{Defeat, Ending};
use graph::{GOAL, Graph, Keep, START, Step};
use number::{MOST_EXACT_STATES, ROUNDING, Rates};
use optimum::Solution;
use regions::{SAFE, Winning, steps_to_crash};

/// Why something could not be found over every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TooLarge {
    /// The states do not fit.
    Memory,
    /// The equations of its loops, or its fractions, are too large.
    Work,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Memory => write!(out, "its states would pass the limit on memory"),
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
    pub is_in_fractions: bool,
}

/// The game in which no train is turned away from its target.
pub struct Game<'a> {
    station: &'a Station<'a>,
    memory: u64,
    placings: Placings,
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
        let placings = Placings::find(station, all_turns, memory, progress)?;
        progress("finding the safe and the winning states");
        let (components, mut graph) = both(|| placings.components(station), || placings.graph(station));
        graph.components = components;
        let (steps_to_crash, winning) = both(|| steps_to_crash(station, &graph), || Winning::of(&graph));
        Ok(Self { station, memory, placings, graph, steps_to_crash, winning })
    }

    /// Its states.
    pub fn size(&self) -> Size {
        let states = self.graph.components.states();
        let safe_states = states.iter().filter(|state| self.steps_to_crash[**state as usize] == SAFE).count();
        let winning_states = states.iter().filter(|state| self.winning.has(**state)).count();
        Size { states: states.len() - 1, safe_states, winning_states }
    }

    /// The most permissive winning strategy, if there is one: it allows every choice that keeps the game won.
    pub fn permissive(&self) -> Option<Policy<'_>> {
        self.winning.has(START).then_some(Policy(Inner::Permissive(self)))
    }

    pub(crate) fn winning_choices(&self, state: &[Position], choices: &mut Vec<Choice>) {
        if let Some(state) = self.placings.state(state) {
            choices.extend(self.winning.steps(&self.graph, state).map(|step| self.graph.choice(state, step)));
        }
    }

    pub(crate) fn permissive_rules(&self) -> Rules {
        let steps = |state| self.winning.steps(&self.graph, state);
        rules(&self.graph, &reached(&self.graph, steps), steps)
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

/// Does two jobs side by side.
pub(crate) fn both<A: Send, B>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let (first, second) = (scope.spawn(first), second());
        (first.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), second)
    })
}

//! The whole game, solved over every state.

mod arena;
pub(crate) mod chain;
mod components;
mod defeat;
mod evidence;
pub(crate) mod graph;
pub(crate) mod number;
pub(crate) mod optimum;
mod regions;
mod strategies;

use std::{fmt, thread};

use serde::Serialize;

use crate::position::{Choice, Position};
use crate::{Progress, Station};
use arena::Placings;
pub use defeat::{Defeat, Ending};
use graph::{Graph, START};
use regions::{SAFE, Winning, steps_to_crash};
pub use strategies::Optimum;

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

    pub(crate) fn winning_choices(&self, state: &[Position], choices: &mut Vec<Choice>) {
        if let Some(state) = self.placings.state(state) {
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
}

/// Does two jobs side by side.
pub(crate) fn both<A: Send, B>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let (first, second) = (scope.spawn(first), second());
        (first.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), second)
    })
}

//! Every state that some choices can lead to, with the steps between them.

use trackproof_states::StateSet;

use super::TooLarge;
use super::components::Components;
use crate::position::{Choice, Position, release, running};
use crate::{Progress, Station};

pub(crate) const CRASH: u32 = 0;
pub(crate) const GOAL: u32 = 1;
pub(crate) const START: u32 = 2;
/// For a state's place in the edges and the order, and the solver's marks, choice and value.
const BYTES_A_STATE: u64 = 40;

/// One choice, and the states that it may lead to. For waiting there is one for each running train, in their order.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    /// Tells it from the state's other steps.
    pub id: u32,
    pub is_wait: bool,
    pub next: &'a [u32],
}

pub(crate) struct Graph {
    pub states: StateSet<Position>,
    /// A state's arrivals, and then its releases.
    edges: Vec<u32>,
    first_edge: Vec<u32>,
    arrivals: Vec<u8>,
    pub components: Components,
}

impl Graph {
    pub(crate) fn explore(
        station: &Station,
        decide: impl Fn(&[Position], &mut Vec<Choice>),
        memory: u64,
        progress: Progress,
    ) -> Result<Self, TooLarge> {
        let (mut state, mut choices) = (station.start(), Vec::new());
        let mut states = StateSet::new(state.len());
        for row in [&vec![Position::CRASHED; state.len()], &vec![Position::DONE; state.len()], &state] {
            states.insert(row);
        }
        let (mut edges, mut first_edge, mut arrivals, mut next) = (vec![], vec![0; 3], vec![0; 2], state.clone());
        while arrivals.len() < states.len() {
            state.copy_from_slice(states.row(arrivals.len() as u32));
            choices.clear();
            decide(&state, &mut choices);
            let before = edges.len();
            for (train, lane) in running(&state).filter(|_| choices.contains(&Choice::Wait)) {
                next.copy_from_slice(&state);
                next[train] = station.arrived(train, lane);
                edges.push(states.insert(&next));
            }
            arrivals.push((edges.len() - before) as u8);
            for choice in &choices {
                if let Choice::Release(train, lane) = *choice {
                    next.copy_from_slice(&state);
                    release(&mut next, train, lane);
                    edges.push(states.insert(&next));
                }
            }
            let bytes = states.bytes() + 4 * edges.len() as u64 + BYTES_A_STATE * states.len() as u64;
            if bytes > memory || edges.len() > i32::MAX as usize {
                return Err(TooLarge::Memory { states: states.len() });
            }
            first_edge.push(edges.len() as u32);
            if arrivals.len() % 100_000 == 0 {
                progress(&format!("exploring: {} states", states.len()));
            }
        }
        let mut graph = Self { states, edges, first_edge, arrivals, components: Components::default() };
        graph.components = Components::of(graph.len(), |state| graph.successors(state));
        Ok(graph)
    }

    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn successors(&self, state: u32) -> &[u32] {
        &self.edges[self.first_edge[state as usize] as usize..self.first_edge[state as usize + 1] as usize]
    }

    pub(crate) fn step(&self, state: u32, id: u32) -> Step<'_> {
        let arrivals = usize::from(self.arrivals[state as usize]);
        let is_wait = id == 0 && arrivals > 0;
        Step { id, is_wait, next: &self.successors(state)[id as usize..][..if is_wait { arrivals } else { 1 }] }
    }

    pub(crate) fn steps(&self, state: u32) -> impl Iterator<Item = Step<'_>> {
        let (arrivals, edges) = (u32::from(self.arrivals[state as usize]), self.successors(state).len() as u32);
        (0..arrivals.min(1)).chain(arrivals..edges).map(move |id| self.step(state, id))
    }

    /// What a step does, unless it is a crash.
    pub(crate) fn choice(&self, state: u32, step: Step) -> Choice {
        let (before, after) = (self.states.row(state), self.states.row(step.next[0]));
        let moved = running(after).find(|(train, _)| before[*train] != after[*train]);
        moved.map_or(Choice::Wait, |(train, lane)| Choice::Release(train, lane))
    }

    /// Applies `update` to the states, successors first, until it changes nothing.
    pub(crate) fn settle(&self, mut update: impl FnMut(u32) -> bool) {
        for component in self.components.iter() {
            while component.iter().fold(false, |changed, state| update(*state) | changed) && component.len() > 1 {}
        }
    }
}

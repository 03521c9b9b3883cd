//! States, with the steps between them.

use trackproof_states::StateSet;

use super::TooLarge;
use super::components::Components;
use crate::Station;
use crate::position::{Choice, Position, release, running};

pub(crate) const CRASH: u32 = 0;
pub(crate) const GOAL: u32 = 1;
pub(crate) const START: u32 = 2;
/// For a state's place in the edges and the order, and the solver's marks, choice and value.
pub(super) const BYTES_A_STATE: u64 = 40;

/// One choice, and the states that it may lead to. For waiting there is one for each running train, in their order.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    /// Tells it from the state's other steps.
    pub id: u32,
    pub is_wait: bool,
    pub next: &'a [u32],
}

pub(crate) struct Graph {
    width: usize,
    rows: Vec<Position>,
    /// A state's arrivals, and then its releases.
    edges: Vec<u32>,
    first_edge: Vec<u32>,
    arrivals: Vec<u8>,
    pub components: Components,
}

/// Which states a search keeps.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    All,
    /// Not those that are left at once by the one release that is allowed.
    Lasting,
}

impl Graph {
    /// It has only the crash and the goal.
    pub(super) fn new(width: usize) -> Self {
        let rows = [vec![Position::CRASHED; width], vec![Position::DONE; width]].concat();
        Self {
            width,
            rows,
            edges: vec![],
            first_edge: vec![0; 3],
            arrivals: vec![0; 2],
            components: Default::default(),
        }
    }

    pub(super) fn push(&mut self, state: &[Position], arrivals: &[u32], releases: &[u32]) {
        self.rows.extend_from_slice(state);
        self.edges.extend_from_slice(arrivals);
        self.edges.extend_from_slice(releases);
        self.first_edge.push(self.edges.len() as u32);
        self.arrivals.push(arrivals.len() as u8);
    }

    /// Every state that `decide` can lead to.
    pub(crate) fn explore(
        station: &Station,
        decide: impl Fn(&[Position], &mut Vec<Choice>),
        keep: Keep,
        memory: u64,
    ) -> Result<Self, TooLarge> {
        let (mut state, mut next) = (station.start(), station.start());
        let (mut graph, mut states) = (Self::new(state.len()), StateSet::new(state.len()));
        for row in [graph.row(CRASH), graph.row(GOAL), &state] {
            states.insert(row);
        }
        let (mut choices, mut later, mut arrivals, mut releases) = (vec![], vec![], vec![], vec![]);
        let mut number = |states: &mut StateSet<Position>, next: &mut [Position]| {
            while keep == Keep::Lasting && next[0] != Position::CRASHED {
                later.clear();
                decide(next, &mut later);
                let [Choice::Release(train, lane)] = later[..] else { break };
                release(next, train, lane);
            }
            states.insert(next)
        };
        while graph.len() < states.len() {
            state.copy_from_slice(states.row(graph.len() as u32));
            choices.clear();
            arrivals.clear();
            releases.clear();
            decide(&state, &mut choices);
            for (train, lane) in running(&state).filter(|_| choices.contains(&Choice::Wait)) {
                next.copy_from_slice(&state);
                next[train] = station.arrived(train, lane);
                arrivals.push(number(&mut states, &mut next));
            }
            for choice in &choices {
                if let Choice::Release(train, lane) = *choice {
                    next.copy_from_slice(&state);
                    release(&mut next, train, lane);
                    releases.push(number(&mut states, &mut next));
                }
            }
            graph.push(&state, &arrivals, &releases);
            let bytes = 2 * states.bytes() + 4 * graph.edges.len() as u64 + BYTES_A_STATE * states.len() as u64;
            if bytes > memory || graph.edges.len() > i32::MAX as usize {
                return Err(TooLarge::Memory);
            }
        }
        graph.components = Components::of(graph.len(), |state| graph.successors(state));
        Ok(graph)
    }

    pub(crate) fn len(&self) -> usize {
        self.arrivals.len()
    }

    pub(crate) fn row(&self, state: u32) -> &[Position] {
        &self.rows[state as usize * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn successors(&self, state: u32) -> &[u32] {
        &self.edges[self.first_edge[state as usize] as usize..self.first_edge[state as usize + 1] as usize]
    }

    pub(crate) fn step(&self, state: u32, id: u32) -> Step<'_> {
        Step::among(self.successors(state), self.arrivals[state as usize].into(), id)
    }

    #[inline]
    pub(crate) fn steps(&self, state: u32) -> impl Iterator<Item = Step<'_>> {
        let (successors, arrivals) = (self.successors(state), u32::from(self.arrivals[state as usize]));
        // The last arrival stands for the wait.
        let ids =
            (arrivals.saturating_sub(1)..successors.len() as u32).map(move |id| if id < arrivals { 0 } else { id });
        ids.map(move |id| Step::among(successors, arrivals, id))
    }

    /// What a step does, unless it is a crash.
    pub(crate) fn choice(&self, state: u32, step: Step) -> Choice {
        let (before, after) = (self.row(state), self.row(step.next[0]));
        let moved = running(after).find(|(train, _)| !step.is_wait && before[*train] != after[*train]);
        moved.map_or(Choice::Wait, |(train, lane)| Choice::Release(train, lane))
    }

    /// Applies `update` to the states, successors first, until it changes nothing.
    pub(crate) fn settle(&self, mut update: impl FnMut(u32) -> bool) {
        for component in self.components.iter() {
            while component.iter().fold(false, |changed, state| update(*state) | changed) && component.len() > 1 {}
        }
    }
}

impl<'a> Step<'a> {
    #[inline]
    fn among(successors: &'a [u32], arrivals: u32, id: u32) -> Self {
        let is_wait = id == 0 && arrivals > 0;
        Self { id, is_wait, next: &successors[id as usize..][..if is_wait { arrivals as usize } else { 1 }] }
    }
}

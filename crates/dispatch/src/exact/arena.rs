//! Builds the graph of the whole game. The states that differ only in which trains have reached the
//! ends of their lanes share a *placing*. Only placings are searched for, and a state's number follows
//! from its placing's, with a bit for each train: that saves nearly all lookups.

use trackproof_states::StateSet;

use super::TooLarge;
use super::components::Components;
use super::graph::{BYTES_A_STATE, CRASH, GOAL, Graph, START};
use crate::lane::Lane;
use crate::position::{Position, obstacle, running};
use crate::{Progress, Station};

/// With more, one placing would have too many states.
const MAX_TRAINS: usize = 24;

pub(super) struct Placings {
    /// Each as the state in which no train has reached an end.
    found: StateSet<Position>,
    /// Where one train can go from each: the train, and the next placing.
    trains: Vec<u8>,
    next: Vec<u32>,
    first: Vec<usize>,
}

/// The trains of a placing, as bits.
#[derive(Clone, Copy, Default)]
struct Kinds {
    present: u32,
    finishing: u32,
    unlit: u32,
}

impl Kinds {
    fn of(station: &Station, placing: &[Position]) -> Self {
        running(placing).fold(Self::default(), |kinds, (train, lane)| {
            let is_finishing = station.arrived(train, lane) == Position::DONE;
            Self {
                present: kinds.present | 1 << train,
                finishing: kinds.finishing | u32::from(is_finishing) << train,
                unlit: kinds.unlit | u32::from(!station.can_hold(lane)) << train,
            }
        })
    }

    /// A train that reaches its target is gone, and one that has no light moves before the next arrives.
    fn allows(self, at_ends: u32) -> bool {
        at_ends & !(self.present & !self.finishing) == 0 && (at_ends & self.unlit).count_ones() <= 1
    }
}

impl Placings {
    pub(super) fn find(station: &Station, all_turns: bool, memory: u64, progress: Progress) -> Result<Self, TooLarge> {
        let (mut placing, width) = (station.start(), station.trains.len());
        if width > MAX_TRAINS {
            return Err(TooLarge::Memory);
        }
        let mut all = Self { found: StateSet::new(width), trains: vec![], next: vec![], first: vec![0] };
        all.found.insert(&placing);
        let mut next = placing.clone();
        while all.first.len() <= all.found.len() {
            placing.copy_from_slice(all.found.row(all.first.len() as u32 - 1));
            for (train, lane) in running(&placing) {
                let is_done = station.arrived(train, lane) == Position::DONE;
                let is_clear = |onward: &Lane| !is_done && obstacle(&placing, train, *onward).is_none();
                let onward = station.turns(train, lane, all_turns).filter(is_clear).map(Position::running);
                for position in onward.chain(is_done.then_some(Position::DONE)) {
                    next.copy_from_slice(&placing);
                    next[train] = position;
                    all.trains.push(train as u8);
                    all.next.push(all.found.insert(&next));
                }
            }
            all.first.push(all.next.len());
            // Half of a placing's states have a given train at an end, and half have it running.
            let (states, edges) = ((all.found.len() as u64) << width, (all.next.len() as u64) << width >> 1);
            let edges = edges + states * width as u64 / 2;
            if states * (BYTES_A_STATE + 2 * width as u64) + 4 * edges > memory || edges.max(states) > i32::MAX as u64 {
                return Err(TooLarge::Memory);
            }
            if all.first.len().is_multiple_of(20_000) {
                progress(&format!("exploring: {states} states"));
            }
        }
        Ok(all)
    }

    fn number(&self, placing: u32, at_ends: u32) -> u32 {
        START + (placing << self.found.row(0).len() | at_ends)
    }

    pub(super) fn state(&self, state: &[Position]) -> Option<u32> {
        let placing: Vec<Position> = state.iter().map(|at| at.lane().map_or(*at, Position::running)).collect();
        let at_ends = state.iter().rev().fold(0, |bits, at| bits << 1 | u32::from(at.stands_in().is_some()));
        Some(self.number(self.found.find(&placing)?, at_ends))
    }

    fn range(&self, placing: u32) -> std::ops::Range<usize> {
        self.first[placing as usize]..self.first[placing as usize + 1]
    }

    /// Where each train's arrival leads from the state in which none is at an end, and each train's releases.
    fn steps(&self, placing: u32, kinds: Kinds) -> [Vec<(u32, u32)>; 2] {
        let moves = self.range(placing).map(|edge| (1 << self.trains[edge], self.number(self.next[edge], 0)));
        let (leaving, releases): (Vec<_>, _) = moves.partition(|(bit, _)| kinds.finishing & bit != 0);
        let arrival = |bit: u32| match leaving.iter().find(|it| it.0 == bit) {
            Some(_) if kinds.present == bit => (bit, GOAL),
            found => found.copied().unwrap_or((bit, self.number(placing, bit))),
        };
        [running(self.found.row(placing)).map(|(train, _)| arrival(1 << train)).collect(), releases]
    }

    pub(super) fn graph(&self, station: &Station) -> Graph {
        let width = station.trains.len();
        let (mut graph, mut state) = (Graph::new(width), station.start());
        let (mut arrivals, mut releases) = (Vec::new(), Vec::new());
        for number in 0..self.found.len() as u32 {
            let placing = self.found.row(number);
            let kinds = Kinds::of(station, placing);
            state.copy_from_slice(placing);
            let [arriving, released] = self.steps(number, kinds);
            for at_ends in 0..1 << width {
                arrivals.clear();
                releases.clear();
                let passing = at_ends & kinds.unlit;
                if kinds.allows(at_ends) {
                    for (train, lane) in running(placing) {
                        state[train] =
                            if at_ends >> train & 1 == 0 { placing[train] } else { Position::standing(lane) };
                    }
                    let (may_arrive, ready) = if passing == 0 { (!at_ends, at_ends) } else { (0, passing) };
                    arrivals
                        .extend(arriving.iter().filter(|it| it.0 & may_arrive != 0).map(|(_, next)| next + at_ends));
                    releases.extend(
                        released.iter().filter(|it| it.0 & ready != 0).map(|(bit, next)| next + (at_ends - bit)),
                    );
                    releases.extend((passing != 0 && releases.is_empty()).then_some(CRASH));
                }
                graph.push(&state, &arrivals, &releases);
            }
        }
        graph
    }

    /// A loop of placings is kept as one, though its states may fall into several.
    pub(super) fn components(&self, station: &Station) -> Components {
        let mut components = Components::default();
        [CRASH, GOAL].into_iter().for_each(|state| components.push([state]));
        let states = |&placing: &u32| {
            let kinds = Kinds::of(station, self.found.row(placing));
            let at_ends =
                (0..1 << station.trains.len()).rev().filter(move |bits| kinds.present != 0 && kinds.allows(*bits));
            at_ends.map(move |at_ends| self.number(placing, at_ends))
        };
        for group in Components::of(self.found.len(), |placing| &self.next[self.range(placing)]).iter() {
            match group {
                [only] if !self.next[self.range(*only)].contains(only) => {
                    states(only).for_each(|it| components.push([it]))
                }
                _ => components.push(group.iter().flat_map(states)),
            }
        }
        components
    }
}

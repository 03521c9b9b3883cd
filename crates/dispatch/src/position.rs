//! States of the game, and its moves. Lights and points are no part of a state: they are set for the one
//! train that passes, which is the paper's reduction to the relevant ones.

use crate::Station;
use crate::lane::Lane;

/// Where one train is. A state has one for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Position(u16);

impl Position {
    pub(crate) const DONE: Self = Self(u16::MAX);
    /// All trains have this position in the one state that stands for every crash.
    pub(crate) const CRASHED: Self = Self(u16::MAX - 1);

    pub(crate) fn running(lane: Lane) -> Self {
        Self(2 * lane.0)
    }

    pub(crate) fn standing(lane: Lane) -> Self {
        Self(2 * lane.0 + 1)
    }

    pub(crate) fn lane(self) -> Option<Lane> {
        (self < Self::CRASHED).then_some(Lane(self.0 / 2))
    }

    pub(crate) fn runs_in(self) -> Option<Lane> {
        self.lane().filter(|_| self.0.is_multiple_of(2))
    }

    pub(crate) fn stands_in(self) -> Option<Lane> {
        self.lane().filter(|_| !self.0.is_multiple_of(2))
    }
}

/// What the dispatcher does next. Trains are released one at a time, in no time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    Wait,
    Release(usize, Lane),
}

/// Each train that runs, with its lane.
pub(crate) fn running(state: &[Position]) -> impl Iterator<Item = (usize, Lane)> {
    state.iter().enumerate().filter_map(|(train, position)| Some((train, position.runs_in()?)))
}

/// Each train that is at the far end of its lane.
pub(crate) fn standing(state: &[Position]) -> impl Iterator<Item = (usize, Lane)> {
    state.iter().enumerate().filter_map(|(train, position)| Some((train, position.stands_in()?)))
}

/// The other train that is in the lane's section.
pub(crate) fn obstacle(state: &[Position], train: usize, lane: Lane) -> Option<usize> {
    let is_there = |other: &usize| state[*other].lane().is_some_and(|other| other.section() == lane.section());
    (0..state.len()).find(|other| *other != train && is_there(other))
}

pub(crate) fn release(state: &mut [Position], train: usize, lane: Lane) {
    match obstacle(state, train, lane) {
        Some(_) => state.fill(Position::CRASHED),
        None => state[train] = Position::running(lane),
    }
}

impl Station<'_> {
    pub(crate) fn start(&self) -> Vec<Position> {
        self.trains.iter().map(|train| Position::running(train.start)).collect()
    }

    /// Where a train is once it reaches the far end of a lane.
    pub(crate) fn arrived(&self, train: usize, lane: Lane) -> Position {
        if self.trains[train].target.contains(&lane) { Position::DONE } else { Position::standing(lane) }
    }

    /// The train that has reached an end with no light, and moves on before anything else happens.
    pub(crate) fn passing(&self, state: &[Position]) -> Option<(usize, Lane)> {
        standing(state).find(|(_, lane)| !self.can_hold(*lane))
    }

    /// The ways on. Unless `all_turns`, it leaves out those that put the train's target out of reach.
    pub(crate) fn turns(&self, train: usize, lane: Lane, all_turns: bool) -> impl Iterator<Item = Lane> {
        let train = &self.trains[train];
        let is_free = all_turns || !train.can_arrive_from(lane);
        self.onward(lane).iter().copied().filter(move |next| is_free || train.can_arrive_from(*next))
    }

    /// A position as strategy files write it.
    pub(crate) fn told(&self, position: Position) -> String {
        match (position.runs_in(), position.stands_in()) {
            (Some(lane), _) => format!("to {}", self.name(lane)),
            (_, Some(lane)) => format!("at {}", self.name(lane)),
            _ => "done".to_owned(),
        }
    }
}

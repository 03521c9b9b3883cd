//! The evidence that a game is lost: ranked states, in which the opponent has an answer to every choice.
//!
//! A choice is *answered* if it crashes, or may lead to a state of lower rank. For `crash` every choice must be, so
//! some speeds run the ranks down to a crash. For `deadlock` a choice may instead lead only to states of the same
//! rank. A strategy then either stays for ever among those, none of which is the goal, or may come to a lower rank,
//! where by induction it does not win either. A state in which a train has no way to its target is lost as it is.

use serde::{Deserialize, Serialize};
use trackproof_layout::Layout;
use trackproof_states::StateSet;

use super::diagram::Diagram;
use super::rules::{self, Fate, Fault};
use super::track::{Lane, Place, Track};
use super::{Strategy, track_for};
use crate::Rejection;

/// Why no strategy wins, or why a given one does not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Loss {
    /// What it shows.
    pub verdict: Fate,
    /// The ids of the trains, in the layout's order.
    pub trains: Vec<String>,
    /// Whether a crash is claimed only if no train is turned away from its target.
    #[serde(default)]
    pub keeps_to_targets: bool,
    /// Each is `to END`, `at END` or `done`.
    #[serde(default)]
    pub places: Vec<String>,
    /// Each is a rank, and then for each train an index into `places`.
    #[serde(default)]
    pub states: Vec<Vec<u32>>,
    /// In place of states: the rules that lose.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub strategy: Option<Strategy>,
}

struct Ranking<'a> {
    track: &'a Track<'a>,
    loss: &'a Loss,
    states: StateSet<Place>,
    /// By train and lane.
    can_arrive: Vec<Vec<bool>>,
}

impl Ranking<'_> {
    /// Below every listed rank if it is lost as it is, and `None` if it is not listed.
    fn rank(&self, state: &[Place]) -> Option<i64> {
        let is_astray = |(place, can_arrive): (&Place, &Vec<bool>)| match *place {
            Place::Towards(lane) | Place::At(lane) => !can_arrive[lane as usize],
            Place::Done => false,
        };
        if self.loss.verdict == Fate::Deadlock && state.iter().zip(&self.can_arrive).any(is_astray) {
            return Some(-1);
        }
        self.states.find(state).map(|number| self.loss.states[number as usize][0].into())
    }

    /// Whether a choice that may change the state in any of these ways keeps the dispatcher from winning.
    fn is_answered(&self, state: &[Place], rank: i64, changes: impl Iterator<Item = (usize, Place)>) -> bool {
        let (mut next, mut stays) = (state.to_vec(), self.loss.verdict == Fate::Deadlock);
        for (train, place) in changes {
            next[train] = place;
            match self.rank(&next) {
                Some(lower) if lower < rank => return true,
                found => stays &= found == Some(rank),
            }
            next[train] = state[train];
        }
        stays
    }

    /// A choice that has no answer.
    fn escape(&self, state: &[Place], rank: i64) -> Option<String> {
        let (track, places) = (self.track, || state.iter().copied().enumerate());
        if state.iter().all(|place| *place == Place::Done) {
            return Some("all trains have arrived".to_owned());
        }
        let standing =
            || places().filter_map(|(train, it)| if let Place::At(end) = it { Some((train, end)) } else { None });
        let passing = standing().find(|(_, end)| !track.can_hold(*end));
        let arrivals = places().filter_map(|(train, place)| match place {
            Place::Towards(end) => {
                Some((train, if track.is_target(train, end) { Place::Done } else { Place::At(end) }))
            }
            Place::At(_) | Place::Done => None,
        });
        if passing.is_none() && !self.is_answered(state, rank, arrivals) {
            return Some("the dispatcher can wait".to_owned());
        }
        for (train, end) in standing().filter(|it| passing.is_none_or(|only| only == *it)) {
            let can_arrive = |lane: Lane| self.can_arrive[train][lane as usize];
            let is_left_out = |to: Lane| self.loss.keeps_to_targets && can_arrive(end) && !can_arrive(to);
            let crashes = |to: Lane| places().any(|(other, place)| other != train && place.is_in_section_of(to));
            let is_answered = |to: Lane| self.is_answered(state, rank, [(train, Place::Towards(to))].into_iter());
            if let Some(to) = track.onward(end).iter().find(|&&to| !is_left_out(to) && !crashes(to) && !is_answered(to))
            {
                return Some(format!("{} can go to {}", track.trains[train].id, track.name(*to)));
            }
        }
        None
    }
}

impl Loss {
    /// With no states yet.
    pub fn new(verdict: Fate, trains: Vec<String>) -> Self {
        Self { verdict, trains, keeps_to_targets: false, places: Vec::new(), states: Vec::new(), strategy: None }
    }

    fn check_states(&self, track: &Track) -> Result<(), Rejection> {
        let places: Vec<Place> = self.places.iter().map(|text| track.place(text)).collect::<Result<_, _>>()?;
        let mut states = StateSet::new(self.trains.len());
        for (row, number) in self.states.iter().zip(0..) {
            let state: Option<Vec<Place>> =
                row.iter().skip(1).map(|index| places.get(*index as usize).copied()).collect();
            if state
                .filter(|state| state.len() == self.trains.len())
                .is_none_or(|state| states.insert(&state) != number)
            {
                return Err(Rejection(format!(
                    "state {number} must be new, and have a rank and a place for each train"
                )));
            }
        }
        let ranking = Ranking { track, loss: self, states, can_arrive: track.lanes_to_targets() };
        let start = Vec::from_iter((0..self.trains.len()).map(|train| Place::Towards(track.start(train))));
        ranking.rank(&start).ok_or_else(|| Rejection("the start is not among its states".to_owned()))?;
        self.states.iter().zip(0..).try_for_each(|(row, number)| {
            let state = ranking.states.row(number);
            ranking.escape(state, row[0].into()).map_or(Ok(()), |cause| Err(rules::fault(track, state, &cause)))
        })
    }

    /// What it shows, as a sentence, if it holds. A strategy's runs are followed within `memory` bytes.
    pub fn check(&self, layout: &Layout, memory: u64) -> Result<String, Rejection> {
        let track = track_for(layout, &self.trains)?;
        let Some(strategy) = &self.strategy else {
            let claim = match (self.verdict, self.keeps_to_targets) {
                (Fate::Crash, false) => "some speeds force a crash, whatever is done",
                (Fate::Crash, true) => "some speeds force a crash, unless a train is turned from its target",
                (Fate::Deadlock, _) => "no strategy brings all trains safely to their targets at any speeds",
            };
            return self.check_states(&track).map(|()| format!("{claim}; checked {} states", self.states.len()));
        };
        if strategy.trains != self.trains || !strategy.moves.is_empty() || !self.states.is_empty() {
            return Err(Rejection("its strategy must have rules for the same trains, and it no states".to_owned()));
        }
        match rules::check(&track, &Diagram::new(&track, &strategy.rules)?, memory) {
            Err(Fault(Some(fate), cause)) if fate == self.verdict => Ok(format!("under its strategy, {cause}")),
            Err(Fault(_, cause)) => Err(Rejection(format!("its strategy fails in another way: {cause}"))),
            Ok(_) => Err(Rejection("its strategy wins".to_owned())),
        }
    }
}

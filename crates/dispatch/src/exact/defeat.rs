//! A run that shows why there is no winning strategy: the dispatcher does its best, against the worst speeds.

use std::collections::HashSet;

use serde::Serialize;
use trackproof_check::dispatch::{Fate, Loss};

use super::Game;
use super::graph::{CRASH, START, Step};
use super::regions::{SAFE, worst};
use crate::position::{Choice, obstacle};

/// How a lost game ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// Some speeds force two trains into one section.
    Crash,
    /// A crash can be avoided, but then some speeds keep a train from its target.
    Deadlock,
}

impl Ending {
    pub(crate) fn fate(self) -> Fate {
        if self == Self::Crash { Fate::Crash } else { Fate::Deadlock }
    }
}

/// A lost game.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Defeat {
    /// How it ends.
    #[serde(skip)]
    pub ending: Ending,
    /// The same, as a sentence.
    pub message: String,
    /// What happens, in order.
    pub run: Vec<String>,
    /// What the checker needs to confirm it.
    #[serde(skip)]
    pub evidence: Box<Loss>,
}

impl Game<'_> {
    /// It puts off a crash for longest; and of safe steps, it prefers a train's quickest way to waiting.
    fn best_effort(&self, state: u32) -> Option<Step<'_>> {
        let is_safe = self.steps_to_crash[state as usize] == SAFE;
        let left_s = |step: &Step| match self.graph.choice(state, *step) {
            Choice::Release(train, lane) => self.station.trains[train].left_s[lane.index()],
            Choice::Wait => f64::MAX,
        };
        let steps = self.graph.steps(state).filter(|step| !is_safe || worst(*step, &self.steps_to_crash) == SAFE);
        let lasting = |step: &Step| worst(*step, &self.steps_to_crash);
        steps.min_by(|a, b| lasting(b).cmp(&lasting(a)).then(left_s(a).total_cmp(&left_s(b))))
    }

    fn event(&self, state: u32, next: u32) -> String {
        let (station, before, after) = (self.station, self.graph.row(state), self.graph.row(next));
        if next == CRASH {
            let turn = |(train, from)| Some((train, from, station.turns(train, from, false).next()?));
            let Some((train, from, lane)) = station.passing(before).and_then(turn) else {
                return "two trains crash".to_owned();
            };
            let other = obstacle(before, train, lane).map_or("a train", |other| &station.trains[other].id);
            let (id, from, to) = (&station.trains[train].id, station.name(from), station.section_id(lane));
            return format!("{id} has no light at {from}, and runs into {other} in {to}");
        }
        let train = (0..before.len()).find(|train| before[*train] != after[*train]).unwrap_or_default();
        let id = &station.trains[train].id;
        match (after[train].runs_in(), after[train].stands_in()) {
            (Some(lane), _) => format!("{id} enters {}", station.section_id(lane)),
            (_, Some(lane)) => format!("{id} reaches {}", station.name(lane)),
            _ => format!("{id} is done"),
        }
    }

    fn stranded(&self, state: u32) -> String {
        let trains = self.station.trains.iter().zip(self.graph.row(state));
        let told = trains.filter_map(|(train, position)| {
            let lane = position.lane()?;
            let remark = if train.can_arrive_from(lane) { "" } else { ", with no way to its target" };
            Some(format!("{} in {}{remark}", train.id, self.station.section_id(lane)))
        });
        told.collect::<Vec<_>>().join("; ")
    }
}

impl Defeat {
    pub(super) fn of(game: &Game, has_all_turns: bool) -> Self {
        let (mut state, mut run, mut seen) = (START, Vec::new(), HashSet::new());
        let mut is_loop = false;
        while let Some(step) = game.best_effort(state).filter(|_| !is_loop) {
            seen.insert(state);
            let losing = step.next.iter().copied().filter(|next| !game.winning.has(*next));
            let Some(next) = losing.min_by_key(|next| (game.steps_to_crash[*next as usize], seen.contains(next)))
            else {
                break;
            };
            run.push(game.event(state, next));
            (state, is_loop) = (next, seen.contains(&next));
        }
        let (ending, message) = match (state, is_loop) {
            (CRASH, _) if has_all_turns => (Ending::Crash, "some speeds force a crash, whatever is done".to_owned()),
            (CRASH, _) => {
                (Ending::Crash, "some speeds force a crash, unless a train is turned from its target".to_owned())
            }
            (_, true) => (Ending::Deadlock, format!("trains go round for ever: {}", game.stranded(state))),
            (_, false) => (Ending::Deadlock, format!("no train can safely go on: {}", game.stranded(state))),
        };
        Self { ending, message, run, evidence: Box::new(game.loss(ending.fate(), has_all_turns)) }
    }
}

//! The states that show a game to be lost: only those that the opponent's best answers lead to.

use rustc_hash::FxHashMap;
use trackproof_check::dispatch::{Fate, Loss};

use super::Game;
use super::graph::{CRASH, START};

impl Game<'_> {
    pub(super) fn loss(&self, fate: Fate, has_all_turns: bool) -> Loss {
        let rank = |state: u32| match fate {
            Fate::Crash => self.steps_to_crash[state as usize],
            _ => self.winning.lost_in_round(state),
        };
        let is_astray = |state: u32| {
            let mut trains = self.station.trains.iter().zip(self.graph.row(state));
            fate != Fate::Crash && trains.any(|(train, at)| at.lane().is_some_and(|lane| !train.can_arrive_from(lane)))
        };
        let mut loss = Loss::new(fate, self.station.train_ids());
        loss.keeps_to_targets = fate == Fate::Crash && !has_all_turns;
        let (mut is_listed, mut open, mut places) = (vec![false; self.graph.len()], vec![START], FxHashMap::default());
        is_listed[START as usize] = true;
        while let Some(state) = open.pop() {
            if state == CRASH || is_astray(state) {
                continue;
            }
            let indices = self.graph.row(state).iter().map(|position| {
                *places.entry(*position).or_insert_with(|| {
                    loss.places.push(self.station.told(*position));
                    loss.places.len() as u32 - 1
                })
            });
            loss.states.push([rank(state)].into_iter().chain(indices).collect());
            for step in self.graph.steps(state) {
                let lower = step.next.iter().filter(|next| rank(**next) < rank(state));
                let answer = lower.min_by_key(|next| (!is_listed[**next as usize], rank(**next)));
                let answers = answer.map_or(step.next, std::slice::from_ref).iter();
                open.extend(answers.filter(|next| !std::mem::replace(&mut is_listed[**next as usize], true)));
            }
        }
        loss
    }
}

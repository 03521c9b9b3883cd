//! Which trains stand, and what keeps each where it is.

use super::{Engine, Stage};
use crate::track::Mark;
use crate::vigil::{AT_SIGNAL, GUARDED, Hindrance, STALLED, Standing};

impl Engine<'_> {
    fn hindrance(&self, index: usize) -> Option<Hindrance> {
        let train = &self.trains[index];
        let kept = |keeper: Option<usize>| keeper.map(|other| Hindrance::behind(AT_SIGNAL, other));
        let horizon = train.motion.front() + self.units[train.stock].reach;
        let is_at_signal = train.outlook.stop.is_some_and(|stop| stop.mark == Mark::Signal && stop.place.at <= horizon);
        let nearest = if is_at_signal { train.gate_at } else { horizon };
        match train.stage {
            Stage::Stranded => Some(Hindrance::alone("does not fit in the terminus, and cannot reverse")),
            Stage::Outside(_) => self.office.hindrance(index, |step| kept(self.entry_keeper(index, step, 0.0))),
            Stage::Dwelling(_) => self.office.hindrance(index, |_| None),
            Stage::Running if train.motion.is_stalled() => Some(Hindrance::alone(STALLED)),
            Stage::Running => match self.obstacle(index).filter(|obstacle| obstacle.at < nearest) {
                Some(obstacle) => Some(Hindrance::behind("stands behind a train", obstacle.train)),
                None if is_at_signal => self.office.hindrance(index, |step| kept(self.keeper_of_step(index, step))),
                None => Some(Hindrance::alone(GUARDED)),
            },
        }
    }

    fn standing(&self, index: usize, now: f64) -> Option<Standing> {
        let train = &self.trains[index];
        let (since, segment) = match train.stage {
            Stage::Outside(_) if !self.office.is_first(index) => return None,
            Stage::Outside(_) => (train.last_moved, self.office.charter.traffic.gates[self.office.gate(index)].segment),
            _ if train.motion.speed() > 0.0 => return None,
            _ => (train.last_moved, self.track.lanes[train.route.step_at(train.motion.front())?.lane].segment),
        };
        (since < now).then(|| Standing { since, segment, hindrance: self.hindrance(index) })
    }

    /// Gives whether nothing more can happen.
    pub(super) fn look_for_deadlock(&mut self, now: f64) -> bool {
        let trains = || 0..self.trains.len();
        self.vigil.look(now, trains().filter_map(|index| Some((index, self.standing(index, now)?))).collect());
        self.vigil.are_all_stuck(trains().filter(|&index| self.trains[index].is_present()))
    }
}

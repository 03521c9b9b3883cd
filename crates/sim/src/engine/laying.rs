//! Laying a train's route ahead, and releasing what it has left behind.

use super::Engine;
use crate::track::Mark;

impl Engine<'_> {
    /// Brings the locks, the route, the outlook and the news up to date.
    pub(super) fn review(&mut self, index: usize, now: f64) {
        let next_release = self.release(index);
        let mut next_extension = self.extend(index);
        while self.has_unprotected_track && self.wave_through(index, now).is_some() {
            next_extension = self.extend(index);
        }
        let train = &mut self.trains[index];
        let unit = &self.units[train.stock];
        // After a reversal, a signal that has not cleared may lie behind the train.
        let signal = self.signals[self.office.gate(index)].map_or(f64::INFINITY, |_| train.gate_at);
        train.route.forget_before((train.motion.tail() - self.track.buffer - unit.doubt).min(signal) - 1.0);
        let (unserved, danger) = (train.unserved, train.route.steps().last().filter(|_| train.is_at_danger));
        let next_outlook =
            train.outlook.renew(unit, self.track, &train.route, &train.motion, |mark, step| match mark {
                Mark::Signal => danger.is_some_and(|danger| danger.number == step.number),
                Mark::Station => step.number >= unserved,
                Mark::BufferStop => true,
            });
        train.review_at = next_release.min(next_extension).min(next_outlook);
        if self.track.has_fouls {
            let extent = train.motion.vehicle().length + self.track.buffer;
            let next_lock = self.locks.release_fouls(index, self.trains[index].motion.front() - extent) + extent;
            self.trains[index].review_at = self.trains[index].review_at.min(next_lock);
            self.heed_signal(index);
        }
        self.hear_news(index, now);
    }

    pub(super) fn lay(&mut self, index: usize, lane: usize) {
        let (train, facts) = (&mut self.trains[index], &self.track.lanes[lane]);
        train.is_at_danger = facts.is_junction;
        self.routed[facts.segment].push((index, train.route.push(self.track, lane).number));
    }

    /// Lays the route as far as the train must look. Gives the front's position when more is due.
    fn extend(&mut self, index: usize) -> f64 {
        loop {
            let train = &self.trains[index];
            let next = train.route.steps().last().and_then(|last| self.track.lanes[last.lane].next);
            let Some(next) = next.filter(|_| !train.is_at_danger) else { return f64::INFINITY };
            let due = train.route.end() - self.units[train.stock].reach - self.units[train.stock].doubt;
            if due > train.motion.front() {
                return due;
            }
            self.lay(index, next);
        }
    }

    /// Frees what the buffer has cleared. Gives the front's position when more is due.
    fn release(&mut self, index: usize) -> f64 {
        let train = &self.trains[index];
        let (front, extent) = (train.motion.front(), train.motion.vehicle().length + self.track.buffer);
        while let Some(step) = self.trains[index].route.step(self.trains[index].uncleared)
            && step.end + extent <= front
        {
            self.clear_step(index);
        }
        let train = &mut self.trains[index];
        if let Some(entry) = train.entry.take_if(|_| front >= extent) {
            self.entering[entry] = None;
        }
        let next =
            if train.entry.is_some() { Some(0.0) } else { train.route.step(train.uncleared).map(|step| step.end) };
        next.map_or(front, |end| end + extent)
    }

    /// Frees the first step that the train still holds. Gives whether there was one.
    pub(super) fn clear_step(&mut self, index: usize) -> bool {
        let train = &mut self.trains[index];
        let Some(step) = train.route.step(train.uncleared) else { return false };
        let lane = &self.track.lanes[step.lane];
        self.routed[lane.segment].retain(|&routed| routed != (index, step.number));
        if lane.is_junction {
            self.locks.release_junction(index, lane.segment);
        }
        train.uncleared += 1;
        true
    }
}

//! Laying a train's route ahead, clearing its signals, and releasing what it has left behind.

use super::Engine;
use crate::track::Mark;

/// The time between a refusal and the next request.
const RETRY: f64 = 1.0;

impl Engine<'_> {
    /// Brings the locks, the route, the outlook and the news up to date.
    pub(super) fn review(&mut self, index: usize, now: f64) {
        let next_release = self.release(index);
        let next_extension = self.extend(index);
        let train = &mut self.trains[index];
        let unit = &self.units[train.stock];
        train.route.forget_before(train.motion.tail() - self.track.buffer - unit.doubt - 1.0);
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
            let next_lock = self.release_locks(index, self.trains[index].motion.front() - extent) + extent;
            self.trains[index].review_at = self.trains[index].review_at.min(next_lock);
            self.heed_locks(index);
        }
        self.hear_news(index, now);
    }

    pub(super) fn lay(&mut self, index: usize, lane: usize) {
        let (train, facts) = (&mut self.trains[index], &self.track.lanes[lane]);
        train.is_at_danger = matches!(facts.mark, Some((Mark::Signal, _)));
        let is_unlocked = facts.is_junction && !train.is_at_danger;
        let lane = is_unlocked.then(|| self.dispatcher.wave_through(index, &mut self.random)).flatten().unwrap_or(lane);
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
            self.entries[entry].is_taken = false;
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
            self.dispatcher.release(index, lane.segment);
        }
        train.uncleared += 1;
        true
    }

    pub(super) fn ask_for_signal(&mut self, index: usize, now: f64) {
        self.trains[index].next_request = now + RETRY;
        let obstacle = self.hear_news(index, now);
        if let Some(stop) = self.trains[index].outlook.stop.filter(|_| self.track.has_fouls) {
            let junction = self.track.lanes[stop.step.lane].mark.filter(|&(mark, _)| mark == Mark::Signal);
            let is_junction = self.trains[index].is_at_danger
                && self.trains[index].route.step(stop.step.number + 1).is_none()
                && junction.is_some_and(|(_, at)| stop.step.start + at == stop.place.at);
            let is_behind = obstacle.is_some_and(|obstacle| is_junction || obstacle.at < stop.place.at);
            if is_behind || self.take_locks(index, stop.place.at, now).is_none() {
                return;
            }
            if !is_junction {
                self.trains[index].next_request = now;
                return self.review(index, now);
            }
        }
        // A train that took the junction from behind another could never use it.
        if obstacle.is_some() {
            return;
        }
        let mut locked = Vec::new();
        let Some(lane) = self.dispatcher.request(index, now, &mut self.random, &mut locked) else { return };
        locked.into_iter().for_each(|lane| self.throw_points(lane, now));
        let train = &mut self.trains[index];
        train.route.divert(self.track, lane);
        (train.is_at_danger, train.next_request) = (false, now);
        train.route.steps().last().into_iter().for_each(|step| self.monitors.signal_clears(index, step));
        self.review(index, now);
    }

    /// With no lock, each train in sight of the points throws them its own way.
    pub(super) fn throw_unlocked_points(&mut self, index: usize, now: f64) {
        let train = &self.trains[index];
        let is_unlocked_ahead = |lane: usize, start: f64| {
            let lane = &self.track.lanes[lane];
            lane.points.is_some() && lane.mark.is_none() && train.motion.front() < start + lane.meet
        };
        let ahead = train.route.steps().iter().find(|step| is_unlocked_ahead(step.lane, step.start));
        if let Some(lane) = ahead.map(|step| step.lane) {
            self.throw_points(lane, now);
        }
    }

    pub(super) fn throw_points(&mut self, lane: usize, now: f64) {
        let lane = &self.track.lanes[lane];
        // Points are taken to lie right for the first train that needs them.
        if std::mem::replace(&mut self.points[lane.segment], lane.points).is_some_and(|old| Some(old) != lane.points) {
            self.monitors.points_move(lane.segment, now, self.trains.iter().map(|train| (&train.route, &train.motion)));
        }
    }
}

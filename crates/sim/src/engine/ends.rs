//! Where routes begin and end: entries, exits and termini.

use super::{Engine, Stage, Train};
use crate::dispatch::Dispatcher;
use crate::motion::STOPPING_TIME;
use crate::route::Route;
use crate::track::{Mark, Track};
use crate::{Motion, TOLERANCE};

/// A train that has left is back at an entry within this time.
const LONGEST_ABSENCE: f64 = 30.0;
/// The time between tries at an entry.
const RETRY: f64 = 2.0;

pub(super) struct Entry {
    segment: usize,
    lane: usize,
    block: usize,
    speed: f64,
    /// Whether a train's buffer still reaches out through it.
    pub is_taken: bool,
}

impl Entry {
    pub(super) fn all(track: &Track, dispatcher: &Dispatcher) -> Vec<Self> {
        let entry = |(segment, joint)| {
            let (lane, block) = (track.network.onward(joint).next()?, dispatcher.blocks.beginning_at(joint)?);
            let source: &trackproof_layout::Segment = &track.layout().segments()[segment];
            Some(Self { segment, lane, block, speed: source.entry_speed.to_f64(), is_taken: false })
        };
        track.network.entries().filter_map(entry).collect()
    }
}

impl Engine<'_> {
    /// Puts a train on the first lanes of a new route, with its brake acting.
    pub(super) fn set_down(&mut self, index: usize, now: f64, lanes: &[usize], motion: Motion) {
        self.trains[index] = Train::new(self.trains[index].stock, Stage::Running, motion, now);
        lanes.iter().for_each(|&lane| self.lay(index, lane));
        let train = &mut self.trains[index];
        train.unserved = train.route.step_at(motion.front()).map_or(0, |step| step.number);
        self.monitors.appear(index, now, &train.route, &motion);
        self.take_locks_underfoot(index);
    }

    fn lift_off(&mut self, index: usize) {
        while self.clear_step(index) {}
        self.dispatcher.release_blocks(index);
        self.release_locks(index, f64::INFINITY);
        self.monitors.vanish(index);
        let train = &mut self.trains[index];
        train.route = Route::default();
        if let Some(entry) = train.entry.take() {
            self.entries[entry].is_taken = false;
        }
    }

    pub(super) fn try_entry(&mut self, index: usize, now: f64) {
        self.trains[index].stage = Stage::Outside(now + RETRY);
        let Some(number) = self.random.choice(0..self.entries.len()) else { return };
        let Entry { segment, lane, block, speed, is_taken } = self.entries[number];
        let vehicle = self.units[self.trains[index].stock].vehicle;
        let motion = Motion::new(vehicle, 0.0, speed.min(vehicle.max_speed));
        if is_taken
            || !self.has_room(index, lane, &motion)
            || !self.dispatcher.admit(index, block, now, &mut self.random)
        {
            return;
        }
        self.set_down(index, now, &[lane], motion);
        // It arrives with the lock of any fouling track that begins at the entry.
        if self.lock_ahead(index).is_some_and(|(_, at)| at == 0.0) && self.take_locks(index, 0.0, now).is_none() {
            self.lift_off(index);
            self.dispatcher.cancel_way(index);
            self.trains[index].stage = Stage::Outside(now + RETRY);
            return;
        }
        self.entries[number].is_taken = true;
        (self.trains[index].entry, self.trains[index].departure) = (Some(number), Some((segment, now)));
        self.review(index, now);
    }

    /// Whether an arriving train could stop behind any train before the first junction's far end.
    /// As the neighbouring system knows no marks or limits, nothing else is asked.
    fn has_room(&self, index: usize, first: usize, motion: &Motion) -> bool {
        let (mut route, mut next) = (Route::default(), Some(first));
        while let Some(lane) = next {
            let step = route.push(self.track, lane);
            if let Some(obstacle) = self.obstacle_on(&step, index, 0.0) {
                let mut stopped = *motion;
                stopped.advance(route.profile(), STOPPING_TIME, |_| ());
                let is_past_signal =
                    matches!(self.track.lanes[lane].mark, Some((Mark::Signal, at)) if obstacle.at >= step.start + at);
                return is_past_signal || (stopped.speed() == 0.0 && stopped.front() + TOLERANCE < obstacle.at);
            }
            next = self.track.lanes[lane].next.filter(|_| !self.track.lanes[lane].is_junction);
        }
        true
    }

    pub(super) fn leave(&mut self, index: usize, now: f64) {
        let (network, train) = (&self.track.network, &self.trains[index]);
        let last = train.route.steps().last().filter(|step| network.leads_out(step.lane) && !train.is_at_danger);
        // Else it has run through a buffer stop or a signal, which the monitors have seen.
        let Some(last) = last else { return };
        if let Some(exit) = network.joints()[network.joints()[network.lanes()[last.lane].to].reverse].port {
            self.logbook.arrive(exit.segment, now, train.departure);
        }
        self.lift_off(index);
        self.summary.exits += 1;
        self.last_exit = now;
        self.trains[index].stage = Stage::Outside(now + self.random.f64() * LONGEST_ABSENCE);
    }

    pub(super) fn reverse(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        if !train.motion.is_brake_acting() || train.motion.speed() > 0.0 {
            train.stage = Stage::Dwelling(now);
            return;
        }
        let Some((lanes, motion)) = train.route.reversed(self.track, &train.motion) else {
            train.stage = Stage::Stranded;
            return;
        };
        let run = train.route.run_at(train.motion.front());
        self.lift_off(index);
        if let Some(block) = self.dispatcher.blocks.beginning_at(self.track.network.lanes()[lanes[0]].from) {
            self.dispatcher.book(index, block);
        }
        self.set_down(index, now, &lanes, motion);
        self.trains[index].route.set_run(motion.front(), run);
        self.review(index, now);
    }
}

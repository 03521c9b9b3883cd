//! Where routes begin and end: entries, exits and termini.

use super::locks::stretches;
use super::{Engine, Stage, Train};
use crate::motion::STOPPING_TIME;
use crate::route::Route;
use crate::track::Mark;
use crate::{Motion, TOLERANCE};

/// A train that has left is back at an entry within this time.
const LONGEST_ABSENCE: f64 = 30.0;
/// The time between tries at an entry.
const RETRY: f64 = 2.0;
/// A train that has waited this long to come in at the entry's speed comes in from rest.
const SLOWS_AFTER: f64 = 30.0;

impl Engine<'_> {
    /// Puts a train on the first lanes of a new route, with its brake acting and with every lock up to its next gate.
    pub(super) fn set_down(&mut self, index: usize, now: f64, lanes: &[usize], motion: Motion, gate_at: f64) {
        let network = &self.track.network;
        self.trains[index] = Train { gate_at, ..Train::new(self.trains[index].stock, Stage::Running, motion, now) };
        self.locks.take_run(index, network.lanes()[lanes[0]].from);
        for &lane in lanes {
            let start = self.trains[index].route.end();
            self.lay(index, lane);
            if network.lanes()[lane].signal.as_ref().is_some_and(|at| start + at.to_f64() < gate_at - TOLERANCE) {
                self.take_junction(index, lane, now);
            }
        }
        let train = &mut self.trains[index];
        train.unserved = train.route.step_at(motion.front()).map_or(0, |step| step.number);
        self.monitors.appear(index, now, &train.route, &motion);
        let span = [motion.tail(), gate_at.max(motion.front())];
        let fouls = stretches(self.track, &train.route, train.route.steps()[0], span);
        self.take_fouls(index, &fouls);
    }

    fn lift_off(&mut self, index: usize) {
        while self.clear_step(index) {}
        self.locks.release_the_rest(index);
        self.monitors.vanish(index);
        let train = &mut self.trains[index];
        train.route = Route::default();
        if let Some(entry) = train.entry.take() {
            self.entering[entry] = None;
        }
    }

    /// The entry where a train waits, and its first lane.
    fn entry_of(&self, index: usize) -> Option<(usize, usize)> {
        let segment = self.office.charter.traffic.gates[self.office.gate(index)].segment;
        Some((segment, self.first_lanes[segment]?))
    }

    /// A train that keeps another from coming in at a speed.
    pub(super) fn entry_keeper(&self, index: usize, step: usize, speed: f64) -> Option<usize> {
        let ((_, lane), step) = (self.entry_of(index)?, self.office.step(step));
        let of_fouls = || {
            let mut route = Route::default();
            let first = route.push(self.track, lane);
            self.locks.foul_keeper(index, &stretches(self.track, &route, first, [0.0, step.length.to_f64()]))
        };
        let motion = Motion::new(self.units[self.trains[index].stock].vehicle, 0.0, speed);
        self.entering[step.from]
            .or_else(|| self.locks.run_keeper(self.track.network.lanes()[lane].from))
            .or_else(of_fouls)
            .or_else(|| self.too_near(index, lane, &motion))
    }

    pub(super) fn try_entry(&mut self, index: usize, now: f64) -> Option<()> {
        self.trains[index].stage = Stage::Outside(now + RETRY);
        if !self.office.is_first(index) {
            self.trains[index].last_moved = now;
            return None;
        }
        let (step, (segment, lane)) = (self.office.next_step(index, now, &mut self.random)?, self.entry_of(index)?);
        let (vehicle, gate) = (self.units[self.trains[index].stock].vehicle, self.office.gate(index));
        let full = self.track.layout().segments()[segment].entry_speed.to_f64().min(vehicle.max_speed);
        // Its slot may be too near the entry to stop in, and others may wait for it to take that.
        let slow = (full > 0.0 && now >= self.trains[index].last_moved + SLOWS_AFTER).then_some(0.0);
        let speed = [full].into_iter().chain(slow).find(|&speed| self.entry_keeper(index, step, speed).is_none())?;
        self.office.take(index);
        self.set_down(index, now, &[lane], Motion::new(vehicle, 0.0, speed), self.office.step(step).length.to_f64());
        self.entering[gate] = Some(index);
        (self.trains[index].entry, self.trains[index].departure) = (Some(gate), Some((segment, now)));
        self.review(index, now);
        Some(())
    }

    /// A train before the first junction's far end, behind which an arriving one could not stop.
    /// As the neighbouring system knows no marks or limits, nothing else is asked.
    fn too_near(&self, index: usize, first: usize, motion: &Motion) -> Option<usize> {
        let (mut route, mut next) = (Route::default(), Some(first));
        while let Some(lane) = next {
            let step = route.push(self.track, lane);
            if let Some(obstacle) = self.obstacle_on(&step, index, 0.0) {
                let mut stopped = *motion;
                stopped.advance(route.profile(), STOPPING_TIME, |_| ());
                let is_past_signal =
                    matches!(self.track.lanes[lane].mark, Some((Mark::Signal, at)) if obstacle.at >= step.start + at);
                let has_room = is_past_signal || (stopped.speed() == 0.0 && stopped.front() + TOLERANCE < obstacle.at);
                return (!has_room).then_some(obstacle.train);
            }
            next = self.track.lanes[lane].next.filter(|_| !self.track.lanes[lane].is_junction);
        }
        None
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
        self.office.queue_outside(index, &mut self.random);
        self.trains[index].stage = Stage::Outside(now + self.random.f64() * LONGEST_ABSENCE);
    }

    /// Gives `None` if it must wait, or is stranded.
    pub(super) fn reverse(&mut self, index: usize, now: f64) -> Option<()> {
        let train = &mut self.trains[index];
        (train.motion.is_brake_acting() && train.motion.speed() == 0.0).then_some(())?;
        let Some((lanes, motion)) = train.route.reversed(self.track, &train.motion) else {
            train.stage = Stage::Stranded;
            return None;
        };
        let run = train.route.run_at(train.motion.front());
        let step = self.office.next_step(index, now, &mut self.random)?;
        self.office.take(index);
        self.lift_off(index);
        self.set_down(index, now, &lanes, motion, self.office.step(step).length.to_f64());
        self.trains[index].route.set_run(motion.front(), run);
        self.review(index, now);
        Some(())
    }
}

//! Where a train's run begins and ends: arrival, reversal and leaving.

use trackproof_layout::Post;

use super::Engine;
use super::ground::End;
use super::train::{Cue, Stage, Train};
use crate::onboard::LEAST_RATE;
use crate::route::Step;
use crate::{Driver, Motion, TOLERANCE};

/// A train that has left is back at an entry within this time.
const LONGEST_ABSENCE: f64 = 30.0;
/// The time between tries at an entry.
const RETRY: f64 = 2.0;

/// Where a train's way begins.
pub(super) enum Origin {
    Beyond(Post),
    On(usize),
}

impl Engine<'_> {
    /// Begins a new run. Track that the train was on stays occupied.
    pub(super) fn set_down(&mut self, index: usize, now: f64, origin: Origin, motion: Motion) {
        self.unlay(index, self.trains[index].step);
        let fresh = Train::new(self.trains[index].stock, Stage::Running, motion, now, self.random.u64(..));
        let before = std::mem::replace(&mut self.trains[index], fresh);
        match origin {
            Origin::Beyond(post) => self.trains[index].origin = Some(post),
            Origin::On(piece) => _ = self.lay(index, piece),
        }
        while self.trains[index].route.end() <= motion.front() && self.lay_next(index).is_some() {}
        while self.trains[index].cue_at(self.ground) <= motion.front() {
            match self.trains[index].take_cue(self.ground) {
                Some(Cue::Take(hold)) if hold.until > motion.front() => self.take(index, hold),
                Some(Cue::EndOf(step)) => self.expect_no_more(index, step.lane),
                _ => {}
            }
        }
        before.holds.iter().for_each(|hold| self.give_up(index, hold));
        self.look_for_signal(index);
        self.review(index);
        self.pass_events(index);
    }

    /// Sets a route for a train that is outside, if it can, and gives the entry.
    fn admit(&mut self, index: usize, now: f64) -> Option<usize> {
        if let Some(office) = &self.office {
            let entry = office.charter.traffic.gates[office.gate(index)].segment;
            if !office.is_first(index) {
                self.trains[index].last_moved = now;
                return None;
            }
            return self.set_booked_route(index, now).map(|()| entry);
        }
        // It keeps to its entry, or else trains from the busiest one would shut out those from the others.
        let entry = match self.trains[index].origin.filter(|_| !self.is_desperate(now)) {
            Some(Post::Segment(entry)) => entry,
            _ => *self.random.choice(&self.entries)?,
        };
        let post = Post::Segment(entry);
        self.trains[index].origin = Some(post);
        (self.interlocking.shows_proceed(post) || self.set_any_route(index, post, now).is_some()).then_some(entry)
    }

    pub(super) fn try_entry(&mut self, index: usize, now: f64) {
        self.trains[index].stage = Stage::Outside(now + RETRY);
        let Some(entry) = self.admit(index, now) else { return };
        let post = Post::Segment(entry);
        let vehicle = self.units[self.trains[index].stock].vehicle;
        let limit = self.ground.scheme.layout().segments()[entry].entry_speed.to_f64().min(vehicle.max_speed);
        // A reckless driver comes in under power, and reaches the entry's speed as the brake could first act.
        let (accel, rolling) = (vehicle.accel + self.steepest, self.steepest.max(LEAST_RATE));
        let coasting = vehicle.build_up().min(limit / rolling);
        let longest = if self.settings.driver == Driver::Reckless { self.cycle + vehicle.brake_delay } else { 0.0 };
        let hurry = longest.min(coasting + (limit - rolling * coasting) / accel) * (2.0 * self.random.f64()).min(1.0);
        let gain = accel * (hurry - coasting).max(0.0) + rolling * hurry.min(coasting);
        let mut motion = Motion::new(vehicle, 0.0, (limit - gain).max(0.0));
        motion.permit(hurry);
        self.use_routes(index, post);
        self.set_down(index, now, Origin::Beyond(post), motion);
        self.trains[index].departure = Some((entry, now));
        self.busy_until = self.busy_until.max(now);
    }

    pub(super) fn leave(&mut self, index: usize, now: f64) {
        let train = &self.trains[index];
        // Else it has run through a buffer stop, which the monitors have seen.
        let Some(End::Edge(edge)) = train.route.steps().last().map(|last| self.ground[last.lane].end) else { return };
        self.logbook.arrive(edge, now, train.departure);
        self.summary.exits += 1;
        self.office.iter_mut().for_each(|office| office.queue_outside(index, &mut self.random));
        let back = Stage::Outside(now + self.random.f64() * LONGEST_ABSENCE);
        self.trains[index] = Train::new(train.stock, back, train.motion, now, 0);
    }

    /// The piece on which a reversed train's way would begin, and its front on that way. It must be at rest in a place
    /// for reversing, wholly in one section, and have a signal of that section ahead once it has turned.
    pub(super) fn turned(&self, index: usize) -> Option<(usize, f64)> {
        let (ground, train) = (self.ground, &self.trains[index]);
        let (motion, piece) = (&train.motion, train.piece?);
        let section = ground[piece].section;
        let is_inside = motion.tail() >= 0.0 && train.holds.iter().all(|hold| ground[hold.piece].section == section);
        if !(motion.speed() == 0.0 && is_inside && ground.is_for_reversing(piece)) {
            return None;
        }
        let is_under = |step: &&Step| {
            step.start < step.end && step.start + TOLERANCE < motion.front() && step.end > motion.tail() + TOLERANCE
        };
        let under = || train.route.steps().iter().filter(is_under);
        under().try_for_each(|step| ground[step.lane].opposite.map(drop))?;
        let foremost = under().next_back()?;
        let (first, front) = (ground[foremost.lane].opposite?, foremost.end - motion.tail());
        let pieces = ground.scheme.pieces();
        let way = std::iter::successors(Some(first), |&piece| self.taken(&pieces[piece].onward)).take(pieces.len());
        let mut end = 0.0;
        let has_signal = way.take_while(|&piece| ground[piece].section == section).any(|piece| {
            end += ground[piece].length;
            end >= front && matches!(ground[piece].end, End::Signal(_))
        });
        has_signal.then_some((first, front))
    }

    /// Gives whether it could.
    pub(super) fn reverse(&mut self, index: usize, now: f64) -> bool {
        let Some((first, front)) = self.turned(index).filter(|_| self.trains[index].motion.is_brake_acting()) else {
            return false;
        };
        let Train { motion, departure, last_moved, .. } = self.trains[index];
        let run = self.trains[index].route.run_at(motion.front());
        self.set_down(index, now, Origin::On(first), Motion::new(*motion.vehicle(), front, 0.0));
        let (ground, train) = (self.ground, &mut self.trains[index]);
        (train.departure, train.last_moved, train.stood_in) = (departure, last_moved, Some(ground[first].section));
        train.route.set_run(front, run);
        // It does not call again at the other end of the same platform.
        let in_platform = |step: &&Step| ground[step.lane].segment == ground[first].segment;
        train.unserved = train.route.steps().iter().take_while(in_platform).last().map_or(0, |last| last.number + 1);
        self.review(index);
        self.workings.reversals += 1;
        true
    }
}

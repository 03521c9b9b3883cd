//! A train's motion, and what happens as its front and its tail pass things.

use std::cmp::Reverse;

use trackproof_layout::Post;

use super::Engine;
use super::ground::End;
use super::train::{Cue, Hold, Stage};
use crate::route::Step;

/// An alarm rings this long after its event, so that rounding never leaves the train short of it.
const LAG: f64 = 1e-7;

impl Engine<'_> {
    /// Moves a train on to a time. Its alarms see to it that no event lies much before that.
    #[inline]
    pub(super) fn advance(&mut self, index: usize, now: f64) {
        let (seen, train) = (self.seen(index), &mut self.trains[index]);
        let (before, first) = (train.motion.front(), train.route.steps().first().map_or(0, |step| step.lane));
        let watch = |spell: &_| self.monitors.run(seen, &train.holds, spell, first);
        train.motion.advance(train.route.profile(), now - train.clock, watch);
        train.clock = now;
        if train.motion.front() > before {
            self.summary.distance_m += train.motion.front() - before;
            (train.is_under_way, train.last_moved) = (true, now);
            self.busy_until = self.busy_until.max(now);
        }
    }

    /// Sets an alarm for a train's next event, if that comes before its next turn.
    #[inline]
    pub(super) fn set_alarm(&mut self, index: usize) {
        let train = &self.trains[index];
        let (left, place, motion) = (train.next_turn - train.clock, train.event_at, &train.motion);
        if motion.front() + left * (motion.speed() + (motion.vehicle().accel + self.steepest) * left) < place {
            return;
        }
        let (mut trial, mut after) = (*motion, None);
        trial.advance(train.route.profile(), left, |spell| {
            if after.is_none() && spell.to >= place {
                let way = place - spell.from;
                let speed = (spell.speed_from.powi(2) + 2.0 * spell.accel * way).max(0.0).sqrt();
                after = Some(spell.after + (2.0 * way / (spell.speed_from + speed)).min(spell.seconds).max(0.0));
            }
        });
        if let Some(time) = after.map(|after| train.clock + after + LAG).filter(|&time| time < train.next_turn) {
            self.alarms.push(Reverse((time.to_bits(), index)));
        }
    }

    #[inline]
    pub(super) fn ring_alarms(&mut self, until: f64) {
        while let Some(&Reverse((time, index))) = self.alarms.peek().filter(|alarm| alarm.0.0 <= until.to_bits()) {
            self.alarms.pop();
            if self.trains[index].is_present() {
                self.advance(index, f64::from_bits(time).max(self.trains[index].clock));
                self.pass_events(index);
                self.set_alarm(index);
            }
        }
    }

    /// Deals in order with all that the train has passed, and finds where its next event is.
    pub(super) fn pass_events(&mut self, index: usize) {
        loop {
            let train = &mut self.trains[index];
            let last = train.holds.iter().enumerate().min_by(|a, b| a.1.until.total_cmp(&b.1.until));
            let (oldest, tail_at) = last.map_or((0, f64::INFINITY), |(place, hold)| (place, hold.until));
            train.event_at = train.cue_at(self.ground).min(tail_at).min(train.sight_at);
            if train.motion.front() < train.event_at {
                return;
            }
            if train.event_at == train.sight_at {
                train.sight_at = f64::INFINITY;
                self.read_signal(index);
            } else if train.event_at == tail_at {
                let hold = train.holds.remove(oldest);
                self.give_up(index, &hold);
            } else {
                match train.take_cue(self.ground) {
                    Some(Cue::Take(hold)) => self.take(index, hold),
                    Some(Cue::EndOf(step)) => self.pass_end(index, &step),
                    None => return,
                }
            }
        }
    }

    pub(super) fn take(&mut self, index: usize, hold: Hold) {
        let (seen, it, train) = (self.seen(index), &self.ground[hold.piece], &mut self.trains[index]);
        self.monitors.take(seen, &hold);
        train.holds.push(hold);
        if hold.fouling.is_none() {
            train.piece = Some(hold.piece);
            train.stood_in = train.stood_in.filter(|&section| section == it.section);
            self.monitors.cross(seen, hold.piece, self.interlocking.lie(it.segment));
            self.interlocking.detect(it.section);
        }
    }

    pub(super) fn give_up(&mut self, index: usize, hold: &Hold) {
        self.monitors.leave(index, hold);
        if hold.fouling.is_none() {
            self.interlocking.detect_no_more(self.ground[hold.piece].section);
        }
    }

    fn pass_end(&mut self, index: usize, step: &Step) {
        let (seen, end) = (self.seen(index), self.ground[step.lane].end);
        self.expect_no_more(index, step.lane);
        if end == End::BufferStop || self.trains[index].has_call_on(self.ground, step) {
            self.monitors.pass_mark(seen, step.lane);
        }
        match end {
            End::Signal(signal) if self.interlocking.shows_proceed(Post::Signal(signal)) => {
                self.use_routes(index, Post::Signal(signal));
                self.withdraw_proceed(signal, self.ground[step.lane].segment);
                self.look_for_signal(index);
                self.trains[index].review_at = f64::NEG_INFINITY;
            }
            End::Signal(signal) => {
                self.monitors.pass_at_danger(seen, step.lane, signal);
                self.workings.overruns += 1;
                self.trains[index].stage = Stage::Tripped;
            }
            End::Edge(_) => self.trains[index].piece = None,
            End::Open | End::BufferStop => {}
        }
    }

    pub(super) fn use_routes(&mut self, index: usize, post: Post) {
        for &row in self.ground.rows_from(post).iter().filter(|&&row| self.interlocking.is_unused(row)) {
            self.users[row] = Some(index);
        }
        self.interlocking.pass(post);
    }
}

//! One train's turn: it moves, its route is asked for, it hears the news and it decides.

use super::Engine;
use super::ground::End;
use super::requests::RETRY;
use super::train::Stage;
use crate::onboard::{INCH_AGAIN, Situation};
use crate::route::Step;
use crate::track::Mark;
use crate::{Command, Signaller};

/// With no rule, at a station where it may, a train turns back after one call in so many.
const TURNS_BACK_ONE_IN: u8 = 3;

impl Engine<'_> {
    #[inline]
    pub(super) fn turn(&mut self, index: usize, now: f64) {
        if self.settings.signaller == Signaller::Erratic {
            self.meddle(now);
        }
        match self.trains[index].stage {
            Stage::Outside(due) if now >= due => self.try_entry(index, now),
            Stage::Outside(_) => return,
            _ => {
                self.travel(index, now);
                self.act(index, now);
            }
        }
        self.trains[index].next_turn = now + self.cycle;
        if self.trains[index].is_present() {
            self.set_alarm(index);
        }
    }

    #[inline]
    fn travel(&mut self, index: usize, now: f64) {
        self.advance(index, now);
        if self.trains[index].motion.front() >= self.trains[index].event_at {
            self.pass_events(index);
        }
        self.summary.train_steps += 1;
        self.summary.moving_steps += u64::from(self.trains[index].is_under_way);
        self.come_to_rest(index);
        let train = &self.trains[index];
        if train.holds.is_empty() && train.step > 0 {
            self.leave(index, now);
        }
    }

    /// Gives whether the train has just done so.
    #[inline]
    pub(super) fn come_to_rest(&mut self, index: usize) -> bool {
        let train = &mut self.trains[index];
        let has_stopped = train.motion.speed() == 0.0 && std::mem::take(&mut train.is_under_way);
        if has_stopped {
            self.has_stood(index);
            self.monitors.rest(self.seen(index), &self.trains[index]);
        }
        has_stopped
    }

    pub(super) fn has_stood(&mut self, index: usize) {
        let train = &mut self.trains[index];
        train.stood_in = train.piece.map(|piece| self.ground[piece].section);
        train.stood_in.into_iter().for_each(|section| self.interlocking.stand(section));
        train.review_at = f64::NEG_INFINITY;
    }

    #[inline]
    fn act(&mut self, index: usize, now: f64) {
        match self.trains[index].stage {
            Stage::Dwelling(until) if now >= until => self.depart(index, now),
            Stage::Tripped => self.trains[index].motion.command(Command::Brake),
            _ => {}
        }
        if self.trains[index].stage == Stage::Running && now >= self.trains[index].next_request {
            self.request(index, now);
        }
        if self.trains[index].stage != Stage::Running {
            return;
        }
        if now >= self.trains[index].next_news {
            self.hear_news(index, now);
        }
        if self.trains[index].motion.front() >= self.trains[index].review_at {
            self.review(index);
            self.pass_events(index);
        }
        self.decide(index, now);
    }

    #[inline]
    fn decide(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        if now >= train.errors.until {
            train.errors = self.sensors.draw(now, &mut self.random);
        }
        let train = &self.trains[index];
        let situation = Situation::new(&self.units[train.stock], &train.outlook, &train.motion, &train.errors);
        let (mut inch, mut next_inch) = (None, train.next_inch);
        if train.motion.speed() == 0.0
            && let Some(step) = self.stop_to_serve(index)
            && situation.is_at_mark()
        {
            let is_cramped = self.ground.is_for_reversing(step.lane) && self.turned(index).is_none();
            inch = is_cramped.then(|| situation.inch()).flatten();
            if inch.is_none() {
                return self.arrive(index, now, step);
            }
        }
        let (mut command, is_overruled) = situation.decide(self.settings.driver);
        if command == Command::Brake && train.motion.speed() == 0.0 && (inch.is_some() || now >= next_inch) {
            match inch.or_else(|| situation.inch()) {
                Some(inch) => command = inch,
                None => next_inch = now + INCH_AGAIN,
            }
        }
        self.summary.interventions += u64::from(is_overruled && train.motion.speed() > 0.0);
        self.trains[index].next_inch = next_inch;
        self.settings.driver.apply(command, &mut self.trains[index].motion);
    }

    /// Where the platform that a step ends begins.
    pub(super) fn platform_start(&self, step: &Step) -> f64 {
        step.end - self.ground.track.lanes[self.ground[step.lane].on_lane.0].length
    }

    /// The last step of the platform or terminus that a train is at. A signal in the platform may be what holds it.
    fn stop_to_serve(&self, index: usize) -> Option<Step> {
        let train = &self.trains[index];
        let (stop, front) = (train.outlook.stop?, train.motion.front());
        let step = if stop.mark == Mark::BufferStop { stop.step } else { train.call? };
        let is_kept_short = stop.mark != Mark::Signal && front >= step.end - self.units[train.stock].standoff;
        (front > self.platform_start(&step) || is_kept_short).then_some(step)
    }

    fn arrive(&mut self, index: usize, now: f64, step: Step) {
        let (start, train) = (self.platform_start(&step), &mut self.trains[index]);
        // With its power cut, it stands through the brake delay.
        train.motion.command(Command::Drive(f64::NEG_INFINITY));
        train.motion.command(Command::Brake);
        let is_call = self.ground.segment(step.lane).has_platform();
        self.summary.stops_served += u64::from(is_call);
        self.summary.stops_short += u64::from(is_call && train.motion.front() <= start);
        let segment = self.ground[step.lane].segment;
        self.logbook.arrive(segment, now, train.departure);
        let delay = if is_call { -self.settings.dwell_delay * (1.0 - self.random.f64()).ln() } else { 0.0 };
        let until = now + self.ground.segment(step.lane).dwell.to_f64() + delay;
        (train.stage, train.unserved, train.departure) =
            (Stage::Dwelling(until), step.number + 1, Some((segment, until)));
        (train.last_moved, self.busy_until) = (until, self.busy_until.max(until));
    }

    /// Whether a train stands where it could reverse, and the rule may have it do so at its next gate.
    pub(super) fn may_have_to_reverse(&self, index: usize) -> bool {
        let train = &self.trains[index];
        let mut ends = train.route.steps_from(train.step).iter().map(|step| (step.lane, self.ground[step.lane].end));
        let is_here =
            |piece: usize| train.piece.is_some_and(|own| self.ground[own].section == self.ground[piece].section);
        self.office.as_ref().is_some_and(|office| match ends.find(|&(_, end)| end != End::Open) {
            Some((piece, End::Signal(signal))) => {
                is_here(piece)
                    && office.gate(index) == signal
                    && office.may_reverse(index)
                    && self.turned(index).is_some()
            }
            _ => false,
        })
    }

    fn depart(&mut self, index: usize, now: f64) {
        let train = &self.trains[index];
        if !train.motion.is_brake_acting() {
            return;
        }
        let is_at_buffer_stop = train.outlook.stop.is_some_and(|stop| stop.mark == Mark::BufferStop);
        let departure = train.departure.map(|(segment, _)| (segment, now));
        let (is_turning, mut is_away) = (is_at_buffer_stop || self.may_have_to_reverse(index), true);
        self.trains[index].stage = Stage::Running;
        if is_at_buffer_stop && self.turned(index).is_none() {
            self.trains[index].stage = Stage::Stranded;
        } else if let Some(office) = self.office.as_mut().filter(|_| is_turning) {
            let step = office.booked_step(index, now, &mut self.random);
            let goes_on = step.is_some_and(|step| office.step(step).reversal.is_none());
            is_away = goes_on || self.reverse_as_booked(index, now).is_some();
        } else if is_turning
            || (self.office.is_none() && self.random.u8(..TURNS_BACK_ONE_IN) == 0 && self.may_turn_back(index))
        {
            self.reverse(index, now);
        }
        let train = &mut self.trains[index];
        if is_away {
            (train.last_moved, train.review_at, train.departure) = (now, f64::NEG_INFINITY, departure);
            self.busy_until = self.busy_until.max(now);
        } else {
            train.stage = Stage::Dwelling(now + RETRY);
        }
    }
}

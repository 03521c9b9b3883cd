//! One train's turn: it moves, hears the news, asks for its signal and decides.

use super::gates::RETRY;
use super::{Engine, Stage, Train};
use crate::onboard::{INCH_AGAIN, Situation, Stop};
use crate::track::Mark;
use crate::{Command, Order, Permit, Sample};

impl Engine<'_> {
    #[inline]
    pub(super) fn turn(&mut self, index: usize, now: f64) {
        match self.trains[index].stage {
            Stage::Outside(due) if now >= due => _ = self.try_entry(index, now),
            Stage::Outside(_) => return,
            _ => self.travel(index, now),
        }
        if matches!(self.trains[index].stage, Stage::Dwelling(until) if now >= until) {
            self.depart(index, now);
        }
        if self.trains[index].stage == Stage::Running {
            self.listen(index, now);
            self.decide(index, now);
        }
    }

    #[inline]
    fn travel(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        let before = train.motion.front();
        self.monitors.advance(index, now, &train.route, &mut train.motion);
        let way = train.motion.front() - before;
        self.summary.train_steps += 1;
        if way > 0.0 {
            self.summary.moving_steps += 1;
            self.summary.distance_m += way;
            train.last_moved = now;
        }
        if train.motion.front() >= train.review_at {
            // It goes a cycle late, so that the monitors have compared all of its time inside.
            if before - train.motion.vehicle().length - self.track.buffer >= train.route.end() {
                self.leave(index, now);
            } else {
                self.review(index, now);
            }
        }
    }

    #[inline]
    fn listen(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        if now >= train.errors.until {
            train.errors = self.sensors.draw(now, &mut self.random);
        }
        let unit = &self.units[train.stock];
        let horizon = train.motion.front() + unit.reach + unit.doubt;
        // Under locks, no train can come nearer than it was last heard of.
        let is_following = train.outlook.tail.is_some_and(|tail| tail.at <= horizon);
        let is_nearing_signal = |train: &Train| {
            train.outlook.stop.is_some_and(|stop| stop.mark == Mark::Signal && stop.place.at <= horizon)
        };
        if is_nearing_signal(train) && now >= train.next_request {
            while self.ask_for_signal(index, now).is_some() && is_nearing_signal(&self.trains[index]) {}
        } else if (is_following || self.has_unprotected_track) && now >= train.next_news {
            self.hear_news(index, now);
        }
        if self.has_unprotected_track {
            self.throw_unlocked_points(index, now);
        }
    }

    #[inline]
    fn decide(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        let unit = &self.units[train.stock];
        let situation = Situation::new(unit, &train.outlook, &train.motion, &train.errors);
        let mut inch = None;
        if train.motion.speed() == 0.0
            && let Some(stop) = train.outlook.stop.filter(|stop| stop.mark != Mark::Signal)
            && train.motion.front() >= stop.step.start.min(stop.place.at - unit.standoff)
            && situation.is_at_mark()
        {
            let is_cramped = stop.mark == Mark::BufferStop
                && (self.locks.is_in_the_way(index) || train.route.reversed(self.track, &train.motion).is_none());
            inch = is_cramped.then(|| situation.inch()).flatten();
            if inch.is_none() {
                return self.arrive(index, now, stop);
            }
        }
        let (mut command, is_overruled) = situation.decide_below(train.advised_speed, self.settings.driver);
        if command == Command::Brake && train.motion.speed() == 0.0 && (inch.is_some() || now >= train.next_inch) {
            match inch.or_else(|| situation.inch()) {
                Some(inch) => command = inch,
                None => train.next_inch = now + INCH_AGAIN,
            }
        }
        self.summary.interventions += u64::from(is_overruled && train.motion.speed() > 0.0);
        if let (Some(auditor), Command::Drive(_)) = (self.auditor, command) {
            auditor(&Permit::new((train.stock, unit), &train.route, &train.motion, &train.outlook, &train.errors));
        }
        self.settings.driver.apply(command, &mut train.motion);
    }

    fn arrive(&mut self, index: usize, now: f64, stop: Stop) {
        let (train, lane) = (&mut self.trains[index], &self.track.lanes[stop.step.lane]);
        // With its power cut, it stands through the brake delay.
        train.motion.command(Command::Drive(f64::NEG_INFINITY));
        train.motion.command(Command::Brake);
        if stop.mark == Mark::Station {
            self.monitors.doors_open(index, &stop.step);
        }
        let is_call = self.track.network.segment(stop.step.lane).has_platform();
        self.summary.stops_served += u64::from(is_call);
        self.summary.stops_short += u64::from(is_call && train.motion.front() <= stop.step.start);
        self.logbook.arrive(lane.segment, now, train.departure);
        let delay = if is_call { -self.settings.dwell_delay * (1.0 - self.random.f64()).ln() } else { 0.0 };
        let order = self
            .advice(index, now)
            .filter(|_| stop.mark == Mark::Station)
            .unwrap_or(Order::new(lane.dwell, f64::INFINITY));
        let (train, until) = (&mut self.trains[index], now + order.dwell + delay);
        (train.stage, train.last_moved, train.advised_speed) = (Stage::Dwelling(until), until, order.speed);
    }

    fn advice(&mut self, index: usize, now: f64) -> Option<Order> {
        const DAY: f64 = 86_400.0;
        let advisor = self.advisor.as_mut()?;
        let sample = |index: usize| {
            let train = &self.trains[index];
            Sample::of(self.track, now, index, train.stock, &train.route, &train.motion)
        };
        let order = advisor.advise(&sample(index)?, &(0..self.trains.len()).filter_map(sample).collect::<Vec<_>>())?;
        Some(Order::new(if order.dwell > 0.0 { order.dwell.min(DAY) } else { 0.0 }, order.speed))
    }

    fn depart(&mut self, index: usize, now: f64) {
        let train = &mut self.trains[index];
        let Some(stop) = train.outlook.stop else { return };
        if stop.mark == Mark::BufferStop {
            if self.reverse(index, now).is_none() {
                self.trains[index].stage = match self.trains[index].stage {
                    Stage::Dwelling(_) if self.trains[index].motion.is_brake_acting() => Stage::Dwelling(now + RETRY),
                    stage => stage,
                };
                return;
            }
        } else {
            (train.stage, train.last_moved) = (Stage::Running, now);
            train.unserved = stop.step.number + 1;
            self.review(index, now);
        }
        self.trains[index].departure = Some((self.track.lanes[stop.step.lane].segment, now));
    }
}

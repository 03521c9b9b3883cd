//! One train of a service. Its clock starts afresh at each departure.

use fastrand::Rng;

use super::{Journey, Orders, Railway};
use crate::onboard::{Errors, Outlook, Place, Situation};
use crate::route::Route;
use crate::track::Mark;
use crate::{Command, Driver, Motion, Permit, Piece, TOLERANCE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// To be put on the line.
    Waiting,
    Running,
    Dwelling,
    Gone,
}

/// The train ahead, as it reports itself.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    front: f64,
    /// What its odometer is behind by.
    offset: f64,
    run: f64,
}

pub(super) struct Runner {
    pub stage: Stage,
    pub next_turn: f64,
    pub journey: Journey,
    train: usize,
    motion: Motion,
    route: Route,
    /// How many stretches of the line its route has taken in.
    laid: usize,
    outlook: Outlook,
    review_at: f64,
    /// How many dwells it has begun.
    dwells: usize,
    next_news: f64,
    errors: Errors,
    signal: Option<Place>,
}

impl Runner {
    pub(super) fn new(railway: &Railway, orders: &Orders, train: usize) -> Self {
        let first_dwell = railway.line.first_dwell.as_ref().map_or(0.0, |dwell| dwell.to_f64());
        Self {
            stage: Stage::Waiting,
            next_turn: orders.starts[train] - first_dwell,
            journey: Journey::default(),
            train,
            motion: Motion::new(railway.unit.vehicle, railway.origin, railway.line.first_speed.to_f64()),
            route: Route::default(),
            laid: 0,
            outlook: Outlook::default(),
            review_at: f64::NEG_INFINITY,
            dwells: 0,
            next_news: f64::NEG_INFINITY,
            errors: Errors::default(),
            signal: None,
        }
    }

    pub(super) fn front(&self) -> f64 {
        self.motion.front()
    }

    pub(super) fn as_leader(&self, offset: f64) -> Leader {
        Leader { front: self.front(), offset, run: self.route.run_at(self.front()) }
    }

    pub(super) fn is_stalled(&self) -> bool {
        self.motion.is_stalled()
    }

    pub(super) fn has_overrun(&self) -> bool {
        self.outlook.stop.is_some_and(|stop| self.front() > stop.place.at + TOLERANCE)
    }

    pub(super) fn turn(
        &mut self,
        railway: &Railway,
        orders: &Orders,
        ahead: Option<Leader>,
        random: &mut Rng,
        watch: impl FnMut(&Piece),
    ) {
        let (now, line) = (self.next_turn, railway.line);
        self.next_turn = now + railway.cycle;
        self.journey.turns += 1;
        if self.stage == Stage::Running {
            self.motion.advance(self.route.profile(), railway.cycle, watch);
        }
        let has_served_all = line.finish.is_none() && self.journey.arrivals.len() == line.stops.len();
        if has_served_all || self.front() >= railway.finish {
            self.stage = Stage::Gone;
            return;
        }
        if self.front() >= self.review_at {
            self.review(railway);
        }
        if now >= self.next_news {
            self.hear_news(railway, ahead, now, random);
        }
        let situation = Situation::new(&railway.unit, &self.outlook, &self.motion, &self.errors);
        let is_in_station = self.outlook.stop.is_some_and(|stop| {
            self.front() >= stop.step.start.min(stop.place.at - railway.unit.standoff) && self.stage == Stage::Running
        });
        if is_in_station && situation.is_at_mark() {
            self.journey.arrivals.push(now);
            self.motion = Motion::new(railway.unit.vehicle, self.front(), 0.0);
            return self.dwell(railway, orders, now);
        }
        let (command, is_held_back) = situation.decide_behind(self.signal, Driver::Smooth);
        let is_shut_out = self.outlook.tail.iter().chain(&self.signal).any(|place| place.at < self.front());
        self.journey.was_hindered |= is_held_back || is_shut_out;
        match self.stage {
            Stage::Waiting if is_held_back || is_shut_out => {}
            Stage::Waiting if line.first_dwell.is_some() => self.dwell(railway, orders, now),
            _ => {
                if let (Some(auditor), Command::Drive(_)) = (orders.auditor, command) {
                    auditor(&self.permit(railway));
                }
                self.stage = Stage::Running;
                self.motion.regulate(command);
            }
        }
    }

    fn permit(&self, railway: &Railway) -> Permit {
        let types = railway.track.layout().stock().iter();
        let stock = types.take_while(|stock| stock.id != railway.line.stock.id).count();
        let permit = Permit::new((stock, &railway.unit), &self.route, &self.motion, &self.outlook, &self.errors);
        let marks = permit.mark.into_iter().chain(self.signal.map(|signal| signal.at));
        Permit { mark: marks.reduce(f64::min), ..permit }
    }

    fn dwell(&mut self, railway: &Railway, orders: &Orders, now: f64) {
        let timetabled = orders.departures.get(self.dwells).map_or(now, |time| orders.starts[self.train] + time);
        let hold = orders.holds.get(self.train).and_then(|holds| holds.get(self.dwells)).unwrap_or(&0.0);
        self.next_turn = timetabled.max(now + railway.dwells[self.dwells]) + hold;
        (self.stage, self.review_at) = (Stage::Dwelling, f64::NEG_INFINITY);
        self.dwells += 1;
    }

    /// Lays the route as far as the train must look, and looks along it.
    fn review(&mut self, railway: &Railway) {
        let (unit, line) = (&railway.unit, railway.line);
        let sight = unit.reach + unit.doubt;
        while let Some(stretch) = line.stretches.get(self.laid).filter(|_| self.route.end() <= self.front() + sight) {
            self.route.push(&railway.track, stretch.lane);
            self.laid += 1;
        }
        self.route.forget_before(self.motion.tail() - unit.doubt - 1.0);
        let stop = line.stops.get(self.journey.arrivals.len()).map(|stop| stop.stretch);
        let binds = |mark, step: &crate::route::Step| mark != Mark::Signal && Some(step.number) == stop;
        let next_outlook = self.outlook.renew(unit, &railway.track, &self.route, &self.motion, binds);
        let next_stretch = if self.laid < line.stretches.len() { self.route.end() - sight } else { f64::INFINITY };
        self.review_at = next_outlook.min(next_stretch);
        // The slopes on the way to them may have changed.
        for place in self.outlook.tail.iter_mut().chain(&mut self.signal) {
            *place = unit.place(&self.route, &self.motion, place.at);
        }
    }

    fn hear_news(&mut self, railway: &Railway, ahead: Option<Leader>, now: f64, random: &mut Rng) {
        let place = |at: f64| railway.unit.place(&self.route, &self.motion, at);
        let danger = |front: f64| railway.locks.get(railway.locks.partition_point(|&(_, release)| release <= front));
        self.outlook.tail = ahead.map(|it| place(it.front - railway.unit.vehicle.length + it.offset));
        self.outlook.tail_run = ahead.map_or(0.0, |it| it.run.min(railway.longest_run));
        self.signal = ahead.and_then(|it| Some(place(danger(it.front)?.0 + it.offset)));
        if now >= self.errors.until {
            let drawn = crate::onboard::Sensors::new(railway.track.layout().control()).draw(now, random);
            self.errors = Errors { tail: drawn.tail, until: drawn.until, ..Errors::default() };
        }
        self.next_news = now + random.f64() * railway.line.service.news_delay.to_f64();
    }
}

//! What a train must be able to meet: by its own tests, and in truth.

use std::cell::LazyCell;

use trackproof_exact::Rational;
use trackproof_model::Envelope;

use super::{Illegal, Replay, Train, require};
use crate::Readings;
use crate::trusted::driving::{Errors, Unit};

const MISREAD: &str = "a reading is off by more than its sensor's error";

impl Train<'_> {
    /// The longest time from a passed guard until the brake acts.
    pub fn reaction(&self) -> Rational {
        &self.network.layout().control().cycle + &self.stock.brake_delay
    }

    /// Whether, braking from now, it is down to `limit` at `place` with its weakest step and no help from a climb.
    fn brakes_to(&self, limit: &Rational, place: &Rational) -> bool {
        let work = || {
            self.slopes_until(place)
                .into_iter()
                .fold(Rational::ZERO, |sum, (length, pull)| sum + length * (&self.stock.brake - pull))
        };
        self.speed <= *limit || (*place > self.front && self.speed.pow(2) - limit.pow(2) <= work() * 2)
    }

    /// Its worst, up to a place, if it stays under `speed` and brakes within `lead`. Only real braking has one.
    pub(super) fn envelope(&self, speed: &Rational, lead: &Rational, until: &Rational) -> Option<Envelope> {
        self.has_real_braking.then(|| Envelope::of_contract(self.stock, speed, lead, &self.ground(until)))?
    }

    fn errors_at(&self, front: &Rational) -> Errors {
        Errors::after(self.network.layout().control(), &self.run_at(front))
    }
}

impl Replay<'_> {
    /// The condition on the start: braking at once, the train meets every place and limit.
    pub(super) fn meets_everything(&self, index: usize) -> bool {
        let train = &self.trains[index];
        let places =
            train.outlook().filter_map(|step| train.mark(step)).chain(self.obstacle(index).map(|obstacle| obstacle.at));
        let nearest = places.min();
        let ahead = train.outlook().filter(|&step| *train.start(step) >= train.front);
        let mut limits = ahead.filter_map(|step| Some((train.limit(step)?, train.start(step))));
        // Beyond the point where it surely stands, nothing need be looked at.
        let end = train.end(train.route.len() - 1);
        let weakest = &train.stock.brake - train.steepest(&train.tail(), &end);
        let rest = weakest.is_positive().then(|| &train.front + train.speed.pow(2) / (weakest * 2));
        let envelope = LazyCell::new(|| train.envelope(&train.speed, &Rational::ZERO, rest.as_ref().unwrap_or(&end)));
        let meets = |limit: &Rational, place: &Rational| {
            rest.as_ref().is_some_and(|rest| rest <= place)
                || train.brakes_to(limit, place)
                || envelope.as_ref().is_some_and(|envelope| envelope.meets(limit, &(place - &train.front)))
        };
        // In a junction, that is the limit of the slower leg, even while it is on the other.
        let mut in_force = train.steps_between(&train.tail(), &train.front).filter_map(|step| train.limit(step));
        in_force.all(|limit| train.speed <= *limit)
            && nearest.is_none_or(|place| meets(&Rational::ZERO, &place))
            && limits.all(|(limit, place)| meets(limit, place))
    }

    /// Where the tail ahead was at the time of the news, and how far on a unit takes it to be at least.
    fn tail_ahead(&self, index: usize, readings: &Readings) -> Result<Option<[Rational; 2]>, Illegal> {
        let (Readings { tail_error, lag, .. }, control) = (readings, self.network.layout().control());
        let Some(obstacle) = self.obstacle(index) else { return Ok(None) };
        require(lag.is_zero() || !obstacle.opposed, "an oncoming train was not nearer before")?;
        // News may be from before the start, but only of where that train has been.
        let leader = &self.trains[obstacle.train];
        require(lag.is_zero() || *lag <= leader.tail(), "the news is of a place that is not on that train's route")?;
        let errors = leader.errors_at(&(&leader.front - lag));
        require(tail_error.abs() <= errors.real, MISREAD)?;
        let tail = if obstacle.opposed { obstacle.at } else { obstacle.at + &control.buffer } - lag;
        Ok(Some([tail.clone(), tail + tail_error - errors.assumed]))
    }

    /// Whether a train may leave its brake off, going by these readings.
    pub(super) fn passes_tests(&self, index: usize, readings: &Readings) -> Result<(), Illegal> {
        let (train, control) = (&self.trains[index], self.network.layout().control());
        let Readings { speed_error, position_error, tail_error, lag } = readings;
        let (truth, errors) = ([&train.speed, &train.front], train.errors_at(&train.front));
        let unit = Unit::new((control, train.stock), truth, [speed_error, position_error], errors);
        let unit = unit.filter(|_| tail_error.abs() <= control.position_error).ok_or_else(|| Illegal::new(MISREAD))?;
        let may_be_old = lag.is_positive() && !train.has_fresh_news && train.granted.is_empty();
        require(lag.is_zero() || may_be_old, "the news is older than a grant, an entry or a reversal")?;
        require(train.sees_all_ahead(), "the route does not show all that is ahead")?;

        let (steps, tail) = (train.step_at(&unit.behind())..train.outlook().end, self.tail_ahead(index, readings)?);
        let heeded = if self.model.looks_beyond_marks() { usize::MAX } else { 1 };
        let marks = Vec::from_iter(train.outlook().filter_map(|step| train.mark(step)).take(heeded));
        let last_mark = marks.first().filter(|_| heeded == 1);
        let is_heeded = |&step: &usize| {
            let is_in_view = last_mark.is_none_or(|mark| train.start(step) < mark);
            train.end(step) > unit.tail && (is_in_view || *train.start(step) <= unit.front)
        };
        let track = Vec::from_iter(steps.clone().map(|step| train.slope(step)));
        unit.decide(&track, train.has_real_braking, |tests| {
            let stays_behind =
                |[tail, believed]: &[_; 2]| tests.can_stop(tail, &(believed - &unit.front), &control.buffer);
            require(tail.iter().all(stays_behind), "the guard fails for the train ahead")?;
            let stops_at = |mark| tests.can_stop(mark, &(mark - &unit.front), &Rational::ZERO);
            require(marks.iter().all(stops_at), "the guard fails for a mark")?;
            let meets_limit = |step| train.limit(step).is_none_or(|limit| tests.meets(limit, train.start(step)));
            let meets_limits = steps.clone().filter(is_heeded).all(meets_limit);
            require(meets_limits && tests.meets(&train.stock.max_speed, &unit.front), "a speed test fails")
        })
    }
}

//! What a train must be able to meet: by its own tests, and in truth.

use trackproof_exact::Rational;
use trackproof_layout::Symbol;
use trackproof_model::Onboard;

use super::{Illegal, Replay, Train, require};
use crate::Readings;

/// The on-board unit of one train at one decision.
struct Unit<'t, 'a> {
    train: &'t Train<'a>,
    /// The guard's `v`.
    speed: Rational,
    /// Measured, and moved forward by the assumed error.
    front: Rational,
    reaction: Rational,
    /// By how much the stretches of the worst case are widened.
    margin: Rational,
    /// Where each lane from the tail onward begins, and g times the steepest downhill up to there.
    worst: Vec<(Rational, Rational)>,
}

impl Unit<'_, '_> {
    fn pull_until(&self, place: &Rational) -> Rational {
        let limit = place.max(&self.train.front) + &self.margin;
        self.worst[..self.worst.partition_point(|(start, _)| *start <= limit)]
            .last()
            .map(|(_, pull)| pull.clone())
            .unwrap_or_default()
    }

    /// `A` and `B`.
    fn bounds(&self, pull: &Rational) -> (Rational, Rational) {
        let (assumes, stock) = (&self.train.network.layout().control().assumes, self.train.stock);
        (assumes.accel.clone().unwrap_or(&stock.accel + pull), assumes.brake.clone().unwrap_or(&stock.brake - pull))
    }

    fn guard_holds(&self, place: &Rational, gap: Rational, buffer: &Rational) -> bool {
        let (accel, brake) = self.bounds(&self.pull_until(place));
        let value = |symbol| match symbol {
            Symbol::Speed => self.speed.clone(),
            Symbol::Gap => gap.clone(),
            Symbol::Buffer => buffer.clone(),
            Symbol::Accel => accel.clone(),
            Symbol::Brake => brake.clone(),
            Symbol::Reaction => self.reaction.clone(),
        };
        self.train.network.layout().control().guard.condition.holds(&value) == Some(true)
    }

    /// The pull of the steepest track that the train can reach before its brake acts.
    fn pull_in_reach(&self) -> Rational {
        let (speed, time) = ((&self.speed).max(&self.train.speed), self.train.reaction().max(self.reaction.clone()));
        let mut pull = Rational::ZERO;
        loop {
            let reach = &self.train.front + speed * &time + (&self.train.stock.accel + &pull) * time.pow(2) / 2;
            match self.pull_until(&reach) {
                steeper if steeper > pull => pull = steeper,
                _ => return pull,
            }
        }
    }

    /// The speed test, for a limit in force if `gap` is not above 0.
    fn meets_limit(&self, limit: &Rational, gap: Rational, pull: &Rational) -> bool {
        let (accel, brake) = self.bounds(pull);
        let peak = &self.speed + &accel * &self.reaction;
        let travel = (&self.speed + &peak) * &self.reaction / 2;
        peak <= *limit
            || (gap.is_positive() && brake.is_positive() && travel + (peak.pow(2) - limit.pow(2)) / (brake * 2) <= gap)
    }
}

impl Train<'_> {
    /// The longest time from a passed guard until the brake acts.
    pub fn reaction(&self) -> Rational {
        &self.network.layout().control().cycle + &self.stock.brake_delay
    }

    /// Whether, braking from now, it is down to `limit` at `place` however weak its brake.
    fn brakes_to(&self, limit: &Rational, place: &Rational) -> bool {
        let work = || {
            self.slopes_until(place)
                .into_iter()
                .fold(Rational::ZERO, |sum, (length, pull)| sum + length * (&self.stock.brake - pull))
        };
        self.speed <= *limit || (*place > self.front && self.speed.pow(2) - limit.pow(2) <= work() * 2)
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
        let weakest = &train.stock.brake - train.steepest(&train.tail(), &train.end(train.route.len() - 1));
        let is_out_of_reach =
            |place: &Rational| train.speed.pow(2) <= (place - &train.front) * &weakest * 2 && weakest.is_positive();
        // In a junction, that is the limit of the slower leg, even while it is on the other.
        let mut in_force = train.steps_between(&train.tail(), &train.front).filter_map(|step| train.limit(step));
        in_force.all(|limit| train.speed <= *limit)
            && nearest.is_none_or(|place| is_out_of_reach(&place) || train.brakes_to(&Rational::ZERO, &place))
            && limits.all(|(limit, place)| is_out_of_reach(place) || train.brakes_to(limit, place))
    }

    /// Whether a train may leave its brake off, going by these readings.
    pub(super) fn passes_tests(&self, index: usize, readings: &Readings) -> Result<(), Illegal> {
        let (train, control) = (&self.trains[index], self.network.layout().control());
        let Readings { speed_error, position_error, tail_error, lag } = readings;
        let is_possible = speed_error.abs() <= control.speed_error
            && position_error.abs().max(tail_error.abs()) <= control.position_error;
        require(is_possible, "a reading is off by more than its sensor's error")?;
        let may_be_old = lag.is_positive() && !train.has_fresh_news && train.granted.is_empty();
        require(lag.is_zero() || may_be_old, "the news is older than a grant, an entry or a reversal")?;

        require(train.sees_all_ahead(), "the route does not show all that is ahead")?;

        let assumed = Onboard::new(self.network.layout());
        let margin = (&assumed.position_error).max(&control.position_error).clone();
        let behind = train.tail() + position_error - &assumed.position_error;
        let steps = train.step_at(&(train.tail() - &margin).min(behind.clone()))..train.outlook().end;
        let worst = steps.clone().scan(Rational::ZERO, |pull, step| {
            *pull = (&*pull).max(&train.lane(step).down).clone();
            Some((train.start(step).clone(), pull.clone()))
        });
        let unit = Unit {
            train,
            speed: &train.speed + speed_error + &assumed.speed_error,
            front: &train.front + position_error + &assumed.position_error,
            reaction: control.assumes.reaction.clone().unwrap_or(train.reaction()),
            margin,
            worst: worst.collect(),
        };

        if let Some(obstacle) = self.obstacle(index) {
            require(lag.is_zero() || !obstacle.opposed, "an oncoming train was not nearer before")?;
            // News may be from before the start, but only of where that train has been.
            let leader = &self.trains[obstacle.train];
            require(
                lag.is_zero() || *lag <= leader.tail(),
                "the news is of a place that is not on that train's route",
            )?;
            let tail = if obstacle.opposed { obstacle.at } else { obstacle.at + &control.buffer };
            let gap = &tail + tail_error - lag - &assumed.position_error - &unit.front;
            require(unit.guard_holds(&(tail - lag), gap, &control.buffer), "the guard fails for the train ahead")?;
        }
        let heeded = if self.model.looks_beyond_marks() { usize::MAX } else { 1 };
        let mut marks = train.outlook().filter_map(|step| train.mark(step)).take(heeded);
        let last_mark = marks.clone().next().filter(|_| heeded == 1);
        require(
            marks.all(|mark| unit.guard_holds(&mark, &mark - &unit.front, &Rational::ZERO)),
            "the guard fails for a mark",
        )?;

        let in_reach = unit.pull_in_reach();
        let meets_limit = |step: usize| {
            let gap = train.start(step) - &unit.front;
            let pull = if gap.is_positive() {
                unit.pull_until(train.start(step)).max(in_reach.clone())
            } else {
                in_reach.clone()
            };
            train.limit(step).is_none_or(|limit| unit.meets_limit(limit, gap, &pull))
        };
        let is_heeded = |&step: &usize| {
            let is_in_view = last_mark.as_ref().is_none_or(|mark| train.start(step) < mark);
            train.end(step) > behind && (is_in_view || *train.start(step) <= unit.front)
        };
        let meets_limits = steps.filter(is_heeded).all(meets_limit);
        require(
            meets_limits && unit.meets_limit(&train.stock.max_speed, Rational::ZERO, &in_reach),
            "a speed test fails",
        )
    }
}

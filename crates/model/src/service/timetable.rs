//! The unhindered run, checked against the line, as the points that a train passes in turn.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

use super::{Error, Line};

/// In mm/s. A driver sets off only if the test allows this speed, so no test is for less.
pub const CREEP: i64 = 510;

/// An unhindered run, sampled. That the driver keeps to it is assumed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    /// The time between samples; at least 0.05 s.
    pub step: Rational,
    /// One for each stop, and one more if the service ends on the move.
    pub legs: Vec<Leg>,
}

/// From a departure to the next arrival, one step at a time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leg {
    /// Where the front is at the end of each step, in mm along the line.
    pub fronts: Vec<i64>,
    /// The highest speed within each step, in mm/s.
    pub speeds: Vec<i64>,
}

/// A moment of the run, and what holds from there to the next.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Point {
    /// Where the front is.
    pub at: Rational,
    /// The time since the first departure, with no recovery.
    pub time: Rational,
    /// How many recovery times the timetable has added by then.
    pub recoveries: i64,
    /// How many arrivals there have been, this one included.
    pub arrivals: usize,
    /// Whether lateness is counted here.
    pub is_arrival: bool,
    /// The dwell that begins here, at which the train may be held.
    pub dwell: Option<Rational>,
    /// The furthest position and highest speed of any test before the next point, if there are tests.
    pub tested: Option<(Rational, Rational)>,
    /// The most time that a train loses, after it was last hindered here, until it is back on its run.
    pub restart: Rational,
}

/// The points of a run. At the first the train is not yet on the line, and at the last it is off again.
#[derive(Clone, Debug)]
pub struct Timetable<'a> {
    line: &'a Line<'a>,
    points: Vec<Point>,
    running_times: Vec<Rational>,
}

fn thousandths(value: i64) -> Rational {
    Rational::new(value, 1000)
}

impl<'a> Timetable<'a> {
    /// Rejects a run that misses a stop, or that the train could not make.
    pub fn new(line: &'a Line<'a>, run: &Run) -> Result<Self, Error> {
        let unlawful = |cause: &str| Error::new(format!("the timetabled run {cause}"), "run `trackproof delay` again");
        // Finer steps would let the allowance for rounding add up to much.
        if run.step < thousandths(50) || run.step.bits() > 256 {
            return Err(unlawful("has no proper step"));
        }
        if run.legs.len() != line.stops.len() + usize::from(line.finish.is_some()) {
            return Err(unlawful("does not have a leg for each stop"));
        }
        let cycle = &line.network.layout().control().cycle;
        let outside =
            Point { at: line.origin.clone(), time: -line.first_dwell.clone().unwrap_or_default(), ..Point::default() };
        let first_speed = (&line.first_speed + &line.stock.accel * cycle).max(thousandths(CREEP));
        let tested = Some((&line.origin + &first_speed * cycle, first_speed));
        let entered = Point { dwell: line.first_dwell.clone(), ..outside.clone() };
        let points = vec![Point { tested, restart: cycle.clone(), ..outside }, entered];
        let mut timetable = Self { line, points, running_times: Vec::new() };
        for (number, leg) in run.legs.iter().enumerate() {
            timetable.check(number, leg, &run.step).map_err(unlawful)?;
            timetable.add(number, leg, &run.step);
        }
        let last = timetable.departure();
        timetable.points.extend([last.clone(), Point { at: line.far.clone(), ..last }]);
        Ok(timetable)
    }

    /// The point at which the train leaves the last one.
    fn departure(&self) -> Point {
        let last = &self.points[self.points.len() - 1];
        Point {
            at: last.at.clone(),
            time: &last.time + last.dwell.clone().unwrap_or_default(),
            recoveries: last.recoveries + i64::from(last.is_arrival),
            arrivals: last.arrivals,
            ..Point::default()
        }
    }

    fn check(&self, number: usize, leg: &Leg, step: &Rational) -> Result<(), &'static str> {
        let (line, lanes) = (self.line, self.line.network.lanes());
        if leg.fronts.is_empty() || leg.fronts.len() != leg.speeds.len() {
            return Err("has a leg without a speed for each position");
        }
        let rounding = thousandths(2);
        let (mut at, mut speed) = (self.departure().at, Rational::ZERO);
        if number == 0 {
            speed = line.first_speed.clone();
        }
        for (&front, &top) in leg.fronts.iter().zip(&leg.speeds) {
            let (front, top) = (thousandths(front), thousandths(top));
            if &front + &rounding < at || &front - &at > &top * step + &rounding {
                return Err("has positions that do not agree with its speeds");
            }
            let under = &line.stretches
                [line.stretch_at(&(&at - &line.stock.length))..=line.stretch_at(&front).max(line.stretch_at(&at))];
            let pull = under.iter().map(|stretch| &lanes[stretch.lane].down).max().unwrap_or(&Rational::ZERO).clone();
            if top > &speed + (&line.stock.accel + pull) * step + &rounding {
                return Err("gains speed faster than the train can");
            }
            let limit = |stretch: &super::Stretch| {
                let limit = line.network.segment(stretch.lane).speed_limit.as_ref().filter(|_| front <= stretch.end);
                limit.filter(|_| at >= stretch.start).unwrap_or(&line.stock.max_speed).min(&line.stock.max_speed)
            };
            if under.iter().any(|stretch| top > limit(stretch) + &rounding) {
                return Err("is over a speed limit");
            }
            (at, speed) = (front, top);
        }
        let ends_rightly = match line.stops.get(number) {
            Some(stop) => {
                let before =
                    number.checked_sub(1).map_or(&line.origin, |last| &line.stretches[line.stops[last].stretch].end);
                let could_stand = speed <= (&line.stock.brake + &line.stock.accel) * step + thousandths(CREEP);
                *before < at && at <= line.stretches[stop.stretch].end && could_stand
            }
            None => line.finish.as_ref().is_some_and(|finish| at >= *finish),
        };
        ends_rightly.then_some(()).ok_or("has a leg that does not end at its stop")
    }

    fn add(&mut self, number: usize, leg: &Leg, step: &Rational) {
        let (line, cycle) = (self.line, &self.line.network.layout().control().cycle);
        let (departure, steps) = (self.departure(), leg.fronts.len());
        // A driver holds back as soon as the test would fail at the next decision.
        let foresight = (cycle / step).round_up(0).to_i64().map_or(steps, |ahead| (ahead as usize).min(steps));
        let mut fastest_from = leg.speeds.clone();
        (1..steps).rev().for_each(|index| fastest_from[index - 1] = fastest_from[index - 1].max(fastest_from[index]));
        let mut point = departure.clone();
        for index in 0..steps {
            let ahead = index..=(index + foresight).min(steps - 1);
            let top = leg.speeds[ahead.clone()].iter().fold(CREEP, |top, &speed| top.max(speed));
            let reach = thousandths(leg.fronts[*ahead.end()]).max(&point.at + thousandths(CREEP) * cycle);
            point.tested = Some((reach, thousandths(top)));
            // From rest to a speed v takes v/a, in which the run would have gone twice as far.
            point.restart = (thousandths(fastest_from[index]) / (&line.stock.accel * 2) + cycle * 2).round_up(3);
            let next = Point { at: thousandths(leg.fronts[index]), time: &point.time + step, ..departure.clone() };
            self.points.push(std::mem::replace(&mut point, next));
        }
        if let Some(stop) = line.stops.get(number) {
            // An arrival is noticed at a decision, which may come up to a cycle later than in this run.
            point.time = point.time + cycle;
            (point.is_arrival, point.arrivals, point.dwell) = (true, number + 1, Some(stop.dwell.clone()));
        }
        self.running_times.push(&point.time - departure.time);
        self.points.push(point);
    }

    /// Its line.
    pub fn line(&self) -> &'a Line<'a> {
        self.line
    }

    /// Its points, in order.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The highest speed that a test may measure.
    pub fn top_speed(&self) -> Rational {
        let speeds = self.points.iter().filter_map(|point| Some(&point.tested.as_ref()?.1));
        speeds.max().unwrap_or(&Rational::ZERO) + &self.line.network.layout().control().speed_error
    }

    /// The time from each departure to the end of its leg, without recovery.
    pub fn running_times(&self) -> &[Rational] {
        &self.running_times
    }
}

impl Point {
    /// When a train that is on time passes it, after its first departure.
    pub fn planned(&self, recovery: &Rational) -> Rational {
        &self.time + recovery * self.recoveries
    }
}

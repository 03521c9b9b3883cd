//! The unhindered run, as the points that a train passes in turn.

use trackproof_exact::Rational;

use super::run::thousandths;
use super::{CREEP, Error, Leg, Line, Run, restart};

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

impl<'a> Timetable<'a> {
    /// Rejects a run that misses a stop, or that the train could not make.
    pub fn new(line: &'a Line<'a>, run: &Run) -> Result<Self, Error> {
        run.check(line)?;
        let cycle = &line.network.layout().control().cycle;
        let outside =
            Point { at: line.origin.clone(), time: -line.first_dwell.clone().unwrap_or_default(), ..Point::default() };
        let first_speed = (&line.first_speed + &line.stock.accel * cycle).max(thousandths(CREEP));
        let tested = Some((&line.origin + &first_speed * cycle, first_speed));
        let entered = Point { dwell: line.first_dwell.clone(), ..outside.clone() };
        let points = vec![Point { tested, restart: cycle.clone(), ..outside }, entered];
        let mut timetable = Self { line, points, running_times: Vec::new() };
        for (number, leg) in run.legs.iter().enumerate() {
            timetable.add(number, leg, &run.step)?;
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

    fn add(&mut self, number: usize, leg: &Leg, step: &Rational) -> Result<(), Error> {
        let (line, cycle) = (self.line, &self.line.network.layout().control().cycle);
        let (departure, steps) = (self.departure(), leg.fronts.len());
        // A driver holds back as soon as the test would fail at the next decision.
        let foresight = (cycle / step).round_up(0).to_i64().map_or(steps, |ahead| (ahead as usize).min(steps));
        let costs = restart::costs(line, &departure.at, leg, step)?;
        let mut point = departure.clone();
        for (index, cost) in costs.iter().enumerate() {
            let ahead = index..=(index + foresight).min(steps - 1);
            let top = leg.speeds[ahead.clone()].iter().fold(CREEP, |top, &speed| top.max(speed));
            let reach = thousandths(leg.fronts[*ahead.end()]).max(&point.at + thousandths(CREEP) * cycle);
            point.tested = Some((reach, thousandths(top)));
            point.restart = (cost + cycle * 2).round_up(3);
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
        Ok(())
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

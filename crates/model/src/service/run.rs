//! An unhindered run as a certificate gives it, and whether a train could make it.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Structure};

use super::{Error, Line, Place, Stretch, vocabulary};

/// In mm/s. A driver sets off only if the test allows this speed, so no test is for less.
pub const CREEP: i64 = 510;
const MAX_SAMPLES: usize = 1_000_000;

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

pub(super) fn thousandths(value: i64) -> Rational {
    Rational::new(value, 1000)
}

/// A position, and the highest speed on the way there.
type Sample = (Rational, Rational);

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    holds.then_some(()).ok_or(fault)
}

/// Whether a train stands so near a mark that its guard would not let it go on at three times a creep.
fn is_at_mark(line: &Line, at: &Rational, mark: &Rational, steepest: &Rational) -> bool {
    let speed = thousandths(3 * CREEP);
    let distance = mark - at - &speed * &line.network.layout().control().cycle - 1;
    let fails = |pull: &Rational| {
        let symbols = [vocabulary::speed(), vocabulary::distance(), vocabulary::pull()];
        let values = [speed.clone(), distance.clone(), pull.clone()].map(Into::into);
        let fails = Clause::new("", "", Place::Signal.test_fails(line).substitute(&symbols, &values));
        Structure::default().exceptions(&fails).is_ok_and(|mut rows| rows.next().is_none())
    };
    at <= mark && (!distance.is_positive() || fails(&Rational::ZERO) || fails(steepest))
}

/// The greatest acceleration and deceleration of a train between two samples, which are so many seconds apart.
fn rates(line: &Line, (at, speed): &Sample, (front, top): &Sample, seconds: &Rational) -> [Rational; 2] {
    let (stock, lanes) = (line.stock, line.network.lanes());
    let rounding = thousandths(if line.feels_climbs { 2 } else { 0 });
    let (rear, nose) = (at - &stock.length - &rounding, front.max(at) + &rounding);
    let under = line.stretches[line.stretch_at(&rear)..=line.stretch_at(&nose)].iter().map(|it| &lanes[it.lane]);
    if !line.feels_climbs {
        return [&stock.accel + under.map(|lane| &lane.down).max().unwrap_or(&Rational::ZERO), stock.brake.clone()];
    }
    let is_partly_outside = rear.is_negative() || line.stretches.last().is_some_and(|last| nose > last.end);
    let pulls = under.map(|lane| stock.pull(&lane.pull)).chain(is_partly_outside.then_some(Rational::ZERO));
    let strongest = stock.steps.iter().map(|step| &step.brake).fold(&stock.brake, Ord::max);
    let loss = strongest - pulls.clone().fold(Rational::ZERO, Ord::min);
    let slowest = speed - &loss * seconds - rounding;
    let steps = &stock.steps[stock.step_at(&slowest)..=stock.step_at(top.max(speed))];
    let thrust = steps.iter().map(|step| &step.accel).max().unwrap_or(&stock.accel);
    [(thrust + pulls.max().unwrap_or_default()).max(Rational::ZERO), loss]
}

impl Run {
    fn check_step(&self, line: &Line, last: &Sample, next: &Sample, is_last: bool) -> Result<(), &'static str> {
        let ((at, speed), (front, top)) = (last, next);
        let (stock, step, rounding) = (line.stock, &self.step, thousandths(2));
        let under = &line.stretches[line.stretch_at(&(at - &stock.length))..=line.stretch_at(front.max(at))];
        let [gain, loss] = rates(line, last, next, step).map(|rate| rate * step + &rounding);
        require(*top <= speed + &gain, "gains speed faster than the train can")?;
        // The last step of a leg may be cut short.
        let least = if is_last { Rational::ZERO } else { ((top - &gain - &loss) * step).max(Rational::ZERO) };
        let agrees = (least - &rounding..=top * step + &rounding).contains(&(front - at));
        require(agrees, "has positions that do not agree with its speeds")?;

        require(*top >= speed - loss, "loses speed faster than the train can")?;
        let is_under = |stretch: &&Stretch| *at >= stretch.start && front - &stock.length <= stretch.end;
        let limits = under.iter().filter(is_under).filter_map(|stretch| line.network.limit(stretch.lane));
        require(limits.chain([&stock.max_speed]).all(|limit| *top <= limit + &rounding), "is over a speed limit")
    }

    fn check_legs(&self, line: &Line) -> Result<(), &'static str> {
        // Finer steps would let the allowance for rounding add up to much.
        require(self.step >= thousandths(50) && self.step.bits() <= 256, "has no proper step")?;
        require(
            self.legs.len() == line.stops.len() + usize::from(line.finish.is_some()),
            "does not have a leg for each stop",
        )?;
        require(
            self.legs.iter().map(|leg| leg.fronts.len()).sum::<usize>() <= MAX_SAMPLES,
            "has over a million samples",
        )?;
        let steepest = line.stretches.iter().map(|stretch| &line.network.lanes()[stretch.lane].down).max();
        let mut last = (line.origin.clone(), line.first_speed.clone());
        for (number, Leg { fronts, speeds }) in self.legs.iter().enumerate() {
            require(!fronts.is_empty() && fronts.len() == speeds.len(), "has a leg without a speed for each position")?;
            let mut could_stand = false;
            for (index, (&front, &top)) in fronts.iter().zip(speeds).enumerate() {
                let next = (thousandths(front), thousandths(top));
                self.check_step(line, &last, &next, index + 1 == fronts.len())?;
                if index + 1 == fronts.len() {
                    let [_, loss] = rates(line, &last, &next, &self.step);
                    could_stand = next.1 <= loss * &self.step + thousandths(CREEP);
                }
                last = next;
            }
            last.1 = Rational::ZERO;
            let has_arrived = match line.stops.get(number).map(|stop| &line.stretches[stop.stretch].end) {
                Some(mark) => could_stand && is_at_mark(line, &last.0, mark, steepest.unwrap_or(&Rational::ZERO)),
                None => line.finish.as_ref().is_some_and(|finish| &last.0 + thousandths(1) >= *finish),
            };
            require(has_arrived, "has a leg that does not end at its stop")?;
        }
        Ok(())
    }

    pub(super) fn check(&self, line: &Line) -> Result<(), Error> {
        let remedy = "a timetable needs a run that is safe, and that calls at every stop";
        self.check_legs(line).map_err(|fault| Error::new(None, format!("the timetabled run {fault}"), remedy))
    }
}

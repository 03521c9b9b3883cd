//! What it costs a train to stand where its run does not.

use trackproof_exact::Rational;
use trackproof_layout::{SpeedStep, Stock};

use super::run::thousandths;
use super::{Error, Leg, Line};
use crate::{Ground, Stretch};

/// How much longer a train takes between rest and a speed than it would at that speed all the way. With one rate `a`
/// that is `speed / (2·a)`. `rate` must be above 0 for each step that begins below the speed.
pub fn time_lost(stock: &Stock, speed: &Rational, rate: impl Fn(&SpeedStep) -> Rational) -> Rational {
    stock.steps.iter().take_while(|step| step.from < *speed).fold(Rational::ZERO, |sum, step| {
        let to = step.to.as_ref().map_or(speed, |to| to.min(speed));
        sum + ((speed - &step.from).pow(2) - (speed - to).pow(2)) / (rate(step) * speed * 2)
    })
}

/// The least pull on a train between two positions, but at most 0, and where that begins.
fn steepest_climb(line: &Line, from: &Rational, to: &Rational) -> (Rational, Rational) {
    let stretches =
        line.stretches[line.stretch_at(&(from - &line.stock.length))..=line.stretch_at(to.max(from))].iter();
    let route = stretches.map(|it| Stretch {
        begin: &it.start - from,
        end: &it.end - from,
        pull: line.network.lanes()[it.lane].pull.clone(),
    });
    let ground = Ground::along(line.stock, route, &Rational::ZERO);
    let pulls = ground.changes().iter().map(|(distance, pull)| (pull.clone(), from + distance));
    pulls.take_while(|(_, at)| at <= to).fold((Rational::ZERO, from.clone()), Ord::min)
}

/// For each step of a leg that begins at `from`, the most time that a train loses by a start from rest there. It is
/// taken to have the leg's steepest climb under it all the way, and to get no faster than it can on that.
pub(super) fn costs(line: &Line, from: &Rational, leg: &Leg, step: &Rational) -> Result<Vec<Rational>, Error> {
    let (stock, front) = (line.stock, |index: usize| thousandths(leg.fronts[index]));
    let (pull, at) =
        if line.feels_climbs { steepest_climb(line, from, &front(leg.fronts.len() - 1)) } else { Default::default() };
    let rate = |step: &SpeedStep| &step.accel + &pull;
    let balance = stock.steps.iter().find(|step| !rate(step).is_positive()).map(|step| &step.from);
    if balance.is_some_and(Rational::is_zero) {
        let segment = line.network.segment(line.stretches[line.stretch_at(&at)].lane);
        let message = format!("a train that is held on the climb at `{}` could not start again", segment.id);
        let remedy = format!("give {} the `accel` that it has from rest on level track, in steps if need be", stock.id);
        return Err(Error::new(Some(segment.line), message, remedy));
    }
    let (mut costs, mut fastest, mut ramp, mut lag) = (Vec::new(), 0, Rational::ZERO, Rational::ZERO);
    for index in (0..leg.fronts.len()).rev() {
        if leg.speeds[index] > fastest {
            fastest = leg.speeds[index];
            let speed = thousandths(fastest);
            ramp = time_lost(stock, balance.map_or(&speed, |balance| balance.min(&speed)), rate);
        }
        if let Some(balance) = balance {
            let way = front(index) - index.checked_sub(1).map_or_else(|| from.clone(), front);
            lag = lag + (way / balance - step).max(Rational::ZERO);
        }
        costs.push(&ramp + &lag);
    }
    costs.reverse();
    Ok(costs)
}

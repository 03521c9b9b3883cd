//! One train's motion: as fast as its own tests allow, or with no new permit as far as it can get.
//!
//! Roots are taken in floating point and rounded to decimals, which keeps the numbers short. The replay judges each step.

use trackproof_check::{Property, Step};
use trackproof_exact::Rational;

use super::driver::Driver;
use crate::worst::{Stint, least_pull, stint, sure_braking, traction};

const TIME_PLACES: u32 = 7;
/// The decimals of a speed where the last centimetre counts.
const FINE: u32 = 6;

/// In metres: a train so near a place is there.
pub(super) fn tolerance() -> Rational {
    Rational::new(1, 10_000)
}

/// In metres: how far before or after a place is just before or just after it.
pub(super) fn hair() -> Rational {
    Rational::new(1, 1_000)
}

/// Rounded down, and not below 0.
fn decimal(value: f64, places: u32) -> Rational {
    let scale = 10_i64.pow(places);
    Rational::new((value.max(0.0) * scale as f64).floor() as i64, scale)
}

/// What a train is heading for, on its odometer.
#[derive(Clone, Copy)]
pub(super) struct Leg<'l> {
    /// No step goes beyond this.
    pub until: &'l Rational,
    /// Where it is to stop, there or later.
    pub halt: Option<&'l Rational>,
    /// Whether its speed must be the very highest that is allowed.
    pub is_fine: bool,
}

impl Driver<'_, '_> {
    /// The track from a train's tail up to a place.
    fn track(&self, train: usize, to: &Rational) -> Vec<Step> {
        let ahead = self.state.traffic().ahead(train).skip(1).take(self.scheme().pieces().len());
        self.body(train).detected().iter().cloned().chain(ahead.take_while(|step| step.start < *to)).collect()
    }

    /// The pull of the slope on which a train can count all the way to a place.
    fn least_pull(&self, train: usize, to: &Rational) -> Rational {
        least_pull(&self.state.ground(train, to), &(to - self.body(train).front())).clone()
    }

    /// How long a train still has traction.
    pub(super) fn traction(&self, train: usize) -> Rational {
        traction(self.train(train).stock(), self.train(train).permit())
    }

    /// The most that it can gain on its way through the next step.
    fn thrust(&self, train: usize, leg: Leg) -> Rational {
        let (it, time) = (self.train(train), self.traction(train));
        let furthest = self.body(train).front() + (it.speed() + (&it.stock().accel + &it.stock().brake) * &time) * time;
        stint(it.stock(), it.speed(), it.permit(), &self.least_pull(train, (&furthest).min(leg.until))).accel
    }

    /// Changes speed evenly, for as long as it takes to reach a place, but no longer than `longest`.
    fn glide(&mut self, train: usize, speed: &Rational, until: &Rational, longest: Option<&Rational>) -> Option<()> {
        let now = self.train(train).speed();
        let sum = Some(now + speed).filter(Rational::is_positive)?;
        let seconds = ((until - self.body(train).front()) * 2 / sum).round_down(TIME_PLACES);
        let seconds = longest.into_iter().cloned().fold(seconds, Ord::min).max(decimal(1.5e-7, TIME_PLACES));
        let accel = (speed - now) / &seconds;
        self.wait(train, seconds, accel)
    }

    /// The highest speed that the next step can end at, if the tests allow it.
    fn top_speed(&self, train: usize, leg: Leg, accel: &Rational, places: u32) -> Rational {
        let (it, front) = (self.train(train), self.body(train).front());
        let [speed, time, accel, brake] =
            [it.speed(), &self.traction(train), accel, &it.stock().brake].map(Rational::to_f64);
        let (distance, halt) = ((leg.until - front).to_f64(), leg.halt.map(|halt| (halt - front).to_f64()));
        let on_curve = |halt: f64| {
            let loss = brake * time;
            ((loss * loss + 8.0 * brake * halt - 4.0 * loss * speed).max(0.0).sqrt() - loss) / 2.0
        };
        let whole = halt.map(on_curve).into_iter().fold(speed + accel * time, f64::min).max(0.0);
        if (speed + whole) * time < 2.0 * distance {
            return decimal(whole, places);
        }
        let gained = (speed * speed + 2.0 * accel * distance).sqrt().min(speed + accel * time);
        decimal(halt.map(|halt| (2.0 * brake * (halt - distance)).sqrt()).into_iter().fold(gained, f64::min), places)
    }

    /// A step that ends at a speed, if nothing goes wrong in it unmeant, and the train then passes its tests again.
    fn probe(&self, train: usize, speed: &Rational, leg: Leg) -> Option<Self> {
        let mut fork = self.fork();
        fork.glide(train, speed, leg.until, Some(&self.traction(train)))?;
        let violations = fork.state.violations();
        let is_over =
            violations.iter().any(|it| fork.is_meant(it)) || (leg.halt == Some(leg.until) && fork.has_run(train, leg));
        if violations.iter().any(|it| !fork.is_meant(it) && it.property != Property::Holding) {
            return violations.iter().any(|it| fork.is_meant(it)).then_some(fork);
        }
        (fork.go(train).is_some() || is_over).then_some(fork)
    }

    fn fastest_step(&self, train: usize, leg: Leg) -> Option<Self> {
        let (now, is_short) = (self.train(train).speed(), leg.until - self.body(train).front() < Rational::from(5));
        // Elsewhere, few decimals will do, if they lose little of what a step gains.
        let thrust = self.thrust(train, leg);
        let gain = (&self.train(train).stock().accel).min(&thrust.abs()) * self.traction(train);
        let plain = (1..FINE).find(|&places| gain >= Rational::new(5, 10_i64.pow(places)));
        let places = plain.filter(|_| !leg.is_fine && !is_short).unwrap_or(FINE);
        let (mut high, grain) = (self.top_speed(train, leg, &thrust, places), Rational::new(1, 10_i64.pow(places)));
        if let Some(fork) = self.probe(train, &high, leg) {
            return Some(fork);
        }
        let (mut low, mut best) = (Rational::ZERO, None);
        // At a limit it holds its speed, step after step.
        let mut guesses = vec![now + &grain, now.clone()];
        while &high - &low > grain {
            let guess = guesses.pop().filter(|guess| low < *guess && *guess < high);
            let speed = guess.unwrap_or_else(|| ((&low + &high) / 2).round_up(places));
            match self.probe(train, &speed, leg) {
                Some(fork) => (low, best) = (speed, Some(fork)),
                None if speed < high => high = speed,
                None => break,
            }
        }
        let is_crawl = now.is_zero() && low < gain / 20;
        best.filter(|_| !is_crawl).or_else(|| self.probe(train, &Rational::ZERO, leg))
    }

    pub(super) fn has_run(&self, train: usize, leg: Leg) -> bool {
        leg.until - self.body(train).front() <= tolerance()
            && (leg.halt != Some(leg.until) || self.train(train).speed().is_zero())
    }

    /// One step as fast as the tests allow. `None` if the train is stuck.
    pub(super) fn drive(&mut self, train: usize, leg: Leg) -> Option<()> {
        match self.go(train).and_then(|()| self.fastest_step(train, leg)) {
            Some(fork) => self.adopt(fork),
            None => self.coast(train, leg)?,
        }
        Some(())
    }

    /// One step with no new permit, in which the train accelerates as hard and brakes as weakly as it may.
    pub(super) fn coast(&mut self, train: usize, leg: Leg) -> Option<()> {
        let (it, front) = (self.train(train), self.body(train).front());
        let (stock, speed, permit) = (it.stock(), it.speed(), it.permit());
        let must_brake = |halt: &Rational| {
            speed.pow(2) >= sure_braking(stock, &self.least_pull(train, leg.until)) * (halt - front) * 2
        };
        if let Some(halt) = leg.halt.filter(|&halt| speed.is_positive() && must_brake(halt)) {
            let share = (halt - leg.until).to_f64() / (halt - front).to_f64();
            return self.glide(train, &decimal(speed.to_f64() * share.sqrt(), FINE), leg.until, None);
        }
        // A slope or a limit comes under the train at the first of these, and what lay behind goes between the other two.
        let cuts = |edge: &Rational| [edge + hair(), edge + &stock.length - hair(), edge + &stock.length + hair()];
        let track = self.track(train, &(front + hair()));
        let edges = track.first().map(|step| &step.start).into_iter().chain(track.iter().map(|step| &step.end));
        let cuts = Vec::from_iter(edges.flat_map(cuts));
        let cut = cuts.iter().filter(|&cut| cut - front > tolerance()).fold(leg.until, Ord::min);
        let Stint { accel, seconds } = stint(stock, speed, permit, &self.least_pull(train, cut));
        let longest =
            seconds.into_iter().chain((leg.halt.is_some() && permit.is_positive()).then(|| Rational::new(1, 4)));
        let (from, distance) = (speed.to_f64(), (cut - front).to_f64());
        let to = Some(from * from + 2.0 * accel.to_f64() * distance).filter(|&square| square > 0.0).map(f64::sqrt);
        let to_cut = to.map(|to| decimal((2.0 * distance / (from + to)).max(1.5e-7), TIME_PLACES));
        let seconds = longest.chain(to_cut).min().filter(|_| speed.is_positive() || accel.is_positive())?;
        self.wait(train, seconds, accel)
    }
}

//! The default test's braking curve: a bound on the square of a train's speed, by the distance that it has run.
//!
//! The bound is linear within each span, so all its arithmetic is exact. `protocol::curve` says what makes one valid.

use std::sync::LazyLock;

use trackproof_exact::Rational;
use trackproof_layout::Stock;

use crate::Ground;

/// What a surge allows for where a climb, or level track with the traction off, would give less: 1 µm/s².
pub static LEAST_RATE: LazyLock<Rational> = LazyLock::new(|| Rational::new(1, 1_000_000));

/// The worst that a train can do until its brake acts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Surge {
    /// The furthest that it gets with its traction on.
    pub cutoff_at: Rational,
    /// The furthest that it gets before its brake acts.
    pub braking_at: Rational,
    /// The highest speed that it reaches.
    pub top: Rational,
}

impl Surge {
    /// For a train at no more than `speed` whose brake acts after `reaction`, the last of it with the traction off.
    pub fn new(stock: &Stock, reaction: &Rational, speed: &Rational, ground: &Ground) -> Self {
        let (coasting, lowest) = (stock.build_up(), stock.steps.partition_point(|step| step.from <= *speed).max(1) - 1);
        let powered = reaction - &coasting;
        let mut surge = Self { top: speed.clone(), ..Self::default() };
        // Each round takes in the steps and slopes that the last one reached, until there are no more.
        loop {
            let further = stock.steps[lowest + 1..].iter().take_while(|step| step.from < surge.top);
            let thrust = further.map(|step| &step.accel).fold(&stock.steps[lowest].accel, Ord::max);
            let driven = (thrust + ground.worst_until(&surge.cutoff_at)).max(LEAST_RATE.clone());
            let rolling = ground.worst_until(&surge.braking_at).max(&LEAST_RATE);
            let at_cutoff = speed + driven * &powered;
            let top = &at_cutoff + rolling * &coasting;
            let cutoff_at = (speed + &at_cutoff) * &powered / 2;
            let next = Self { braking_at: &cutoff_at + (at_cutoff + &top) * &coasting / 2, cutoff_at, top };
            if next == surge {
                return surge;
            }
            surge = next;
        }
    }
}

/// A part of an [`Envelope`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Span {
    /// Where it begins.
    pub begin: Rational,
    /// Where it ends.
    pub end: Rational,
    /// The bound on the square of the speed where it begins.
    pub energy: Rational,
    /// The acceleration of that bound.
    pub gain: Rational,
    /// The pull of the slope that it allows for.
    pub pull: Rational,
}

impl Span {
    /// The bound at a distance within it.
    pub fn energy_at(&self, distance: &Rational) -> Rational {
        &self.energy + &self.gain * (distance - &self.begin) * 2
    }
}

/// The fastest that a train can be at each distance, if it gets no further permit.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Envelope {
    /// What it does until its brake acts.
    pub surge: Surge,
    /// End to end, from 0 to `stop_at`.
    pub spans: Vec<Span>,
    /// The furthest that it gets.
    pub stop_at: Rational,
}

impl Envelope {
    /// For a train that is at no more than `speed` when it passes its test. `None` if its brake does not hold on the way.
    pub fn of_decision(stock: &Stock, reaction: &Rational, speed: &Rational, ground: &Ground) -> Option<Self> {
        let surge = Surge::new(stock, reaction, speed, ground);
        Self { surge, spans: Vec::new(), stop_at: Rational::ZERO }.completed(stock, speed.pow(2), ground)
    }

    /// For a train that stays under `speed`, and whose brake acts within `lead`.
    pub fn of_contract(stock: &Stock, speed: &Rational, lead: &Rational, ground: &Ground) -> Option<Self> {
        let surge = Surge { cutoff_at: lead.clone(), braking_at: lead.clone(), top: speed.clone() };
        let (begin, gain, pull) = (Rational::ZERO, Rational::ZERO, ground.worst_until(lead).clone());
        let steady = Span { begin, end: lead.clone(), energy: speed.pow(2), gain, pull };
        let spans = Vec::from_iter(lead.is_positive().then_some(steady));
        Self { surge, spans, stop_at: lead.clone() }.completed(stock, speed.pow(2), ground)
    }

    fn completed(mut self, stock: &Stock, mut energy: Rational, ground: &Ground) -> Option<Self> {
        while self.stop_at < self.surge.braking_at || energy.is_positive() {
            let (begin, (pull, change)) = (self.stop_at.clone(), ground.at(&self.stop_at));
            // The acceleration, the place where its cause ends, and the speed at which it does.
            let (gain, until, speed) = if begin < self.surge.cutoff_at {
                let step = stock.steps.iter().rfind(|step| step.from.pow(2) <= energy)?;
                ((&step.accel + pull).max(Rational::ZERO), Some(&self.surge.cutoff_at), step.to.as_ref())
            } else if begin < self.surge.braking_at {
                let gain = if energy.is_zero() { pull.max(&Rational::ZERO) } else { pull };
                (gain.clone(), Some(&self.surge.braking_at), pull.is_negative().then_some(&Rational::ZERO))
            } else {
                let step = stock.steps.iter().rfind(|step| step.from.pow(2) < energy)?;
                (Some(pull - &step.brake).filter(Rational::is_negative)?, None, Some(&step.from))
            };
            let reached = speed.filter(|_| !gain.is_zero()).map(|speed| &begin + (speed.pow(2) - &energy) / &gain / 2);
            let end = [change, until, reached.as_ref()].into_iter().flatten().min()?.clone();
            let span = Span { begin, end: end.clone(), energy, gain, pull: pull.clone() };
            (energy, self.stop_at) = (span.energy_at(&end), end);
            self.spans.push(span);
        }
        Some(self)
    }

    /// The bound on the square of the speed at a distance.
    pub fn energy_at(&self, distance: &Rational) -> Rational {
        let span = self.spans.get(self.spans.partition_point(|span| span.end < *distance));
        span.map(|span| span.energy_at(distance.max(&Rational::ZERO))).unwrap_or_default()
    }

    /// The least distance at which a limit may begin; `None` if the train stays under it anyway.
    pub fn slowed_to(&self, limit: &Rational) -> Option<Rational> {
        let (energy, braking) = (limit.pow(2), self.spans.iter().filter(|span| span.begin >= self.surge.braking_at));
        let crossing = |span: &Span| &span.begin + (&energy - &span.energy) / &span.gain / 2;
        let last_above = braking.take_while(|span| span.energy > energy).last();
        (self.surge.top > *limit).then(|| last_above.map_or(self.surge.braking_at.clone(), crossing))
    }

    /// The speed test, for a limit that begins `gap` ahead or is in force.
    pub fn meets(&self, limit: &Rational, gap: &Rational) -> bool {
        self.slowed_to(limit).is_none_or(|distance| distance <= *gap)
    }
}

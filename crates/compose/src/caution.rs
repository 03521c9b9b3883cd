//! Whether a run goes wrong only by one of the model's cautious assumptions. This words a finding and decides no verdict,
//! so it works in floating point.

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Segment, Stock};

use crate::words::{about, listed, metres, speed};
use crate::worst::traction;

/// In seconds, and in m²/s².
const TICK: f64 = 0.005;
const TOLERANCE: f64 = 1e-9;
const MAX_TICKS: usize = 200_000;

/// Track of one gradient, measured from the train's front.
pub(crate) struct Slope<'a> {
    segment: &'a Segment,
    span: [f64; 2],
    pull: f64,
}

impl<'a> Slope<'a> {
    pub(crate) fn new(segment: &'a Segment, span: [Rational; 2], pull: &Rational) -> Self {
        Self { segment, span: span.map(|end| end.to_f64()), pull: pull.to_f64() }
    }
}

/// A train's run from its last permit to the place where it is too fast.
pub(crate) struct RunOut<'a> {
    pub stock: &'a Stock,
    pub speed: Rational,
    pub permit: Rational,
    /// From its tail to that place; any other track is level.
    pub track: Vec<Slope<'a>>,
    pub distance: Rational,
    /// The speed that it may have there.
    pub allowed: Rational,
}

impl RunOut<'_> {
    /// The square of its speed at the place, which is below 0 if it stops short. `pull` has each slope under the train,
    /// with the share of the train that is on it.
    fn energy(&self, pull: impl Fn(&[(&Slope, f64)]) -> f64) -> f64 {
        let Self { stock, .. } = self;
        let [length, distance, permit, powered, mut speed] =
            [&stock.length, &self.distance, &self.permit, &traction(stock, &self.permit), &self.speed]
                .map(Rational::to_f64);
        let steps = Vec::from_iter(stock.steps.iter().map(|it| [&it.from, &it.accel, &it.brake].map(Rational::to_f64)));
        let (mut front, inertia) = (0.0, 1.0 + stock.rotating_mass.as_ref().map_or(0.0, Rational::to_f64));
        for time in (0..MAX_TICKS).map(|tick| tick as f64 * TICK) {
            let share = |slope: &Slope| (slope.span[1].min(front) - slope.span[0].max(front - length)) / length;
            let pull = pull(&Vec::from_iter(self.track.iter().map(|it| (it, share(it))).filter(|it| it.1 > 0.0)));
            let [_, accel, brake] = steps[steps.partition_point(|step| step[0] < speed).max(1) - 1];
            let own = [(powered, accel), (permit, 0.0)].into_iter().find(|(until, _)| time < *until);
            let gain = own.map_or(-brake, |(_, accel)| accel) + pull.max(pull / inertia);
            let next = (speed + gain * TICK).max(0.0);
            if front + (speed + next) / 2.0 * TICK >= distance || (next == 0.0 && own.is_none()) {
                return speed * speed + 2.0 * gain * (distance - front);
            }
            (front, speed) = (front + (speed + next) / 2.0 * TICK, next);
        }
        speed * speed
    }

    /// A sentence on each assumption without which the train would not be too fast there.
    pub(crate) fn cautions(&self) -> Vec<String> {
        let mut cautions = Vec::from_iter(of_delay(self.stock).filter(|_| self.permit.is_positive()));
        if self.track.iter().all(|slope| slope.pull == 0.0) {
            return cautions;
        }
        let lowest = |under: &[(&Slope, f64)], is_level: &dyn Fn(&Slope) -> bool| {
            let is_partly_outside = under.iter().map(|it| it.1).sum::<f64>() < 1.0 - TOLERANCE;
            let pulls = under.iter().map(|(slope, _)| if is_level(slope) { 0.0 } else { slope.pull });
            pulls.chain(is_partly_outside.then_some(0.0)).fold(f64::NEG_INFINITY, f64::max)
        };
        let as_modelled = self.energy(|under| lowest(under, &|_| false));
        let cures = |energy: f64| energy < as_modelled - TOLERANCE && energy <= self.allowed.to_f64().powi(2);
        if cures(self.energy(|under| under.iter().map(|(slope, share)| slope.pull * share).sum())) {
            cautions.push(format!(
                "This takes the whole train, of {}, to be on the lowest gradient under any part of it; with its mass \
                 spread evenly, this run would not go wrong",
                metres(&self.stock.length)
            ));
        }
        let falls = |slope: &Slope| slope.segment.kind == Kind::Junction && slope.pull > 0.0;
        let mut junctions = Vec::from_iter(self.track.iter().filter(|it| falls(it)).map(|it| it.segment.id.as_str()));
        junctions.dedup();
        if !junctions.is_empty() && cures(self.energy(|under| lowest(under, &falls))) {
            cautions.push(format!(
                "This takes {} to fall on every way, as a `junction` does; if this way is level or climbs, this run \
                 would not go wrong",
                listed(&junctions)
            ));
        }
        cautions
    }
}

/// A train has one delay for all targets, though ETCS gives it a shorter one for a stop.
pub(crate) fn of_delay(stock: &Stock) -> Option<String> {
    let etcs = stock.etcs.as_ref().filter(|_| stock.has_delay_for_target())?;
    Some(format!(
        "As the layout has a lower limit to slow to, the delay of {} is throughout the {} s that ETCS gives for such a \
         target, and not its {} s for a stop; give `brake_delay` to set it",
        stock.id,
        about(&stock.brake_delay),
        about(&etcs.t_be)
    ))
}

/// The same for a train whose brake does not hold on a segment.
pub(crate) fn of_holding(stock: &Stock, segment: &Segment) -> Vec<String> {
    let (id, pull) = (&segment.id, segment.gradient.abs() * &*trackproof_model::GRAVITY);
    let length = &segment.length * if segment.kind.is_junction() { 2 } else { 1 };
    let as_a_point = (length < stock.length).then(|| {
        let own = if segment.kind.is_junction() { "has legs of" } else { "is only" };
        let (train, ramp) = (metres(&stock.length), metres(&segment.length));
        format!("This takes the whole train, of {train}, to be on that gradient, though {id} {own} {ramp}")
    });
    let at_rest = &stock.steps[0].brake;
    let weakest = stock.steps.iter().find(|step| step.brake == stock.brake).filter(|_| *at_rest > pull);
    let at_speed = weakest.map(|step| {
        format!("That is its weakest step, from {}; at rest it has {} m/s²", speed(&step.from), about(at_rest))
    });
    as_a_point.into_iter().chain(at_speed).collect()
}

/// A message, with its cautions after it.
pub(crate) fn with_cautions(message: String, cautions: Vec<String>) -> String {
    [vec![message], cautions].concat().join(". ")
}

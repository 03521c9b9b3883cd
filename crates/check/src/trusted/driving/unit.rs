//! The on-board unit of one train at one decision. Places are on the train's odometer.

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock, Symbol};
use trackproof_model::{Envelope, Stretch};

use super::motion::ground_from;

/// The bounds on the error of one train's position.
#[derive(Clone)]
pub(crate) struct Errors {
    pub real: Rational,
    /// What a unit takes off.
    pub assumed: Rational,
}

impl Errors {
    pub(crate) fn after(control: &Control, run: &Rational) -> Self {
        Self { real: control.odometry.after(run), assumed: control.assumed_odometry().after(run) }
    }
}

pub(crate) struct Unit<'a> {
    control: &'a Control,
    stock: &'a Stock,
    true_speed: Rational,
    true_front: Rational,
    /// The guard's `v`.
    speed: Rational,
    doubt: Rational,
    /// Measured, and moved forward by the assumed error.
    pub front: Rational,
    /// Measured, and moved back by the assumed error.
    pub tail: Rational,
    /// By how much the stretches of the worst case are widened.
    pub margin: Rational,
}

/// One way to judge every place and limit of a decision.
pub(crate) trait Tests {
    /// For a place at which it must stop, believed to be `gap` ahead, of which `buffer` must stay clear.
    fn can_stop(&self, place: &Rational, gap: &Rational, buffer: &Rational) -> bool;
    /// For a limit that begins at a place.
    fn meets(&self, limit: &Rational, place: &Rational) -> bool;
}

impl<'a> Unit<'a> {
    /// From the true speed and front, and by how much each is measured too high. `None` if no sensor is so far off.
    pub(crate) fn new(
        (control, stock): (&'a Control, &'a Stock),
        [speed, front]: [&Rational; 2],
        [speed_error, position_error]: [&Rational; 2],
        Errors { real, assumed }: Errors,
    ) -> Option<Self> {
        (speed_error.abs() <= control.speed_error && position_error.abs() <= real).then(|| Self {
            control,
            stock,
            true_speed: speed.clone(),
            true_front: front.clone(),
            speed: speed + speed_error + control.assumed_speed_error(),
            front: front + position_error + &assumed,
            tail: front - &stock.length + position_error - &assumed,
            margin: real.max(assumed.clone()),
            doubt: assumed,
        })
    }

    /// No track before this place counts.
    pub(crate) fn behind(&self) -> Rational {
        (&self.true_front - &self.stock.length - &self.margin).min(self.tail.clone())
    }

    fn longest_reaction(&self) -> Rational {
        self.control.reaction(self.stock).max(self.control.assumed_reaction(self.stock))
    }

    /// The furthest that it can get before its brake acts.
    fn reach(&self, pull: &Rational) -> Rational {
        let time = self.longest_reaction();
        &self.true_front + (&self.speed).max(&self.true_speed) * &time + (&self.stock.accel + pull) * time.pow(2) / 2
    }

    /// `A` and `B`, from the rates on the level.
    fn bounds(&self, (accel, brake): (&Rational, &Rational), pull: &Rational) -> [Rational; 2] {
        let assumes = &self.control.assumes;
        [assumes.accel.clone().unwrap_or_else(|| accel + pull), assumes.brake.clone().unwrap_or_else(|| brake - pull)]
    }

    /// Where it reckons to be down from one speed to another, if it must brake for that and can.
    fn slowed_by(&self, speed: &Rational, limit: &Rational, [accel, brake]: [Rational; 2]) -> Option<Rational> {
        let reaction = self.control.assumed_reaction(self.stock);
        let peak = speed + accel * &reaction;
        let travel = (speed + &peak) * reaction / 2;
        brake.is_positive().then(|| &self.front + travel + (peak.pow(2) - limit.pow(2)) / (brake * 2))
    }

    /// Beyond this every speed test passes, and so does the default guard, if no slope pulls by more than `steepest`.
    pub(crate) fn horizon(&self, steepest: &Rational) -> Option<Rational> {
        let bounds = self.bounds((&self.stock.accel, &self.stock.brake), steepest);
        // A speed that reads below 0 would make the steepest slope seem the kindest.
        let end = self.slowed_by(&self.speed.abs(), &Rational::ZERO, bounds)?;
        Some(end.max(self.reach(steepest)) + &self.margin)
    }

    /// The outcome of `judge` on consecutive stretches from [`Self::behind`] onward. The flat test is tried first. If
    /// that fails, a unit that follows the profile may go by its curve.
    pub(crate) fn decide<E>(
        &self,
        track: &[Stretch],
        may_follow_profile: bool,
        judge: impl Fn(&dyn Tests) -> Result<(), E>,
    ) -> Result<(), E> {
        let flat = Flat::new(self, track);
        judge(&flat).or_else(|failure| {
            if !may_follow_profile || !self.control.follows_profile(self.stock) {
                return Err(failure);
            }
            let horizon = self.horizon(flat.worst.last().map_or(&Rational::ZERO, |(_, pull)| pull));
            let near = track.iter().take_while(|it| horizon.as_ref().is_none_or(|horizon| it.begin <= *horizon));
            let ground = ground_from(self.stock, &(&self.front - &self.doubt), near.cloned(), &self.doubt);
            let reaction = self.control.assumed_reaction(self.stock);
            let envelope = Envelope::of_decision(self.stock, &reaction, &self.speed, &ground).ok_or(failure)?;
            judge(&Curve { envelope, front: &self.front })
        })
    }
}

/// The default test.
struct Curve<'u> {
    envelope: Envelope,
    front: &'u Rational,
}

impl Tests for Curve<'_> {
    fn can_stop(&self, _: &Rational, gap: &Rational, buffer: &Rational) -> bool {
        self.envelope.stop_at <= gap - buffer
    }

    fn meets(&self, limit: &Rational, place: &Rational) -> bool {
        self.envelope.meets(limit, &(place - self.front))
    }
}

/// The guard and the speed test, each on one worst case for its stretch.
struct Flat<'u> {
    unit: &'u Unit<'u>,
    /// Where each stretch begins, and g times the steepest downhill up to there.
    worst: Vec<(&'u Rational, Rational)>,
    /// That of the track that the train can reach before its brake acts.
    in_reach: Rational,
    /// The worst of the steps that it can get into.
    rates: (&'u Rational, &'u Rational),
}

impl<'u> Flat<'u> {
    fn new(unit: &'u Unit<'u>, track: &'u [Stretch]) -> Self {
        let (control, stock) = (unit.control, unit.stock);
        let worst = track.iter().scan(Rational::ZERO, |pull, stretch| {
            *pull = (&*pull).max(&stretch.pull).clone();
            Some((&stretch.begin, pull.clone()))
        });
        let mut flat =
            Self { unit, worst: worst.collect(), in_reach: Rational::ZERO, rates: (&stock.accel, &stock.brake) };
        while let Some(steeper) = Some(flat.pull_until(&unit.reach(&flat.in_reach))).filter(|it| *it > flat.in_reach) {
            flat.in_reach = steeper;
        }
        let fastest = &unit.speed + (&control.speed_error - control.assumed_speed_error()).max(Rational::ZERO);
        let stays_in = |&step: &usize| {
            let peak = || &fastest + (stock.worst_up_to(step).0 + &flat.in_reach) * unit.longest_reaction();
            stock.steps[step].to.as_ref().is_some_and(|to| peak() <= *to)
        };
        flat.rates = (0..stock.steps.len()).find(stays_in).map_or(flat.rates, |step| stock.worst_up_to(step));
        flat
    }

    fn pull_until(&self, place: &Rational) -> Rational {
        let end = place.max(&self.unit.true_front) + &self.unit.margin;
        let met = &self.worst[..self.worst.partition_point(|(begin, _)| **begin <= end)];
        met.last().map(|(_, pull)| pull.clone()).unwrap_or_default()
    }
}

impl Tests for Flat<'_> {
    fn can_stop(&self, place: &Rational, gap: &Rational, buffer: &Rational) -> bool {
        let (unit, [accel, brake]) = (self.unit, self.unit.bounds(self.rates, &self.pull_until(place)));
        let value = |symbol| match symbol {
            Symbol::Speed => unit.speed.clone(),
            Symbol::Gap => gap.clone(),
            Symbol::Buffer => buffer.clone(),
            Symbol::Accel => accel.clone(),
            Symbol::Brake => brake.clone(),
            Symbol::Reaction => unit.control.assumed_reaction(unit.stock),
        };
        unit.control.guard.condition.holds(&value) == Some(true)
    }

    fn meets(&self, limit: &Rational, place: &Rational) -> bool {
        let (unit, is_ahead) = (self.unit, *place > self.unit.front);
        let pull = if is_ahead { self.pull_until(place).max(self.in_reach.clone()) } else { self.in_reach.clone() };
        let bounds = unit.bounds(self.rates, &pull);
        &unit.speed + &bounds[0] * unit.control.assumed_reaction(unit.stock) <= *limit
            || (is_ahead && unit.slowed_by(&unit.speed, limit, bounds).is_some_and(|slowed| slowed <= *place))
    }
}

//! The guard and the speed tests of a train under signals.

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock, Symbol};
use trackproof_model::{Onboard, Pieces};

use super::Interlocking;
use super::outlook::Outlook;
use crate::trusted::replay::{Illegal, require};

/// The on-board unit of one train at one decision.
#[derive(Clone)]
struct Unit<'a> {
    control: &'a Control,
    stock: &'a Stock,
    /// The guard's `v`.
    speed: Rational,
    /// Measured, and moved forward by the assumed error.
    front: Rational,
    /// Measured, and moved back by the assumed error.
    tail: Rational,
    true_speed: Rational,
    true_front: Rational,
    /// By how much the stretches of the worst case are widened.
    margin: Rational,
}

impl Unit<'_> {
    /// `A`, `B` and `T`.
    fn bounds(&self, pull: &Rational) -> [Rational; 3] {
        let (control, stock) = (self.control, self.stock);
        [control.assumed_accel(stock, pull), control.assumed_brake(stock, pull), control.assumed_reaction(stock)]
    }

    fn guard_holds(&self, place: &Rational, pull: &Rational) -> bool {
        let [accel, brake, reaction] = self.bounds(pull);
        let value = |symbol| match symbol {
            Symbol::Speed => self.speed.clone(),
            Symbol::Gap => place - &self.front,
            Symbol::Buffer => Rational::ZERO,
            Symbol::Accel => accel.clone(),
            Symbol::Brake => brake.clone(),
            Symbol::Reaction => reaction.clone(),
        };
        self.control.guard.condition.holds(&value) == Some(true)
    }

    /// Where it reckons to be down to a speed, if it must brake for that and can.
    fn slowed_by(&self, limit: &Rational, pull: &Rational) -> Option<Rational> {
        let [accel, brake, reaction] = self.bounds(pull);
        let peak = &self.speed + accel * &reaction;
        let travel = (&self.speed + &peak) * reaction / 2;
        brake.is_positive().then(|| &self.front + travel + (peak.pow(2) - limit.pow(2)) / (brake * 2))
    }

    /// The speed test for a limit that begins at a place.
    fn meets_limit(&self, limit: &Rational, place: &Rational, pull: &Rational) -> bool {
        let [accel, _, reaction] = self.bounds(pull);
        &self.speed + accel * reaction <= *limit
            || (*place > self.front && self.slowed_by(limit, pull).is_some_and(|slowed| slowed <= *place))
    }

    /// The furthest that it can get before its brake acts.
    fn reach(&self, pull: &Rational) -> Rational {
        let time = self.control.reaction(self.stock).max(self.control.assumed_reaction(self.stock));
        &self.true_front + (&self.speed).max(&self.true_speed) * &time + (&self.stock.accel + pull) * time.pow(2) / 2
    }

    fn passes_on(&self, pieces: &Pieces, outlook: &Outlook) -> Result<(), Illegal> {
        let behind = (&self.true_front - &self.stock.length - &self.margin).min(self.tail.clone());
        let steps = || outlook.steps.iter().filter(|step| step.start < step.end);
        let worst = steps().filter(|step| step.end >= behind).scan(Rational::ZERO, |pull, step| {
            *pull = (&*pull).max(&pieces[step.piece].down).clone();
            Some((&step.start, pull.clone()))
        });
        let worst: Vec<(&Rational, Rational)> = worst.collect();
        let pull_until = |place: &Rational| {
            let end = place.max(&self.true_front) + &self.margin;
            worst[..worst.partition_point(|(start, _)| **start <= end)]
                .last()
                .map(|it| it.1.clone())
                .unwrap_or_default()
        };
        let mut in_reach = Rational::ZERO;
        while let Some(steeper) = Some(pull_until(&self.reach(&in_reach))).filter(|pull| *pull > in_reach) {
            in_reach = steeper;
        }
        let meets = |limit: &Rational, place: &Rational| {
            let pull = if *place > self.front { pull_until(place).max(in_reach.clone()) } else { in_reach.clone() };
            self.meets_limit(limit, place, &pull)
        };
        let can_stop = outlook.marks.iter().all(|mark| {
            self.guard_holds(&mark.at, &pull_until(&mark.at))
                || (mark.may_overrun && meets(&pieces.signalling().release_speed, &mark.at))
        });
        require(can_stop, "the guard fails for a signal, a stop mark or a buffer stop")?;
        let mut heeded = steps().filter(|step| step.end > self.tail);
        let meets_limits = heeded.all(|step| pieces.limit(step.piece).is_none_or(|limit| meets(limit, &step.start)));
        require(meets_limits && meets(&self.stock.max_speed, &self.front), "a speed test fails")
    }
}

impl Interlocking<'_> {
    /// Whether a train may leave its brake off, going by readings that are off by so much.
    pub(super) fn passes_tests(
        &self,
        train: usize,
        speed_error: &Rational,
        position_error: &Rational,
    ) -> Result<(), Illegal> {
        let (pieces, body, it) = (self.traffic.pieces(), &self.traffic.bodies()[train], &self.trains[train]);
        let (control, assumed) = (pieces.layout().control(), Onboard::new(pieces.layout()));
        let is_possible = speed_error.abs() <= control.speed_error && position_error.abs() <= control.position_error;
        require(is_possible, "a reading is off by more than its sensor's error")?;
        require(body.overran().is_none(), "a train that has passed a signal at danger must brake, and stay")?;
        let unit = Unit {
            control,
            stock: it.stock,
            speed: &it.speed + speed_error + &assumed.speed_error,
            front: body.front() + position_error + &assumed.position_error,
            tail: body.tail() + position_error - &assumed.position_error,
            true_speed: it.speed.clone(),
            true_front: body.front().clone(),
            margin: assumed.position_error.max(control.position_error.clone()),
        };
        let steepest = &self.index.steepest;
        // A speed that reads below 0 would make the steepest slope seem the kindest.
        let hasty = Unit { speed: unit.speed.abs(), ..unit.clone() };
        let horizon =
            hasty.slowed_by(&Rational::ZERO, steepest).map(|end| end.max(unit.reach(steepest)) + &unit.margin);
        let outlooks = self.outlooks(train, horizon.as_ref(), &unit.margin)?;
        outlooks.iter().try_for_each(|outlook| unit.passes_on(pieces, outlook))
    }
}

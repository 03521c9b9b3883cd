//! The guard and the speed tests of a train under signals.

use trackproof_exact::Rational;

use super::Interlocking;
use super::outlook::{Mark, Outlook};
use crate::trusted::driving::{Errors, Unit};
use crate::trusted::replay::{Illegal, require};

impl Interlocking<'_> {
    fn passes_on(&self, train: usize, unit: &Unit, outlook: &Outlook) -> Result<(), Illegal> {
        let (pieces, behind) = (self.traffic.pieces(), unit.behind());
        let steps = || outlook.steps.iter().filter(|step| step.start < step.end);
        let track = Vec::from_iter(steps().filter(|step| step.end >= behind).map(|step| step.slope(pieces)));
        unit.decide(&track, true, |tests| {
            let can_stop = |mark: &Mark| {
                tests.can_stop(&mark.at, &(&mark.at - &unit.front), &Rational::ZERO)
                    || (mark.may_overrun && tests.meets(&pieces.signalling().release_speed, &mark.at))
            };
            require(outlook.marks.iter().all(can_stop), "the guard fails for a signal, a stop mark or a buffer stop")?;
            let mut heeded = steps().filter(|step| step.end > unit.tail);
            let meets_limits =
                heeded.all(|step| pieces.limit(step.piece).is_none_or(|limit| tests.meets(limit, &step.start)));
            require(meets_limits && tests.meets(&self.trains[train].stock.max_speed, &unit.front), "a speed test fails")
        })
    }

    /// Whether a train may leave its brake off, going by readings that are off by so much.
    pub(super) fn passes_tests(
        &self,
        train: usize,
        speed_error: &Rational,
        position_error: &Rational,
    ) -> Result<(), Illegal> {
        let (body, it) = (&self.traffic.bodies()[train], &self.trains[train]);
        let control = self.traffic.pieces().layout().control();
        let errors = Errors::after(control, &self.since_balise(train));
        let unit = Unit::new((control, it.stock), [&it.speed, body.front()], [speed_error, position_error], errors);
        let unit = unit.ok_or_else(|| Illegal::new("a reading is off by more than its sensor's error"))?;
        require(body.overran().is_none(), "a train that has passed a signal at danger must brake, and stay")?;
        let outlooks = self.outlooks(train, unit.horizon(&self.index.steepest).as_ref(), &unit.margin)?;
        outlooks.iter().try_for_each(|outlook| self.passes_on(train, &unit, outlook))
    }
}

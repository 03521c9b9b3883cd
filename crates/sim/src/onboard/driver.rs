//! The drivers. The smooth one aims at the highest speed that will still pass at the next decision.

use super::decision::{Sighted, Situation};
use super::guard::{Guard, Values};
use crate::{Command, Driver};

/// A moving train comes to a stand once a place allows it less than this speed.
const WORTH_ROLLING: f64 = 0.3;
/// A standing train sets off only if it may reach this speed.
pub(super) const WORTH_STARTING: f64 = 0.5;
/// Kept below each speed, for the controller's rounding.
const MARGIN: f64 = 0.01;
const BISECTIONS: usize = 14;

impl Situation<'_> {
    #[inline]
    pub(super) fn wish(&self, driver: Driver) -> Command {
        let (unit, vehicle) = (self.unit, &self.unit.vehicle);
        if driver == Driver::Reckless {
            return Command::Drive(vehicle.accel);
        }
        let mut speed = f64::INFINITY;
        if let Some(mark) = self.mark {
            speed = self.speed_for(mark);
        }
        if let Some(tail) = self.tail {
            speed = speed.min(self.speed_for(tail));
        }
        if self.is_too_near(speed) {
            let gently = (self.pull - vehicle.brake) / 2.0;
            let accel = ((speed - self.speed) / unit.cycle).min(gently);
            return if self.is_standing { Command::Brake } else { Command::Drive(accel - self.pull) };
        }
        let (accel, _) = unit.bounds(self.outlook.slope.pull);
        speed = speed.min(self.measured(vehicle.max_speed, accel));
        for limit in &self.outlook.limits {
            let (accel, brake) = unit.bounds(limit.slope.pull.max(self.outlook.slope.pull));
            let gap = limit.begins - self.front - unit.assumed.position_error;
            let peak = if gap > 0.0 { self.peak(gap, limit.speed, accel, brake) } else { 0.0 };
            speed = speed.min(self.measured(peak.max(limit.speed), accel));
        }
        Command::Drive((speed - self.speed) / unit.cycle - self.pull)
    }

    #[inline]
    pub(super) fn is_too_near(&self, allowed: f64) -> bool {
        allowed < if self.is_standing { self.speed + WORTH_STARTING } else { WORTH_ROLLING }
    }

    /// The measured speed to aim at for a place.
    #[inline]
    pub(super) fn speed_for(&self, place: Sighted) -> f64 {
        let values = self.values(place);
        match &self.unit.guard {
            Some(guard) => self.speed_under(guard, values),
            None => self.measured(self.peak(values.gap - values.buffer, 0.0, values.accel, values.brake), values.accel),
        }
    }

    /// The measured speed from which the worst case peaks at `peak`.
    #[inline]
    fn measured(&self, peak: f64, accel: f64) -> f64 {
        peak - accel * self.unit.assumed.reaction - self.unit.assumed.speed_error - MARGIN
    }

    /// The default test, one cycle on, solved for the speed at which the brake acts.
    #[inline]
    fn peak(&self, gap: f64, limit: f64, accel: f64, brake: f64) -> f64 {
        let (reaction, half_cycle) = (self.unit.assumed.reaction, self.unit.cycle / 2.0);
        let (speed, brake) = (self.speed + self.unit.assumed.speed_error, brake.max(0.0));
        let room = gap + accel * reaction * (reaction / 2.0 + half_cycle) - speed * half_cycle;
        let lost = brake * (reaction + half_cycle);
        (lost * lost + limit * limit + 2.0 * brake * room).max(0.0).sqrt() - lost
    }

    /// An own guard can be anything, so its edge is found by bisection.
    fn speed_under(&self, guard: &Guard, now: Values) -> f64 {
        let error = self.unit.assumed.speed_error;
        let will_hold = |speed: f64| {
            let gap = now.gap - (now.speed + speed + error) * self.unit.cycle / 2.0;
            guard.holds(&Values { speed: speed + error, gap, ..now })
        };
        let (mut low, mut high) = (0.0, self.speed + WORTH_STARTING + now.accel * self.unit.cycle + MARGIN);
        if will_hold(high) {
            return high;
        }
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            *(if will_hold(middle) { &mut low } else { &mut high }) = middle;
        }
        low - MARGIN
    }
}

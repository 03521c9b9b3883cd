//! The drivers. The smooth one aims at the highest speed that will still pass at the next decision.

use super::curve::Curve;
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
/// The most curves that are tried for one speed. Two or three are usual.
const TRIES: usize = 8;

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
        let allowed = self.speed_for_limits();
        if allowed < speed {
            speed = speed.min(if self.outlook.is_curved { self.raised_for_limits(allowed) } else { allowed });
        }
        Command::Drive((speed - self.speed) / unit.cycle - self.pull)
    }

    /// The measured speed to aim at for all limits, by the flat test.
    #[inline]
    fn speed_for_limits(&self) -> f64 {
        let (accel, _) = self.next_tier.bounds(self.outlook.slope.pull);
        let mut speed = self.measured(self.unit.vehicle.max_speed, accel);
        for limit in &self.outlook.limits {
            let (accel, brake) = self.next_tier.bounds(limit.slope.pull.max(self.outlook.slope.pull));
            let gap = limit.begins - self.front - self.unit.assumed.odometry.fixed - self.drift - self.drift_to_come();
            let peak = if gap > 0.0 { self.peak(gap, limit.speed, accel, brake) } else { 0.0 };
            speed = speed.min(self.measured(peak.max(limit.speed), accel));
        }
        speed
    }

    /// By how much a growing error may have shortened a gap at the next decision.
    #[inline]
    fn drift_to_come(&self) -> f64 {
        let unit = self.unit;
        (unit.odometry.share + unit.assumed.odometry.share) * (self.speed + WORTH_STARTING) * unit.cycle
    }

    fn raised_for_limits(&self, flat: f64) -> f64 {
        let to_come = self.drift_to_come();
        self.raised(flat, |curve| {
            let spare = |(limit, begins): (f64, f64)| match limit - curve.top {
                spare if begins <= self.front || spare > self.unit.vehicle.max_speed / 8.0 => spare,
                spare => spare.max(self.spare(curve, limit, begins - to_come)),
            };
            self.limits_in_view().map(spare).fold(self.unit.vehicle.max_speed - curve.top, f64::min)
        })
    }

    /// About how much faster a train could be, and still be down to a speed at a place.
    fn spare(&self, curve: &Curve, speed: f64, place: f64) -> f64 {
        (place - curve.slowed_to(speed)) / curve.sensitivity(self.unit.assumed.reaction + self.unit.cycle / 2.0)
    }

    /// Raises the speed that the flat test allows to the one that the default test does, as far as that is within reach.
    /// `spare` is below 0 for a curve that fails.
    fn raised(&self, flat: f64, spare: impl Fn(&Curve) -> f64) -> f64 {
        let (unit, error) = (self.unit, self.unit.assumed.speed_error);
        let gain = (unit.vehicle.accel + self.outlook.slope.pull) * unit.cycle;
        let enough = self.speed + gain.max(WORTH_STARTING) + MARGIN;
        let (mut passed, mut failed, mut speed) = (flat, f64::INFINITY, self.speed.max(flat));
        for _ in 0..TRIES {
            if passed >= enough {
                break;
            }
            let start = (self.front + (self.speed + speed + 2.0 * error) * unit.cycle / 2.0, speed + error);
            let reaction = unit.assumed.reaction;
            let spare = spare(&Curve::new(&unit.vehicle, &self.outlook.ground, start, reaction, reaction));
            *(if spare >= MARGIN / 2.0 { &mut passed } else { &mut failed }) = speed;
            if (MARGIN / 2.0..2.0 * MARGIN).contains(&spare) || failed - passed.max(0.0) < MARGIN {
                break;
            }
            speed = (speed + spare - MARGIN).min(enough);
            if speed <= passed.max(0.0) || speed >= failed {
                speed = passed.max(0.0).midpoint(failed);
            }
        }
        passed
    }

    #[inline]
    pub(super) fn is_too_near(&self, allowed: f64) -> bool {
        allowed < if self.is_standing { self.speed + WORTH_STARTING } else { WORTH_ROLLING }
    }

    /// The measured speed to aim at for a place.
    #[inline]
    pub(super) fn speed_for(&self, place: Sighted) -> f64 {
        let (mut values, to_come) = (self.values(place, self.next_tier), self.drift_to_come());
        values.gap -= to_come;
        if let Some(guard) = &self.unit.guard {
            return self.speed_under(guard, values);
        }
        let flat = self.measured(self.peak(values.gap - values.buffer, 0.0, values.accel, values.brake), values.accel);
        if !self.outlook.is_curved {
            return flat;
        }
        let stop = self.stop_by(place) - to_come;
        self.raised(flat, |curve| self.spare(curve, 0.0, stop))
    }

    /// The measured speed from which the worst case peaks at `peak`.
    #[inline]
    fn measured(&self, peak: f64, accel: f64) -> f64 {
        peak - accel * self.unit.assumed.reaction - self.unit.assumed.speed_error - MARGIN
    }

    /// The flat test, one cycle on, solved for the speed at which the brake acts.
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

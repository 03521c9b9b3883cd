//! Watches the measured motion for anything that the proof assumes away. It is tested, not proved.

use crate::decision::{bounds, is_in_range};
use crate::{Config, Descent, Speed, State, Time};

/// µm/s² times ms gives nm/s, so speeds are followed in that unit and nothing is rounded.
const NANOMETRES_PER_MILLIMETRE: i64 = 1_000_000;

/// One decision, as the monitor sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Sample {
    /// The clock.
    pub time: Time,
    /// The measured speed; below 0 if backwards.
    pub speed: Speed,
    /// The steepest descent under the train since the last sample.
    pub descent: Descent,
    /// Whether this decision commands the brake.
    pub is_braking: bool,
}

/// An assumption that the motion has broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// A value is outside its range, or the clock ran backwards.
    OutOfRange,
    /// More than one cycle has passed since the last decision.
    LateCycle,
    /// The brake is weaker or later than configured, or the speed sensor is worse.
    WeakBrake,
    /// The train gains speed faster than configured, or the speed sensor is worse.
    StrongAcceleration,
    /// The train moves backwards.
    RollingBack,
    /// The train still gains speed once its traction should be off, or the speed sensor is worse.
    LateCutoff,
    /// The bound on the error of its position is less than its run since the last balise calls for.
    ErrorTooSmall,
}

/// Keeps the highest speed that the train can have if every assumption holds, so that a small
/// shortfall adds up until it shows through the sensor's error.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Monitor {
    time: i64,
    ceiling: i64,
    /// When the brake acts at the latest, if it is commanded.
    brake_acts: i64,
    is_braking: bool,
    has_begun: bool,
}

impl Monitor {
    /// Takes in a decision. After a breach it begins afresh from this sample.
    pub fn observe(&mut self, config: &Config, sample: &Sample) -> Option<Breach> {
        let (now, error) = (sample.time.0, config.speed_error.0);
        let [lowest, highest] = [sample.speed.0.saturating_sub(error), sample.speed.0.saturating_add(error)]
            .map(|speed| speed.saturating_mul(NANOMETRES_PER_MILLIMETRE));
        let braked = if self.is_braking { now.saturating_sub(self.brake_acts.max(self.time)).max(0) } else { 0 };
        let elapsed = if self.has_begun { now.saturating_sub(self.time) } else { 0 };
        let (accel, brake) = bounds(config, &sample.descent.0);
        let change = accel.saturating_mul(elapsed.saturating_sub(braked)).saturating_sub(brake.saturating_mul(braked));
        let ceiling = if self.has_begun { self.ceiling.saturating_add(change).max(0) } else { highest };

        // A speed may be rounded by one unit and the clock by one, neither of which adds up.
        let rounding = NANOMETRES_PER_MILLIMETRE.saturating_add(accel).saturating_add(brake.max(0));

        let state = State { speed: Speed(sample.speed.0.saturating_abs()), age: Time(0), descent: sample.descent };
        let breach = if !is_in_range(config, &state, None) || elapsed < 0 {
            Some(Breach::OutOfRange)
        } else if elapsed > config.cycle.0 {
            Some(Breach::LateCycle)
        } else if highest < 0 {
            Some(Breach::RollingBack)
        } else if lowest > ceiling.saturating_add(rounding) {
            Some(if braked > 0 { Breach::WeakBrake } else { Breach::StrongAcceleration })
        } else {
            None
        };
        let delay = config.reaction.0.saturating_sub(config.cycle.0).max(0);
        *self = Self {
            time: now,
            ceiling: if breach.is_some() { highest } else { ceiling.min(highest) }.max(0),
            brake_acts: if self.is_braking { self.brake_acts } else { now.saturating_add(delay) },
            is_braking: sample.is_braking,
            has_begun: true,
        };
        breach
    }
}

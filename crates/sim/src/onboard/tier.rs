//! The flat test's values for one speed step: the worst of that step and all below it.

use trackproof_controller::{Acceleration, Braking, Config};
use trackproof_layout::Stock;

pub(super) struct Tier {
    /// For the shield.
    pub config: Config,
    /// The unit's `A` and `B` on level track.
    accel: f64,
    brake: f64,
    /// The true acceleration, and the speed up to which it holds.
    thrust: f64,
    to: f64,
}

impl Tier {
    /// `config` is for the worst of all steps. A value that the layout fixes stays as it is.
    pub(super) fn new(mut config: Config, stock: &Stock, step: usize) -> Self {
        let (accel, brake) = stock.worst_up_to(step);
        if config.accel_follows_slope {
            config.accel.0 = (accel * Acceleration::PER_SI).round_up(0).to_i64().unwrap_or(config.accel.0);
        }
        if config.brake_follows_slope {
            // A strong brake at low speed must not put the shield outside its range.
            const STRONGEST: i64 = 10 * Braking::PER_SI;
            config.brake.0 = (brake * Braking::PER_SI).floor().to_i64().unwrap_or(STRONGEST).min(STRONGEST);
        }
        Self {
            config,
            accel: config.accel.0 as f64 / Acceleration::PER_SI as f64,
            brake: config.brake.0 as f64 / Braking::PER_SI as f64,
            thrust: accel.to_f64(),
            to: stock.steps[step].to.as_ref().map_or(f64::INFINITY, |to| to.to_f64()),
        }
    }

    /// Whether a train stays in this step or below, for so long under full power. To reach its end is not to leave it.
    #[inline]
    pub(super) fn keeps(&self, speed: f64, pull: f64, seconds: f64) -> bool {
        const ROUNDING: f64 = 1e-9;
        speed + (self.thrust + pull) * seconds <= self.to + ROUNDING
    }

    /// `A` and `B` under a pull.
    #[inline]
    pub(super) fn bounds(&self, pull: f64) -> (f64, f64) {
        let pull_if = |follows_slope| if follows_slope { pull } else { 0.0 };
        (self.accel + pull_if(self.config.accel_follows_slope), self.brake - pull_if(self.config.brake_follows_slope))
    }
}

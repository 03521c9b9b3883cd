//! What a train measures, less what is true.

use fastrand::Rng;
use trackproof_layout::Control;

/// An error holds for up to this long, as real ones drift and do not flicker.
const LONGEST_HOLD: f64 = 30.0;

/// A [`trackproof_layout::Odometry`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Odometry {
    pub fixed: f64,
    pub share: f64,
}

impl From<&trackproof_layout::Odometry> for Odometry {
    fn from(exact: &trackproof_layout::Odometry) -> Self {
        Self { fixed: exact.fixed.to_f64(), share: exact.share.to_f64() }
    }
}

impl Odometry {
    #[inline]
    pub(crate) fn after(self, run: f64) -> f64 {
        self.fixed + self.share * run
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Errors {
    pub speed: f64,
    /// From -1 to 1, as a share of the bound after the train's run.
    pub position: f64,
    /// Likewise, of the tail ahead.
    pub tail: f64,
    pub until: f64,
}

pub(crate) struct Sensors {
    speed_error: f64,
}

impl Sensors {
    pub(crate) fn new(control: &Control) -> Self {
        Self { speed_error: control.speed_error.to_f64() }
    }

    /// Half of all errors are at a bound, since that is where a fault shows.
    pub(crate) fn draw(&self, now: f64, random: &mut Rng) -> Errors {
        let mut within = |bound: f64| bound * (random.f64() * 4.0 - 2.0).clamp(-1.0, 1.0);
        let [speed, position, tail] = [self.speed_error, 1.0, 1.0].map(&mut within);
        Errors { speed, position, tail, until: now + random.f64() * LONGEST_HOLD }
    }
}

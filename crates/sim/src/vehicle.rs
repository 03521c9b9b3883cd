//! What a type of train can truly do.

use std::fmt;

use trackproof_layout::{MAX_STEPS, Stock};

/// A [`trackproof_layout::SpeedStep`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// It covers the speeds above this; the first covers 0 too.
    pub from: f64,
    /// It covers the speeds up to this, which is infinite for the last.
    pub to: f64,
    /// The greatest acceleration on level track.
    pub accel: f64,
    /// The deceleration on level track once the brake acts.
    pub brake: f64,
}

/// In place, as a [`Vehicle`] is `Copy`. There is room for the steps of both `accel` and `brake`.
#[derive(Clone, Copy, PartialEq)]
struct Steps {
    count: usize,
    all: [Rates; 2 * MAX_STEPS],
}

impl fmt::Debug for Steps {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.all[..self.count].fmt(out)
    }
}

/// What a type of train can truly do. The fields are those of [`Stock`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    /// Its length.
    pub length: f64,
    /// Its greatest speed.
    pub max_speed: f64,
    /// Its greatest acceleration on level track, in any step.
    pub accel: f64,
    /// Its least deceleration on level track once the brake acts, in any step.
    pub brake: f64,
    /// The time from a brake command until the brake acts.
    pub brake_delay: f64,
    /// The time from a brake command until only gravity drives it.
    pub traction_cutoff: f64,
    /// Its rotating mass as a share of its mass.
    pub rotating_mass: f64,
    steps: Steps,
}

impl From<&Stock> for Vehicle {
    fn from(stock: &Stock) -> Self {
        let mut all = [Rates::default(); 2 * MAX_STEPS];
        for (rates, step) in all.iter_mut().zip(&stock.steps) {
            let to = step.to.as_ref().map_or(f64::INFINITY, |to| to.to_f64());
            *rates = Rates { from: step.from.to_f64(), to, accel: step.accel.to_f64(), brake: step.brake.to_f64() };
        }
        Self {
            length: stock.length.to_f64(),
            max_speed: stock.max_speed.to_f64(),
            accel: stock.accel.to_f64(),
            brake: stock.brake.to_f64(),
            brake_delay: stock.brake_delay.to_f64(),
            traction_cutoff: stock.traction_cutoff.to_f64(),
            rotating_mass: stock.rotating_mass.as_ref().map_or(0.0, |share| share.to_f64()),
            steps: Steps { count: stock.steps.len(), all },
        }
    }
}

impl Vehicle {
    /// Its rates by speed, in rising order. There is at least one.
    pub fn steps(&self) -> &[Rates] {
        &self.steps.all[..self.steps.count]
    }

    /// The index of the step that covers a speed. Where two steps meet, that is the lower.
    #[inline]
    pub(crate) fn step_at(&self, speed: f64) -> usize {
        self.steps().partition_point(|step| step.to < speed)
    }

    /// The rates at a speed. With one step they are the public fields, which a user may have changed.
    pub(crate) fn rates_at(&self, speed: f64) -> Rates {
        match self.steps() {
            [only] => Rates { accel: self.accel, brake: self.brake, ..*only },
            steps => steps[self.step_at(speed)],
        }
    }

    /// How long it coasts between the cut-off of its traction and its brake acting.
    #[inline]
    pub fn build_up(&self) -> f64 {
        (self.brake_delay - self.traction_cutoff).max(0.0)
    }

    /// What a slope adds to its acceleration, given g times the downhill gradient.
    #[inline]
    pub fn pull(&self, downhill: f64) -> f64 {
        if downhill < 0.0 { downhill / (1.0 + self.rotating_mass) } else { downhill }
    }
}

//! What a controller is told, and what it answers.

use serde::Serialize;

use crate::{Error, Place, Survey};

/// The `gap` with nothing ahead, which is also as far as the shield can look.
pub(crate) const HORIZON: f64 = 1e6;

/// Decides how a train accelerates.
pub trait Controller {
    /// The acceleration that it asks for. At or below `-seen.brake`, that is the full brake.
    /// One controller plays many scenarios, and each begins with a `time` of 0.
    fn decide(&mut self, seen: &Observation) -> Result<f64, Error>;
}

impl<F: FnMut(&Observation) -> f64> Controller for F {
    fn decide(&mut self, seen: &Observation) -> Result<f64, Error> {
        Ok(self(seen))
    }
}

/// What a train knows at a decision. The layout's `assumes` apply, as they do in a guard.
///
/// All but `profile` is for the worst speed step and the greatest position error, with no help from a climb or a cut-off.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Observation {
    /// Since the scenario began.
    pub time: f64,
    /// The id of the train's type.
    pub stock: String,
    /// `v`: the measured speed plus `speed_error`.
    #[serde(rename = "v")]
    pub speed: f64,
    /// The place to stop at with the least `gap − buffer`.
    pub place: Place,
    /// The measured distance to it, less `position_error` (twice for a train). With no place, 1,000 km.
    pub gap: f64,
    /// The layout's buffer for a train, and else 0.
    pub buffer: f64,
    /// `A`: the greatest acceleration, up to the place or as far as the train can run within `T`.
    #[serde(rename = "A")]
    pub accel: f64,
    /// `B`: the least deceleration on the same stretch.
    #[serde(rename = "B")]
    pub brake: f64,
    /// `T`: the longest time until the brake acts, if it is not commanded now.
    #[serde(rename = "T")]
    pub reaction: f64,
    /// The least of the train's `max_speed` and `limits_in_force`.
    pub limit: f64,
    /// The limits that may be under some part of the train.
    pub limits_in_force: Vec<LimitInForce>,
    /// The limits beyond those, nearest first.
    pub limits_ahead: Vec<LimitAhead>,
    /// Already allowed for in every distance.
    pub position_error: f64,
    /// Already allowed for in `speed`.
    pub speed_error: f64,
    /// What a sharper test needs; `None` unless the layout has the default test.
    pub profile: Option<Survey>,
}

/// A speed limit that holds until the tail has left it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LimitInForce {
    /// The speed.
    pub limit: f64,
    /// From the front to where it ends, at most; below 0 once the front has left it.
    pub ends: f64,
}

/// A speed limit that the front has not reached.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LimitAhead {
    /// The speed.
    pub limit: f64,
    /// The measured distance to where it begins, less the position error.
    pub gap: f64,
    /// `A` on the way there.
    #[serde(rename = "A")]
    pub accel: f64,
    /// `B` on the way there.
    #[serde(rename = "B")]
    pub brake: f64,
}

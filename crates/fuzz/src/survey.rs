//! The part of an observation from which a controller can draw a braking curve of its own.

use serde::Serialize;

/// The train and its way, with no worst case taken. Distances are as measured from the front, with no error taken off.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Survey {
    /// The train's length.
    pub length: f64,
    /// Its greatest speed.
    pub max_speed: f64,
    /// The last part of `T`, in which only gravity drives it.
    pub build_up: f64,
    /// Its rates on level track, by rising speed.
    pub steps: Vec<SpeedStep>,
    /// The most by which its measured position is now wrong.
    pub error: f64,
    /// What that is at a balise.
    pub least_error: f64,
    /// The balises that its front has not passed, nearest first. None is listed unless an error grows.
    pub balises: Vec<f64>,
    /// End to end, from behind its tail to 1,000 km ahead.
    pub slopes: Vec<Slope>,
    /// Every place where it must stop.
    pub stops: Vec<StopAhead>,
    /// The speed limits from behind its tail on, in order.
    pub limits: Vec<SpeedZone>,
}

/// Rates that hold above a speed, and up to that of the next step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SpeedStep {
    /// That speed.
    pub from: f64,
    /// The greatest acceleration.
    pub accel: f64,
    /// The least deceleration once the brake acts.
    pub brake: f64,
}

/// Track of one gradient.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Slope {
    /// Where it begins; below 0 behind the front.
    pub begins: f64,
    /// Where it ends.
    pub ends: f64,
    /// What it adds to this train's acceleration; below 0 on a climb. The greatest under the train counts.
    pub pull: f64,
}

/// A kind of place where a train must stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Place {
    /// Nothing lies ahead.
    None,
    /// The tail of the train ahead.
    Train,
    /// A signal at danger.
    Signal,
    /// The stop mark of a station that is not yet served.
    Station,
    /// The end of the track.
    BufferStop,
}

/// A place where the train must stop.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StopAhead {
    /// Its kind.
    pub place: Place,
    /// How far away it is.
    pub distance: f64,
    /// The bound on its own error that a train ahead reports, and else 0.
    pub error: f64,
    /// The layout's buffer for a train, and else 0.
    pub buffer: f64,
}

/// Track with one speed limit, which holds until the tail has left it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SpeedZone {
    /// The speed.
    pub limit: f64,
    /// Where it begins.
    pub begins: f64,
    /// Where it ends.
    pub ends: f64,
}

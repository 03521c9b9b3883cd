//! What the decision is given. Outside the range stated for a field, the answer is to brake.

use crate::{Acceleration, Braking, Descent, Distance, Length, Speed, SpeedLimit, Time};

/// The constants of one type of train on one layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Config<N = i64> {
    /// The train's length; up to 10 km.
    pub length: Length<N>,
    /// Its greatest speed; up to 200 m/s.
    pub max_speed: SpeedLimit<N>,
    /// Its greatest acceleration; up to 10 m/s².
    pub accel: Acceleration<N>,
    /// Its least deceleration once the brake acts; up to 10 m/s².
    pub brake: Braking<N>,
    /// Whether `accel` is for level track, so that the pull of a descent is added to it.
    pub accel_follows_slope: bool,
    /// Whether `brake` is for level track, so that the pull of a descent is taken off it.
    pub brake_follows_slope: bool,
    /// The longest time between decisions; up to 60 s. An older measurement is stale.
    pub cycle: Time<N>,
    /// The longest time from one decision until the brake acts after the next; up to 60 s.
    pub reaction: Time<N>,
    /// The least distance to the tail ahead; up to 10 km.
    pub buffer: Length<N>,
    /// Of each train's reported position; up to 10 km.
    pub position_error: Length<N>,
    /// Of the measured speed; up to 200 m/s.
    pub speed_error: Speed<N>,
}

/// The train's own state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct State<N = i64> {
    /// As measured; from 0 to 200 m/s.
    pub speed: Speed<N>,
    /// How long ago its speed and position were measured. It is added to the reaction time.
    pub age: Time<N>,
    /// From where its tail was when measured to the furthest that it can run before its brake
    /// acts, widened by the position error; up to 25%.
    pub descent: Descent<N>,
}

/// Something ahead of the train or under it. Distances are as measured from its front, within
/// 1,000 km either way. Each `descent` is the steepest from where its tail was then to the
/// target, widened by the position error; up to 25%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<N = i64> {
    /// The tail of the train ahead. Old news of it does no harm.
    Train {
        /// To the tail.
        distance: Distance<N>,
        /// On the way.
        descent: Descent<N>,
    },
    /// A signal at danger, a stop mark or a buffer stop.
    Mark {
        /// To the mark.
        distance: Distance<N>,
        /// On the way.
        descent: Descent<N>,
    },
    /// A speed limit. It is lifted once the tail has surely left it.
    Limit {
        /// To where it begins; below 0 once the front is in it.
        begins: Distance<N>,
        /// To where it ends.
        ends: Length<N>,
        /// The limit; up to 200 m/s.
        speed: SpeedLimit<N>,
        /// On the way.
        descent: Descent<N>,
    },
}

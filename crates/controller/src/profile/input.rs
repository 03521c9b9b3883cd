//! What the decision is given. Outside the range stated for a field, the answer is to brake.

use crate::{Braking, Distance, Length, Share, Slope, Speed, SpeedLimit, Time};

/// The bound on the error of a position, as in 5 m + 5%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Odometry<N = i64> {
    /// The error at a balise or an entry; up to 10 km.
    pub fixed: Length<N>,
    /// The share of the true distance run since then that adds to it; below 1.
    pub share: Share<N>,
}

/// The constants of one type of train on one layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Config<N = i64> {
    /// The train's length; above 0 and up to 10 km.
    pub length: Length<N>,
    /// Its greatest speed; up to 200 m/s.
    pub max_speed: SpeedLimit<N>,
    /// What a climb slows it by, over the gradient: g / (1 + its rotating mass). Up to 9.81 m/s²; 0 takes no credit.
    pub climb: Braking<N>,
    /// The longest time between decisions; up to 60 s. An older measurement is stale.
    pub cycle: Time<N>,
    /// The longest time from one decision until the traction is off after the next; up to 60 s.
    pub traction: Time<N>,
    /// The longest time from then until the brake acts; up to 60 s.
    pub build_up: Time<N>,
    /// The least distance to the tail ahead; up to 10 km.
    pub buffer: Length<N>,
    /// Of the measured speed; up to 200 m/s.
    pub speed_error: Speed<N>,
    /// Of each train's position. The shield refuses a bound, its own or a leader's, that is below the fixed part.
    pub odometry: Odometry<N>,
}

/// A rate on level track, which holds above a speed and up to that of the next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Step<R, N = i64> {
    /// In mm/s, up to 200 m/s. Round it so that the worse of the two steps that meet here is the wider.
    pub from: N,
    /// Up to 10 m/s².
    pub rate: R,
}

/// One type of train. Each list of steps begins at 0 and rises, and may be an array, a slice or any other
/// [`List`](super::List).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Train<A, B, N = i64> {
    /// Its constants.
    pub config: Config<N>,
    /// Its greatest acceleration, as `Step<Acceleration>`s.
    pub accel: A,
    /// Its least deceleration once the brake acts, as `Step<Braking>`s.
    pub brake: B,
}

/// The train's own state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct State<N = i64> {
    /// As measured; from 0 to 200 m/s.
    pub speed: Speed<N>,
    /// How long ago its speed and position were measured. It is added to the time with the traction on.
    pub age: Time<N>,
    /// The most by which that position was wrong, as from [`Odometry::bound`]; up to 10 km.
    pub position_error: Length<N>,
}

/// Track of one gradient, which begins where the stretch before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Stretch<N = i64> {
    /// As measured from the front, and below 0 behind it; within 1,000 km either way.
    pub ends: Length<N>,
    /// Downhill in the direction of travel; within 25% either way.
    pub slope: Slope<N>,
}

/// The gradients along the train's way, as the map has them. They must reach from behind its tail to beyond where it
/// would stop, both by its position error. Give track outside the map as level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile<S, N = i64> {
    /// Where the first stretch begins, as measured from the front; within 1,000 km.
    pub begins: Length<N>,
    /// [`Stretch`]es, in order.
    pub stretches: S,
}

/// Something ahead of the train or under it. Distances are as measured from its front, within 1,000 km either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<N = i64> {
    /// The tail of the train ahead. Old news of it does no harm.
    Train {
        /// To the tail.
        distance: Distance<N>,
        /// The bound that that train reports with its position; up to 10 km.
        position_error: Length<N>,
    },
    /// A signal at danger, a stop mark or a buffer stop.
    Mark {
        /// To the mark.
        distance: Distance<N>,
    },
    /// A speed limit. It is lifted once the tail has surely left it.
    Limit {
        /// To where it begins; below 0 once the front is in it.
        begins: Distance<N>,
        /// To where it ends.
        ends: Length<N>,
        /// The limit; up to 200 m/s.
        speed: SpeedLimit<N>,
    },
}

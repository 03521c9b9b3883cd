//! The default test for a train as its data sheet gives it: speed steps, the gradient's profile with credit for a
//! climb, a traction cut-off apart from the brake's build-up, and a position error that grows.
//!
//! [`shield`] draws the fastest that the train can be at each distance if it gets no further permit, and holds that
//! curve against each target. It takes the profile as the map has it, and allows for the train's length and position
//! error itself. It is written over [`Machine`], and `trackproof check-controller` runs that same function on symbols.
//!
//! ```
//! use trackproof_controller::profile::*;
//! use trackproof_controller::{Acceleration, Braking, Decision, Distance, Length, Reason};
//! use trackproof_controller::{Share, Slope, Speed, SpeedLimit, Time};
//!
//! let config = Config {
//!     length: Length(200_000),
//!     max_speed: SpeedLimit(45_000),
//!     climb: Braking(9_810_000),
//!     cycle: Time(500),
//!     traction: Time(1_000),
//!     build_up: Time(2_500),
//!     buffer: Length(20_000),
//!     speed_error: Speed(0),
//!     odometry: Odometry { fixed: Length(5_000), share: Share(50_000) },
//! };
//! let accel = [Step { from: 0, rate: Acceleration(900_000) }, Step { from: 17_000, rate: Acceleration(400_000) }];
//! let brake = [Step { from: 0, rate: Braking(1_000_000) }, Step { from: 33_000, rate: Braking(700_000) }];
//! let train = Train { config, accel, brake };
//!
//! // 144 km/h, 280 m after a balise by its own count. Its tail is on a descent, and a climb lies ahead.
//! let state = State { speed: Speed(40_000), age: Time(0), position_error: config.odometry.bound(Length(280_000)) };
//! let stretches = [(-50_000, 10_000), (300_000, 0), (5_000_000, -10_000)];
//! let stretches = stretches.map(|(ends, slope)| Stretch { ends: Length(ends), slope: Slope(slope) });
//! let profile = Profile { begins: Length(-1_000_000), stretches };
//!
//! let wish = Acceleration(300_000);
//! let decide = |metres| shield(&train, &state, &profile, &[Target::Mark { distance: Distance::from_si(metres, 1) }], wish);
//! assert_eq!(decide(1_100), Decision::Allow(wish));
//! assert_eq!(decide(1_050), Decision::Brake(Reason::Target(0)));
//! ```

mod decision;
mod ground;
mod input;
mod machine;
mod monitor;
mod odometry;
mod ranges;
mod surge;
mod targets;
mod walk;

pub use decision::{Curve, curve, shield};
pub use input::{Config, Odometry, Profile, State, Step, Stretch, Target, Train};
pub use machine::{List, Machine, Values};
pub use monitor::{Monitor, Sample};
pub use odometry::error_after;

use core::ops::ControlFlow::{Break, Continue};

use crate::{Acceleration, Braking, Length, Reason, Speed};
use machine::values;

impl Odometry {
    /// [`error_after`], or else a value that is out of range, which means brake.
    pub fn bound(&self, run: Length) -> Length {
        error_after(self, run).unwrap_or(Length(i64::MAX))
    }
}

//! The acceleration test of a train, for use on board or around a controller that you do not trust.
//!
//! It is `no_std`, with no allocation, `unsafe`, floats, panics or dependencies. The decision is
//! written once over [`Number`]; `trackproof check-controller` runs that same code on symbols, and
//! proves that it implies the real-valued guard and never overflows, and that [`shield`] allows
//! nothing unless every target passes it. `trackproof configure` gives the [`Config`] for a layout.
//!
//! The test at this level takes one worst case for the whole stop. That of [`profile`] follows speed steps and gradients.
//!
//! ```
//! use trackproof_controller::*;
//!
//! let config = Config {
//!     length: Length(40_000),
//!     max_speed: SpeedLimit(20_000),
//!     accel: Acceleration(1_000_000),
//!     brake: Braking(1_000_000),
//!     accel_follows_slope: true,
//!     brake_follows_slope: true,
//!     cycle: Time(500),
//!     reaction: Time(1_000),
//!     buffer: Length(10_000),
//!     position_error: Length(0),
//!     speed_error: Speed(0),
//! };
//! // 36 km/h, just measured, on the level.
//! let state = State { speed: Speed::from_si(36_000, 3_600), age: Time(0), descent: Descent(0) };
//! let tail_at = |metres| [Target::Train { distance: Distance::from_si(metres, 1), descent: Descent(0) }];
//! let wish = Acceleration(400_000);
//!
//! // It needs 10.5 m to react, 60.5 m to brake, and the buffer.
//! assert_eq!(shield(&config, &state, tail_at(81), wish), Decision::Allow(wish));
//! assert_eq!(shield(&config, &state, tail_at(80), wish), Decision::Brake(Reason::Target(0)));
//! ```
#![warn(unreachable_pub)]
#![no_std]
#![deny(
    clippy::arithmetic_side_effects,
    clippy::float_arithmetic,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used,
    clippy::expect_used
)]

mod decision;
mod input;
mod monitor;
mod number;
mod outcome;
pub mod profile;
mod shield;
mod units;

pub use decision::permits;
pub use input::{Config, State, Target};
pub use monitor::{Breach, Monitor, Sample};
pub use number::Number;
pub use outcome::{Decision, Reason};
pub use shield::shield;
pub use units::{Acceleration, Braking, Descent, Distance, Length, Share, Slope, Speed, SpeedLimit, Time};

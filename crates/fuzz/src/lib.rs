//! Tests a train controller against the worst that a layout allows. All quantities are SI.
//!
//! A [`Controller`] is any closure, or a [`Process`] in any language. A [`Campaign`] plays
//! [`scenarios`] against it and shrinks the first failure; or use that strategy in your own
//! `proptest!`, with [`World::play`].
//!
//! ```
//! use trackproof_fuzz::{Campaign, Observation, World};
//!
//! let file = "
//! trackproof: 1
//! stock:
//!   - {id: tram, length: 30 m, max_speed: 54 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
//! control: {cycle: 250 ms, buffer: 5 m}
//! segments:
//!   - {id: circle, type: one_way, length: 1.2 km}
//! connect:
//!   - [circle, circle]
//! ";
//! let layout = trackproof_layout::read(file.as_bytes())?.layout;
//! let world = World::new(&layout)?;
//! let mut full_throttle = |seen: &Observation| seen.accel;
//! let campaign = Campaign::new(20, 1);
//! assert!(campaign.run(&world, &mut full_throttle)?.failure.is_some());
//! assert!(campaign.run(&world.shielded(), &mut full_throttle)?.failure.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod campaign;
mod lawful;
mod onboard;
mod play;
mod process;
mod protocol;
mod recipe;
mod record;
mod reference;
mod route;
mod scenario;
mod shrink;
mod story;
mod strategy;
mod summary;
mod survey;
mod train;
mod world;

pub use campaign::{Campaign, Shard};
pub use process::Process;
pub use protocol::{Controller, LimitAhead, LimitInForce, Observation};
pub use reference::reference;
pub use scenario::{Leader, Scenario, Step};
pub use story::{Failure, Moment};
pub use strategy::scenarios;
pub use summary::Summary;
pub use survey::{Place, Slope, SpeedStep, SpeedZone, StopAhead, Survey};
pub use trackproof_layout::Refusal as Error;
pub use world::World;

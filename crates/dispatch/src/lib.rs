//! Brings trains through a station, safely whatever their speeds and in the least expected time.
//! It is a game: the dispatcher works lights and points, and the opponent chooses which train arrives next.
//!
//! ```
//! use trackproof_dispatch::{Game, Station, evaluate};
//!
//! let layout = trackproof_layout::read(include_bytes!("../../../tracks/dispatch/figure1.yaml"))?.layout;
//! let station = Station::new(&layout)?;
//! let optimum = Game::build(&station, 1 << 30, &|_| {})?.optimum(&|_| {}).ok_or("it cannot be won")??;
//! let time = evaluate(&station, &optimum.policy, 1 << 30)?.expected_time_s.and_then(|time| time.exact);
//! assert_eq!(time, Some("332/27".parse()?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(unreachable_pub)]

mod analysis;
mod evaluate;
mod exact;
mod file;
mod histogram;
mod lane;
mod plan;
mod policy;
mod position;
mod routes;
mod rules;
mod sample;
mod station;
mod table;
mod ways;

pub use analysis::{Analysis, Method, Performance, Settings, Verdict, analyse};
pub use evaluate::{Evaluation, Figure, evaluate};
pub use exact::{Defeat, Ending, Game, Optimum, Size, TooLarge};
pub use histogram::Histogram;
pub use policy::Policy;
pub use sample::{Mean, Runs};
pub use station::Station;
pub use table::{Row, table};

/// Is told how long work is getting on.
pub type Progress<'a> = &'a dyn Fn(&str);

//! A timetabled service as a transition system: trains follow one another along a [`Line`], are
//! held at stations, and are hindered when the acceleration test fails for the train ahead.
//! [`system`] is proved once, and [`interpret`] turns a [`Timetable`] and a [`Schedule`] into its tables.

mod deadlines;
mod line;
mod path;
mod place;
mod restart;
mod room;
mod run;
mod system;
mod tables;
mod timetable;
mod vocabulary;

pub use deadlines::{Deadlines, Schedule};
pub use line::{Line, Lock, Stop, Stretch};
pub use place::Place;
pub use restart::time_lost;
pub use room::{Needs, Room};
pub use run::{CREEP, Leg, Run};
pub use system::system;
pub use tables::{Claims, interpret};
pub use timetable::{Point, Timetable};

pub use trackproof_layout::Refusal as Error;

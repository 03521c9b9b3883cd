//! A timetabled service as a transition system: trains follow one another along a [`Line`], are
//! held at stations, and are hindered when the acceleration test fails for the train ahead.
//! [`system`] is proved once, and [`interpret`] turns a [`Timetable`] and a [`Schedule`] into its tables.

mod deadlines;
mod line;
mod path;
mod room;
mod run;
mod system;
mod tables;
mod timetable;
mod vocabulary;

use std::fmt;

pub use deadlines::{Deadlines, Schedule};
pub use line::{Line, Lock, Stop, Stretch};
pub use room::{Needs, Place, Room};
pub use run::{CREEP, Leg, Run};
pub use system::system;
pub use tables::{Claims, interpret};
pub use timetable::{Point, Timetable};
pub use vocabulary::glossary;

/// Why a service has no line, no timetable or no bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The cause.
    pub message: String,
    /// What would cure it.
    pub remedy: String,
}

impl Error {
    /// An error of these parts.
    pub fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { message: message.into(), remedy: remedy.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}; {}", self.message, self.remedy)
    }
}

impl std::error::Error for Error {}

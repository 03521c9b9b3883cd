//! One test of a controller, as data, and its file.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use trackproof_check::Way;

use crate::route::{Route, Stop};
use crate::{Error, Place};

const FORMAT: &str = "trackproof fuzz scenario";
const VERSION: u64 = 1;

/// A train's start, and all that happens around it. Positions count from the beginning of `route`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The id of the train's type.
    pub stock: String,
    /// The scenario is over once the front leaves it.
    pub route: Vec<Way>,
    /// Where the front starts.
    pub front_m: f64,
    /// How fast it starts.
    pub speed_mps: f64,
    /// Whether it starts with its brake acting. If not, it starts under full power.
    pub is_braking: bool,
    /// How long its brake takes to act.
    pub brake_delay_s: f64,
    /// The train ahead.
    pub leader: Option<Leader>,
    /// Every signal is at danger until then.
    pub signals_clear_s: f64,
    /// One for each decision, used over and over.
    pub steps: Vec<Step>,
    /// The most decisions that are played.
    pub decisions: usize,
}

/// A train that runs at a steady speed, and then stops dead.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Leader {
    /// Where its tail starts.
    pub tail_m: f64,
    /// Its speed.
    pub speed_mps: f64,
    /// When it stops.
    pub stops_s: f64,
}

/// The circumstances of one decision. Each error is the reading less the truth. One of a position is cut to what the
/// train's run since its last balise allows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    /// Of the train's own position.
    pub position_error_m: f64,
    /// Of its speed.
    pub speed_error_mps: f64,
    /// Of the position of the tail ahead.
    pub tail_error_m: f64,
    /// Until the next decision.
    pub wait_s: f64,
}

/// Whole millionths, which a file gives back bit for bit. It rounds towards 0, to stay within
/// bounds, but not for the last bit of a decimal such as 0.29.
pub(crate) fn tidy(value: f64) -> f64 {
    (value * 1e6 + 1e-4_f64.copysign(value)).trunc() / 1e6 + 0.0
}

impl Leader {
    pub(crate) fn tail_at(&self, time: f64) -> f64 {
        self.tail_m + self.speed_mps * time.min(self.stops_s)
    }
}

impl Scenario {
    /// The text of its file.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", json!({"format": FORMAT, "version": VERSION, "scenario": self}))
    }

    /// Reads a file of this release or an earlier one.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Error> {
        let refuse = |cause: String| {
            let remedy = "give a file that `trackproof fuzz` saved, with this release or an earlier one";
            Error::new(None, format!("cannot read the scenario: {cause}"), remedy)
        };
        let file: Value = serde_json::from_slice(bytes).map_err(|error| refuse(error.to_string()))?;
        if file["format"] != FORMAT {
            return Err(refuse(format!("its format is not \"{FORMAT}\"")));
        }
        if file["version"] != VERSION {
            return Err(refuse(format!("its version is {}, and this release reads {VERSION}", file["version"])));
        }
        Self::deserialize(&file["scenario"]).map_err(|error| refuse(error.to_string()))
    }

    /// Where the train must stop at some time, given the marks that it has yet to pass or serve.
    pub(crate) fn stops(&self, route: &Route, marks: &[Stop], buffer: f64, time: f64) -> Vec<Stop> {
        let tail = self.leader.map(|leader| leader.tail_at(time));
        let applies = |mark: &&Stop| {
            mark.place != Place::Signal
                || time < self.signals_clear_s
                || !route.legs[mark.leg].is_open
                || tail.is_some_and(|tail| route.is_held(mark, tail - buffer))
        };
        let train = tail.map(|at| Stop { place: Place::Train, at, buffer, leg: route.leg_at(at) });
        train.into_iter().chain(marks.iter().filter(applies).copied()).collect()
    }

    pub(crate) fn marks_ahead(&self, route: &Route) -> Vec<Stop> {
        route.marks.iter().filter(|mark| mark.at >= self.front_m).copied().collect()
    }
}

//! A run of a signalled layout as data. All quantities are SI, and trains are numbered from 0 as they come.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

/// Something that happens. Only `Wait` takes time. Locks fall and news comes by themselves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Action {
    /// Points move.
    MovePoints {
        /// The junction's id.
        segment: String,
        /// The two ports that they join afterwards.
        join: [String; 2],
    },
    /// A route is set.
    Set {
        /// Its id.
        route: String,
    },
    /// At the start, a route is set and a train stands at its end as if it had run it.
    PutOn {
        /// The route's id.
        route: String,
        /// The id of the train's type.
        stock: String,
        /// The stations at which it will call.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        calls: Vec<String>,
    },
    /// A train arrives.
    Arrive {
        /// The entry's id.
        entry: String,
        /// The id of the train's type.
        stock: String,
        /// How fast.
        speed: Rational,
        /// How long it may still accelerate.
        permit: Rational,
        /// The stations at which it will call.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        calls: Vec<String>,
    },
    /// A train passes its guard and speed tests. At every other decision it brakes.
    Go {
        /// Which.
        train: usize,
        /// Its measured speed, less the true one.
        #[serde(default, skip_serializing_if = "Rational::is_zero")]
        speed_error: Rational,
        /// Its measured position, less the true one.
        #[serde(default, skip_serializing_if = "Rational::is_zero")]
        position_error: Rational,
    },
    /// Time passes.
    Wait {
        /// How much.
        seconds: Rational,
        /// The constant acceleration of each train.
        accel: Vec<Rational>,
    },
    /// A train reverses.
    Reverse {
        /// Which.
        train: usize,
    },
}

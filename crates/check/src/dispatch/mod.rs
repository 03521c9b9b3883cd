//! Dispatching strategies as files, and their check. It shares no code with the solver but the layout's reader.

mod diagram;
mod loss;
mod plan;
mod rules;
mod track;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use trackproof_layout::Layout;

use crate::Rejection;
use diagram::Diagram;
pub use loss::Loss;
pub use rules::Fate;
use track::Track;

/// The bytes within which the runs of a strategy in a file are followed.
pub(crate) const MEMORY: u64 = 4_000_000_000;

/// A way to work the lights and points. Ends of sections are written `id.a` and `id.b`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Strategy {
    /// The ids of the trains, in the layout's order.
    pub trains: Vec<String>,
    /// What may be done in each state, from the last rule on. Where a case is missing, trains wait at lights,
    /// and go on where they have no light and one way.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<Rule>,
    /// In place of rules: moves, each of which waits for the earlier ones that need its train or its sections.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<Move>,
}

/// A node of a decision diagram.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Rule {
    /// Goes on by where a train is.
    Ask {
        /// Its id. Later questions are about later trains.
        train: String,
        /// For `to END` as it runs, `at END` or `done`: the index of an earlier rule.
        cases: BTreeMap<String, usize>,
    },
    /// Any of these may be done.
    Allow(Vec<Action>),
}

/// One thing that the dispatcher does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Action {
    /// Nothing, until a train reaches the end of its section.
    Wait,
    /// Lets a train into its next section.
    Release {
        /// Its id.
        train: String,
        /// The far end of that section.
        to: String,
    },
}

/// A train's run from one light to the next, or to its target.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    /// Its id.
    pub train: String,
    /// The far end of each section. A train's first move begins with the section where it starts.
    pub through: Vec<String>,
}

/// Only the checker makes one: whatever their speeds, no two trains share a section, and all can always arrive.
#[derive(Clone, Debug)]
pub struct Winning {
    checked: String,
}

impl Winning {
    /// What was looked at, as in "40 states".
    pub fn checked(&self) -> &str {
        &self.checked
    }
}

/// The track of a layout whose game has just these trains.
fn track_for<'a>(layout: &'a Layout, trains: &[String]) -> Result<Track<'a>, Rejection> {
    layout.require_moving_block("a dispatching strategy")?;
    layout.require_no_fouling_track("a dispatching strategy")?;
    let track = Track::new(layout)?;
    if !trains.iter().eq(track.trains.iter().map(|train| &train.id)) {
        return Err(Rejection("its trains are not those of the layout's `dispatch` section".to_owned()));
    }
    Ok(track)
}

impl Strategy {
    /// A strategy of these parts.
    pub fn new(trains: Vec<String>, rules: Vec<Rule>, moves: Vec<Move>) -> Self {
        Self { trains, rules, moves }
    }

    /// Follows every run that the strategy allows, within 4 GB.
    pub fn check(&self, layout: &Layout) -> Result<Winning, Rejection> {
        self.check_within(layout, MEMORY)
    }

    /// The same within `memory` bytes.
    pub fn check_within(&self, layout: &Layout, memory: u64) -> Result<Winning, Rejection> {
        let track = track_for(layout, &self.trains)?;
        let checked = match (self.rules.is_empty(), self.moves.is_empty()) {
            (_, true) => format!(
                "{} states",
                rules::check(&track, &Diagram::new(&track, &self.rules)?, memory).map_err(|fault| fault.1)?
            ),
            (true, false) => plan::check(&track, &self.moves).map(|()| format!("{} moves", self.moves.len()))?,
            (false, false) => return Err(Rejection("it has both rules and moves".to_owned())),
        };
        Ok(Winning { checked })
    }
}

//! Trains that stand in given places: evidence that they can all reach their targets, or that they cannot.

mod chains;
mod instance;
mod journey;
mod moves;
mod railway;
mod traps;

use serde::{Deserialize, Serialize};

pub use instance::Instance;
pub use journey::{ARRIVED, Journey, Place, Situation, Way};
pub use moves::{Move, Order};
pub use railway::Unfit;
pub use traps::{Deadlock, Places, Trap, Trapped};

use crate::Rejection;

/// Which way a situation errs, where it cannot be exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bias {
    /// Every move that it has can be made. `live` is shown in this one.
    Cautious,
    /// It has every move that can be made. `deadlock` is shown in this one.
    Generous,
}

/// The evidence for either verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "snake_case")]
pub enum Answer {
    /// All trains can reach their targets.
    Live(Order),
    /// They cannot.
    Deadlock(Deadlock),
}

impl Answer {
    /// The situation that it must be checked in.
    pub fn bias(&self) -> Bias {
        if matches!(self, Self::Live(_)) { Bias::Cautious } else { Bias::Generous }
    }

    /// The exit code and the word of its verdict.
    pub fn verdict(&self) -> (u8, &'static str) {
        if matches!(self, Self::Live(_)) { (0, "live") } else { (1, "deadlock") }
    }

    /// What it shows, as a sentence, if it holds.
    pub fn check(&self, situation: &Situation) -> Result<String, Rejection> {
        if !situation.is_fit_for(self.bias()) {
            return Err(Rejection("the situation errs the wrong way for this verdict".to_owned()));
        }
        match self {
            Self::Live(order) => order.check(situation),
            Self::Deadlock(deadlock) => deadlock.check(situation),
        }
    }
}

/// As in "1 move" and "2 moves".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

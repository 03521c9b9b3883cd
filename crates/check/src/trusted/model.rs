//! The models of safety that evidence can be made for: the current one, and each that was released.

use std::thread;

use serde::{Deserialize, Serialize};
use trackproof_kernel::Schema;

use super::frozen::thaw;
use super::stored::Stored;
use crate::Rejection;

/// The proofs about the current model that hold for every layout: `proofs/model.json`.
pub const STORED_PROOFS: &str = include_str!("../../../../proofs/model.json");

static FIRST: Stored = Stored::new(
    || thaw(include_str!("../../../../proofs/v1/model.system.json")),
    include_str!("../../../../proofs/v1/model.json"),
);
static CURRENT: Stored = Stored::new(|| Some(trackproof_model::system()), STORED_PROOFS);

/// What a certificate proves, and the rules under which a counterexample is a lawful run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// A train is told of every tail ahead, and tests every limit on its route.
    #[serde(rename = "moving_block/1")]
    MovingBlock1,
    /// A train is told only of its leader, and tests nothing beyond the nearest place at which it must stop.
    #[serde(rename = "moving_block/2")]
    MovingBlock2,
}

impl Model {
    /// The one for which new evidence is made.
    pub const CURRENT: Self = Self::MovingBlock2;

    /// That of evidence which names none.
    pub(crate) fn first() -> Self {
        Self::MovingBlock1
    }

    /// As evidence files have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::MovingBlock1 => "moving_block/1",
            Self::MovingBlock2 => "moving_block/2",
        }
    }

    pub(crate) fn stored(self) -> &'static Stored {
        match self {
            Self::MovingBlock1 => &FIRST,
            Self::MovingBlock2 => &CURRENT,
        }
    }

    /// The model, once the kernel has checked its stored proofs against it.
    pub fn schema(self) -> Result<&'static Schema, Rejection> {
        self.stored().schema()
    }

    /// The text of those proofs.
    pub fn proofs(self) -> &'static str {
        self.stored().proofs
    }

    /// Whether a train in a replay must also pass its tests for what lies beyond a stop mark.
    pub(crate) fn looks_beyond_marks(self) -> bool {
        self == Self::MovingBlock1
    }
}

/// The current model, once the kernel has checked the stored proofs against it.
pub fn schema() -> Result<&'static Schema, Rejection> {
    Model::CURRENT.schema()
}

/// Begins to check the stored proofs on another thread, so that [`schema`] need not wait as long.
pub fn prepare_schema() {
    drop(thread::Builder::new().spawn(|| schema().is_ok()));
}

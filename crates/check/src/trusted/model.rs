//! The models of safety that evidence can be made for: the current one, and each that was released.

use std::thread;

use serde::{Deserialize, Serialize};
use trackproof_kernel::{Schema, System};
use trackproof_layout::Layout;
use trackproof_model::{fouls, signalled};

use super::frozen::thaw;
use super::stored::Stored;
use crate::Rejection;

/// The proofs about the current model that hold for every layout: `proofs/model.json`.
pub const STORED_PROOFS: &str = include_str!("../../../../proofs/model.json");

static FIRST: Stored = Stored::new(
    || thaw(include_str!("../../../../proofs/v1/model.system.json")),
    include_str!("../../../../proofs/v1/model.json"),
);
static SECOND: Stored = Stored::new(
    || thaw(include_str!("../../../../proofs/v2/model.system.json")),
    include_str!("../../../../proofs/v2/model.json"),
);
static CURRENT: Stored = Stored::new(|| Some(trackproof_model::system()), STORED_PROOFS);
static FOULS: Stored = Stored::new(|| Some(fouls::system()), include_str!("../../../../proofs/fouls.json"));
static SIGNALLED: Stored = Stored::new(|| Some(signalled::system()), include_str!("../../../../proofs/signalled.json"));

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
    /// The same, with speed steps, the help of a climb, a traction cut-off and a position error that grows.
    #[serde(rename = "moving_block/3")]
    MovingBlock3,
    /// The same, with a lock on `fouls` and on any `fouling` that is longer than a leg.
    #[serde(rename = "moving_block_fouls/2", alias = "moving_block_fouls/1")]
    MovingBlockFouls2,
    /// Trains know only of signals, and the interlocking does what the layout's control table says.
    #[serde(rename = "signalled/2", alias = "signalled/1")]
    Signalled2,
}

impl Model {
    /// The one for which new evidence is made under moving block.
    pub const CURRENT: Self = Self::MovingBlock3;

    /// The one for which new evidence on a layout is made.
    pub fn of(layout: &Layout) -> Self {
        match layout.signalling() {
            Some(_) => Self::Signalled2,
            None if layout.has_fouling_track() => Self::MovingBlockFouls2,
            None => Self::CURRENT,
        }
    }

    /// Whether it is for layouts with a `signalling` section.
    pub fn is_signalled(self) -> bool {
        self == Self::Signalled2
    }

    /// Rejects a layout whose control is not the one that this model is of.
    pub(crate) fn require_control_of(self, layout: &Layout) -> Result<(), Rejection> {
        let has_limits_by_leg = || layout.segments().iter().any(|segment| segment.has_limits_by_leg());
        let has = match (self, Self::of(layout)) {
            (own, needed) if own == needed => return Ok(()),
            (Self::Signalled2, _) => "no `signalling`",
            (_, Self::Signalled2) => "`signalling` of its own",
            (_, Self::MovingBlockFouls2) => "`fouls`, or `fouling` beyond a leg",
            (Self::MovingBlock1, _) if has_limits_by_leg() => "speed limits by leg",
            (Self::MovingBlock1 | Self::MovingBlock2, _) if layout.has_real_braking() => {
                "speed steps, a `traction_cutoff`, a `rotating_mass` or a position error that grows"
            }
            (Self::MovingBlock1 | Self::MovingBlock2, _) => return Ok(()),
            _ => "neither `fouls` nor `fouling` beyond a leg",
        };
        Err(Rejection(format!("it is for the model {}, and the layout has {has}", self.name())))
    }

    /// That of evidence which names none.
    pub(crate) fn first() -> Self {
        Self::MovingBlock1
    }

    /// As evidence files have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::MovingBlock1 => "moving_block/1",
            Self::MovingBlock2 => "moving_block/2",
            Self::MovingBlock3 => "moving_block/3",
            Self::MovingBlockFouls2 => "moving_block_fouls/2",
            Self::Signalled2 => "signalled/2",
        }
    }

    pub(crate) fn stored(self) -> &'static Stored {
        match self {
            Self::MovingBlock1 => &FIRST,
            Self::MovingBlock2 => &SECOND,
            Self::MovingBlock3 => &CURRENT,
            Self::MovingBlockFouls2 => &FOULS,
            Self::Signalled2 => &SIGNALLED,
        }
    }

    /// The model, once the kernel has checked its stored proofs against it.
    pub fn schema(self) -> Result<&'static Schema, Rejection> {
        self.stored().schema()
    }

    /// Begins to check those proofs on another thread, so that [`Self::schema`] need not wait as long.
    pub fn prepare(self) {
        drop(thread::Builder::new().spawn(move || self.schema().is_ok()));
    }

    /// The model, with no proof checked. It is empty if a frozen one is damaged.
    pub fn system(self) -> System {
        self.stored().system().unwrap_or_default()
    }

    /// The text of those proofs.
    pub fn proofs(self) -> &'static str {
        self.stored().proofs
    }

    /// Whether a climb helps a train, and the default test follows its steps and the gradient's profile.
    pub fn has_real_braking(self) -> bool {
        !matches!(self, Self::MovingBlock1 | Self::MovingBlock2)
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
    Model::CURRENT.prepare();
}

//! If `shield` allows, then it returns the proposal, the proposal is within its bound, and `permits` holds for the
//! greatest speed and for every target, however many there are.
//!
//! No run of the `i64` function could show that, as it might skip the billionth target. So its source is compiled
//! here again, on `stand_ins` from which it can learn only the answers of those tests. `induction` argues from
//! what it does on every combination of answers. `source` and `trial` tie that to the function that is exported.

mod induction;
pub(crate) mod source;
pub mod stand_ins;
mod trial;

use crate::argument::{Argument, Unproved};

// A sibling of `stand_ins` and not its child, so that their fields are hidden from it.
#[allow(unreachable_pub)]
mod shipped {
    use crate::shield::stand_ins::*;

    pub(super) mod file {
        use crate::shield::stand_ins::IntoIterator;
        include!("../../../controller/src/shield.rs");
    }
}

/// The shield, in each form in which the argument reads it.
#[derive(Clone, Copy)]
pub struct Shield {
    /// Compiled on the stand-ins.
    pub on_stand_ins: stand_ins::Shield,
    /// As the controller exports it.
    pub exported: trial::Exported,
    /// The text of `shield.rs`.
    pub source: &'static str,
    /// The text of `decision.rs`.
    pub decision_source: &'static str,
    /// The text of `lib.rs`.
    pub root_source: &'static str,
}

impl Shield {
    pub(crate) const SHIPPED: Self = Self {
        on_stand_ins: |config, state, targets, proposed| shipped::file::shield(config, state, targets, proposed),
        exported: trackproof_controller::shield,
        source: include_str!("../../../controller/src/shield.rs"),
        decision_source: include_str!("../../../controller/src/decision.rs"),
        root_source: include_str!("../../../controller/src/lib.rs"),
    };
}

const CASE: &str = "Shield";

pub(crate) fn show(argument: &mut Argument, shield: &Shield) -> Result<(), Unproved> {
    source::check(shield).and_then(|()| trial::check(shield.exported)).map_err(|claim| Unproved::new(CASE, &claim))?;
    induction::show(argument, shield.on_stand_ins)
}

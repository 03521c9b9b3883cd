//! The search for evidence on deadlock. Nothing here is trusted: `trackproof-check` judges what it finds.
#![warn(unreachable_pub)]

mod diagram;
mod given;
mod order;
mod rule;
mod whole;

pub use given::decide_on_layout;
pub use order::{Decision, Effort, Standing, Standstill, Wait, decide};
pub use rule::find_rule;
pub use whole::{Liveness, Outlook, Waiting, liveness, liveness_within};

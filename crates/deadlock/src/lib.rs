//! The search for evidence on deadlock. Nothing here is trusted: `trackproof-check` judges what it finds.
#![warn(unreachable_pub)]

mod rule;
mod whole;

pub use rule::find_rule;
pub use whole::{Liveness, Outlook, Waiting, liveness, liveness_within};

//! What the kernel has proved, in the languages of other tools, so that they can check it again.

mod coq;
mod obligations;

pub use coq::coq;
pub use obligations::{File, Group, Obligation};

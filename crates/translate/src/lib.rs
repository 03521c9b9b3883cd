//! What the kernel has proved, in the languages of other tools, so that they can check it again.
#![warn(unreachable_pub)]

mod coq;
mod keymaera;
mod obligations;
mod smtlib;

pub use coq::coq;
pub use keymaera::keymaera;
pub use obligations::{File, Group, Obligation};
pub use smtlib::{smtlib, smtlib_facts};

//! What the kernel has proved, in the languages of other tools, so that they can check it again.

mod keymaera;
mod obligations;
mod smtlib;

pub use keymaera::keymaera;
pub use obligations::{File, Group, Obligation};
pub use smtlib::{smtlib, smtlib_facts};

//! The proof is of the source: each unsafe edit in `decision_edits.rs`, `shield_edits.rs` and `profile_edits.rs`
//! makes it fail, at the step that the edit falsifies or in the compiler, and the safe ones do not.

mod bound;
mod compiler;
mod decision;
mod judge;
mod one_case;
mod profile;
mod shield;
mod shield_edits;

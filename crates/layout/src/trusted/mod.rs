//! All the code whose error could make another railway be proved.
//!
//! It reaches the rest of the crate in five places, none of which can change stock, control or track:
//!
//! | Place | What it is handed | What comes back |
//! |---|---|---|
//! | `analyses::Analyses` | the file's other sections; stock and segments, to look at | a value that is only stored |
//! | `provenance` | the keys that say where values come from | values that are only stored |
//! | `warnings` | a guard or segments, to look at | warnings |
//! | `diagnostics` | faults | their wording |
//! | `shape` | what an editor is told of each key | nothing |
//!
//! Code out there can add an error, but cannot take one back.

mod balises;
pub(crate) mod control;
pub(crate) mod document;
pub(crate) mod etcs;
pub(crate) mod guard;
pub(crate) mod keys;
pub(crate) mod layout;
pub(crate) mod odometry;
pub(crate) mod read;
pub(crate) mod signalling;
pub(crate) mod steps;
pub(crate) mod stock;
pub(crate) mod text;
pub(crate) mod track;
pub(crate) mod values;

//! What keeps a verdict open.

use serde::Serialize;

/// An obligation that was neither proved nor broken by a run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// Its name.
    pub obligation: String,
    /// The id of the segment that it is about.
    pub segment: Option<String>,
    /// Why it is open.
    pub reason: String,
}

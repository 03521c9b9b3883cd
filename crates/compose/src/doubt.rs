//! What keeps a verdict open.

use serde::Serialize;

use crate::warnings::Warning;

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
    /// The line of the route, signal or detector that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The CSV file of that line, as the layout names it, unless the line is the layout's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
}

impl Doubt {
    pub(crate) fn new(obligation: &str, segment: Option<String>, reason: String) -> Self {
        Self { obligation: obligation.to_owned(), segment, reason, line: None, file: None }
    }

    /// For a verdict that is `refuted` all the same.
    pub(crate) fn into_warning(self) -> Warning {
        Warning::of_line(self.line, self.reason).in_file(self.file)
    }
}

//! What keeps a verdict open.

use serde::Serialize;

use crate::grounds::Grounds;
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
    /// The ids of what it is about, in the file that the layout was imported from. The reason has them too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub source: Vec<String>,
    /// The assumed values that it rests on, in words. The reason has them too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
}

impl Doubt {
    pub(crate) fn new(obligation: &str, segment: Option<String>, reason: String) -> Self {
        let (line, file, source, assumed) = Default::default();
        Self { obligation: obligation.to_owned(), segment, reason, line, file, source, assumed }
    }

    pub(crate) fn resting_on(self, grounds: Grounds) -> Self {
        let mut reason = grounds.qualify(self.reason);
        if !grounds.source.is_empty() {
            reason = format!("{}. In the source, see {}", reason.trim_end_matches('.'), grounds.source.join(", "));
        }
        Self { reason, source: grounds.source, assumed: grounds.assumed, ..self }
    }

    /// For a verdict that is `refuted` all the same.
    pub(crate) fn into_warning(self) -> Warning {
        Warning::of_line(self.line, self.reason).in_file(self.file)
    }
}

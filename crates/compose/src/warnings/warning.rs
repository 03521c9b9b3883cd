//! A warning, and its place.

use serde::Serialize;
use trackproof_layout::{Diagnostic, Segment};

/// Something that does not affect the verdict, but is probably not meant.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// What is wrong, and what follows from it.
    pub message: String,
    /// The id of the segment concerned.
    pub segment: Option<String>,
    /// The line concerned.
    pub line: Option<usize>,
    /// The CSV file of that line, as the layout names it, unless the line is the layout's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The keys that lead to the value concerned: from the item on `line`, or else from the top of the file.
    #[serde(skip)]
    pub(super) keys: Vec<&'static str>,
}

impl Warning {
    /// A warning about a line of the file, or about all of it.
    pub fn of_line(line: Option<usize>, message: String) -> Self {
        Self { message, segment: None, line, file: None, keys: Vec::new() }
    }

    pub(crate) fn in_file(self, file: Option<String>) -> Self {
        Self { file, ..self }
    }

    pub(crate) fn of_segment(segment: &Segment, message: String) -> Self {
        Self { segment: Some(segment.id.clone()), ..Self::of_line(Some(segment.line), message) }
    }
}

impl From<&Diagnostic> for Warning {
    fn from(diagnostic: &Diagnostic) -> Self {
        let file = diagnostic.file.as_deref().map(str::to_owned);
        Self::of_line(diagnostic.line, format!("{}; {}", diagnostic.message, diagnostic.remedy)).in_file(file)
    }
}

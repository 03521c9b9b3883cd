//! Schematic track plans.

use trackproof_layout::Layout;

/// A remark on a segment, highlighted in the plan and listed below it.
#[derive(Clone, Debug)]
pub struct Note {
    /// An index into [`Layout::segments`].
    pub segment: usize,
    /// How much it matters.
    pub severity: Severity,
    /// What it says, as plain text.
    pub text: String,
}

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The layout is unsafe here.
    Finding,
    /// The layout is probably not what its author meant.
    Warning,
}

/// A standalone SVG document, as yet blank.
pub fn plan(_layout: &Layout, _notes: &[Note]) -> String {
    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"1\" height=\"1\"/>\n".into()
}

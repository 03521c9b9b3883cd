//! Remarks on segments, and the flags that lead from the plan to their list.

use std::collections::BTreeMap;

use crate::font::Font;

/// A remark on a segment, highlighted in the plan and listed below it.
#[derive(Clone, Debug)]
pub struct Note {
    /// An index into [`trackproof_layout::Layout::segments`].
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

/// The mark on a segment with notes. They share its number, so one flag is enough for any count of them.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    pub number: usize,
    pub severity: Severity,
}

impl Flag {
    pub(crate) fn text(self) -> String {
        let letter = if self.severity == Severity::Finding { 'F' } else { 'W' };
        format!("{letter}{}", self.number)
    }

    pub(crate) fn width(self) -> f64 {
        8.0 + Font::Flag.width(&self.text())
    }
}

/// The flag of each segment that has notes, at the severity of the worst.
pub(crate) fn flags(notes: &[Note]) -> BTreeMap<usize, Flag> {
    let mut flags = BTreeMap::new();
    for note in notes {
        let number = flags.len() + 1;
        let flag = flags.entry(note.segment).or_insert(Flag { number, severity: note.severity });
        if note.severity == Severity::Finding {
            flag.severity = Severity::Finding;
        }
    }
    flags
}

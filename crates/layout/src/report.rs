//! Collects errors and warnings while a file is read.

use crate::diagnostic::Severity;
use crate::{Diagnostic, Errors};

const MAX_SHOWN: usize = 50;

/// A place in the decoded text. The limit on file size keeps both numbers within 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    line: u32,
    offset: u32,
}

impl Position {
    pub(crate) fn new(line: usize, offset: usize) -> Self {
        Self { line: line.try_into().unwrap_or(u32::MAX), offset: offset.try_into().unwrap_or(u32::MAX) }
    }

    pub(crate) fn line(self) -> usize {
        self.line as usize
    }

    pub(crate) fn offset(self) -> usize {
        self.offset as usize
    }
}

/// A cause and its remedy, not yet placed in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub message: String,
    pub remedy: String,
    /// Bytes from the start of the value at fault.
    pub offset: usize,
}

impl Fault {
    pub(crate) fn new(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { message: message.into(), remedy: remedy.into(), offset: 0 }
    }

    pub(crate) fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }
}

#[derive(Default)]
struct Faults {
    shown: Vec<(Position, Fault)>,
    count: usize,
    left_out: usize,
}

impl Faults {
    fn add(&mut self, at: Position, fault: Fault) {
        self.count += 1;
        // Aliases bring one mistake up again and again.
        let entry = (at, fault);
        match (self.shown.contains(&entry), self.shown.len() < MAX_SHOWN) {
            (true, _) => {}
            (false, true) => self.shown.push(entry),
            (false, false) => self.left_out += 1,
        }
    }

    fn into_diagnostics(mut self, severity: Severity, text: &str) -> Vec<Diagnostic> {
        self.shown.sort_by_key(|(at, _)| *at);
        let shown = self.shown.iter().map(|(at, fault)| Diagnostic::new(severity, fault).placed(text, *at));
        let rest = Fault::new(format!("{} more not shown", self.left_out), "mend those above, then try again");
        shown.chain((self.left_out > 0).then(|| Diagnostic::new(severity, &rest))).collect()
    }
}

pub(crate) struct Report<'a> {
    text: &'a str,
    errors: Faults,
    warnings: Faults,
}

impl<'a> Report<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, errors: Faults::default(), warnings: Faults::default() }
    }

    pub(crate) fn error(&mut self, at: Position, fault: Fault) {
        self.errors.add(at, fault);
    }

    pub(crate) fn warning(&mut self, at: Position, fault: Fault) {
        self.warnings.add(at, fault);
    }

    /// An error in `value`, which starts at `at`. Points into it if the file spells it without escapes or folds.
    pub(crate) fn error_within(&mut self, at: Position, value: &str, fault: Fault) {
        let before = value.get(..fault.offset).filter(|before| !before.contains('\n')).unwrap_or_default();
        let spelt_from = |start: &usize| self.text.get(*start..).is_some_and(|rest| rest.starts_with(before));
        let start = [at.offset(), at.offset() + 1].into_iter().find(spelt_from);
        self.error(start.map_or(at, |start| Position::new(at.line(), start + before.len())), fault);
    }

    /// Drops the errors so far, as this one makes them meaningless.
    pub(crate) fn only_error(&mut self, at: Position, fault: Fault) {
        self.errors = Faults::default();
        self.error(at, fault);
    }

    pub(crate) fn error_count(&self) -> usize {
        self.errors.count
    }

    pub(crate) fn into_errors(self) -> Errors {
        Errors(self.errors.into_diagnostics(Severity::Error, self.text))
    }

    /// Readers put placeholders where a value is bad, so this is the only way out for what they made.
    pub(crate) fn finish<T>(self, made: Option<T>) -> Result<(T, Vec<Diagnostic>), Errors> {
        match made {
            Some(made) if self.errors.count == 0 => {
                Ok((made, self.warnings.into_diagnostics(Severity::Warning, self.text)))
            }
            _ => Err(self.into_errors()),
        }
    }
}

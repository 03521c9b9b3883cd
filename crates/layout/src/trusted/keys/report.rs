//! Collects errors and warnings while a file is read, and lets nothing out of a file that has an error.

use crate::diagnostics::{Diagnostic, Errors, Fault, FaultList, Position, Severity};

pub(crate) struct Report<'a> {
    text: &'a str,
    error_count: usize,
    errors: FaultList,
    warnings: FaultList,
    /// The errors in a file that this one names.
    elsewhere: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub(in crate::trusted) fn new(text: &'a str) -> Self {
        Self {
            text,
            error_count: 0,
            errors: FaultList::default(),
            warnings: FaultList::default(),
            elsewhere: Vec::new(),
        }
    }

    pub(crate) fn error(&mut self, at: Position, fault: Fault) {
        self.error_count += 1;
        self.errors.add(at, fault);
    }

    pub(crate) fn errors_in(&mut self, file: &str, errors: Errors) {
        self.error_count += 1;
        self.elsewhere.extend(errors.0.into_iter().map(|error| error.in_file(file)));
    }

    pub(crate) fn warning(&mut self, at: Position, fault: Fault) {
        self.warnings.add(at, fault);
    }

    /// An error in `value`, which starts at `at`.
    pub(crate) fn error_within(&mut self, at: Position, value: &str, fault: Fault) {
        self.error(at.within(self.text, value, fault.offset), fault);
    }

    /// Hides the errors so far, as this one makes them meaningless.
    pub(in crate::trusted) fn only_error(&mut self, at: Position, fault: Fault) {
        self.errors = FaultList::default();
        self.error(at, fault);
    }

    pub(crate) fn error_count(&self) -> usize {
        self.error_count
    }

    /// Readers put placeholders where a value is bad, so this is the only way out for what they made.
    pub(in crate::trusted) fn finish<T>(self, made: Option<T>) -> Result<(T, Vec<Diagnostic>), Errors> {
        match made {
            Some(made) if self.error_count == 0 => {
                Ok((made, self.warnings.into_diagnostics(Severity::Warning, self.text)))
            }
            _ => Err(Errors([self.errors.into_diagnostics(Severity::Error, self.text), self.elsewhere].concat())),
        }
    }
}

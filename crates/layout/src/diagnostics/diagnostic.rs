//! Errors and warnings as the user sees them.

use std::fmt;
use std::path::Path;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::fault::{Fault, Position};
use super::quoting::printable;

/// Characters of the source line shown on each side of the caret.
const CONTEXT: usize = 100;

/// An error or a warning. Its text holds no control characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the file beside the layout that it is in; `None` for the layout itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<Box<str>>,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The column, in characters from 1.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
    #[serde(skip)]
    severity: Severity,
    #[serde(skip)]
    excerpt: Box<str>,
    #[serde(skip)]
    caret: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Diagnostic {
    pub(super) fn new(severity: Severity, fault: &Fault) -> Self {
        let (message, remedy) = (printable(&fault.message), printable(&fault.remedy));
        Self { file: None, line: None, column: None, message, remedy, severity, excerpt: Box::default(), caret: 0 }
    }

    /// An error in text that is no part of a file.
    pub(crate) fn error(fault: &Fault) -> Self {
        Self::new(Severity::Error, fault)
    }

    pub(crate) fn in_file(self, name: &str) -> Self {
        Self { file: Some(name.into()), ..self }
    }

    pub(crate) fn placed(self, text: &str, at: Position) -> Self {
        let (before, after) = text.split_at_checked(at.offset()).unwrap_or((text, ""));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let left = match before.char_indices().nth_back(CONTEXT) {
            Some((start, _)) => format!("...{}", &before[start..]),
            None => before.to_owned(),
        };
        let right = match after.char_indices().nth(CONTEXT) {
            Some((end, _)) => format!("{}...", &after[..end]),
            None => after.to_owned(),
        };
        let (left, right) = (printable(&left), printable(&right));
        let column = Some(before.chars().count() + 1);
        let caret = u16::try_from(left.width()).unwrap_or(0);
        Self { line: Some(at.line()), column, caret, excerpt: (left + &right).into(), ..self }
    }

    /// As a compiler would print it for the file of this name, ending in a line break.
    pub fn render(&self, file: &str) -> String {
        let Self { message, remedy, excerpt, .. } = self;
        let label = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        let beside = self.file.as_ref().map(|name| Path::new(file).with_file_name(&**name).display().to_string());
        let file = printable(beside.as_deref().unwrap_or(file));
        let (Some(line), Some(column)) = (self.line, self.column) else {
            return format!("{label}: {message}\n --> {file}\n  = help: {remedy}\n");
        };
        let margin = " ".repeat(line.to_string().len());
        let indent = " ".repeat(self.caret.into());
        format!(
            "{label}: {message}\n\
             {margin}--> {file}:{line}:{column}\n\
             {margin} |\n\
             {line} | {excerpt}\n\
             {margin} | {indent}^\n\
             {margin} = help: {remedy}\n"
        )
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(out, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(out, "line {line}: ")?;
        }
        write!(out, "{}; {}", self.message, self.remedy)
    }
}

impl std::error::Error for Diagnostic {}

/// Why a file was refused.
#[derive(Clone, Debug)]
pub struct Errors(pub(crate) Vec<Diagnostic>);

impl Errors {
    /// At least one, in the file's order. If some are left out, the last says how many.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    /// Each one as by [`Diagnostic::render`], with an empty line between.
    pub fn render(&self, file: &str) -> String {
        self.0.iter().map(|diagnostic| diagnostic.render(file)).collect::<Vec<_>>().join("\n")
    }
}

impl From<Fault> for Errors {
    fn from(fault: Fault) -> Self {
        Self(vec![Diagnostic::error(&fault)])
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Errors {}

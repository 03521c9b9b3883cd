//! What is wrong, and where.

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

    /// `offset` bytes into `value`, which starts here, if the file spells it without escapes or folds.
    pub(crate) fn within(self, text: &str, value: &str, offset: usize) -> Self {
        let before = value.get(..offset).filter(|before| !before.contains('\n')).unwrap_or_default();
        let spelt_from = |start: &usize| text.get(*start..).is_some_and(|rest| rest.starts_with(before));
        let start = [self.offset(), self.offset() + 1].into_iter().find(spelt_from);
        start.map_or(self, |start| Self::new(self.line(), start + before.len()))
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

//! From CSV text to cells, each with its place. The `csv` crate gives no places, and lets an open quote swallow rows.

use std::borrow::Cow;

use crate::diagnostics::{Fault, Position};

/// Its text is trimmed.
pub(crate) struct Cell<'a> {
    pub at: Position,
    pub text: Cow<'a, str>,
}

/// The rows of a text, from the start of one of its lines.
pub(crate) struct Records<'a> {
    text: &'a str,
    delimiter: char,
    line: usize,
    offset: usize,
}

/// What stands in the double quotes that open `text`, where two stand for one, and the text after them.
pub(crate) fn unquoted(text: &str) -> Option<(String, &str)> {
    let (mut inside, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        inside += part;
        let Some(more) = after.strip_prefix('"') else { return Some((inside, after)) };
        inside.push('"');
        rest = more;
    }
}

impl<'a> Records<'a> {
    pub(crate) fn new(text: &'a str, start: Position, delimiter: char) -> Self {
        Self { text, delimiter, line: start.line(), offset: start.offset() }
    }

    /// The next cell, and whether more follow it in its row.
    fn cell(&mut self) -> Result<(Cell<'a>, bool), (Position, Fault)> {
        let (ends, rest) = ([self.delimiter, '\n'], self.text[self.offset..].trim_start_matches(' '));
        let at = Position::new(self.line, self.text.len() - rest.len());
        let (text, after) = if rest.starts_with('"') {
            let closed = unquoted(rest).map(|(inside, after)| (inside, after.trim_start_matches(' ')));
            let (inside, after) =
                closed.filter(|(_, after)| after.is_empty() || after.starts_with(ends)).ok_or_else(|| {
                    let remedy = "end the cell with a quote, and double each quote inside it";
                    (at, Fault::new("this quote is not closed at the end of its cell", remedy))
                })?;
            self.line += inside.matches('\n').count();
            (Cow::Owned(inside.trim().to_owned()), after)
        } else {
            let (text, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
            (Cow::Borrowed(text.trim()), after)
        };
        self.line += usize::from(after.starts_with('\n'));
        self.offset = self.text.len() - after.strip_prefix(ends).unwrap_or(after).len();
        Ok((Cell { at, text }, after.starts_with(self.delimiter)))
    }

    /// The cells of the next row that are not empty, each with its column.
    pub(crate) fn row(&mut self) -> Result<Vec<(usize, Cell<'a>)>, (Position, Fault)> {
        let mut cells = Vec::new();
        for column in 0.. {
            let (cell, has_more) = self.cell()?;
            cells.extend((!cell.text.is_empty()).then_some((column, cell)));
            if !has_more {
                break;
            }
        }
        Ok(cells)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.offset == self.text.len()
    }
}

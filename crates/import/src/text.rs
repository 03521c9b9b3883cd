//! From bytes to text, whichever way a file was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]).into_owned();
    let (_, rest) = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    // Editors change a file's encoding and leave its declaration as it was.
    (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding)
}

/// The text, with no byte-order mark. White space at its start is kept, so that lines count rightly.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [0, first, ..] if *first != 0 => UTF_16BE,
        [first, 0, ..] if *first != 0 => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared(bytes).unwrap_or(WINDOWS_1252),
    };
    encoding.decode(bytes).0
}

/// Finds the lines of many places in one text.
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        let is_break = |&(offset, letter): &(usize, &str)| letter == "\n" || !text[offset + 1..].starts_with('\n');
        Self(text.match_indices(['\n', '\r']).filter(is_break).map(|(offset, _)| offset).collect())
    }

    /// From 1.
    pub(crate) fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}

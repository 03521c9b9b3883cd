//! From bytes to text, whichever way a file was saved.

use std::borrow::Cow;

use trackproof_layout::{Refusal, decode_verbatim};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    let (_, rest) = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).map(str::to_owned)
}

/// The text, with no byte-order mark. White space at its start is kept, so that lines count rightly.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Refusal> {
    decode_verbatim(bytes, declared(bytes).as_deref())
        .map_err(|damage| Refusal::new(damage.line, damage.message, damage.remedy))
}

/// Whether it starts as XML or JSON does, in any encoding.
pub(crate) fn is_xml_or_json(bytes: &[u8]) -> bool {
    matches!(bytes.iter().find(|byte| byte.is_ascii_graphic()), Some(b'<' | b'{'))
}

/// With each accent joined to its letter, as a layout's reader will have it.
pub(crate) fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// An accent or a vowel sign that joins no letter is part of its word too.
pub(crate) fn is_of_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || is_combining_mark(letter)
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

#[cfg(test)]
mod tests {
    use crate::{Settings, import, read_stock};

    #[test]
    fn the_declaration_is_heeded() {
        let text = super::decode(b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xa3\xf3d\xbc</a>").unwrap();
        assert!(text.ends_with("<a>Łódź</a>"), "{text}");
    }

    #[test]
    fn damaged_text_is_told_from_a_file_of_another_kind() {
        let refusal = |bytes: &[u8]| import("file", bytes, &Settings::default()).unwrap_err().to_string();
        assert!(refusal(b"<osm>\xc3\x96ja\n\xd6ja</osm>").starts_with("line 2: the file is in UTF-8, but"));
        assert!(refusal(b"\x89PNG\r\n\x1a\n\x81").contains("no known format"));
        assert_eq!(read_stock(b"{\n\"name\": \"Z\x81rich\"}").unwrap_err().line, Some(2));
    }
}

//! From bytes, however they were saved, to text with plain spaces and line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::report::{Fault, Position, Report};
use crate::words::is_control;
use crate::{Diagnostic, Errors};

const MEND_OR_SAVE: &str = "retype this place, and save the file as plain text in UTF-8";

pub(crate) fn text(bytes: &[u8]) -> Result<String, Errors> {
    let decoded = characters(bytes)?;
    let mut text = String::with_capacity(decoded.len());
    // Some Windows tools end a file with Ctrl-Z.
    let mut characters = decoded.trim_end_matches('\u{1a}').chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            ' '..='~' | '\n' | '\t' => text.push(character),
            '\r' if characters.peek() == Some(&'\n') => {}
            '\r' => text.push('\n'),
            '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            // Editors and YAML disagree on whether some of these end a line, and so a comment.
            _ if is_control(character) => return Err(control_character(&text, character)),
            _ if character.is_whitespace() => text.push(' '),
            _ => text.push(character),
        }
    }
    // An accent may be part of its letter or follow it; ids that differ only so look the same.
    Ok(if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() })
}

fn characters(bytes: &[u8]) -> Result<Cow<'_, str>, Errors> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if !malformed {
        return Ok(text);
    }
    let name = encoding.name();
    let fault = Fault::new(format!("the file is in {name}, but these bytes are not valid {name}"), MEND_OR_SAVE);
    let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
    Err(error_after(before, char::REPLACEMENT_CHARACTER, fault))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        // Reading damaged UTF-8 as a code page would garble every accent in it without a word.
        _ if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn control_character(before: &str, character: char) -> Errors {
    let message = format!("the file holds the control character U+{:04X}", u32::from(character));
    error_after(before, character, Fault::new(message, MEND_OR_SAVE))
}

fn error_after(before: &str, character: char, fault: Fault) -> Errors {
    let text = format!("{before}{character}");
    let mut report = Report::new(&text);
    report.error(Position::new(before.matches('\n').count() + 1, before.len()), fault);
    report.into_errors()
}

/// The text of any file that people edit, read as a layout's is.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    text(bytes).map_err(|mut errors| errors.0.swap_remove(0))
}

//! From bytes, however they were saved, to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::words::is_control;
use crate::diagnostics::{Diagnostic, Fault, Position};

const MEND_OR_SAVE: &str = "retype this place, and save the file as plain text in UTF-8";

/// The text of any file that people edit, read as a layout's is: with plain spaces and line ends.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let decoded = decode_verbatim(bytes, None)?;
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

/// The characters of a file as they are, but for a byte-order mark. Bytes that are not valid are refused.
///
/// `declared` is the encoding that the file names, if any. Editors change a file's encoding and leave that name as it
/// was, so it counts only where the bytes are neither UTF-8 nor UTF-16.
pub fn decode_verbatim<'a>(bytes: &'a [u8], declared: Option<&str>) -> Result<Cow<'a, str>, Diagnostic> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes, declared), 0));
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let damage = match is_malformed {
        true => Some(text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default()),
        // A byte that a code page does not use is decoded to one of these control characters.
        false if encoding.is_single_byte() => text.find(|character| matches!(character, '\u{80}'..='\u{9f}')),
        false => None,
    };
    let Some(damage) = damage else { return Ok(text) };
    let name = encoding.name();
    let fault = Fault::new(format!("the file is in {name}, but these bytes are not valid {name}"), MEND_OR_SAVE);
    let before = text[..damage].replace("\r\n", "\n").replace('\r', "\n");
    Err(error_after(&before, char::REPLACEMENT_CHARACTER, &fault))
}

fn unmarked_encoding(bytes: &[u8], declared: Option<&str>) -> &'static Encoding {
    let declared = declared.and_then(|label| Encoding::for_label(label.as_bytes()));
    match (bytes, declared.filter(|encoding| *encoding != UTF_8 && encoding.is_ascii_compatible())) {
        ([0, 1..=127, ..], _) => UTF_16BE,
        ([1..=127, 0, ..], _) => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        (_, Some(declared)) => declared,
        // Reading damaged UTF-8 as a code page would garble every accent in it without a word.
        _ if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn control_character(before: &str, character: char) -> Diagnostic {
    let message = format!("the file holds the control character U+{:04X}", u32::from(character));
    error_after(before, character, &Fault::new(message, MEND_OR_SAVE))
}

fn error_after(before: &str, character: char, fault: &Fault) -> Diagnostic {
    let at = Position::new(before.matches('\n').count() + 1, before.len());
    Diagnostic::error(fault).placed(&format!("{before}{character}"), at)
}

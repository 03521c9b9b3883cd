//! From bytes, however they were saved, to text with plain spaces and line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Errors;
use crate::report::{Fault, Position, Report};
use crate::words::is_control;

const SAVE_AS_UTF_8: &str = "save the layout as plain text in UTF-8";

pub(crate) fn text(bytes: &[u8]) -> Result<String, Errors> {
    let decoded = decode(bytes)?;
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
            _ if is_control(character) => return Err(control_character(text, character)),
            _ if character.is_whitespace() => text.push(' '),
            _ => text.push(character),
        }
    }
    Ok(text)
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]).ok_or_else(|| {
        Fault::new(format!("the file begins as {} but is not valid in it", encoding.name()), SAVE_AS_UTF_8)
    })
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn control_character(mut before: String, character: char) -> Errors {
    let at = Position::new(before.matches('\n').count() + 1, before.len());
    before.push(character);
    let fault = Fault::new(
        format!("the file holds the control character U+{:04X}", u32::from(character)),
        format!("delete it, or {SAVE_AS_UTF_8}"),
    );
    let mut report = Report::new(&before);
    report.error(at, fault);
    report.into_errors()
}

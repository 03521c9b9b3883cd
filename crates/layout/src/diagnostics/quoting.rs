//! The file's words, made fit to stand in a message.

use crate::trusted::text::is_control;

const MAX_QUOTED: usize = 60;

pub(super) fn printable(text: &str) -> String {
    let mut printable = String::new();
    for character in text.chars() {
        match character {
            '\t' => printable.push(' '),
            _ if is_control(character) => printable.extend(character.escape_default()),
            _ => printable.push(character),
        }
    }
    printable
}

pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

pub(crate) fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().map(quoted).collect::<Vec<_>>().join(", ")
}

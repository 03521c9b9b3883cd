//! Which characters are refused, and which spellings are the same word.

/// Whether it can move the cursor, break a line or reorder the text around it.
pub(crate) fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `One-Way`, `one way` and `OneWay` are all `one_way`.
pub(crate) fn same_word(written: &str, known: &str) -> bool {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        word.bytes().filter(|byte| !matches!(byte, b'_' | b'-' | b' ')).map(|byte| byte.to_ascii_lowercase())
    }
    letters(written).eq(letters(known))
}

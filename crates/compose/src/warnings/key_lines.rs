//! A layout keeps the line of each train and segment, but not of each key. The file's text has those.

use std::ops::Range;

use super::warning::Warning;

/// Of the first letter of a key, in any spelling that the reader takes.
fn column_of(key: &str, line: &str) -> Option<usize> {
    let letters = |word: &str| word.replace(|it: char| "_- \"'".contains(it), "").to_lowercase();
    let code = line.split(" #").next().filter(|code| !code.trim_start().starts_with('#'))?;
    code.match_indices(':').find_map(|(colon, _)| {
        let word = code[..colon].rsplit(['{', ',', ':']).next()?.trim_start_matches([' ', '-']);
        (letters(word) == letters(key)).then_some(colon - word.len())
    })
}

/// A line, and those after it that are indented further.
fn block(lines: &[&str], first: usize) -> Range<usize> {
    let indent = |line: &str| line.find(|letter| letter != ' ').filter(|&at| !line[at..].starts_with('#'));
    let own = lines.get(first).and_then(|line| indent(line));
    let end = (first + 1..lines.len()).find(|&index| indent(lines[index]).is_some_and(|other| Some(other) <= own));
    first..end.unwrap_or(lines.len())
}

/// The line of the last key that is found. A key that a merge brings in is not.
fn line_of(warning: &Warning, lines: &[&str]) -> Option<usize> {
    let mut found = warning.line;
    for key in &warning.keys {
        let within = found.map_or(0..lines.len(), |line| block(lines, line - 1));
        // The same key further right belongs to a mapping within.
        let Some((_, index)) = within.filter_map(|index| Some((column_of(key, lines[index])?, index))).min() else {
            break;
        };
        found = Some(index + 1);
    }
    found
}

/// Moves each warning about one value to the line of its key, given the contents of the layout's file.
pub fn point_at_keys(warnings: &mut [Warning], file: &[u8]) {
    if warnings.iter().all(|warning| warning.keys.is_empty()) {
        return;
    }
    let text = trackproof_layout::decode(file).unwrap_or_default();
    let lines: Vec<&str> = text.lines().collect();
    for warning in warnings {
        warning.line = line_of(warning, &lines);
        warning.keys.clear();
    }
}

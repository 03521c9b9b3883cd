//! The ids in one cell of a control table's sheet.

use crate::diagnostics::Fault;
use crate::trusted::text::unquoted;

pub(super) const BETWEEN_ITEMS: &[char] = &[',', ';', '\n'];
pub(super) const BETWEEN_AND_WITHIN_PAIRS: &[char] = &[',', ';', '\n', ':', '='];

/// `separators` part the ids. So do spaces, but in an id that `is_known` or that stands in double quotes.
pub(super) fn ids(cell: &str, separators: &[char], is_known: impl Fn(&str) -> bool) -> Result<Vec<String>, Fault> {
    let (mut ids, mut rest) = (Vec::new(), cell);
    loop {
        rest = rest.trim_start_matches(|letter: char| letter.is_whitespace() || separators.contains(&letter));
        if rest.is_empty() {
            return Ok(ids);
        }
        if rest.starts_with('"') {
            let open = || Fault::new("a quote within this cell is not closed", "put one at each end of the id");
            let (id, after) = unquoted(rest).ok_or_else(open)?;
            ids.push(id);
            rest = after;
            continue;
        }
        let opens_a_quote = |at: usize| !separators.is_empty() && rest[at..].starts_with(" \"");
        let end = rest.char_indices().find(|&(at, letter)| separators.contains(&letter) || opens_a_quote(at));
        let (item, after) = rest.split_at(end.map_or(rest.len(), |(at, _)| at));
        match item.trim_end() {
            whole if separators.is_empty() || is_known(whole) => ids.push(whole.to_owned()),
            words => ids.extend(words.split_whitespace().map(str::to_owned)),
        }
        rest = after;
    }
}

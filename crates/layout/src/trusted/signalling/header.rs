//! The header of a control table's sheet: where it is, what parts its cells, and what each column holds.

use std::collections::HashMap;

use crate::diagnostics::{Fault, Position, did_you_mean, listed, nearest, quoted};
use crate::trusted::text::{Cell, Records, same_word};

const MAX_TITLE_LINES: usize = 100;
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const KEYS: [&str; 8] = ["id", "from", "to", "points", "clear", "conflicts", "release", "points_release"];
const OF_PROVENANCE: [&str; 2] = ["source", "assumed"];
const FOR_PEOPLE: [&str; 7] = ["notes", "note", "remarks", "remark", "comments", "comment", "description"];

pub(super) struct Header<'a> {
    /// The key of each column that has a name; `None` for one of notes.
    pub keys: HashMap<usize, Option<&'static str>>,
    /// The rows above it.
    pub titles: Vec<Vec<(usize, Cell<'a>)>>,
    /// The rows below it.
    pub records: Records<'a>,
}

fn key(name: &str) -> Option<&'static str> {
    if same_word(name, "route") {
        Some("id")
    } else {
        KEYS.into_iter().chain(OF_PROVENANCE).find(|key| same_word(name, key))
    }
}

/// It is the first line that has `from` and `to`.
pub(super) fn header(text: &str) -> Result<Header<'_>, (Position, Fault)> {
    let (mut above, mut offset) = (Vec::<(Position, usize)>::new(), 0);
    // A line is read alone, so that a stray quote in a title cannot reach the next.
    let cells = |(start, end), delimiter| Records::new(&text[..end], start, delimiter).row().unwrap_or_default();
    for (line, number) in text.split_inclusive('\n').zip(1..=MAX_TITLE_LINES + 1) {
        let (start, end) = (Position::new(number, offset), offset + line.len());
        for delimiter in DELIMITERS {
            let names = cells((start, end), delimiter);
            if ["from", "to"].iter().all(|wanted| names.iter().any(|(_, name)| same_word(&name.text, wanted))) {
                let titles = above.iter().map(|&line| cells(line, delimiter)).collect();
                let records = Records::new(text, Position::new(number + 1, end), delimiter);
                return Ok(Header { keys: keys(&names)?, titles, records });
            }
        }
        above.push((start, end));
        offset = end;
    }
    let message =
        format!("the table has no header with `from` and `to`, under at most {MAX_TITLE_LINES} lines of title");
    Err((Position::new(1, 0), Fault::new(message, format!("begin it with the line `{}`", KEYS.join(",")))))
}

/// An unknown column is refused, since a misspelt `release` would silently give way to the default.
fn keys(names: &[(usize, Cell)]) -> Result<HashMap<usize, Option<&'static str>>, (Position, Fault)> {
    let (mut keys, mut taken) = (HashMap::new(), Vec::new());
    for (column, Cell { at, text }) in names {
        let key = key(text);
        if key.is_none() && !FOR_PEOPLE.iter().any(|name| same_word(text, name)) {
            let message =
                format!("a control table has no column {}{}", quoted(text), did_you_mean(nearest(text, KEYS)));
            return Err((
                *at,
                Fault::new(message, format!("its columns are {}, and `source`, `assumed` and `notes`", listed(KEYS))),
            ));
        }
        if let Some(key) = key.filter(|key| taken.contains(key)) {
            return Err((*at, Fault::new(format!("two columns give `{key}`"), "keep only the one that you mean")));
        }
        taken.extend(key);
        keys.insert(*column, key);
    }
    Ok(keys)
}

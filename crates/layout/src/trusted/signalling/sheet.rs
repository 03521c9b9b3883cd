//! From a control table's CSV text to the tree that YAML would give for it, so that one reader judges both.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cells::{BETWEEN_AND_WITHIN_PAIRS, BETWEEN_ITEMS, ids};
use super::header::{Header, header};
use super::routes::{MAX_ROUTES, Named};
use crate::diagnostics::{Fault, Position, quoted};
use crate::trusted::keys::Report;
use crate::trusted::text::{Cell, Node, Value};

/// What people put in a cell that has nothing to say.
const DASHES: [&str; 3] = ["-", "–", "—"];

type Row<'a> = Vec<(&'static str, Cell<'a>)>;

fn word(at: Position, text: impl Into<Cow<'static, str>>) -> Node<'static> {
    Node { at, value: Value::Text(text.into()) }
}

/// A mapping whose one key, `routes`, has the list of rows.
pub(super) fn tree(text: &str, named: &Named, report: &mut Report) -> Option<Node<'static>> {
    let rows = rows(text, named).map_err(|(at, fault)| report.error(at, fault)).ok()?;
    let routes: HashSet<&str> =
        rows.iter().flatten().filter(|(key, _)| *key == "id").map(|(_, id)| &*id.text).collect();
    let mut mapping = |row: &Row| {
        let mut entries = Vec::new();
        for (key, cell) in row {
            let is_known = |id: &str| if *key == "conflicts" { routes.contains(id) } else { named.has(key, id) };
            match value(key, cell, is_known) {
                Ok(Some(value)) => entries.extend([word(cell.at, *key), Node { at: cell.at, value }]),
                Ok(None) => {}
                Err(fault) => report.error(cell.at, fault),
            }
        }
        Some(Node { at: row.first()?.1.at, value: Value::Map(entries.into()) })
    };
    let (at, rows) = (Position::new(1, 0), Value::List(rows.iter().filter_map(&mut mapping).collect()));
    Some(Node { at, value: Value::Map([word(at, "routes"), Node { at, value: rows }].into()) })
}

fn rows<'a>(text: &'a str, named: &Named) -> Result<Vec<Row<'a>>, (Position, Fault)> {
    let Header { keys, titles, mut records } = header(text)?;
    // Sorting a sheet can move its header down, and the routes above it must not pass for titles.
    let is_a_start =
        |(column, cell): &&(usize, Cell)| keys.get(column) == Some(&Some("from")) && named.has("from", &cell.text);
    if let Some((_, cell)) = titles.iter().flatten().find(is_a_start) {
        return Err((cell.at, Fault::new("this route stands above the header", "move the header to the top")));
    }
    let mut rows = Vec::new();
    while !records.is_done() && rows.len() <= MAX_ROUTES {
        let mut row = Row::new();
        for (column, cell) in records.row()? {
            let Some(key) = keys.get(&column) else {
                let message = format!("{} is in a column that has no name", quoted(&cell.text));
                return Err((
                    cell.at,
                    Fault::new(message, "name the column, or put a cell that holds a list in quotes"),
                ));
            };
            row.extend(key.map(|key| (key, cell)));
        }
        rows.extend((!row.is_empty()).then_some(row));
    }
    Ok(rows)
}

/// `None` if the cell says nothing.
fn value(key: &str, cell: &Cell, is_known: impl Fn(&str) -> bool) -> Result<Option<Value<'static>>, Fault> {
    if DASHES.contains(&&*cell.text) && !is_known(&cell.text) {
        return Ok(None);
    }
    let words = |separators| {
        ids(&cell.text, separators, &is_known).map(|ids| Vec::from_iter(ids.into_iter().map(|id| word(cell.at, id))))
    };
    let refuse = |cause: &str, remedy| Err(Fault::new(format!("`{key}`: {} {cause}", quoted(&cell.text)), remedy));
    match key {
        // A source's id may hold spaces, as in `route r1`.
        "source" => {
            let ids = ids(&cell.text, BETWEEN_ITEMS, |_| true)?;
            Ok(Some(Value::List(ids.into_iter().map(|id| word(cell.at, id)).collect())))
        }
        "clear" | "conflicts" | "assumed" => Ok(Some(Value::List(words(BETWEEN_ITEMS)?.into()))),
        "points" | "points_release" => match words(BETWEEN_AND_WITHIN_PAIRS)? {
            pairs if pairs.len() % 2 == 0 => Ok(Some(Value::Map(pairs.into()))),
            _ => refuse("is not a list of pairs", "give each of the points its value, as in `w1: left, w2: right`"),
        },
        _ => match <[Node; 1]>::try_from(words(&[])?) {
            Ok([only]) => Ok(Some(only.value)),
            Err(_) => refuse("is not one id", "put all of the id in quotes, or none of it"),
        },
    }
}

//! A table in columns, for a terminal.

use crate::table::{Entry, Table};

/// One long cell must not push every other row apart.
const WIDEST_COLUMN: usize = 48;
/// `conflicts` is by far the longest, so it comes last.
const ORDER: [usize; 8] = [0, 1, 2, 3, 4, 6, 7, 5];

impl Table {
    /// A line of heads, and one for each route.
    pub fn text(&self) -> String {
        let cells = self.routes.iter().map(|route| route.cells(str::to_owned));
        let rows: Vec<[String; 8]> = [Entry::KEYS.map(str::to_owned)].into_iter().chain(cells).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default();
        let columns = ORDER.map(|column| (column, width(column).min(WIDEST_COLUMN)));
        let line = |row: &[String; 8]| {
            let cell = |(column, width): (usize, usize)| {
                format!("  {:width$}", if row[column].is_empty() { "-" } else { &row[column] })
            };
            columns.map(cell).concat().trim_end().to_owned() + "\n"
        };
        rows.iter().map(line).collect()
    }
}

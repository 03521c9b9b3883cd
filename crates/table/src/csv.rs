//! A table as the CSV file that `routes` may name.

use trackproof_plot::csv_cell;

use crate::table::{Entry, Table};

/// Quotes within the cell keep an id whole, and keep a spreadsheet from taking it for a formula.
fn spelt(id: &str) -> String {
    let is_plain =
        id.starts_with(char::is_alphanumeric) && !id.ends_with(' ') && !id.contains([',', ';', ':', '=', '"']);
    if is_plain { id.to_owned() } else { format!("\"{}\"", id.replace('"', "\"\"")) }
}

impl Table {
    /// The rows alone. The layout needs the [`sections`](Table::sections) too.
    pub fn csv(&self) -> String {
        let line = |route: &Entry| route.cells(spelt).map(|cell| csv_cell(&cell)).join(",") + "\n";
        Entry::KEYS.join(",") + "\n" + &self.routes.iter().map(line).collect::<String>()
    }
}

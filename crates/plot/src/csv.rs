//! Tables for spreadsheets.

/// Text as a cell of CSV: quoted, and with an apostrophe before anything that a spreadsheet would run as a formula.
pub fn csv_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace(char::is_control, " ").replace('"', "\"\""))
}

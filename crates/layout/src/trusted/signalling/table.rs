//! The value of `routes`: the rows themselves, or the name of a CSV file that holds them.

use std::io;

use super::parts::Route;
use super::routes::Named;
use super::sheet::tree;
use crate::diagnostics::{Errors, Fault, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Report, around};
use crate::trusted::text::{decode, is_control};

const MAX_MEBIBYTES: usize = 64;
/// The size of the largest CSV file that `routes` may name.
pub const MAX_TABLE_BYTES: usize = MAX_MEBIBYTES << 20;
const ENDINGS: [&str; 3] = [".csv", ".tsv", ".txt"];

/// Gives the contents of the file of this name beside the layout.
pub(crate) type Beside<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

/// For a layout that is only bytes.
pub(crate) fn nothing_beside(_: &str) -> io::Result<Vec<u8>> {
    Err(io::Error::other("the layout was given without its folder"))
}

/// The rows, and the name of their file if they have one.
pub(super) fn table(named: &Named, beside: Beside) -> impl Form<Value = (Vec<Route>, Option<String>)> {
    let shape = |rows| Shape::Either(vec![rows, Shape::Notation { example: "routes.csv" }]);
    around(named.rows(), shape, move |rows, key, node, fields| {
        if node.text().is_none() {
            return Some((rows.read(key, node, fields)?, None));
        }
        let (name, bytes) = fields.parsed(key, node, |name| fetch(name, beside))?;
        let rows = read(&bytes, named).map_err(|errors| fields.report.errors_in(&name, errors)).ok()?;
        Some((rows, Some(name)))
    })
}

/// A layout may be a stranger's, so it can name no other folder. Nor can a bundle's own files have these endings.
fn fetch(written: &str, beside: Beside) -> Result<(String, Vec<u8>), Fault> {
    let name = written.strip_prefix("./").unwrap_or(written);
    let is_plain = !name.contains(['/', '\\', ':']) && !name.contains(is_control);
    if !is_plain || !ENDINGS.iter().any(|ending| name.to_ascii_lowercase().ends_with(ending)) {
        return Err(Fault::new(
            format!("{} is neither a list of routes nor the name of a CSV file beside the layout", quoted(written)),
            "save the table as CSV in the layout's folder, and give its name alone, as in `routes.csv`",
        ));
    }
    match beside(name) {
        Ok(bytes) if bytes.len() > MAX_TABLE_BYTES => Err(Fault::new(
            format!("{} is larger than the limit of {MAX_MEBIBYTES} MiB", quoted(name)),
            "check that it is a control table; cut a larger network at entries and exits",
        )),
        Ok(bytes) => Ok((name.to_owned(), bytes)),
        Err(error) => Err(Fault::new(
            format!("cannot read {}: {error}", quoted(name)),
            "keep that file beside the layout, or write its rows here",
        )),
    }
}

fn read(bytes: &[u8], named: &Named) -> Result<Vec<Route>, Errors> {
    if bytes.starts_with(b"PK\x03\x04") {
        let fault = Fault::new("this is a workbook or an archive, and not CSV", "save the sheet as CSV");
        return Err(fault.into());
    }
    let text = decode(bytes).map_err(|error| Errors(vec![error]))?;
    let mut report = Report::new(&text);
    let rows = |fields: &mut Fields| fields.required("routes", named.rows(), "");
    let made = tree(&text, named, &mut report).and_then(|root| Fields::read(&root, "a table", &mut report, rows));
    report.finish(made).map(|(rows, _)| rows)
}

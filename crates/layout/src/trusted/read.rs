//! From bytes to a layout, in tiers: text, YAML, sections, connections.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::keys::{Fields, Report};
use super::layout::Layout;
use super::signalling::{MAX_TABLE_BYTES, nothing_beside};
use super::{document, text};
use crate::diagnostics::{Diagnostic, Errors, Fault};

const MAX_MEBIBYTES: usize = 512;
const MAX_BYTES: usize = MAX_MEBIBYTES << 20;

/// A file that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// What it says.
    pub layout: Layout,
    /// What is allowed in it, but probably not meant.
    pub warnings: Vec<Diagnostic>,
    /// The name and the contents of the CSV file that `routes` names, just as they were read.
    pub routes_file: Option<(String, Vec<u8>)>,
}

pub(crate) fn read_as<T>(
    bytes: &[u8],
    sections: impl Fn(&mut Fields) -> Option<T>,
) -> Result<(T, Vec<Diagnostic>), Errors> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large().into());
    }
    let text = text::decode(bytes).map_err(|error| Errors(vec![error]))?;
    let mut report = Report::new(&text);
    let made = text::parse(&text, &mut report).and_then(|root| Fields::read(&root, "a layout", &mut report, sections));
    report.finish(made)
}

/// Reads the contents of a layout file. It is an error if `routes` names another file.
pub fn read(bytes: &[u8]) -> Result<Reading, Errors> {
    read_with(bytes, nothing_beside)
}

/// The same, where `beside` gives the contents of the file that `routes` names. That name never has a folder in it.
pub fn read_with(bytes: &[u8], beside: impl Fn(&str) -> io::Result<Vec<u8>>) -> Result<Reading, Errors> {
    let routes_file = Cell::new(None);
    let beside = |name: &str| beside(name).inspect(|bytes| routes_file.set(Some((name.to_owned(), bytes.clone()))));
    let (layout, warnings) = read_as(bytes, |fields| document::layout(fields, &beside))?;
    Ok(Reading { layout, warnings, routes_file: routes_file.take() })
}

/// The same for the contents of the layout file at `path`, in whose folder any other file is looked for.
pub fn read_at(bytes: &[u8], path: &Path) -> Result<Reading, Errors> {
    read_with(bytes, |name| {
        let (path, mut bytes) = (path.with_file_name(name), Vec::new());
        // Opening a pipe would wait for its writer.
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        }
        File::open(path)?.take(MAX_TABLE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    })
}

/// Reads a layout file.
pub fn read_file(path: &Path) -> Result<Reading, Errors> {
    read_at(&read_bytes(path)?, path)
}

/// The contents of a layout file, for [`read`].
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Errors> {
    let unreadable = |error: io::Error| {
        Fault::new(format!("cannot read the file: {error}"), "give the path of a layout file that you may read")
    };
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MAX_BYTES as u64 {
        return Err(too_large().into());
    }
    // A pipe or a device has no length, and may never end.
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn too_large() -> Fault {
    Fault::new(
        format!("the file is larger than the limit of {MAX_MEBIBYTES} MiB"),
        "check that this is a layout file; cut a larger network at entries and exits",
    )
}

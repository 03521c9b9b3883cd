//! From bytes to a layout, in tiers: text, YAML, sections, connections.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::keys::{Fields, Report};
use super::layout::Layout;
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
}

pub(crate) fn read_as<T>(bytes: &[u8], sections: fn(&mut Fields) -> Option<T>) -> Result<(T, Vec<Diagnostic>), Errors> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large().into());
    }
    let text = text::decode(bytes).map_err(|error| Errors(vec![error]))?;
    let mut report = Report::new(&text);
    let made = text::parse(&text, &mut report).and_then(|root| Fields::read(&root, "a layout", &mut report, sections));
    report.finish(made)
}

/// Reads the contents of a layout file.
pub fn read(bytes: &[u8]) -> Result<Reading, Errors> {
    read_as(bytes, document::layout).map(|(layout, warnings)| Reading { layout, warnings })
}

/// Reads a layout file.
pub fn read_file(path: &Path) -> Result<Reading, Errors> {
    read(&read_bytes(path)?)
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

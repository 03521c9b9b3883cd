//! A folder that is written whole or not at all.

use std::fs;
use std::io;
use std::path::Path;

use trackproof_check::bundle::{is_unchanged, paths};

use crate::output::{Outcome, refuse};

/// Refuses a folder that holds anything which an export would not write again.
pub fn may_replace(folder: &Path, layout: &Path, force: bool) -> Outcome<()> {
    let Ok(folder_itself) = fs::canonicalize(folder) else { return Ok(()) };
    let is_empty = fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    let is_bundle = fs::read(folder.join(paths::MANIFEST))
        .is_ok_and(|bytes| bytes.trim_ascii_start().starts_with(b"{"))
        && folder.join("report.html").exists();
    let holds_layout = fs::canonicalize(layout)
        .is_ok_and(|layout| layout.starts_with(&folder_itself) && layout != folder_itself.join(paths::LAYOUT));
    let (message, remedy) = match () {
        () if is_empty => return Ok(()),
        () if !is_bundle || holds_layout => ("it is not a new or empty folder, nor just a bundle", "give another name"),
        () if force || is_unchanged(folder) => return Ok(()),
        () => ("the bundle there has been changed or added to", "give another name, or --force to replace all of it"),
    };
    Err(refuse(folder, message, remedy))
}

fn replace<'a>(folder: &Path, files: impl Iterator<Item = (&'a str, &'a [u8])>) -> io::Result<()> {
    let folder = &fs::canonicalize(folder).or_else(|_| std::path::absolute(folder))?;
    let parent = folder.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(parent)?;
    let workshop = tempfile::Builder::new().prefix(".trackproof-").tempdir_in(parent)?;
    let [new, old] = ["new", "old"].map(|name| workshop.path().join(name));
    for (path, bytes) in files {
        let path = new.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&new))?;
        fs::write(path, bytes)?;
    }
    if !folder.exists() {
        return fs::rename(new, folder);
    }
    fs::rename(folder, &old)?;
    fs::rename(new, folder).inspect_err(|_| drop(fs::rename(old, folder)))
}

pub fn write<'a>(folder: &Path, files: impl Iterator<Item = (&'a str, &'a [u8])>) -> Outcome<()> {
    let remedy = "check that the folder above it can be written to and has room";
    replace(folder, files)
        .map_err(|error| refuse(folder, &format!("cannot write the bundle: {}", error.kind()), remedy))
}

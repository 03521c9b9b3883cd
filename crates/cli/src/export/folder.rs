//! A folder that is written whole or not at all.

use std::fs;
use std::io;
use std::path::Path;

use trackproof_check::bundle::{is_unchanged, paths};

use crate::output::{Outcome, cause, refuse};

/// Refuses a folder that holds anything which an export would not write again.
pub fn may_replace(folder: &Path, layout: &Path, force: bool) -> Outcome<()> {
    let Ok(folder_itself) = fs::canonicalize(folder) else {
        // Once its missing part was made, such a path could lead to a folder that exists.
        let mut missing = folder.ancestors().take_while(|above| !above.as_os_str().is_empty() && !above.exists());
        let goes_back = missing.any(|above| above.file_name().is_none());
        return if goes_back {
            Err(refuse(folder, "the path leaves a folder that does not exist", "give it without `..`"))
        } else {
            Ok(())
        };
    };
    let is_empty = fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    let manifest = fs::read(folder.join(paths::MANIFEST)).unwrap_or_default();
    let is_bundle = String::from_utf8_lossy(&manifest).contains("\"format\": \"trackproof bundle\"");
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
    crate::interrupt::put_off(|| replace(folder, files))
        .map_err(|error| refuse(folder, &format!("cannot write the bundle: {}", cause(&error)), remedy))
}

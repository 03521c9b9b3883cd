//! That a folder holds the files of its manifest, unchanged, and no others.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::manifest::{Manifest, sha256};
use super::paths::MANIFEST;
use crate::Rejection;

const MAX_ENTRIES: usize = 100_000;
const MAX_MEGABYTES: u64 = 2_048;
/// What `coqc` leaves beside a file that it has checked.
const LEFT_BY_COQ: [&str; 6] = [".vo", ".vok", ".vos", ".glob", ".aux", ".cache"];

/// The contents of a bundle, read once, so that what is checked is what was hashed.
pub(super) struct Folder {
    pub manifest: Manifest,
    pub digest: String,
    pub files: BTreeMap<String, Vec<u8>>,
}

/// The path of every file. Links are not followed, so nothing outside the folder is read.
fn paths(folder: &Path) -> Result<Vec<String>, Rejection> {
    let (mut found, mut pending, mut entries) = (Vec::new(), vec![String::new()], 0);
    while let Some(inner) = pending.pop() {
        let unreadable = |error: std::io::Error| Rejection(format!("cannot read the folder {inner:?}: {error}"));
        for entry in fs::read_dir(folder.join(&inner)).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = format!("{inner}{}", entry.file_name().to_string_lossy());
            entries += 1;
            match entry.file_type().map_err(unreadable)? {
                _ if entries > MAX_ENTRIES => {
                    return Err(Rejection(format!("it has more than the limit of {MAX_ENTRIES} files")));
                }
                kind if kind.is_dir() => pending.push(path + "/"),
                kind if !kind.is_file() => return Err(Rejection(format!("{path} is not a plain file"))),
                _ if inner == "coq/" && LEFT_BY_COQ.iter().any(|ending| path.ends_with(ending)) => {}
                _ => found.push(path),
            }
        }
    }
    found.sort();
    Ok(found)
}

/// Takes the file's size off `room`.
pub(super) fn read(folder: &Path, path: &str, room: &mut u64) -> Result<Vec<u8>, Rejection> {
    let unreadable = |error: std::io::Error| Rejection(format!("cannot read {path}: {error}"));
    let about = fs::symlink_metadata(folder.join(path)).map_err(unreadable)?;
    if !about.is_file() || about.len() > *room {
        return Err(Rejection(format!(
            "{path} is not a plain file, or takes the bundle over the limit of {MAX_MEGABYTES} MB"
        )));
    }
    *room -= about.len();
    let mut bytes = Vec::new();
    File::open(folder.join(path))
        .and_then(|file| file.take(about.len()).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    Ok(bytes)
}

impl Folder {
    pub(super) fn manifest(folder: &Path) -> Result<Vec<u8>, Rejection> {
        read(folder, MANIFEST, &mut (MAX_MEGABYTES << 20))
    }

    pub(super) fn open(folder: &Path) -> Result<Self, Rejection> {
        let (manifest, digest) = Manifest::unseal(&Self::manifest(folder)?)?;
        let (mut files, mut room) = (BTreeMap::new(), MAX_MEGABYTES << 20);
        for path in paths(folder)?.into_iter().filter(|path| path != MANIFEST) {
            let hash = manifest.files.get(&path).ok_or_else(|| Rejection(format!("{path} has been added")))?;
            let bytes = read(folder, &path, &mut room)?;
            if sha256(&bytes) != *hash {
                return Err(Rejection(format!("{path} has changed")));
            }
            files.insert(path, bytes);
        }
        match manifest.files.keys().find(|path| !files.contains_key(*path)) {
            Some(path) => Err(Rejection(format!("{path} is missing"))),
            None => Ok(Self { manifest, digest, files }),
        }
    }
}

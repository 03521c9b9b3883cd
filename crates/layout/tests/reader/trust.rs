use std::fs;
use std::path::Path;

/// Its own folder, and the places that `src/trusted/mod.rs` lists.
const ALLOWED: [&str; 6] = ["trusted", "analyses::Analyses;", "provenance", "warnings", "diagnostics", "shape"];

fn assert_keeps_to_them(path: &Path) {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|entry| assert_keeps_to_them(&entry.unwrap().path()));
    }
    for line in fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim_start().starts_with("//")) {
        let mut reached = line.split("crate::").skip(1);
        let is_allowed = reached.all(|item| ALLOWED.iter().any(|place| item.starts_with(place)));
        assert!(is_allowed && !line.contains("super::super"), "{}: {line}", path.display());
    }
}

#[test]
fn trusted_code_reaches_only_the_listed_places() {
    assert_keeps_to_them(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/trusted"));
}

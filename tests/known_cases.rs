//! Layouts with known verdicts: the project's own, and those in `../shared/cases` if it is there.

use std::fs;
use std::io::Write;

use crate::support::{root, run_json};

#[test]
fn the_example_tracks_get_their_verdicts_with_no_warning() {
    let files: Vec<_> = fs::read_dir(root().join("tracks")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 8);
    for file in files {
        let (code, report) = run_json(&root(), &["compose", file.to_str().unwrap()]);
        let expected = i32::from(file.file_name().unwrap().to_str().unwrap().starts_with("unsafe"));
        assert_eq!((code, report["warnings"].as_array().unwrap().len()), (expected, 0), "{report}");
    }
}

#[test]
fn the_shared_cases_get_their_verdicts() {
    let folder = root().join("../shared/cases");
    let Ok(table) = fs::read_to_string(folder.join("expected.tsv")) else {
        // Written past the test harness, which would hide it.
        return writeln!(std::io::stderr(), "skipped: ../shared/cases is not there").unwrap();
    };
    for row in table.lines().skip(1) {
        let [file, verdict, word, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (code, report) = run_json(&folder, &["compose", file]);
        assert_eq!(["proved", "refuted", "bad", "unknown"][code as usize], verdict, "{file}: {report}");
        let said = report.get("errors").unwrap_or(&report["findings"][0]["segment"]).to_string();
        assert!(said.contains(word), "{file}: {said}");
    }
}

//! Layouts with known verdicts: the project's own, and those in `../shared/cases` if it is there.

use serde_json::json;

use crate::support::{example_tracks, root, run_json, shared_cases, shared_file};

#[test]
fn the_example_tracks_get_their_verdicts_with_no_warning() {
    let files = example_tracks();
    assert!(files.len() >= 8);
    for file in files {
        let (code, report) = run_json(&root(), &["compose", file.to_str().unwrap()]);
        let expected = i32::from(file.file_name().unwrap().to_str().unwrap().starts_with("unsafe"));
        assert_eq!((code, report["warnings"].as_array().unwrap().len()), (expected, 0), "{report}");
    }
}

#[test]
fn the_shared_cases_get_their_verdicts() {
    let Some(folder) = shared_file("cases") else { return };
    for [file, verdict, word] in shared_cases(&folder) {
        let (code, report) = run_json(&folder, &["compose", &file]);
        assert_eq!(["proved", "refuted", "bad", "unknown"][code as usize], verdict, "{file}: {report}");
        let first = &report["findings"][0];
        let named = first.get("subject").map_or(first["segment"].clone(), |it| json!([it, first["property"]]));
        let said = report.get("errors").unwrap_or(&named).to_string();
        assert!(said.contains(&word), "{file}: {said}");
    }
}

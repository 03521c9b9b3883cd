//! `trackproof deadlock` on given trains, and `check` on its evidence.

use std::fs;
use std::path::Path;

use crate::support::{in_folder_with, root, run_json, run_words, shared_file};

fn assert_confirmed(folder: &Path, file: &str, verdict: &str) {
    let expected = (i32::from(verdict == "deadlock"), verdict);
    for arguments in [&["deadlock", file, "--certificate", "e.json", "--plot", "p.svg"][..], &["check", file, "e.json"]]
    {
        let (code, report) = run_json(folder, arguments);
        assert_eq!((code, report["verdict"].as_str().unwrap()), expected, "{arguments:?}: {report}");
    }
    if verdict == "deadlock" {
        let picture = fs::read_to_string(folder.join("p.svg")).unwrap();
        assert!(roxmltree::Document::parse(&picture).is_ok() && picture.contains("barred by"), "{picture}");
    }
}

#[test]
fn the_example_is_stuck_until_its_loop_is_longer() {
    let folder = in_folder_with("deadlock/long-trains.yaml");
    let (folder, path) = (folder.path(), folder.path().join("layout.yaml"));
    assert_confirmed(folder, "layout.yaml", "deadlock");
    assert_eq!(run_words(folder, "deadlock layout.yaml").1["trains"], serde_json::json!(["ore", "timber"]));
    assert_eq!(run_words(folder, "deadlock layout.yaml --timeout 0").0, 3);
    assert_eq!(run_words(folder, "deadlock layout.yaml --plot layout.yaml").0, 2);
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("300 m", "500 m")).unwrap();
    assert_eq!(run_words(folder, "check layout.yaml e.json").1["verdict"], "rejected");
    assert_confirmed(folder, "layout.yaml", "live");
}

#[test]
fn names_in_an_instance_stay_text() {
    let text = fs::read_to_string(root().join("crates/deadlock/tests/samples/v1/instance.json")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("i.json"), text.replace("\"up", "\"<b>&up")).unwrap();
    assert_confirmed(folder.path(), "i.json", "deadlock");
}

#[test]
fn the_benchmark_gets_its_verdicts() {
    let Some(data) = shared_file("data/deadlock") else { return };
    let (answers, folder) = (fs::read_to_string(data.join("answers.tsv")).unwrap(), tempfile::tempdir().unwrap());
    for row in answers.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))) {
        assert_confirmed(folder.path(), data.join(row[0]).to_str().unwrap(), row[1]);
    }
    assert!(answers.lines().count() > 10);
}

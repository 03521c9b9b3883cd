//! The command line, as a user meets it.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{ring, root, run, run_json};

fn folder_with(layout: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), layout).unwrap();
    folder
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_starter_layout_is_proved_and_its_hint_refutes_it() {
    let folder = tempfile::tempdir().unwrap();
    let (here, file) = (folder.path(), folder.path().join("layout.yaml"));
    assert_eq!(run_json(here, &["init"]), (0, json!({"file": "layout.yaml", "schema": "trackproof.schema.json"})));
    assert_eq!(fs::read(here.join("trackproof.schema.json")).unwrap(), run(here, &["schema"]).stdout);
    assert!(fs::read_to_string(&file).unwrap().starts_with("# yaml-language-server: $schema=trackproof.schema.json\n"));
    assert_eq!(run_json(here, &["compose", "layout.yaml"]).1["warnings"], json!([]));
    assert_eq!(run_json(here, &["compose", "layout.yaml", "--certificate", "proof.json"]).0, 0);
    assert_eq!(run_json(here, &["check", "layout.yaml", "proof.json"]).0, 0);

    let edited = fs::read_to_string(&file).unwrap().replace("# assumes:", "assumes:");
    fs::write(&file, &edited).unwrap();
    assert_eq!(run_json(here, &["check", "layout.yaml", "proof.json"]).0, 1);
    let (code, report) = run_json(here, &["compose", "layout.yaml", "--certificate", "run.json"]);
    let finding = &report["findings"][0];
    assert_eq!((code, &finding["property"], &finding["segment"]), (1, &json!("separation"), &json!("approach")));
    assert!(finding["trace"].as_array().unwrap().len() > 2 && finding["message"].as_str().unwrap().contains("km/h"));
    let (code, report) = run_json(here, &["check", "layout.yaml", "run.json"]);
    assert_eq!((code, &report["verdict"]), (1, &json!("refuted")));

    assert_eq!(run_json(here, &["init"]).0, 2);
    assert_eq!(fs::read_to_string(&file).unwrap(), edited);
    assert_eq!(run_json(here, &["init", "--force"]).0, 0);
}

#[test]
fn the_same_layout_gives_the_same_certificate() {
    let folder = folder_with(&ring("guard: v^2 + 3 <= gap - buffer"));
    let [first, second] = ["a.json", "b.json"].map(|name| {
        run(folder.path(), &["compose", "layout.yaml", "--certificate", name]);
        fs::read(folder.path().join(name)).unwrap()
    });
    assert_eq!(first, second);
}

#[test]
fn with_no_time_to_search_the_verdict_is_unknown_and_nothing_is_written() {
    let folder = folder_with(&ring(""));
    let (code, report) =
        run_json(folder.path(), &["compose", "layout.yaml", "--timeout", "0", "--certificate", "proof.json"]);
    assert_eq!((code, &report["verdict"]), (3, &json!("unknown")));
    assert!(report["open_obligations"][0]["reason"].as_str().unwrap().contains("time limit"));
    assert!(!folder.path().join("proof.json").exists());
}

#[test]
fn bad_input_names_its_file_line_cause_and_remedy() {
    let folder = folder_with(&ring("").replace("length: 2 km", "lenght: 2 km"));
    let output = run(folder.path(), &["compose", "layout.yaml"]);
    let said = text(output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    assert!(said.contains("layout.yaml:8:") && said.contains("layout.yaml:9:") && said.contains("`length`"), "{said}");
    assert_eq!(run_json(folder.path(), &["compose", "absent.yaml"]).1["verdict"], "bad_input");
}

#[test]
fn an_output_never_replaces_the_layout_and_a_failed_one_leaves_nothing() {
    let folder = folder_with(&ring(""));
    for (command, flag) in [("compose", "--certificate"), ("draw", "--out")] {
        assert_eq!(run_json(folder.path(), &[command, "layout.yaml", flag, "./layout.yaml"]).0, 2);
        assert_eq!(run_json(folder.path(), &[command, "layout.yaml", flag, "absent/out"]).0, 2);
    }
    assert_eq!(fs::read_to_string(folder.path().join("layout.yaml")).unwrap(), ring(""));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn explain_gives_the_theorem_the_assumptions_and_a_segment_s_values() {
    let whole = text(run(&root(), &["explain", "tracks/passing-loops.yaml"]).stdout);
    for part in [
        "proved: ",
        "for any number of trains",
        "Assumptions",
        "behind_train/0/0",
        "x_now′ = v_now",
        "behind_all/step",
        "train integrity",
        "adhesion",
        "told rightly which train",
        "step reverse",
    ] {
        assert!(whole.contains(part), "{part}");
    }
    let folder = folder_with(&ring("").replace("id: south,", "id: south, gradient: -20 %,"));
    let one = text(run(folder.path(), &["explain", "layout.yaml", "south"]).stdout);
    let one = one.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        one.starts_with("refuted") && one.contains("FALSE here, with down(l) = 1.962") && !one.contains("step grant"),
        "{one}"
    );
    let (code, report) = run_json(folder.path(), &["explain", "layout.yaml", "suoth"]);
    assert!(code == 2 && report["errors"][0]["remedy"].as_str().unwrap().contains("south"));
}

#[test]
fn a_map_without_coordinates_is_refused() {
    let folder = folder_with(&fs::read_to_string(root().join("tracks/unsafe-brake.yaml")).unwrap());
    let (code, report) = run_json(folder.path(), &["draw", "layout.yaml", "--out", "plan.svg", "--view", "map"]);
    assert!(code == 2 && report["errors"][0]["remedy"].as_str().unwrap().contains("--view schematic"));
    assert!(!folder.path().join("plan.svg").exists());
}

#[test]
fn a_plan_shows_the_findings() {
    let folder = folder_with(&fs::read_to_string(root().join("tracks/unsafe-brake.yaml")).unwrap());
    let (code, report) = run_json(folder.path(), &["draw", "layout.yaml", "--out", "plan.svg"]);
    assert_eq!((code, &report["verdict"]), (0, &json!("refuted")));
    assert!(fs::read_to_string(folder.path().join("plan.svg")).unwrap().contains("separation: train 1"));
}

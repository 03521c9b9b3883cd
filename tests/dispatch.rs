//! `trackproof dispatch`, as a user runs it.

use std::fs;

use crate::support::{in_folder_with, root, run_words, shared_file};

#[test]
fn figure_1_is_solved_exported_checked_and_evaluated_again() {
    let folder = in_folder_with("dispatch/figure1.yaml");
    let run = |command: &str| run_words(folder.path(), command);
    let exports = "--export-strategy s.json --export-permissive all.json --export-table t.csv --plot p.svg";
    let (code, report) = run(&format!("dispatch layout.yaml --histogram-of t1 {exports}"));
    assert_eq!((code, &report["method"], &report["expected_time_exact_s"]), (0, &"exact".into(), &"332/27".into()));
    assert_eq!(report["expected_time_s"], 332.0 / 27.0);
    for side in ["strategy", "unoptimised"] {
        assert_eq!(
            report["histogram"][side].as_array().unwrap().iter().filter_map(|it| it.as_u64()).sum::<u64>(),
            2_000
        );
    }
    assert!(roxmltree::Document::parse(&fs::read_to_string(folder.path().join("p.svg")).unwrap()).is_ok());
    assert!(fs::read_to_string(folder.path().join("t.csv")).unwrap().contains(r#""t0","s7.b","t1 to s3.a","hold""#));
    assert_eq!(run("check layout.yaml s.json").1["verdict"], "winning");
    assert_eq!(run("check layout.yaml all.json").0, 0);
    assert_eq!(run("dispatch layout.yaml --strategy s.json").1["expected_time_exact_s"], "332/27");
    let (code, report) = run("dispatch layout.yaml --strategy example-2 --export-strategy bad.json");
    assert_eq!((code, &report["crash_probability_exact"]), (1, &"2/9".into()));
    assert_eq!(run("check layout.yaml bad.json").0, 1);
    for bad in ["--strategy none", "--histogram-of t9", "--plot layout.yaml", "--strategy layout.yaml"] {
        assert_eq!(run(&format!("dispatch layout.yaml {bad}")).0, 2, "{bad}");
    }
}

#[test]
fn a_fallback_is_told_and_follows_the_seed() {
    let run =
        |more: &str| run_words(&root(), &format!("dispatch tracks/dispatch/aalborg-size.yaml --memory 0.01 {more}"));
    let (code, report) = run("--rollouts 20");
    assert!(code == 0 && report["method"] == "rollouts" && report["fallback"].is_string(), "{report}");
    assert!(report["expected_time_s"].as_f64() < report["unoptimised"]["mean_s"].as_f64());
    assert_eq!(run("--rollouts 20").1, report);
    assert_ne!(run("--rollouts 20 --seed 1").1, report);
    assert_eq!(run("--method exact").0, 3);
}

#[test]
fn a_lost_game_shows_its_run_and_writes_no_strategy() {
    let folder = in_folder_with("dispatch/lyngby.yaml");
    let path = folder.path().join("layout.yaml");
    let text = fs::read_to_string(&path).unwrap();
    fs::write(&path, text.replace("[s10, s12, s14, s21, s30, s32, s34]", "none")).unwrap();
    let (code, report) = run_words(folder.path(), "dispatch layout.yaml --export-strategy s.json");
    assert!(code == 1 && report["verdict"] == "crash" && report["run"][0].is_string(), "{report}");
    assert!(!folder.path().join("s.json").exists() && report["warnings"][0]["message"].is_string());
    assert_eq!(run_words(folder.path(), "dispatch layout.yaml --certificate why.json").0, 1);
    let (code, checked) = run_words(folder.path(), "check layout.yaml why.json");
    assert_eq!((code, &checked["verdict"]), (1, &report["verdict"]));
    fs::write(&path, text).unwrap();
    assert_eq!(run_words(folder.path(), "check layout.yaml why.json").1["verdict"], "rejected");
}

#[test]
fn an_imported_station_is_dispatched() {
    let Some(source) = shared_file("data/railml2/eidsvoll.railml") else { return };
    let folder = tempfile::tempdir().unwrap();
    fs::copy(source, folder.path().join("station.railml")).unwrap();
    assert_eq!(run_words(folder.path(), "import station.railml --signalling ignore --out layout.yaml").0, 0);
    let section = "dispatch:\n  lights: junctions\n  trains:
    - {id: north, start: openEnd_gardermobanen, target: openEnd_dovrebanen}
    - {id: local, start: openEnd_hovedbanen, target: openEnd_dovrebanen}
    - {id: south, start: openEnd_dovrebanen, target: openEnd_gardermobanen}\n";
    let path = folder.path().join("layout.yaml");
    fs::write(&path, fs::read_to_string(&path).unwrap() + section).unwrap();
    let (code, report) = run_words(folder.path(), "dispatch layout.yaml");
    assert!(code == 0 && report["method"] == "exact", "{report}");
}

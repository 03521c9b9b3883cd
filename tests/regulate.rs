//! `trackproof regulate`, as a user runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::support::{root, run_json};

fn regulate(folder: &Path, arguments: &str) -> (i32, Value) {
    let layout = root().join("tracks/glasgow-even.yaml").display().to_string();
    run_json(folder, &[&["regulate", &layout], &arguments.split(' ').collect::<Vec<_>>()[..]].concat())
}

fn probability(folder: &Path, arguments: &str) -> f64 {
    let (code, report) = regulate(folder, arguments);
    assert_eq!(code, 0, "{report}");
    report["probability"].as_f64().unwrap()
}

#[test]
fn exported_policies_run_again_and_the_plot_compares_them() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, usual) = (folder.path(), "--trains 3 --steps 300");
    let (_, best) = regulate(folder, &format!("{usual} --export-policy p.json --export-table t.csv --plot plot.svg"));
    assert!((best["probability"].as_f64().unwrap() - 0.531_701_541_539).abs() < 1e-9);
    assert_eq!((best["curve"].as_array().unwrap().len(), best["minutes_to_80"].is_null()), (301, true));
    assert!((50.0..52.8).contains(&best["minutes_to_50"].as_f64().unwrap()));
    assert!(
        (probability(folder, &format!("{usual} --policy p.json")) - best["probability"].as_f64().unwrap()).abs() < 1e-9
    );
    assert_eq!(probability(folder, &format!("{usual} --policy t.csv")), best["summary"]["probability"]);
    let (_, sampled) = regulate(folder, &format!("{usual} --policy optimal --method sample --runs 5000"));
    assert!(sampled["interval"][0].as_f64() < Some(0.5317) && Some(0.5317) < sampled["interval"][1].as_f64());
    let svg = fs::read_to_string(folder.join("plot.svg")).unwrap();
    let plot = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        ["optimal", "balance", "fixed"].iter().all(|name| plot.descendants().any(|node| node.text() == Some(name)))
    );
}

#[test]
fn queries_and_refusals_have_their_exit_codes() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("--trains 3 --query P<=0[F\"collision\"]", 0, "holds"),
        ("--trains 3 --query P<=0[F\"collision\"] --no-signalling", 1, "fails"),
        ("--trains 3 --query Pmax>=0.16[X(collision)] --no-signalling", 3, "unknown"),
        ("--query Pmax", 2, "bad_input"),
        ("--trains 6 --cells 10", 2, "bad_input"),
        ("--trains 6 --cells 10 --method sample --runs 50", 0, "computed"),
        ("--policy best", 2, "bad_input"),
        ("--trains 2 --export-policy a --export-table ./a", 2, "bad_input"),
        ("--policy fixed --export-policy p.json", 2, "bad_input"),
    ];
    for (arguments, code, verdict) in cases {
        let (found, report) = regulate(folder.path(), arguments);
        assert_eq!((found, report["verdict"].as_str()), (code, Some(verdict)), "{arguments}: {report}");
    }
}

#[test]
fn measured_trips_set_the_probabilities_and_the_step() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("trips.csv"), format!("seconds\n{}", "54\n66\n".repeat(500))).unwrap();
    let (_, report) = regulate(folder.path(), "--trains 2 --steps 9 --fit-trips trips.csv");
    let told = ["move_probability", "slow_probability", "step_s"].map(|key| report[key].as_f64().unwrap());
    assert_eq!(told, [0.95, 0.7125, 12.54]);
}

#[test]
fn storm_gives_the_same_values_on_the_exported_model() {
    let Ok(python) = std::env::var("TRACKPROOF_STORM_PYTHON") else {
        return eprintln!("skipped: TRACKPROOF_STORM_PYTHON does not name a Python that has stormpy");
    };
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("table.csv"), "0,50\n0.5,0\n").unwrap();
    let cases = [
        ("--trains 3 --policy optimal", "Pmax=?[F<=300\"balanced\"]"),
        ("--trains 3 --policy balance --interval open", "Pmax=?[F<=700\"balanced\"]"),
        ("--trains 2 --policy table.csv --start delayed", "Pmax=?[F<=30\"balanced\"]"),
        ("--trains 3 --cells 2 --no-signalling", "Pmin=?[F<=40\"collision\"]"),
    ];
    for (arguments, query) in cases {
        let ours = probability(folder.path(), &format!("{arguments} --export-prism model.prism --query {query}"));
        let mut storm = Command::new(&python);
        let output = storm
            .arg(root().join("examples/storm.py"))
            .args(["model.prism", query])
            .current_dir(folder.path())
            .output()
            .unwrap();
        let theirs: f64 = String::from_utf8_lossy(&output.stdout)
            .lines()
            .last()
            .and_then(|line| line.parse().ok())
            .unwrap_or_else(|| panic!("{output:?}"));
        assert!(ours > 0.0 && (ours - theirs).abs() < 1e-9, "{arguments}: {ours} {theirs}");
    }
}

#[test]
fn a_running_time_counts_each_speed_step_for_its_own_speeds() {
    let segments = "line, one_way, length: 2800 m\nhalt, station, length: 200 m";
    let text = crate::simulated_braking::stepped("", segments, "[line, halt, line]");
    let circuit = trackproof_regulate::Circuit::of(&trackproof_layout::read(text.as_bytes()).unwrap().layout).unwrap();
    // 100 s at 30 m/s, 21.67 s lost in starting and 18.75 s in stopping.
    assert_eq!(circuit.legs[0].running_time.to_f64(), 140.5);
}

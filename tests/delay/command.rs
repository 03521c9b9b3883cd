//! `trackproof delay`, as a user runs it.

use std::fs;

use super::line;
use crate::support::{run, run_json};

const SERVICE: &str = "from: s1, to: s3, trains: 3, headway: 80 s, max_delay: 20 s";

#[test]
fn it_writes_a_certificate_that_checks_and_a_plot_in_which_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, text) = (folder.path(), line(3, "", SERVICE).replace(" s2,", " '<b>&',"));
    fs::write(folder.join("line.yaml"), text).unwrap();
    let arguments = ["delay", "line.yaml", "--certificate", "delay.json", "--plot", "plot.svg", "--seed", "5"];
    let (code, report) = run_json(folder, &arguments);
    assert_eq!((code, report["verdict"].as_str()), (0, Some("proved")));
    assert!(report["simulated_worst_total_s"].as_f64() < report["bound_total_s"].as_f64());
    assert_eq!(run_json(folder, &arguments).1, report);

    let svg = fs::read_to_string(folder.join("plot.svg")).unwrap();
    assert!(roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("<b>&")));
    assert_eq!(run_json(folder, &["check", "line.yaml", "delay.json"]).1["verdict"], "bounded");
    let mut certificate: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.join("delay.json")).unwrap()).unwrap();
    certificate["bound_total_s"] = "180".into();
    fs::write(folder.join("delay.json"), certificate.to_string()).unwrap();
    assert_eq!(run(folder, &["check", "line.yaml", "delay.json"]).status.code(), Some(1));
}

#[test]
fn faults_are_told_with_their_line() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("from: s1", "from: s0", "did you mean `s1`"),
        ("trains: 3", "trains: 2.5", "whole number"),
        ("trains: 3", "trains: 5000", "limit of 1000"),
        ("trains: 3", "trains: 3, stock: tram", "no type of train"),
        ("headway: 80 s", "headway: 0 s", "not above 0"),
        ("to: s3", "to: in", "no train can run"),
    ];
    for (old, new, cause) in cases {
        let text = line(3, "", &SERVICE.replace(old, new));
        fs::write(folder.path().join("line.yaml"), &text).unwrap();
        let (code, report) = run_json(folder.path(), &["delay", "line.yaml"]);
        assert_eq!((code, &report["errors"][0]["line"]), (2, &text.lines().count().into()), "{report}");
        assert!(report["errors"][0]["message"].as_str().unwrap().contains(cause), "{report}");
    }
}

#[test]
fn an_unsafe_layout_gets_a_warning_and_a_stuck_train_no_bound() {
    let folder = tempfile::tempdir().unwrap();
    let cases: [(_, _, &[_]); 2] = [
        ("guard: 3*v + v^2 + 2 <= gap", 0, &["not proved safe", "units do not add up"]),
        ("guard: v < 0", 3, &["never"]),
    ];
    for (control, expected, warnings) in cases {
        fs::write(folder.path().join("line.yaml"), line(3, control, SERVICE)).unwrap();
        let (code, report) = run_json(folder.path(), &["delay", "line.yaml", "--runs", "3"]);
        let told = report["warnings"].as_array().unwrap();
        assert_eq!((code, told.len()), (expected, warnings.len()), "{report}");
        assert!(told.iter().zip(warnings).all(|(told, words)| told.to_string().contains(words)), "{report}");
    }
}

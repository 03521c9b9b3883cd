//! `trackproof recover`, `learn` and `simulate --policy`, as a user runs them.

use std::fs;

use crate::support::{in_folder_with, run_words as run};

#[test]
fn a_sweep_has_a_row_and_a_line_for_each_case() {
    let folder = in_folder_with("loop30.yaml");
    let sweep = "recover layout.yaml --policy quadratic,neural,none --alpha 0,1 --trains 5..15:5 --runs 3 --csv s.csv --plot t.svg";
    let (code, report) = run(folder.path(), sweep);
    assert_eq!((code, report["results"].as_array().unwrap().len()), (0, 12));
    assert_eq!(fs::read_to_string(folder.path().join("s.csv")).unwrap().lines().count(), 13);
    let svg = fs::read_to_string(folder.path().join("t.svg")).unwrap();
    assert!(
        roxmltree::Document::parse(&svg).unwrap().descendants().any(|node| node.text() == Some("quadratic, α = 1"))
    );
    let (_, one) = run(folder.path(), "recover layout.yaml --policy neural --trains 10 --runs 3");
    assert!(one["mean_recovery_s"].is_number() && one["mean_recovery_s"] == report["results"][7]["mean_recovery_s"]);
    assert_ne!(
        one["mean_recovery_s"],
        run(folder.path(), "recover layout.yaml --policy neural --trains 10 --runs 3 --seed 1").1["mean_recovery_s"]
    );
}

#[test]
fn a_learned_network_resumes_and_drives_both_simulators() {
    let folder = in_folder_with("loop30.yaml");
    let (folder, learn) = (folder.path(), "learn layout.yaml --trains 3 --inputs 2");
    assert_eq!(run(folder, &format!("{learn} --generations 6 --out whole.json")).0, 0);
    assert_eq!(run(folder, &format!("{learn} --generations 2 --out =1+1")).0, 0);
    assert_eq!(run(folder, &format!("{learn} --generations 6 --out =1+1")).0, 2);
    assert_eq!(run(folder, &format!("{learn} --generations 6 --out =1+1 --resume")).1["generations"], 6);
    assert_eq!(fs::read(folder.join("whole.json")).unwrap(), fs::read(folder.join("=1+1")).unwrap());
    assert_eq!(run(folder, "recover layout.yaml --policy =1+1 --trains 3 --runs 2 --csv s.csv").0, 0);
    assert!(fs::read_to_string(folder.join("s.csv")).unwrap().contains("\n\"'=1+1\","));
    assert_eq!(
        run(folder, "simulate layout.yaml --policy whole.json --trains 3 --bunched").1["verdict"],
        "no_violation"
    );
    assert!(
        run(folder, "simulate layout.yaml --policy neural --trains 5 --bunched --duration 2h").1["recovery_s"].as_f64()
            > Some(600.0)
    );
}

#[test]
fn a_layout_that_is_not_proved_has_no_safety_distance() {
    let folder = in_folder_with("loop30.yaml");
    let text = fs::read_to_string(folder.path().join("layout.yaml")).unwrap();
    fs::write(folder.path().join("layout.yaml"), text.replace("buffer: 15 m", "buffer: 15 m, assumes: {brake: 3}"))
        .unwrap();
    let (code, report) = run(folder.path(), "recover layout.yaml");
    assert!(code == 2 && report["errors"][0]["message"].as_str().unwrap().contains("refuted"), "{report}");
}

//! `trackproof battery`, as a user runs it.

use std::fs;

use serde_json::json;

use crate::support::{in_folder_with, run, run_words};

#[test]
fn a_network_that_holds_has_nine_properties_and_figures() {
    let folder = in_folder_with("battery/line.yaml");
    let (code, report) = run_words(folder.path(), "battery layout.yaml --plot none.svg");
    assert_eq!((code, report["properties"].as_object().unwrap().len()), (0, 9));
    assert_eq!([&report["properties"]["charge"], &report["properties"]["eventually_waits"]], [true, false]);
    assert_eq!(
        report["trains"][1],
        json!({"id": "Train2", "least_charge_m": 3560.0, "worst_lateness_min": 4, "exact": true})
    );
    assert!(report["assumed"].as_array().unwrap().contains(&json!("distances of line")));
    assert!(!folder.path().join("none.svg").exists() && report["warnings"][0]["message"].is_string());
    assert_eq!(run_words(folder.path(), "battery layout.yaml --policy longest_leg").0, 1);
    assert_eq!(run_words(folder.path(), "battery layout.yaml --memory 0.00001").0, 3);
    assert_eq!(run_words(folder.path(), "compose layout.yaml").0, 2);
}

#[test]
fn a_failure_names_its_train_with_a_timeline_and_a_plot() {
    let folder = in_folder_with("battery/line-bad1.yaml");
    let (code, report) = run_words(folder.path(), "battery layout.yaml --plot charge.svg");
    let finding = &report["findings"][0];
    assert_eq!((code, &finding["train"], &finding["minute"]), (1, &json!("Train1"), &json!(33)));
    assert_eq!(finding["timeline"].as_array().unwrap().last().unwrap()["charge_m"], 0.0);
    assert!(roxmltree::Document::parse(&fs::read_to_string(folder.path().join("charge.svg")).unwrap()).is_ok());
    let text = String::from_utf8(run(folder.path(), &["battery", "layout.yaml"]).stdout).unwrap();
    assert!(text.contains("Train1 enters S2, for 5 min") && text.contains('█'), "{text}");
}

#[test]
fn batteries_and_allowances_are_sized() {
    let folder = in_folder_with("battery/cross.yaml");
    let size = |more: &str| run_words(folder.path(), &format!("battery layout.yaml --size {more}"));
    assert_eq!(size("capacity --step 1km").1["smallest_capacity_m"], 28_000.0);
    assert_eq!(size("capacity --train Train5").1["smallest_capacity_m"], 21_500.0);
    assert_eq!(size("capacity --up-to 25km").0, 1);
    assert_eq!(size("capacity --up-to 1km").0, 2);
    let (code, report) = size("allowance --up-to 6min");
    assert!(code == 0 && report["allowances_min"][0][0].is_number(), "{report}");
    for bad in ["allowance --up-to 6", "allowance --step 1", "capacity --train x", "capacity --step 0.001"] {
        assert_eq!(size(bad).0, 2, "{bad}");
    }
}

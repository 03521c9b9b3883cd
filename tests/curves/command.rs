//! `trackproof curves`, as a user meets it.

use std::fs;

use serde_json::json;

use crate::support::{in_folder_with, layout, run, run_words};

#[test]
fn the_table_the_csv_and_the_plot_have_the_same_curves() {
    let folder = in_folder_with("etcs-freight.yaml");
    let (code, report) = run_words(folder.path(), "curves layout.yaml --to yard --csv rows.csv --plot curves.svg");
    assert_eq!(
        (code, &report["verdict"], &report["ways"]),
        (0, &json!("proved"), &json!([["plateau", "descent", "yard"]]))
    );
    let rows = report["rows"].as_array().unwrap();
    assert!(rows.iter().map(|row| &row["speed_kmh"]).eq(&Vec::from_iter((0..=100).step_by(5).map(|kmh| json!(kmh)))));
    let [csv, plot] = ["rows.csv", "curves.svg"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(
        csv.starts_with("speed_kmh,proved_m,") && csv.contains(&format!("\n80,{},", rows[16]["proved_m"])),
        "{csv}"
    );
    assert_eq!(run(folder.path(), &["curves", "layout.yaml", "--to", "yard", "--csv"]).stdout, csv.as_bytes());
    let plot = roxmltree::Document::parse(&plot).unwrap();
    for name in ["proved", "EBD", "EBI", "SBI", "warning", "permitted", "indication", "EBI inside"] {
        assert!(plot.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(name)), "{name}");
    }
    let text = String::from_utf8(run(folder.path(), &["curves", "layout.yaml", "--to", "yard"]).stdout).unwrap();
    assert!(text.starts_with("proved: ") && text.contains("EBI lies inside") && text.contains("assumption"), "{text}");
}

#[test]
fn no_curve_is_called_proved_unless_its_layout_is() {
    let folder = tempfile::tempdir().unwrap();
    let text = layout("assumes: {brake: 2 m/s2}", "stop, station, length: 900 m", "[stop, stop]");
    fs::write(folder.path().join("layout.yaml"), text).unwrap();
    let (_, report) = run_words(folder.path(), "curves layout.yaml --to stop --plot curves.svg");
    assert_eq!(
        [&report["verdict"], &report["rows"][0]["proved_m"], &report["rows"][0]["test_m"]],
        [&json!("refuted"), &json!(null), &json!(0.75)]
    );
    assert!(report["rows"][0].get("ebi_m").is_none());
    assert!(fs::read_to_string(folder.path().join("curves.svg")).unwrap().contains("not proved"));
    assert!(
        run(folder.path(), &["curves", "layout.yaml", "--to", "stop"])
            .stdout
            .starts_with(b"refuted: no curve is proved")
    );
}

#[test]
fn an_unknown_target_or_train_is_bad_input() {
    let folder = in_folder_with("hill-line.yaml");
    for (flags, words) in [
        ("--to sumit", "`summit`"),
        ("--to climb", "`summit`"),
        ("--to summit --stock fraight", "`freight`"),
        ("--to summit --csv layout.yaml", ""),
    ] {
        let (code, report) = run_words(folder.path(), &format!("curves layout.yaml {flags}"));
        assert!(code == 2 && report["errors"][0]["remedy"].as_str().unwrap().contains(words), "{report}");
    }
    let (_, report) = run_words(folder.path(), "curves layout.yaml --to summit");
    assert!(report["stock"] == "railcar" && report["warnings"][0]["message"].as_str().unwrap().contains("--stock"));
}

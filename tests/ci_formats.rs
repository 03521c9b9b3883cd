//! `compose --format sarif` and `--format junit`.

use serde_json::Value;

use crate::support::{layout, ring, run};

const FILE: &str = "my line#1.yaml";

fn compose(text: &str, format: &str, more: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(FILE), text).unwrap();
    let output = run(folder.path(), &[&["compose", FILE, "--format", format], more].concat());
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

fn too_steep(id: &str) -> String {
    layout("", &format!("'{id}', one_way, length: 2 km, gradient: -12 %"), &format!("['{id}', '{id}']"))
}

/// The exit code, and each result as its rule, level and line.
fn results(text: &str, more: &[&str]) -> (i32, Vec<String>) {
    let (code, sarif) = compose(text, "sarif", more);
    let run = &serde_json::from_str::<Value>(&sarif).unwrap()["runs"][0];
    let told = |result: &Value| {
        assert!(run["tool"]["driver"]["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == result["ruleId"]));
        let place = &result["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"]["uri"], "my%20line%231.yaml");
        format!("{} {} {}", result["ruleId"], result["level"], place["region"]["startLine"]).replace('"', "")
    };
    (code, run["results"].as_array().unwrap().iter().map(told).collect())
}

/// The exit code, and how many tests failed, were in error and were skipped.
fn counts(text: &str, more: &[&str]) -> (i32, [usize; 3]) {
    let (code, junit) = compose(text, "junit", more);
    let document = roxmltree::Document::parse(&junit).unwrap();
    let count = |name| document.descendants().filter(|node| node.has_tag_name(name)).count();
    let counts = ["failure", "error", "skipped"].map(count);
    let stated =
        ["failures", "errors", "skipped"].map(|key| document.root_element().attribute(key).unwrap().parse().unwrap());
    assert_eq!((count("testcase"), counts), (7, stated));
    (code, counts)
}

#[test]
fn only_a_proved_layout_passes() {
    assert_eq!((results(&ring(""), &[]), counts(&ring(""), &[])), ((0, vec![]), (0, [0, 0, 0])));
    assert_eq!(results(&ring("guard: v < 0"), &[]).1[0], "warning warning 7");
    assert_eq!(results(&too_steep("hill"), &[]), (1, vec!["holding error 8".to_owned()]));
    assert_eq!(counts(&too_steep("hill"), &[]), (1, [1, 0, 6]));
    assert_eq!(results(&ring("cycel: 1"), &[]), (2, vec!["bad_input error 7".to_owned()]));
    assert_eq!(counts(&ring("cycel: 1"), &[]), (2, [0, 7, 0]));
    assert_eq!(results(&ring(""), &["--timeout", "0"]).1[0], "unknown error 1");
    assert_eq!(counts(&ring(""), &["--timeout", "0"]), (3, [0, 7, 0]));
}

#[test]
fn names_stay_text() {
    let name = "</failure>]]>\"&=1+1 {0} [a](b)";
    let junit = compose(&too_steep(name), "junit", &[]).1;
    let document = roxmltree::Document::parse(&junit).unwrap();
    assert!(document.descendants().any(|node| node.attribute("message").is_some_and(|message| message.contains(name))));
    let sarif: Value = serde_json::from_str(&compose(&too_steep(name), "sarif", &[]).1).unwrap();
    assert!(sarif["runs"][0]["results"][0]["message"]["text"].as_str().unwrap().contains(r"{{0}} \[a\](b)"));
}

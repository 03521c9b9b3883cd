//! Reading the two files, and what is printed where.

use std::fs::{self, File};
use std::path::Path;

use serde_json::{Value, json};

use crate::binary::{Sample, check, path, run};

#[track_caller]
fn assert_unreadable(evidence: impl AsRef<[u8]>, words: &str) {
    let (code, json) = check(&Sample::named("own-guard").layout, evidence);
    assert_eq!((code, &json["verdict"]), (2, &json!("bad_input")), "{json}");
    assert!(json["errors"][0]["message"].as_str().unwrap().contains(words), "no {words:?} in {json}");
}

#[test]
fn verdicts_go_to_standard_output_with_their_exit_codes() {
    let table = [
        ("own-guard.yaml", "own-guard.json", 0, "proved: "),
        ("own-guard.yaml", "hill-line.json", 1, "rejected: "),
        ("unsafe-brake.yaml", "unsafe-brake.json", 1, "refuted: "),
    ];
    for (layout, evidence, code, start) in table {
        let output = run(&path(layout), &path(evidence), &[]);
        assert_eq!(output.status.code(), Some(code));
        assert!(output.stdout.starts_with(start.as_bytes()) && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn a_missing_file_is_named_on_standard_error_and_in_the_json() {
    for (layout, evidence) in [("absent", "own-guard.json"), ("own-guard.yaml", "absent")] {
        let [plain, json] = [&[][..], &["--json"]].map(|flags| run(&path(layout), &path(evidence), flags));
        assert_eq!([plain.status.code(), json.status.code()], [Some(2); 2]);
        assert!(plain.stdout.is_empty() && String::from_utf8_lossy(&plain.stderr).contains("absent"), "{plain:?}");
        let json: Value = serde_json::from_slice(&json.stdout).unwrap();
        assert!(json["file"].as_str().unwrap().ends_with("absent"), "{json}");
    }
}

#[test]
fn a_bad_layout_is_bad_input() {
    let sample = Sample::named("own-guard").edited("type: one_way", "type: monorail");
    let (code, json) = check(&sample.layout, sample.evidence.to_string());
    assert_eq!((code, &json["verdict"]), (2, &json!("bad_input")));
}

#[test]
fn another_version_or_format_is_bad_input() {
    let with = |pointer, value: Value| Sample::named("own-guard").with(pointer, value).evidence.to_string();
    assert_unreadable(with("/version", json!(999)), "format version 999");
    assert_unreadable(with("/version", Value::Null), "no format version");
    assert_unreadable(with("/format", json!("trackproof rumour")), "trackproof rumour");
    assert_unreadable(with("/witness", json!({"trains": [], "events": [], "trusted": true})), "trusted");
    assert_unreadable(with("/contracts/bands/0/most", json!(0.5)), "cannot read the evidence");
    assert_unreadable(with("/contracts/bands/0/most", json!("1/0")), "cannot read the evidence");
}

#[test]
fn broken_json_is_bad_input() {
    let text = Sample::named("own-guard").evidence.to_string();
    for length in [0, 1, text.len() / 2, text.len() - 1] {
        assert_unreadable(&text[..length], "EOF");
    }
    assert_unreadable("[".repeat(100_000), "recursion limit");
    assert_unreadable("[]", "no format version");
    assert_unreadable([0xc3, 0x28, 0x00], "cannot read the evidence");
}

#[test]
fn evidence_may_be_indented_or_saved_as_utf_16() {
    let sample = Sample::named("own-guard");
    let text = format!("\u{feff}{:#}", sample.evidence).replace('\n', "\r\n");
    let utf_16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!([check(&sample.layout, text).0, check(&sample.layout, utf_16).0], [0, 0]);
}

#[test]
fn line_ends_comments_and_units_do_not_change_a_layout() {
    let mut sample = Sample::named("hill-line")
        .edited("90 km/h", "25 m/s")
        .edited("1.2 km", "1200 m")
        .edited("1 in 50", "2 %")
        .edited("cycle: 0.5 s", "cycle: 500 ms  # as before");
    sample.layout = sample.layout.lines().flat_map(|line| [line, "\r\n"]).collect();
    sample.assert_proved();
}

#[test]
fn control_characters_from_a_file_are_not_passed_on() {
    let sample = Sample::named("own-guard").with("/format", "\u{1b}[2J\nproved");
    let (code, json) = check(&sample.layout, sample.evidence.to_string());
    let message = json["errors"][0]["message"].as_str().unwrap();
    assert!(code == 2 && message.contains("[2J") && !message.contains(char::is_control), "{message:?}");
}

#[test]
fn evidence_is_limited_to_256_megabytes() {
    let sparse = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("sparse-{}.json", std::process::id()));
    let [at_limit, over_limit] = [256 << 20, (256 << 20) + 1].map(|bytes| {
        File::create(&sparse).unwrap().set_len(bytes).unwrap();
        let output = run(&path("own-guard.yaml"), &sparse, &[]);
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    });
    fs::remove_file(sparse).unwrap();
    assert!(at_limit.0 == Some(2) && at_limit.1.contains("expected value"), "{at_limit:?}");
    assert!(over_limit.0 == Some(2) && over_limit.1.contains("over the limit of 256 MB"), "{over_limit:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_verdict_that_cannot_be_written_is_no_success() {
    for flags in [&[][..], &["--json"]] {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_trackproof-check"));
        command.args(["own-guard.yaml", "own-guard.json"].map(path)).args(flags);
        let output = command.stdout(File::options().write(true).open("/dev/full").unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the result"), "{output:?}");
    }
}

//! What the tests share.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Arc;
use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use trackproof_compose::{Outcome, Verdict, compose};

pub const PATIENCE: Duration = Duration::from_secs(300);
pub const METRO: &str = "{id: metro, length: 40 m, max_speed: 20 m/s, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0 s}";

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// `PROPTEST_CASES` asks for a longer run.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(cases);
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 40, ..Config::default() }
}

/// A layout for `METRO`, with a cycle of 1 s and a buffer of 10 m. `control` is further lines of
/// that section, and `segments` has a `id, type, keys` on each line.
pub fn layout(control: &str, segments: &str, connect: &str) -> String {
    let segment = |line: &str| {
        let (id, rest) = line.trim().split_once(", ").unwrap();
        format!("  - {{id: {id}, type: {rest}}}\n")
    };
    let segments: String = segments.lines().map(segment).collect();
    let control: String = control.lines().map(|line| format!("  {}\n", line.trim())).collect();
    format!(
        "trackproof: 1\nstock:\n  - {METRO}\ncontrol:\n  cycle: 1 s\n  buffer: 10 m\n{control}segments:\n{segments}connect: [{connect}]\n"
    )
}

pub fn ring(control: &str) -> String {
    layout(control, "north, one_way, length: 2 km\nsouth, one_way, length: 2 km", "[north, south, north]")
}

pub fn judge(text: &str) -> Outcome {
    let reading = trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}"));
    compose(&Arc::new(reading.layout), PATIENCE)
}

/// `proved`, `unknown: obligation`, or each finding as `property at segment`.
pub fn summary(text: &str) -> String {
    match judge(text).verdict {
        Verdict::Proved(..) => "proved".to_owned(),
        Verdict::Unknown(doubts) => format!("unknown: {}", doubts[0].obligation),
        Verdict::Refuted(findings) => findings
            .iter()
            .map(|finding| format!("{} at {}", finding.property.name(), finding.segment))
            .collect::<Vec<_>>()
            .join(", "),
    }
}

pub fn run(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_trackproof")).args(arguments).current_dir(folder).output().unwrap()
}

/// The exit code, and the one JSON object that is all of the standard output.
pub fn run_json(folder: &Path, arguments: &[&str]) -> (i32, Value) {
    let output = run(folder, &[arguments, &["--json"]].concat());
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// The same for arguments that hold no spaces.
pub fn run_words(folder: &Path, command: &str) -> (i32, Value) {
    run_json(folder, &command.split_whitespace().collect::<Vec<_>>())
}

/// A new folder whose `layout.yaml` is a copy of an example.
pub fn in_folder_with(track: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(root().join("tracks").join(track), folder.path().join("layout.yaml")).unwrap();
    folder
}

/// The layouts at the top of `tracks`.
pub fn example_tracks() -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join("tracks")).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.is_file()).collect()
}

/// A file under `../shared`, or else `None` and a word that the test is skipped.
pub fn shared_file(name: &str) -> Option<PathBuf> {
    let path = Some(root().join("../shared").join(name)).filter(|path| path.exists());
    if path.is_none() {
        // Written past the test harness, which would hide it.
        drop(writeln!(std::io::stderr(), "skipped: ../shared/{name} is not there"));
    }
    path
}

/// Each file of `cases/expected.tsv`, with its verdict and a word that must be said.
pub fn shared_cases(folder: &Path) -> Vec<[String; 3]> {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let case = |row: &str| match row.split('\t').collect::<Vec<_>>()[..] {
        [file, verdict, word, ..] => [file, verdict, word].map(Into::into),
        _ => panic!("{row}"),
    };
    table.lines().skip(1).map(case).collect()
}

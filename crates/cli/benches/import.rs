//! Times `import` and then `compose`, as whole processes, on the files that it is given:
//! `cargo bench -p trackproof --bench import -- /path/to/city.osm.pbf`

use std::process::Command;
use std::time::Instant;

use serde_json::Value;

const RUNS: usize = 5;

/// The median time in seconds, and the JSON.
fn time(arguments: &[&str]) -> (f64, Value) {
    let run = |_| {
        let start = Instant::now();
        let output = Command::new(env!("CARGO_BIN_EXE_trackproof")).args(arguments).arg("--json").output().unwrap();
        (start.elapsed().as_secs_f64(), serde_json::from_slice(&output.stdout).unwrap())
    };
    let mut runs: Vec<(f64, Value)> = (0..RUNS).map(run).collect();
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs.swap_remove(RUNS / 2)
}

fn main() {
    let files: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if files.is_empty() {
        println!("skipped: give the absolute paths of the files to import after `--`");
    }
    let folder = tempfile::tempdir().unwrap();
    let layout = folder.path().join("layout.yaml").display().to_string();
    for file in files {
        let (importing, summary) = time(&["import", &file, "--out", &layout, "--force"]);
        assert_eq!(summary["verdict"], "imported", "{summary}");
        let (composing, report) = time(&["compose", &layout]);
        let (km, segments, verdict) = (&summary["track_km"], &summary["segments"], &report["verdict"]);
        println!("{file}: {km} km, {segments} segments, {verdict}; import {importing:.2} s, compose {composing:.2} s");
    }
}

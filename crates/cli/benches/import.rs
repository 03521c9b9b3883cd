//! Times `import` and then `compose`, as whole processes, on the files that it is given:
//! `cargo bench -p trackproof --bench import -- /path/to/city.osm.pbf`

#[allow(dead_code, reason = "each benchmark uses a part")]
mod support;

use std::process::Command;

use serde_json::Value;
use support::{Outcome, TRACKPROOF, measure_ending};

const RUNS: usize = 5;

/// The time, memory and JSON of the median run.
fn median(arguments: &[&str]) -> Outcome<(f64, u64, Value)> {
    let run = |_| measure_ending(Command::new(TRACKPROOF).args(arguments).arg("--json"), &[0, 1]);
    let mut runs = (0..RUNS).map(run).collect::<Outcome<Vec<_>>>()?;
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, megabytes, output) = runs.swap_remove(RUNS / 2);
    Ok((seconds, megabytes, serde_json::from_str(&output)?))
}

fn main() -> Outcome {
    let files: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if files.is_empty() {
        println!("skipped: give the absolute paths of the files to import after `--`");
    }
    let folder = tempfile::tempdir()?;
    let layout = folder.path().join("layout.yaml").display().to_string();
    for file in files {
        let (importing, first, summary) = median(&["import", &file, "--out", &layout, "--force"])?;
        let (composing, second, report) = median(&["compose", &layout])?;
        let (km, segments, verdict, peak) =
            (&summary["track_km"], &summary["segments"], &report["verdict"], first.max(second));
        println!(
            "{file}: {km} km, {segments} segments, {verdict}; import {importing:.2} s, compose {composing:.2} s, {peak} MB"
        );
    }
    Ok(())
}

//! Times the optimal curve for 4 trains on the even Glasgow ring. With `TRACKPROOF_STORM_PYTHON` set to a
//! Python that has stormpy, it times Storm on the same model. `-- 10` adds 10 cells to a station.

mod support;

use std::process::Command;

use serde_json::Value;
use support::{Outcome, TRACKPROOF, measure};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// The time and the probability.
fn solve(cells: usize, steps: usize, more: &[&str]) -> Outcome<(f64, f64)> {
    let arguments =
        format!("regulate tracks/glasgow-even.yaml --json --policy optimal --cells {cells} --steps {steps}");
    let (seconds, megabytes, output) =
        measure(Command::new(TRACKPROOF).current_dir(ROOT).args(arguments.split(' ')).args(more))?;
    let report: Value = serde_json::from_str(&output)?;
    let [states, probability, half, most] =
        ["states", "probability", "minutes_to_50", "minutes_to_80"].map(|key| &report[key]);
    println!(
        "k = {cells}, {steps} steps: {seconds:.1} s, {megabytes} MB, {states} states, P = {probability}, minutes {half} / {most}"
    );
    Ok((seconds, probability.as_f64().ok_or("no probability")?))
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let model = folder.path().join("model.prism").display().to_string();
    let (seconds, ours) = solve(5, 300, &["--export-prism", &model])?;
    if let Ok(python) = std::env::var("TRACKPROOF_STORM_PYTHON") {
        let arguments = ["examples/storm.py", &model, "Pmax=? [F<=300 \"balanced\"]"];
        let (storms, megabytes, output) = measure(Command::new(python).current_dir(ROOT).args(arguments))?;
        let theirs: f64 = output.lines().last().unwrap_or_default().parse()?;
        println!("Storm: {storms:.1} s, {megabytes} MB, P = {theirs}; {:.1} times as long", storms / seconds);
        assert!((ours - theirs).abs() < 1e-9);
    }
    std::env::args()
        .filter_map(|argument| argument.parse().ok())
        .try_for_each(|cells: usize| solve(cells, 70 * cells, &[]).map(drop))
}

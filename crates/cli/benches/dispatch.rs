//! Times `dispatch` on the example stations, as a whole process: the median of five.

mod support;

use std::process::Command;

use serde_json::Value;
use support::{Outcome, TRACKPROOF, measure};

fn main() -> Outcome {
    for (name, method) in
        [("figure1", "exact"), ("lyngby", "exact"), ("aalborg-size", "exact"), ("aalborg-size", "rollouts")]
    {
        let file = format!("{}/../../tracks/dispatch/{name}.yaml", env!("CARGO_MANIFEST_DIR"));
        let run = |_| measure(Command::new(TRACKPROOF).args(["dispatch", &file, "--json", "--method", method]));
        let mut runs = (0..5).map(run).collect::<Outcome<Vec<_>>>()?;
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (seconds, megabytes, output) = &runs[2];
        let report: Value = serde_json::from_str(output)?;
        let (states, method, time) = (&report["game"]["states"], &report["method"], &report["expected_time_s"]);
        println!("{name}: {seconds:.3} s, {megabytes} MB, {states} states, {method}, expected time {time} s");
    }
    Ok(())
}

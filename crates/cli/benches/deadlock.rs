//! Times `deadlock` on the instances in `../shared/data/deadlock`, or in the folder that `INSTANCES` names, and on
//! longer lines of its own. Each is a whole process that reads, decides, checks and writes: the median of five.

#[path = "../../deadlock/tests/situations/lines.rs"]
mod lines;
#[expect(dead_code, reason = "every verdict here may be `deadlock`, so `measure` has no use")]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use support::{Outcome, TRACKPROOF, measure_ending};

const AIM_S: f64 = 0.1;

fn time(name: &str, file: &Path, expected: &str) -> Outcome<f64> {
    let evidence = tempfile::NamedTempFile::new()?;
    let mut command = Command::new(TRACKPROOF);
    command.args(["deadlock", "--json"]).arg(file).arg("--certificate").arg(evidence.path());
    let mut runs = (0..5).map(|_| measure_ending(&mut command, &[0, 1])).collect::<Outcome<Vec<_>>>()?;
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, megabytes, output) = &runs[2];
    if serde_json::from_str::<Value>(output)?["verdict"] != expected {
        return Err(format!("{name} is not {expected}").into());
    }
    println!(
        "{name}: {expected}, {seconds:.3} s, {megabytes} MB, {} bytes of evidence",
        fs::metadata(evidence.path())?.len()
    );
    Ok(*seconds)
}

fn main() -> Outcome {
    let shared = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/deadlock");
    let folder = std::env::var_os("INSTANCES").map_or_else(shared, PathBuf::from);
    let answers = fs::read_to_string(folder.join("answers.tsv"));
    let answers = answers.inspect_err(|_| println!("skipped: {} has no answers.tsv", folder.display()));
    let mut slowest = 0.0_f64;
    for row in answers.unwrap_or_default().lines().skip(1) {
        let [name, verdict, ..] = row.split('\t').collect::<Vec<_>>()[..] else { continue };
        slowest = slowest.max(time(name, &folder.join(name), verdict)?);
    }
    let own = tempfile::NamedTempFile::new()?;
    for (loops, each_way, length, verdict) in
        [(100, 1, 10, "deadlock"), (1000, 1, 10, "deadlock"), (100, 20, 10, "deadlock"), (100, 20, 4, "live")]
    {
        fs::write(own.path(), lines::single_line(loops, each_way, length).to_string())?;
        time(&format!("{loops} loops, {} trains", 2 * each_way), own.path(), verdict)?;
    }
    if slowest < AIM_S { Ok(()) } else { Err(format!("an instance took {slowest:.3} s, over {AIM_S} s").into()) }
}

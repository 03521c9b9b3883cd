//! Times `compose --certificate` and then `check`, as whole processes.
//! `cargo bench --bench compose -- 1000000` adds networks of other sizes.

#[path = "../../../tests/random_network.rs"]
mod random_network;

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use random_network::RandomNetwork;
use support::{Outcome, TRACKPROOF, measure};

const RUNS: usize = 5;

fn report(name: &str, layout: &Path, certificate: &Path) -> Outcome {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let composed =
            measure(Command::new(TRACKPROOF).arg("compose").arg(layout).arg("--certificate").arg(certificate))?;
        let checked = measure(Command::new(TRACKPROOF).arg("check").args([layout, certificate]))?;
        runs.push((composed.0 + checked.0, composed.0, checked.0, composed.1.max(checked.1)));
    }
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (both, compose, check, megabytes) = runs[RUNS / 2];
    println!("{name:>18} {compose:9.3} {check:9.3} {both:9.3} {megabytes:9}");
    Ok(())
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (layout, certificate) = (folder.path().join("layout.yaml"), folder.path().join("certificate.json"));
    println!("{:>18} {:>9} {:>9} {:>9} {:>9}", "median of 5", "compose s", "check s", "both s", "peak MB");
    report("Glasgow", &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tracks/glasgow.yaml"), &certificate)?;
    for size in [10_000, 100_000].into_iter().chain(std::env::args().filter_map(|argument| argument.parse().ok())) {
        let network = RandomNetwork::new(1, size);
        fs::write(&layout, network.to_string())?;
        report(&format!("{} segments", network.segments.len()), &layout, &certificate)?;
    }
    Ok(())
}

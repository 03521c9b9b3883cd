//! Times `compose --certificate` and then `check`, as whole processes.
//! `cargo bench --bench compose -- 1000000` adds networks of other sizes.

#[path = "../../../tests/random_network.rs"]
mod random_network;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use random_network::RandomNetwork;

const RUNS: usize = 5;

/// Seconds, and the most megabytes resident where Linux tells that.
fn measure(arguments: &[&Path]) -> Result<(f64, u64), Box<dyn Error>> {
    let began = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_trackproof")).args(arguments).stdout(Stdio::null()).spawn()?;
    let mut kilobytes = 0;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        kilobytes = peak.unwrap_or(kilobytes);
        std::thread::sleep(Duration::from_millis(1));
    }
    if !child.wait()?.success() {
        return Err(format!("{arguments:?} was not proved").into());
    }
    Ok((began.elapsed().as_secs_f64(), kilobytes / 1024))
}

fn report(name: &str, layout: &Path, certificate: &Path) -> Result<(), Box<dyn Error>> {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let composed = measure(&[Path::new("compose"), layout, Path::new("--certificate"), certificate])?;
        let checked = measure(&[Path::new("check"), layout, certificate])?;
        runs.push((composed.0 + checked.0, composed.0, checked.0, composed.1.max(checked.1)));
    }
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (both, compose, check, megabytes) = runs[RUNS / 2];
    println!("{name:>18} {compose:9.3} {check:9.3} {both:9.3} {megabytes:9}");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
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

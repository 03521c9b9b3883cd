//! Times whole processes.

use std::error::Error;
use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

pub const TRACKPROOF: &str = env!("CARGO_BIN_EXE_trackproof");

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Seconds, the most megabytes resident where Linux tells that, and what it printed. It must succeed.
pub fn measure(command: &mut Command) -> Outcome<(f64, u64, String)> {
    measure_ending(command, &[0])
}

/// The same for a command that may end with any of these codes.
pub fn measure_ending(command: &mut Command, codes: &[i32]) -> Outcome<(f64, u64, String)> {
    let output = tempfile::NamedTempFile::new()?;
    let began = Instant::now();
    let (mut child, mut kilobytes) = (command.stdout(output.reopen()?).spawn()?, 0);
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        kilobytes = peak.unwrap_or(kilobytes);
        std::thread::sleep((began.elapsed() / 200).clamp(Duration::from_millis(1), Duration::from_millis(100)));
    }
    let seconds = began.elapsed().as_secs_f64();
    if !child.wait()?.code().is_some_and(|code| codes.contains(&code)) {
        return Err(format!("{command:?} failed").into());
    }
    Ok((seconds, kilobytes / 1024, fs::read_to_string(output)?))
}

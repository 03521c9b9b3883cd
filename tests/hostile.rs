//! Damaged and malicious files, and runs that are cut short.

#[cfg(target_os = "linux")]
mod interruptions;
#[cfg(target_os = "linux")]
mod limits;
mod mutation;
mod parsers;

use std::path::Path;
use std::process::Command;

/// A shell in which `tp` is the program, with at most 4 GB of address space and 60 s of processor time.
/// A job in the background would inherit an order to ignore Ctrl-C.
fn capped(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args([
        "-c",
        &format!("ulimit -v 4000000; ulimit -t 60; tp() {{ exec env --default-signal=INT \"$0\" \"$@\"; }}; {script}"),
    ]);
    command.arg(env!("CARGO_BIN_EXE_trackproof")).current_dir(folder);
    command
}

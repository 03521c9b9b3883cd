//! A process group that cannot outlive this program.

use std::io;
use std::process::{Child, Command, Stdio};

/// Its leader kills the whole group once its input closes, which happens however this program
/// ends. So no signal handler is needed, and a controller's own children go too.
pub(super) struct Group(Child);

#[cfg(unix)]
fn shell(script: &str, group: u32) -> io::Result<Command> {
    use std::os::unix::process::CommandExt;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script]).process_group(group.cast_signed()).stdin(Stdio::piped());
    Ok(command)
}

#[cfg(not(unix))]
fn shell(_: &str, _: u32) -> io::Result<Command> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "it takes a Unix system"))
}

impl Group {
    pub(super) fn new() -> io::Result<Self> {
        let script = "trap '' HUP INT TERM; read -r _; kill -s KILL -- -$$";
        shell(script, 0)?.stdout(Stdio::null()).stderr(Stdio::null()).spawn().map(Self)
    }

    /// Runs a shell command in the group, with all three streams piped.
    pub(super) fn spawn(&self, command: &str) -> io::Result<Child> {
        shell(command, self.0.id())?.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    }

    pub(super) fn kill(&mut self) {
        // Waiting closes the leader's input first.
        drop(self.0.wait());
    }
}

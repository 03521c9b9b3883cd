//! A closed pipe, a full disk and Ctrl-C leave each output whole or untouched.

use std::fs;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::capped;
use crate::support::{in_folder_with, run};

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_closed_pipe_changes_neither_the_verdict_nor_the_files() {
    let folder = in_folder_with("unsafe-brake.yaml");
    let mut command = capped(folder.path(), "read -r _; tp compose layout.yaml --certificate run.json");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
    assert!(run(folder.path(), &["check", "layout.yaml", "run.json"]).stdout.starts_with(b"refuted"));
}

#[test]
fn a_full_disk_keeps_the_old_file_and_leaves_no_other() {
    let folder = in_folder_with("ring.yaml");
    fs::write(folder.path().join("old"), "kept").unwrap();
    let scripts = [
        "ulimit -f 1; tp draw layout.yaml --out old",
        "ulimit -f 1; tp export layout.yaml --out bundle",
        "tp compose layout.yaml --certificate /dev/full",
        "tp compose layout.yaml > /dev/full",
    ];
    for script in scripts {
        let output = capped(folder.path(), script).output().unwrap();
        assert!(
            output.status.code() == Some(2) && output.stderr.starts_with(b"error: cannot write"),
            "{script}: {output:?}"
        );
        assert_eq!(names(folder.path()), ["layout.yaml", "old"]);
    }
    assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), "kept");
}

/// It tells `child` to interrupt at once when its own input closes.
fn interrupter(child: &Child) -> Child {
    let script = format!("read -r _; kill -s INT {}", child.id());
    Command::new("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn().unwrap()
}

#[test]
fn ctrl_c_during_a_write_leaves_a_whole_bundle_and_nothing_else() {
    let folder = in_folder_with("glasgow.yaml");
    let mut child = capped(folder.path(), "tp export layout.yaml --out bundle").stdout(Stdio::null()).spawn().unwrap();
    let mut interrupter = interrupter(&child);
    while names(folder.path()).len() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    interrupter.wait().unwrap();
    child.wait().unwrap();
    assert_eq!(names(folder.path()), ["bundle", "layout.yaml"]);
    assert!(run(folder.path(), &["check", "bundle"]).status.success());
}

#[test]
fn ctrl_c_during_a_search_ends_it_and_its_controller() {
    let folder = in_folder_with("ring.yaml");
    // The controller holds a pipe open for as long as it lives.
    let script = "exec 3>&1; tp fuzz layout.yaml --controller 'echo up >&3; sleep 600'";
    let mut child = capped(folder.path(), script).stdout(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 3]).unwrap();
    interrupter(&child).wait().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    let (tell, told) = std::sync::mpsc::channel();
    std::thread::spawn(move || tell.send(pipe.read_to_end(&mut Vec::new()).is_ok()));
    assert_eq!(told.recv_timeout(crate::support::PATIENCE), Ok(true));
    assert_eq!(names(folder.path()), ["layout.yaml"]);
}

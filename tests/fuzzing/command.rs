//! The command, with controllers that are programs.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::tempdir;

use crate::support::{ring, root, run, run_json};

const FULL_THROTTLE: &str = "while read -r line; do echo '{\"accel\": 100}'; done";

fn example() -> String {
    format!("python3 '{}'", root().join("examples/controller.py").display())
}

fn fuzz(folder: &Path, controller: &str, more: &[&str]) -> (i32, Value) {
    let layout = root().join("tracks/hill-line.yaml");
    run_json(folder, &[&["fuzz", layout.to_str().unwrap(), "--controller", controller], more].concat())
}

fn error((code, report): (i32, Value)) -> String {
    assert_eq!((code, report["verdict"].as_str()), (2, Some("bad_input")), "{report}");
    assert!(!report["errors"][0]["remedy"].as_str().unwrap().is_empty());
    report["errors"][0]["message"].as_str().unwrap().to_owned()
}

#[test]
fn the_python_example_passes() {
    let (code, report) = fuzz(tempdir().unwrap().path(), &example(), &["--cases", "50"]);
    assert_eq!((code, report["verdict"].as_str(), report["cases"].as_u64()), (0, Some("passed"), Some(50)), "{report}");
    assert!(report["distance_m"].as_f64().unwrap() > 1e4);
}

#[test]
fn a_failure_is_the_same_each_time_and_is_saved_and_replayed() {
    let folder = tempdir().unwrap();
    let (code, report) = fuzz(folder.path(), FULL_THROTTLE, &["--seed", "3"]);
    assert_eq!((code, report["verdict"].as_str()), (1, Some("failed")), "{report}");
    assert_eq!(fuzz(folder.path(), FULL_THROTTLE, &["--seed", "3"]).1, report);

    let replay = ["--replay", report["saved"].as_str().unwrap()];
    let (code, again) = fuzz(folder.path(), FULL_THROTTLE, &replay);
    assert_eq!((code, &again["failure"]["trace"]), (1, &report["failure"]["trace"]));
    assert_eq!(fuzz(folder.path(), &example(), &replay).0, 0);
}

#[test]
fn the_shield_saves_a_reckless_controller_and_counts_how_often() {
    let (code, report) = fuzz(tempdir().unwrap().path(), FULL_THROTTLE, &["--cases", "10", "--shield"]);
    assert_eq!(code, 0, "{report}");
    assert!((1..report["decisions"].as_u64().unwrap()).contains(&report["interventions"].as_u64().unwrap()));
}

#[test]
fn a_scenario_of_version_1_still_replays() {
    let folder = root().join("crates/fuzz/tests/samples/v1");
    let output = run(&folder, &["fuzz", "layout.yaml", "--controller", FULL_THROTTLE, "--replay", "scenario.json"]);
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{text}");
    assert!(text.starts_with("failed: the controller breaks separation at approach\n"), "{text}");
    assert!(text.contains("into the 20.00 m buffer behind the train ahead"), "{text}");
}

#[test]
fn a_controller_that_dies_or_talks_nonsense_gets_a_clear_error() {
    for (controller, cause) in [
        ("no-such-controller", "127"),
        ("read -r _; echo 'out of memory' >&2; exit 7", "status: 7)\n  its standard error ends:\n  | out of memory"),
        ("read -r _; echo '{\"accel\": 0}'", "ended without answering"),
        ("exec >&-; sleep 600", "closed its standard output"),
        ("read -r _; echo hello; sleep 600", "`hello`, which is not JSON"),
        ("read -r _; echo '{\"accel\": NaN}'", "not JSON"),
        ("read -r _; echo '{\"accel\": \"1\"}'", "no number"),
        ("read -r _; echo '[1]'", "no number"),
        ("yes '{\"accel\": 0}'", "more than one line"),
        ("cat /dev/zero", "without ending the line"),
    ] {
        let message = error(fuzz(tempdir().unwrap().path(), controller, &["--timeout", "5min"]));
        assert!(message.contains(cause), "{controller}: {message}");
    }
}

#[test]
fn a_controller_that_never_flushes_is_given_up_on() {
    let controller = "python3 -E -c 'import sys\nfor line in sys.stdin: print(\"{\\\"accel\\\": 0}\")'";
    let message = error(fuzz(tempdir().unwrap().path(), controller, &["--timeout", "300ms"]));
    assert!(message.contains("no answer within 300ms"), "{message}");
}

#[test]
fn no_process_outlives_the_command_however_that_ends() {
    let layout = root().join("tracks/ring.yaml");
    for (then, exit_code) in [("echo nonsense; wait", Some(2)), (FULL_THROTTLE, Some(1)), ("wait", None)] {
        let folder = tempdir().unwrap();
        assert!(Command::new("mkfifo").arg(folder.path().join("alive")).status().unwrap().success());
        // The pipe stays open for as long as the controller or its child lives.
        let controller = format!("exec 3>alive; (sleep 60; echo survived >&3) & {then}");
        let mut fuzzer = Command::new(env!("CARGO_BIN_EXE_trackproof"));
        fuzzer.args(["fuzz", layout.to_str().unwrap(), "--timeout", "5min", "--controller", &controller]);
        let mut fuzzer = fuzzer.current_dir(&folder).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut alive = fs::File::open(folder.path().join("alive")).unwrap();
        if exit_code.is_none() {
            fuzzer.kill().unwrap();
        }
        assert_eq!(fuzzer.wait().unwrap().code(), exit_code);
        assert_eq!(alive.read_to_string(&mut String::new()).unwrap(), 0, "{then}");
    }
}

#[test]
fn bad_files_and_arguments_are_refused() {
    let folder = tempdir().unwrap();
    let sample = fs::read_to_string(root().join("crates/fuzz/tests/samples/v1/scenario.json")).unwrap();
    for (text, cause) in [
        (String::new(), "EOF"),
        ("[]".to_owned(), "format"),
        (sample.replace("\"version\": 1", "\"version\": 2"), "version is 2"),
        (sample.replace("front_m", "rear_m"), "unknown field"),
        (sample.replace("approach", "elsewhere"), "cannot go through elsewhere"),
    ] {
        fs::write(folder.path().join("saved.json"), text).unwrap();
        let message = error(fuzz(folder.path(), FULL_THROTTLE, &["--replay", "saved.json"]));
        assert!(message.contains(cause), "{message}");
    }
    assert!(error(fuzz(folder.path(), FULL_THROTTLE, &["--out", "no/such/folder"])).contains("cannot write"));

    fs::write(folder.path().join("cliff.yaml"), ring("").replace("2 km}", "2 km, gradient: -12 %}")).unwrap();
    let cliff = ["fuzz", "cliff.yaml", "--controller", FULL_THROTTLE];
    assert!(error(run_json(folder.path(), &cliff)).contains("cannot hold"));
    for shard in ["3/2", "0/0", "1", "a/b"] {
        let output = run(folder.path(), &[&cliff[..], &["--shard", shard]].concat());
        assert!(String::from_utf8_lossy(&output.stderr).contains("a shard is i/n"), "{shard}");
    }
}

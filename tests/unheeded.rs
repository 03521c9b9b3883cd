//! No command quietly takes a signalled layout for one under moving block.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{root, run, run_words};

/// It has what each analysis needs, so that only its signals can be the reason for a refusal.
const RING: &str = "trackproof: 1
stock: [{id: metro, length: 40 m, max_speed: 20 m/s, accel: 1, brake: 1, brake_delay: 0}]
control: {cycle: 1 s, buffer: 10 m}
segments:
  - {id: north, type: one_way, length: 900 m}
  - {id: halt, type: station, length: 100 m, dwell: 20 s}
  - {id: south, type: one_way, length: 900 m}
connect: [[north, halt, south, north]]
signalling:
  detectors: [{id: D1, track: north}, {id: D2, track: south}, {id: D3, track: halt}]
  signals: [{id: S1, track: north, towards: b}, {id: S2, track: south, towards: b}, {id: S3, track: halt, towards: b}]
service: {from: halt, trains: 2, headway: 2 min, max_delay: 10 s}
";

const REFUSE: [&str; 7] =
    ["fuzz --controller x", "delay", "regulate", "recover", "learn --out x", "dispatch", "battery"];
const JUDGE: [&str; 6] = [
    "compose ring.yaml --certificate proof.json",
    "check ring.yaml proof.json",
    "explain ring.yaml",
    "draw ring.yaml --out plan.svg",
    "configure ring.yaml",
    "export ring.yaml --out evidence",
];
/// They state no scope, and have tests of their own under signals.
const HEED: [&str; 4] = ["routes", "simulate", "curves", "deadlock"];
const READ_NO_LAYOUT: [&str; 8] =
    ["check-controller", "init", "import", "proofs", "schema", "completions", "man", "help"];

#[test]
fn each_command_heeds_signalling_or_says_that_it_cannot() {
    let help = String::from_utf8(run(&root(), &["--help"]).stdout).unwrap();
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    let known =
        REFUSE.iter().chain(&JUDGE).chain(&HEED).chain(&READ_NO_LAYOUT).filter_map(|command| command.split(' ').next());
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(known), "decide what a new command does with signals");

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("ring.yaml"), RING).unwrap();
    for command in REFUSE {
        let (code, json) = run_words(folder.path(), &format!("{command} ring.yaml"));
        let error = &json["errors"][0];
        assert!(code == 2 && error["message"].as_str().unwrap().contains("cannot yet heed `signalling`"), "{json}");
        assert!(matches!(error["line"].as_u64(), Some(9 | 10)), "{command}: {json}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "a refusal writes nothing");

    let (code, json) = run_words(folder.path(), "export ring.yaml --out evidence");
    assert!(code == 2 && json["errors"][0]["message"].to_string().contains("service cannot yet heed"), "{json}");
    fs::write(folder.path().join("ring.yaml"), RING.split("service:").next().unwrap()).unwrap();
    for command in JUDGE {
        let (code, json) = run_words(folder.path(), command);
        assert_eq!((code, json["scope"]["control"].as_str()), (0, Some("signalled")), "{command}");
    }
}

//! Files made to exhaust memory or time are refused, under a cap on both, by a message that names the limit.

use std::fs;

use super::capped;
use crate::support::{in_folder_with, ring, root};

#[test]
fn bombs_are_refused_by_naming_the_limit() {
    let (digits, file) = ("9".repeat(1_000_000), |path: &str| fs::read_to_string(root().join(path)).unwrap());
    let aliases = (1..40).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)));
    let entities = (1..30).map(|level| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(9)));
    let entities =
        format!("<!DOCTYPE railml [<!ENTITY e0 'x'>{}]><railml>&e29;</railml>", entities.collect::<String>());
    let (railml, certificate) =
        (file("tests/inputs/halt.railml"), file("crates/check/tests/samples/v1/own-guard.json"));
    let (compose, import, check) = ("compose bomb", "import bomb --out new.yaml", "check layout.yaml bomb");
    let cases = [
        (compose, "a0: &a0 [x]\n".to_owned() + &aliases.collect::<String>()),
        (compose, "[".repeat(1_000_000)),
        (compose, ring("guard: v^999999 <= gap")),
        (compose, ring("guard: ((((v^9)^9)^9)^9)^9 <= gap")),
        (compose, ring(&format!("guard: {}v <= gap", "(".repeat(100_000)))),
        (compose, ring("").replace("2 km", &digits)),
        (compose, ring("").replace("2 km", "1e999999999")),
        ("battery bomb", file("tracks/battery/line.yaml").replace("next_leg", &"-".repeat(100_000))),
        (check, "[".repeat(1_000_000)),
        (check, certificate.replacen("\"most\":\"", &format!("\"most\":\"{digits}"), 1)),
        (import, entities),
        (import, format!("<railml>{}", "<infrastructure>".repeat(1_000_000))),
        (import, railml.replace("900.5", &digits)),
        (import, format!("{{\"track_sections\": {}", "[".repeat(1_000_000))),
        ("regulate layout.yaml --fit-trips bomb", format!("time\n{digits}\n60\n")),
        ("regulate layout.yaml --policy bomb", format!("0,{digits}\n")),
        ("regulate layout.yaml --trains 2 --query \"$(cat bomb)\"", "!(".repeat(30_000)),
        ("regulate layout.yaml --trains 2 --query \"$(cat bomb)\"", "P=? [F<=999999999999 balanced]".to_owned()),
        ("compose /dev/zero", String::new()),
    ];
    let folder = in_folder_with("glasgow-even.yaml");
    let faults = cases.iter().filter_map(|(command, bomb)| {
        fs::write(folder.path().join("bomb"), bomb).unwrap();
        let output = capped(folder.path(), &format!("tp {command}")).output().unwrap();
        let told = String::from_utf8_lossy(&output.stderr);
        let is_refused = output.status.code() == Some(2)
            && ["limit", "entities are not expanded"].iter().any(|it| told.contains(it))
            && told.len() < 2_000;
        (!is_refused).then(|| format!("{command} on {bomb:.50}: {}\n{told:.400}\n", output.status))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty() && !folder.path().join("new.yaml").exists(), "{faults}");
}

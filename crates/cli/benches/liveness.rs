//! Times `deadlock --certificate` on whole layouts and then `check`, as whole processes.
//! `cargo bench --bench liveness -- cologne.yaml` adds layouts from files, by their full paths.

#[path = "../../../tests/random_network.rs"]
mod random_network;

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use random_network::RandomNetwork;
use support::{Outcome, TRACKPROOF, measure};

fn layout(segments: &str, connect: &str) -> String {
    format!(
        "trackproof: 1\nstock:\n  - {{id: unit, length: 60 m, max_speed: 80 km/h, accel: 1 m/s2, brake: 1 m/s2, \
         brake_delay: 1 s}}\ncontrol: {{cycle: 1 s, buffer: 10 m}}\nsegments:\n{segments}connect:\n{connect}"
    )
}

fn ring(size: usize) -> String {
    let segments: String = (0..size).map(|n| format!("  - {{id: s{n}, type: one_way, length: 300 m}}\n")).collect();
    layout(&segments, &(0..size).map(|n| format!("  - [s{n}, s{}]\n", (n + 1) % size)).collect::<String>())
}

/// A single line with a loop in every five segments. Its ends are termini or entries, as `end` has it.
fn single_line(size: usize, loop_length: u32, end: &str) -> String {
    let mut segments = format!("  - {{id: west, type: {end}}}\n  - {{id: east, type: {end}}}\n");
    let (mut connect, mut last) = (String::new(), "west".to_owned());
    for n in 0..size / 5 {
        for (id, kind, length) in [("l", "two_way", 900), ("p", "points", 30), ("q", "points", 30)] {
            segments += &format!("  - {{id: {id}{n}, type: {kind}, length: {length} m}}\n");
        }
        connect += &format!("  - [{last}, l{n}, p{n}.trunk]\n");
        for side in ["left", "right"] {
            segments += &format!("  - {{id: {side}{n}, type: two_way, length: {loop_length} m}}\n");
            connect += &format!("  - [p{n}.{side}, {side}{n}, q{n}.{side}]\n");
        }
        last = format!("q{n}.trunk");
    }
    layout(&segments, &format!("{connect}  - [{last}, east]\n"))
}

/// One junction, with a way from each of half its legs to each of the rest, and a terminus on every leg.
fn fan(legs: usize) -> String {
    let ways = (1..=legs / 2).flat_map(|one| (legs / 2 + 1..=legs).map(move |other| format!("{one}-{other}")));
    let junction =
        format!("  - {{id: j, type: junction, length: 30 m, ways: [{}]}}\n", Vec::from_iter(ways).join(", "));
    let termini: String = (1..=legs).map(|n| format!("  - {{id: t{n}, type: terminus, length: 200 m}}\n")).collect();
    layout(&(junction + &termini), &(1..=legs).map(|n| format!("  - [j.{n}, t{n}]\n")).collect::<String>())
}

fn report(name: &str, layout: &Path, certificate: &Path) -> Outcome {
    let mut search = Command::new(TRACKPROOF);
    let (found, peak, text) =
        measure(search.args(["deadlock", "--json", "--certificate"]).args([certificate, layout]))?;
    let (checked, ..) = measure(Command::new(TRACKPROOF).arg("check").args([layout, certificate]))?;
    let json: serde_json::Value = serde_json::from_str(&text)?;
    let [unserved, missed] = ["unserved_track", "missed_track"].map(|key| json[key].as_array().map_or(0, Vec::len));
    let fleet = json["most_trains"].as_u64().map_or("any".to_owned(), |most| most.to_string());
    println!("{name:>28} {found:9.3} {checked:8.3} {peak:8} {fleet:>7} {unserved:9} {missed:7}");
    Ok(())
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let (file, certificate) = (folder.path().join("layout.yaml"), folder.path().join("rule.json"));
    println!("{:28}  search s  check s  peak MB   fleet  unserved  missed", "");
    let sized = [10_000, 100_000].into_iter().flat_map(|size| {
        [
            ("ring", ring(size)),
            ("closed line", single_line(size, 100, "terminus, length: 100 m")),
            ("short loops", single_line(size, 30, "entry")),
            ("random", RandomNetwork::new(1, size).to_string()),
        ]
        .map(|(name, text)| (format!("{name}, {size} segments"), text))
    });
    for (name, text) in sized.chain([50, 500].map(|legs| (format!("junction of {legs} legs"), fan(legs)))) {
        fs::write(&file, text)?;
        report(&name, &file, &certificate)?;
    }
    let mut files = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    files.try_for_each(|path| report(path.rsplit('/').next().unwrap_or(&path), Path::new(&path), &certificate))
}

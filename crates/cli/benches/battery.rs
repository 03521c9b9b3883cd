//! Times `battery` on the report's five networks, and on ever larger ones whose lines cross in one hub.

mod support;

use std::process::Command;

use serde_json::Value;
use support::{Outcome, TRACKPROOF, measure, measure_ending};

/// Each line has a length of its own, so that its trains drift past the others'. They start spread along it.
fn crossing_lines(lines: usize, trains: usize, hub_tracks: usize) -> String {
    let mut text = format!("trackproof: 1\nbattery:\n  stations:\n  - {{id: hub, tracks: {hub_tracks}}}\n");
    text.extend(
        (0..lines).flat_map(|line| ["a", "b", "c"].map(|stop| format!("  - {{id: {stop}{line}, tracks: 2}}\n"))),
    );
    text += "  lines:\n";
    text.extend((0..lines).map(|it| {
        format!(
            "  - {{id: {it}, stations: [a{it}, b{it}, hub, c{it}], distances: [17 km, 20 km, {} km]}}\n",
            10 + 3 * it
        )
    }));
    text += "  trains:\n";
    for train in 0..trains {
        let (line, start) = (train % lines, ["a", "c", "b"][train / lines % 3]);
        let rates = "speed: 90 km/h, capacity: 32 km, discharge: 1530 m/min, recharge: 6250 m/min, min_dwell: 2 min";
        text += &format!("  - {{id: {train}, line: {line}, start: {start}{line}, {rates}}}\n");
    }
    text
}

fn decide(label: &str, file: &str) -> Outcome {
    let (seconds, megabytes, output) =
        measure_ending(Command::new(TRACKPROOF).args(["battery", file, "--json"]), &[0, 1, 3])?;
    let report: Value = serde_json::from_str(&output)?;
    let open: Vec<_> =
        report["properties"].as_object().into_iter().flatten().filter(|it| it.1.is_null()).map(|it| it.0).collect();
    let is_bounded = report["trains"].as_array().into_iter().flatten().any(|train| train["exact"] == false);
    let remark = if is_bounded { ", figures only bounded" } else { "" };
    println!(
        "{label}: {seconds:.2} s, {megabytes} MB, {} states, {}, undecided {open:?}{remark}",
        report["states"], report["verdict"]
    );
    Ok(())
}

fn main() -> Outcome {
    println!("starting the program: {:.3} s", measure(Command::new(TRACKPROOF).arg("--version"))?.0);
    for name in ["line", "line-bad1", "line-bad2", "cross", "cross-bad"] {
        decide(name, &format!("{}/../../tracks/battery/{name}.yaml", env!("CARGO_MANIFEST_DIR")))?;
    }
    let file = tempfile::NamedTempFile::new()?;
    for (lines, trains, tracks) in
        [(2, 6, 3), (3, 6, 3), (3, 7, 3), (3, 8, 3), (3, 8, 4), (3, 10, 3), (3, 10, 4), (3, 10, 6)]
    {
        std::fs::write(&file, crossing_lines(lines, trains, tracks))?;
        decide(&format!("{lines} lines, {trains} trains, {tracks} tracks"), &file.path().display().to_string())?;
    }
    Ok(())
}

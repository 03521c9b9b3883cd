//! The simulator under a layout's own signals: trains move, and each monitor fires on a fault of its kind.

use std::fs;

use trackproof_layout::Layout;
use trackproof_sim::{Driver, Sample, Settings, Signaller, Summary, simulate};

use crate::support::{in_folder_with, root, run, run_words};

/// An example, with the first of each text replaced.
fn edited(name: &str, edits: &[[&str; 2]]) -> String {
    let text = fs::read_to_string(root().join(format!("tracks/signalled/{name}.yaml"))).unwrap();
    edits.iter().fold(text, |text, [old, new]| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout
}

/// Hours with one to three trains, reckless drivers and an erratic signaller.
fn stormy_runs(text: &str, runs: u64) -> impl Iterator<Item = Summary> + use<> {
    let layout = read(text);
    (0..runs).map(move |seed| {
        let mut settings = Settings::new(3 - seed as usize % 3, 3600.0);
        (settings.seed, settings.driver, settings.signaller) = (seed, Driver::Reckless, Signaller::Erratic);
        simulate(&layout, &settings, None).unwrap()
    })
}

const WEST_MAIN: &str = "to: MainE, points: {w1: left}, clear: [T1, TM]";
const CYCLE: &str = "cycle: 0.5 s";

#[test]
fn each_monitor_fires_on_its_fault() {
    let cases: [(&str, &[[&str; 2]], &str, &str); 13] = [
        ("passing-loop", &[[WEST_MAIN, "to: MainE, points: {w1: left}, clear: [T1]"]], "block", "comes onto main"),
        ("passing-loop", &[["clear: [TW], conflicts: [main-west, loop-west]", "clear: [TW]"]], "block", "west_line"),
        ("passing-loop", &[[WEST_MAIN, "to: MainE, clear: [T1, TM]"]], "points", "cannot stop short"),
        ("passing-loop", &[["to: west, points: {w1: left}", "to: west, points: {w1: right}"]], "points", "another way"),
        ("passing-loop", &[["fouling: 48 m", "fouling: 90 m"]], "junction", "both obstruct w1"),
        (
            "passing-loop",
            &[["signalling:", "fouls: [[{track: main}, {track: loop}]]\nsignalling:"]],
            "junction",
            "fouls",
        ),
        ("passing-loop", &[["signalling:", "signalling:\n  supervision: {aspects: 2}"]], "stop", "at danger"),
        ("passing-loop", &[["signalling:", "signalling:\n  release_speed: 40 km/h"]], "points", "points of w"),
        (
            "passing-loop",
            &[["2400 m", "2400 m, speed_limit: 9 m/s"], ["entry", "entry, speed: 10 m/s"]],
            "speed",
            "fast",
        ),
        ("passing-loop", &[["dwell: 40 s}", "dwell: 40 s, gradient: 10 %}"]], "holding", "stands on main"),
        ("station", &[[CYCLE, "cycle: 0.5 s\n  assumes: {reaction: 0.2 s}"]], "speed", "too fast"),
        ("station", &[[CYCLE, "cycle: 0.5 s\n  guard: v^2/(2*B) <= gap"]], "stop", "must stop at bay"),
        ("station", &[[CYCLE, "cycle: 0.5 s\n  guard: v^2/(2*B) <= gap"]], "stop", "must stop at platform"),
    ];
    for (name, edits, property, words) in cases {
        let mut seen = stormy_runs(&edited(name, edits), 60).flat_map(|summary| summary.violations);
        assert!(seen.any(|it| it.property.name() == property && it.message.contains(words)), "{edits:?}");
    }
}

#[test]
fn the_examples_withstand_overruns_and_an_erratic_signaller() {
    let runs = Vec::from_iter(["passing-loop", "station"].iter().flat_map(|name| stormy_runs(&edited(name, &[]), 6)));
    assert!(runs.iter().all(|summary| summary.violations.is_empty()));
    let overran = |summary: &&Summary| summary.signalling.unwrap().overruns > 0;
    let mut stuck = runs.iter().filter(overran).flat_map(|summary| &summary.deadlocks).flat_map(|it| &it.trains);
    assert!(stuck.any(|waiting| waiting.cause.contains("has passed a signal at danger")));
}

#[test]
fn an_orderly_signaller_keeps_every_line_busy() {
    for (name, places) in [("passing-loop", 4), ("station", 6)] {
        let summary = simulate(&read(&edited(name, &[])), &Settings::new(4, 5.0 * 3600.0), None).unwrap();
        assert!(summary.violations.is_empty() && summary.deadlocks.is_empty() && summary.interventions == 0);
        assert_eq!(summary.throughput.iter().filter(|it| it.trains_per_hour > 2.0).count(), places, "{summary:?}");
        assert_eq!(summary.signalling.unwrap().reversals > 0, name == "station");
    }
}

/// Four blocks, of which the third may be too short to stop in from 40 m/s, which takes 1,600 m and a reaction.
fn block_line(aspects: usize, third: u32) -> String {
    let blocks = [3000, 3000, third, 3000].into_iter().enumerate();
    let list = |item: fn(usize, u32) -> String| Vec::from_iter(blocks.clone().map(|(n, end)| item(n, end))).join(", ");
    format!(
        "trackproof: 1\nstock: [{{id: t, length: 200, max_speed: 40 m/s, accel: 0.5, brake: 0.5, brake_delay: 1}}]\n\
         control: {{cycle: 1}}\nsegments: [{{id: in, type: entry}}, {}, {{id: b4, type: one_way, length: 500}}, \
         {{id: out, type: exit}}]\nconnect: [[in, b0, b1, b2, b3, b4, out]]\n\
         signalling: {{supervision: {{aspects: {aspects}}}, detectors: [{}], signals: [{}]}}\n",
        list(|n, end| format!("{{id: b{n}, type: one_way, length: {end}}}")),
        list(|n, end| format!("{{id: D{n}, track: b{n}, at: {end}}}")),
        list(|n, end| format!("{{id: S{n}, track: b{n}, at: {end}, towards: b}}")),
    )
}

#[test]
fn a_lineside_warning_comes_only_from_as_far_back_as_the_aspects_reach() {
    let is_passed = |aspects, third| {
        let mut seen = stormy_runs(&block_line(aspects, third), 9).flat_map(|summary| summary.violations);
        seen.any(|violation| violation.message.contains("passes S2 at danger"))
    };
    assert_eq!([is_passed(3, 1500), is_passed(3, 1700), is_passed(4, 1500)], [true, false, false]);
}

#[test]
fn trains_that_wait_for_each_other_are_a_deadlock() {
    let without_loop = [
        ["to: LoopE, points: {w1: right}, clear: [T1, TL]", "to: LoopE, points: {w1: right}, clear: [TW, T1, TL]"],
        ["to: LoopW, points: {w2: right}, clear: [T2, TL]", "to: LoopW, points: {w2: right}, clear: [TE, T2, TL]"],
    ];
    let mut runs = stormy_runs(&edited("passing-loop", &without_loop), 20);
    let summary = runs.find(|summary| !summary.deadlocks.is_empty()).unwrap();
    let trains = &summary.deadlocks[0].trains;
    assert!(summary.violations.is_empty() && summary.duration_s < 3600.0 && trains.len() > 1, "{summary:?}");
    assert!(trains.iter().all(|it| it.cause.contains("cannot clear") && !it.waits_for.is_empty()), "{trains:?}");
}

#[test]
fn an_observer_sees_each_front_within_its_segment() {
    let (layout, mut samples) = (read(&edited("station", &[])), 0);
    let mut observer = |sample: &Sample| {
        let length = layout.segments()[sample.segment].length.to_f64();
        assert!((-1e-5..=length + 1e-5).contains(&sample.position), "{sample:?}");
        samples += 1;
    };
    let summary = simulate(&layout, &Settings::new(4, 3600.0), Some(&mut observer)).unwrap();
    assert!(samples > summary.train_steps * 9 / 10);
}

#[test]
fn the_command_is_seeded_and_refuses_what_does_not_apply() {
    let folder = in_folder_with("signalled/station.yaml");
    let with = |seed| run(folder.path(), &["simulate", "layout.yaml", "--signaller=erratic", "--seed", seed]).stdout;
    assert!(with("7") == with("7") && with("7") != with("8"));
    let (code, report) = run_words(folder.path(), "simulate layout.yaml --trace t.csv --time-distance t.svg");
    assert!(code == 0 && report["signalling"]["routes_set"].as_u64() > Some(20), "{report}");
    assert!(fs::read_to_string(folder.path().join("t.csv")).unwrap().contains("platform 2"));
    let refusals = [("--bunched", "nose to tail"), ("--policy none", "cannot yet heed")];
    for (flag, cause) in refusals {
        let (code, report) = run_words(folder.path(), &format!("simulate layout.yaml {flag}"));
        assert!(code == 2 && report["errors"].to_string().contains(cause), "{flag}: {report}");
    }
    let (code, report) = run_words(&root(), "simulate tracks/ring.yaml --signaller erratic");
    assert!(code == 2 && report["errors"].to_string().contains("no routes"), "{report}");
}

#[test]
fn a_signalled_counterexample_is_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let faulty = edited("passing-loop", &[[WEST_MAIN, "to: MainE, points: {w1: left}, clear: [T1]"]]);
    fs::write(folder.path().join("layout.yaml"), faulty).unwrap();
    assert_eq!(run_words(folder.path(), "compose layout.yaml --certificate run.json").0, 1);
    let (code, report) = run_words(folder.path(), "simulate layout.yaml --replay run.json");
    assert_eq!((code, report["replays"][0]["shown"].as_bool()), (1, Some(true)), "{report}");
    assert_eq!(report["violations"][0]["property"], "block");
}

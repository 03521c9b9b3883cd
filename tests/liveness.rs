//! `trackproof deadlock` on a whole layout, `check` on what it writes, and the warnings of `compose`.

use std::fs;

use serde_json::{Value, json};
use trackproof_model::Network;

use crate::random_network::RandomNetwork;
use crate::random_signalling::Plan;
use crate::support::{in_folder_with, judge, layout, ring, root, run_json, run_words, shared_file};

fn balloon(length: u32) -> String {
    let segments =
        format!("end, terminus, length: 90 m\nfork, points, length: 20 m\nround, two_way, length: {length} m");
    layout("", &segments, "[end, fork.trunk], [fork.left, round, fork.right]")
}

/// Each warning of a train that gets stuck: its segment, and that it has these words, a line and a remedy.
fn stuck_at(text: &str, words: &str) -> Vec<String> {
    let stuck = judge(text).warnings.into_iter().filter(|warning| warning.message.contains(" stuck"));
    let segment = |warning: trackproof_compose::Warning| {
        assert!(warning.message.contains(words) && warning.message.contains("; "), "{warning:?}");
        assert!(warning.line.is_some());
        warning.segment.unwrap()
    };
    stuck.map(segment).collect()
}

#[test]
fn deadlock_and_check_agree() {
    let signalled = fs::read_to_string(root().join("tracks/signalled/station.yaml")).unwrap();
    for (text, code, verdict) in [(balloon(300), 0, "free"), (signalled, 0, "free"), (balloon(45), 1, "deadlock")] {
        let folder = in_folder_with("ring.yaml");
        fs::write(folder.path().join("own.yaml"), text).unwrap();
        let found = run_words(folder.path(), "deadlock own.yaml --certificate rule.json");
        let checked = run_words(folder.path(), "check own.yaml rule.json");
        for (told, report) in [&found, &checked] {
            assert_eq!((*told, &report["verdict"]), (code, &json!(verdict)), "{report}");
        }
        assert!(code == 1 || found.1["most_trains"] == checked.1["most_trains"]);
        assert_eq!(run_words(folder.path(), "check layout.yaml rule.json").1["verdict"], "rejected");
    }
}

#[test]
fn the_time_limit_is_heeded() {
    let (code, report) = run_words(&root(), "deadlock tracks/passing-loops.yaml --timeout 0");
    assert_eq!((code, &report["verdict"]), (3, &json!("unknown")));
}

#[test]
fn on_random_networks_the_rule_is_accepted_and_misses_little() {
    let texts = (0..12).flat_map(|seed| {
        [RandomNetwork::with_general_junctions(seed, 60).to_string(), Plan::new(seed, 25).to_string()]
    });
    let (mut free, mut missed, mut all) = (0, 0, 0);
    for text in texts {
        let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
        let outlook = trackproof_deadlock::liveness(&Network::new(&layout)).unwrap().1;
        assert!(!outlook.message.contains("rejected"), "{outlook:?}\n{text}");
        free += usize::from(outlook.verdict == "free");
        (missed, all) = (missed + outlook.missed_track.len(), all + layout.segments().len());
    }
    assert!(free >= 18 && missed * 50 <= all, "{free} free; {missed} of {all} segments missed");
}

#[test]
fn a_train_that_waits_for_its_own_tail_is_warned_of() {
    assert_eq!(stuck_at(&balloon(45), "its own tail"), ["round"]);
    assert!(stuck_at(&balloon(55), "").is_empty());
}

#[test]
fn a_link_that_only_some_ways_use_is_warned_of() {
    let segments =
        "a, entry\nb, entry\nslip, junction, length: 20 m, ways: [1-2, 1-3, 2-4]\nlink, two_way, length: 9 m";
    assert_eq!(stuck_at(&layout("", segments, "[a, slip.1], [slip.2, b], [slip.3, link, slip.4]"), "link"), ["link"]);
}

#[test]
fn the_errors_of_its_sensors_count_against_a_train_that_must_reverse() {
    let segments =
        "town, entry\nline, two_way, length: 900 m\nfork, points, length: 20 m\nbay, terminus, length: 48 m\nb, entry";
    let text = |control| layout(control, segments, "[town, line, fork], [fork.left, bay], [fork.right, b]");
    assert_eq!(stuck_at(&text("position_error: 4 m"), "cannot reverse"), ["bay"]);
    assert!(stuck_at(&text(""), "").is_empty());
}

#[test]
fn every_limit_that_a_slope_makes_too_low_is_warned_of_once() {
    let level = ring("").replace("length: 2 km", "length: 2 km, speed_limit: 1.2 m/s");
    let two_types =
        level.replace("stock:\n", &format!("stock:\n  - {}\n", crate::support::METRO.replace("metro", "twin")));
    let sloping = two_types.replace("id: south,", "id: south, gradient: -3 %,");
    assert_eq!(stuck_at(&sloping, "likewise metro"), ["north", "south"]);
    assert!(stuck_at(&level, "").is_empty());
}

#[test]
fn a_train_too_long_for_a_signalled_terminus_is_warned_of() {
    let text = |length: u32| {
        let segments = format!("town, entry\nline, two_way, length: 2 km\nbay, terminus, length: {length} m");
        layout("", &segments, "[town, line, bay]")
            + "signalling:\n  detectors: [{id: D, track: bay, at: 1 m}]\n  signals: [{id: S, track: bay, at: 5 m, towards: a}]\n"
    };
    assert_eq!(stuck_at(&text(42), "cannot reverse"), ["bay"]);
    assert!(stuck_at(&text(90), "").is_empty());
}

#[test]
fn the_shared_faults_get_their_warnings() {
    let Some(folder) = shared_file("faults") else { return };
    for (file, segment) in [
        ("long-train-into-short-bay", "bay"),
        ("train-locks-itself-out", "link"),
        ("short-balloon", "l"),
        ("tight-terminus", "end"),
        ("downhill-limit-no-warning", "r"),
    ] {
        let (_, report) = run_json(&folder, &["compose", &format!("{file}.yaml")]);
        let is_it = |it: &Value| it["segment"] == segment && it["message"].as_str().unwrap().contains(" stuck");
        assert!(report["warnings"].as_array().unwrap().iter().any(is_it), "{report}");
    }
}

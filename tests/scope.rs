//! Every verdict says what it is about.

use std::fs;

use serde_json::{Value, json};
use trackproof_check::Scope;

use crate::support::{in_folder_with, layout, ring, root, run, run_words};

const LOST: &str = "imported: {left_out: ['3 signals', '<b>2</b> & {more}']}\n";

fn scope(text: &str) -> Scope {
    Scope::of(&trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout)
}

/// Four values are assumed.
fn guessed(control: &str) -> String {
    let text = ring(&format!("assumed: [cycle]\n{control}")).replace("id: metro,", "id: metro, assumed: brake,");
    text.replace("id: south,", "id: south, assumed: [length, gradient],") + LOST
}

fn printed(text: &str, command: &str) -> (String, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), text).unwrap();
    let output = run(folder.path(), &command.split(' ').collect::<Vec<_>>());
    (String::from_utf8(output.stdout).unwrap(), folder)
}

#[test]
fn each_verdict_of_each_command_has_its_scope_in_its_first_lines_and_its_json() {
    let expected =
        json!({"control": "moving_block", "assumed_values": 4, "left_out": ["3 signals", "<b>2</b> & {more}"]});
    let cases = [
        ("", "compose layout.yaml", "proved"),
        ("assumes: {brake: 2}", "compose layout.yaml", "refuted"),
        ("", "compose layout.yaml --timeout 0", "unknown"),
        ("", "explain layout.yaml north", "proved"),
        ("", "draw layout.yaml -o plan.svg", "proved"),
        ("", "simulate layout.yaml --replay", "proved"),
        ("", "recover layout.yaml --timeout 0", "unknown"),
        ("", "export layout.yaml -o bundle --timeout 0", "unknown"),
    ];
    for (control, command, verdict) in cases {
        let (text, folder) = printed(&guessed(control), command);
        let rows: Vec<&str> = text.lines().skip(1).take(3).collect();
        assert!(rows[0].contains("moving block, with a lock that trackproof supplies at each junction"), "{text}");
        assert!(rows[1].contains("4 values") && rows[2].contains("3 signals"), "{text}");
        let report = run_words(folder.path(), command).1;
        assert_eq!((&report["verdict"], &report["scope"]), (&json!(verdict), &expected), "{command}");
    }
}

#[test]
fn the_banner_sarif_and_junit_have_it_as_text() {
    let text = guessed("");
    let folder = printed(&text, "export layout.yaml -o bundle").1;
    let html = fs::read_to_string(folder.path().join("bundle/report.html")).unwrap();
    let banner = html.split("class=\"banner proved\"").nth(1).unwrap().split("</div>").next().unwrap();
    assert!(["moving block", "4 values", "3 signals, &#60;b&#62;2"].iter().all(|it| banner.contains(it)), "{banner}");

    let sarif: Value = serde_json::from_str(&printed(&text, "compose layout.yaml --format sarif").0).unwrap();
    assert_eq!(sarif["runs"][0]["properties"]["scope"], json!(scope(&text)));
    assert!(sarif["runs"][0]["invocations"][0].to_string().contains("3 signals, <b>2</b> & {{more}}."));

    let junit = printed(&text, "compose layout.yaml --format junit").0;
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let values: Vec<_> = junit.descendants().filter_map(|node| node.attribute("value")).collect();
    assert_eq!(values, ["moving_block", "4", "3 signals", "<b>2</b> & {more}"]);
    assert!(junit.descendants().any(|node| node.text().is_some_and(|it| it.contains(&scope(&text).to_string()))));
}

#[test]
fn a_complete_design_reads_otherwise_than_one_with_gaps() {
    let (complete, gaps) = (scope(&ring("")), scope(&guessed("")));
    assert_eq!(json!(complete), json!({"control": "moving_block", "assumed_values": 0, "left_out": []}));
    assert_eq!(complete.proviso(), "under moving block");
    assert_eq!(gaps.proviso(), "under moving block, with 4 values assumed and parts left out");
    assert!(!["guard", "except", "Left out"].iter().any(|words| complete.to_string().contains(words)));
}

#[test]
fn an_own_guard_and_missing_locks_are_named() {
    let segments = "a, entry\nb, entry\nbridge, two_way, length: 1 km, protection: none";
    let words = scope(&layout("guard: gap > 900", segments, "[a, bridge, b]")).to_string();
    assert!(words.contains("own guard") && words.contains("except where `protection` is `none`: bridge."), "{words}");
}

#[test]
fn a_layout_with_only_notes_still_tells_its_losses() {
    let left_out = |notes: &[&str]| scope(&format!("{}imported: {{notes: {}}}", ring(""), json!(notes))).left_out;
    let notes = [
        "the altitude is left out: altitude (line 2)",
        "a stop post is a stop for all trains, in both directions: stopPost (line 7)",
        "`signal` is not imported: signal \"a\" (line 3), signal \"b\" (line 3), and 12 more",
        "`route` is not imported: route \"r\" (line 9)",
    ];
    assert_eq!(left_out(&notes), ["14 signals", "1 route", "the altitude"]);
    assert!(left_out(&notes[1..2]).is_empty());
    let lists = "the signalling is left out, so what is proved is the layout's own control on this track: \
                 4 detectors (line 8), 5 signals (line 90)";
    assert_eq!(left_out(&[lists]), ["5 signals", "4 detectors"]);
    assert_eq!(left_out(&["signals and speed boards are not imported: node 4"]), ["signals and speed boards"]);
    assert_eq!(left_out(&["Left out: the depot"]), ["Left out: the depot"]);
}

#[test]
fn each_format_counts_what_it_leaves_out_and_compose_agrees() {
    let input = |name: &str| fs::read_to_string(root().join("tests/inputs").join(name)).unwrap();
    let equipment = "<ocsElements><trainDetectionElements><trainDetector id='d1'/><trackCircuitBorder id='d2'/>\
                     </trainDetectionElements><signals id='all'><signal id='x1'/><signal id='x2'/></signals>\
                     <semaphore id='x3'/></ocsElements></track>";
    let node = |id, kind| format!("<node id='{id}' lat='50.0{id}' lon='7'><tag k='railway' v='{kind}'/></node>");
    let nodes = [node(1, "level_crossing"), node(2, "signal"), node(3, "train_detection"), node(4, "signal")].concat();
    let way = "<way id='9'><nd ref='1'/><nd ref='2'/><nd ref='3'/><tag k='railway' v='rail'/></way>";
    let track = json!({"id": "t", "length": 900, "slopes": []});
    let on_track = |id| json!({"id": id, "track": "t", "position": 5});
    let railjson =
        json!({"track_sections": [track], "routes": [{"id": "r"}], "signals": [on_track("a"), on_track("b")]});
    let mut ttobench: Value = serde_json::from_str(&input("hill-ttobench.json")).unwrap();
    ttobench["altitude"] = json!(5);
    let cases: [(String, &[&str]); 5] = [
        (input("halt.railml"), &[]),
        (
            input("halt.railml").replacen("</track>", equipment, 1),
            &["2 signals", "2 train detectors", "1 item that the notes name"],
        ),
        (
            format!("<osm>{nodes}{way}</osm>"),
            &["1 signal", "1 train detector", "1 level crossing", "1 signal off the imported track"],
        ),
        (railjson.to_string(), &["2 signals", "1 route"]),
        (ttobench.to_string(), &["1 altitude"]),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (source, expected) in cases {
        fs::write(folder.path().join("source"), &source).unwrap();
        let summary = run_words(folder.path(), "import source --force").1;
        let scope = scope(&fs::read_to_string(folder.path().join("layout.yaml")).unwrap());
        assert_eq!((&summary["left_out"], json!(scope.left_out)), (&json!(expected), json!(expected)), "{summary:#}");
        let counts = summary["assumed"].as_array().unwrap().iter().map(|each| each["count"].as_u64().unwrap());
        assert_eq!(counts.sum::<u64>(), scope.assumed_values as u64);
    }
}

#[test]
fn the_examples_of_real_railways_mark_their_guesses() {
    for track in ["glasgow.yaml", "glasgow-even.yaml", "loop30.yaml", "dispatch/lyngby.yaml"] {
        let text = fs::read_to_string(root().join("tracks").join(track)).unwrap();
        assert!(scope(&text).assumed_values > 50 && !text.contains("# assumed"), "{track}");
    }
    let report = run_words(in_folder_with("glasgow.yaml").path(), "delay layout.yaml --runs 1").1;
    assert_eq!(report["scope"]["assumed_values"], 98);
}

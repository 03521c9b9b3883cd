//! Each kind of fault, planted in `tracks/signalled`, is refuted and named, and its cure gets the layout proved.

use std::fs;

use serde_json::{Value, json};
use trackproof_check::{Evidence, Property};
use trackproof_compose::Verdict;
use trackproof_model::Network;

use crate::support::{in_folder_with, judge, root, run, run_json};

const LOOP: &str = "signalled/passing-loop.yaml";

fn track(name: &str) -> String {
    fs::read_to_string(root().join("tracks").join(name)).unwrap()
}

/// The station at a release speed that takes overruns to its points, with its derived table written out.
fn station() -> String {
    let text = edited(&track("signalled/station.yaml"), "", "release_speed: 15", "release_speed: 40");
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), &text).unwrap();
    let table = String::from_utf8(run(folder.path(), &["routes", "layout.yaml", "--format", "yaml"]).stdout).unwrap();
    text + &table[table.find("  routes:").unwrap()..]
}

/// Replaces text on the first line that has `{id: ID,`, or else anywhere if `id` is empty.
fn edited(text: &str, id: &str, old: &str, new: &str) -> String {
    let start = if id.is_empty() { 0 } else { text.find(&format!("{{id: {id},")).unwrap() };
    let end = if id.is_empty() { text.len() } else { start + text[start..].find('\n').unwrap() };
    assert!(text[start..end].contains(old), "no {old:?} in {}", &text[start..end]);
    [&text[..start], &text[start..end].replacen(old, new, 1), &text[end..]].concat()
}

/// Each finding as `property, subject: cure`, once the checker has taken its run from JSON.
#[track_caller]
fn findings(text: &str) -> Vec<String> {
    let verdict = judge(text).verdict;
    let Verdict::Refuted(findings) = verdict else { panic!("{} {:?}", verdict.name(), doubts(text)) };
    let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
    let told = findings.into_iter().map(|finding| {
        let json = Evidence::Counterexample(finding.counterexample).to_json();
        let Ok(Evidence::Counterexample(stored)) = Evidence::from_json(json.as_bytes()) else { panic!("{json}") };
        stored.check(&Network::new(&layout)).unwrap();
        let subject = finding.subject.unwrap();
        let id = subject.rsplit(' ').next().unwrap().trim_matches('`');
        assert!(id == "control" || text.lines().nth(finding.line - 1).unwrap().contains(id), "{subject}");
        format!("{}, {subject}: {}", finding.property.name(), finding.remedy)
    });
    told.collect()
}

fn doubts(text: &str) -> Vec<String> {
    let Verdict::Unknown(doubts) = judge(text).verdict else { return Vec::new() };
    doubts.into_iter().map(|doubt| doubt.reason).collect()
}

#[track_caller]
fn assert_proved(text: &str) {
    assert_eq!(judge(text).verdict.name(), "proved", "{:?}", doubts(text));
}

/// Each row of the table is a route's id, an entry, what becomes of it, and the finding, whose cure is to undo that.
#[track_caller]
fn assert_table_faults(sound: &str, table: &[[&str; 4]]) {
    assert_proved(sound);
    for [id, old, new, finding] in table {
        let (property, cure) = finding.split_once(": ").unwrap();
        assert_eq!(findings(&edited(sound, id, old, new)), [format!("{property}, route {id}: {cure}")]);
    }
}

#[test]
fn each_fault_of_a_row_is_refuted_and_cured_by_undoing_it() {
    let table = [
        ["west-main", "east-main, ", "", "block: add east-main to `conflicts` of west-main"],
        ["west-main", "T1, TM", "T1", "block: add TM to `clear` of west-main"],
        ["main-west", "points: {w1: left}, ", "", "points: add `w1: left` to `points` of main-west"],
        ["loop-west", "w1: right", "w1: left", "points: set w1 to right in `points` of loop-west"],
        ["west-loop", "w1: right", "w1: left", "block: set w1 to right in `points` of west-loop"],
        ["main-east", "]}", "], release: TM}", "block: set `release` of main-east to T2"],
    ];
    assert_table_faults(&track(LOOP), &table);
}

#[test]
fn each_fault_of_an_overlap_or_a_release_is_refuted_and_cured_by_undoing_it() {
    let table = [
        ["from_west-H1", "UA, UB", "UA", "block: add UB to `clear` of from_west-H1"],
        ["H2-W1", "P1, UC", "P1", "block: add UC to `clear` of H2-W1"],
        ["H1-E1", "w4: stood", "w4: UC", "points: set w4 to stood in `points_release` of H1-E1"],
        ["H2-W1", "w4: UD", "w4: DB", "points: set w4 to UD in `points_release` of H2-W1"],
    ];
    assert_table_faults(&station(), &table);
}

#[test]
fn an_overrun_onto_points_that_lie_wrong_is_refuted_though_no_detector_comes_after_them() {
    let released = edited(&track(LOOP), "", "signalling:\n", "signalling:\n  release_speed: 50 km/h\n");
    let long = edited(&released, "railcar", "length: 46 m", "length: 200 m");
    let found = findings(&edited(&long, "west-main", "w1: left", "w1: left, w2: right"));
    assert!(found.iter().any(|it| it.starts_with("points, route west-main: set w2 to left in `points`")), "{found:#?}");
}

#[test]
fn a_fault_is_refuted_whatever_the_trains_and_their_supervision() {
    let faulty = edited(&track(LOOP), "west-main", "east-main, ", "");
    let variants = [
        ["", "cycle: 0.5 s", "cycle: 0.5 s\n  position_error: 8 m\n  speed_error: 0.4 m/s"],
        ["", "signalling:\n", "signalling:\n  supervision: {aspects: 3}\n"],
        ["railcar", "length: 46 m", "length: 700 m"],
        [
            "railcar",
            "accel: 0.8 m/s2, brake: 0.9 m/s2, brake_delay: 1 s",
            "accel: 0.1 m/s2, brake: 0.9 m/s2, brake_delay: 0 s",
        ],
        ["main", "320 m", "320 m, gradient: -7 permille"],
    ];
    for [id, old, new] in variants {
        let expected = ["block, route west-main: add east-main to `conflicts` of west-main"];
        assert_eq!(findings(&edited(&faulty, id, old, new)), expected, "{new}");
    }
}

#[test]
fn independent_faults_are_reported_at_once_and_each_once() {
    let text = edited(&edited(&track(LOOP), "west-main", "T1, TM", "T1"), "loop-east", "w2: right", "w2: left");
    let text = edited(&text, "arrive-west", "main-west, ", "");
    let expected = [
        "block, route arrive-west: add main-west to `conflicts` of arrive-west",
        "block, route west-main: add TM to `clear` of west-main",
        "points, route loop-east: set w2 to right in `points` of loop-east",
    ];
    assert_eq!(findings(&text), expected);
}

#[test]
fn a_table_with_no_overlaps_is_cured_by_all_that_its_findings_say() {
    let released = edited(&track(LOOP), "", "signalling:\n", "signalling:\n  release_speed: 15 km/h\n");
    let found = findings(&released);
    assert!(found.iter().any(|it| it.contains("add T2 to `clear` of west-main")), "{found:#?}");
    let cure = |text: String, cure: &str| {
        let words: Vec<&str> = cure.split([' ', '`', ':']).filter(|word| !word.is_empty()).collect();
        let list = |id: &str, key: &str, [open, close]: [char; 2], entry: &str| {
            let row = text.lines().find(|line| line.contains(&format!("{{id: {id},"))).unwrap();
            match row.contains(&format!("{key}: {open}")) {
                true => edited(&text, id, &format!("{key}: {open}"), &format!("{key}: {open}{entry}, ")),
                false => edited(&text, id, "from:", &format!("{key}: {open}{entry}{close}, from:")),
            }
        };
        match words[..] {
            ["add", entry, "to", key, "of", id] => list(id, key, ['[', ']'], entry),
            ["add", points, lie, "to", key, "of", id] => list(id, key, ['{', '}'], &format!("{points}: {lie}")),
            ["set", "release", "of", id, "to", release] => {
                edited(&text, id, "from:", &format!("release: {release}, from:"))
            }
            _ => panic!("{cure}"),
        }
    };
    let cures = found.iter().flat_map(|finding| finding.split_once(": ").unwrap().1.split("; "));
    assert_proved(&cures.fold(released, cure));
}

#[test]
fn a_detector_or_signal_within_a_fouling_distance_is_told_how_far_to_move() {
    let text = edited(&track(LOOP), "w1", "fouling: 48 m", "fouling: 70 m");
    let cure = "move away from w1: detector D2 by 10 m, detector D3 by 10 m, signal MainW by 5 m, signal LoopW by 5 m";
    assert_eq!(findings(&text), [format!("junction, detector D2: {cure}")]);
    let moves = [
        ["D2", "w1.left, at: 60 m", "main, at: 10 m"],
        ["D3", "w1.right, at: 60 m", "loop, at: 10 m"],
        ["MainW", "at: 5 m", "at: 10 m"],
        ["LoopW", "at: 5 m", "at: 10 m"],
    ];
    assert_proved(&moves.iter().fold(text, |text, [id, old, new]| edited(&text, id, old, new)));
}

#[test]
fn stretches_that_foul_each_other_need_entries_of_their_own() {
    let pair = "fouls:\n  - [{track: up_out, from: 700 m, to: 720 m}, {track: down_in, from: 700 m, to: 720 m}]\nsignalling:\n";
    let found = findings(&edited(&station(), "", "signalling:\n", pair));
    assert!(found.iter().all(|it| it.starts_with("junction, route ")), "{found:#?}");
    assert!(found.iter().any(|it| it.contains("add E1-to_east to `conflicts` of from_east-H2")), "{found:#?}");
}

#[test]
fn a_signal_that_is_sighted_too_late_is_told_how_much_more_it_needs() {
    let lineside = edited(&track(LOOP), "", "signalling:\n", "signalling:\n  supervision: {aspects: 2}\n");
    let sighted = |metres: &str| {
        let others = [["FromWest", "600"], ["FromEast", "600"], ["MainW", "470"], ["LoopE", "100"], ["LoopW", "100"]];
        let sight = |text: String, [id, metres]: [&str; 2]| {
            edited(&text, id, "towards", &format!("sighting: {metres} m, towards"))
        };
        others.into_iter().chain([["MainE", metres]]).fold(lineside.clone(), sight)
    };
    for (metres, short) in [("450", "19.44"), ("469.4", "0.04")] {
        let (found, cure) = (findings(&sighted(metres)), format!("stop, signal MainE: MainE needs {short} m more"));
        assert!(found.len() == 1 && found[0].starts_with(&cure), "{found:#?}");
    }
    assert_proved(&sighted("469.44"));
}

#[test]
fn an_entry_too_near_its_signal_or_a_limit_is_refuted() {
    let fast = edited(&track(LOOP), "west", "type: entry", "type: entry, speed: 100 km/h");
    assert_proved(&fast);
    let weak = edited(&fast, "railcar", "brake: 0.9 m/s2", "brake: 0.17 m/s2");
    assert!(findings(&weak).iter().any(|it| it.starts_with("stop, signal FromWest: FromWest needs 65.2 m more")));
    let slow = edited(&fast, "west_line", "2400 m", "2400 m, speed_limit: 60 km/h");
    assert!(findings(&slow)[0].starts_with("speed, west_line: lower the speed of that entry"));
}

#[test]
fn a_brake_that_does_not_hold_is_refuted() {
    let steep = edited(&track(LOOP), "east_line", "1800 m", "1800 m, gradient: 10 %");
    let cure = "give railcar a brake above 0.981 m/s2, or keep the gradient below 91.7 permille";
    assert_eq!(findings(&steep), [format!("holding, east_line: {cure}")]);
    assert_proved(&edited(&steep, "railcar", "brake: 0.9 m/s2", "brake: 0.9811 m/s2"));
}

#[test]
fn an_unsafe_guard_or_assumed_value_is_refuted() {
    let table = [
        ("guard: gap >= v^2 / (2*B) + v*T", "stop, the guard: make the guard ask for what the default does"),
        ("assumes: {brake: 0.95 m/s2}", "`control`: set assumes.brake to at most 0.9 m/s2"),
        ("assumes: {reaction: 1.4 s}", "`control`: set assumes.reaction to at least 1.5 s"),
        (
            "position_error: 2 m\n  assumes: {position_error: 1 m}",
            "`control`: set assumes.position_error to at least 2 m",
        ),
    ];
    for (line, finding) in table {
        let found = findings(&edited(&track(LOOP), "", "control:\n", &format!("control:\n  {line}\n")));
        assert!(found.len() == 1 && found[0].contains(finding), "{line}: {found:#?}");
    }
}

#[test]
fn a_false_condition_that_no_run_shows_is_unknown_with_its_cure() {
    // Only a train that has arrived and is not yet detected could come to harm, and the replay detects it at once.
    let found = doubts(&edited(&station(), "from_west-H1", "release: stood", "release: DE"));
    assert!(
        found.len() == 1 && found[0].ends_with("For a proof, set `release` of from_west-H1 to stood"),
        "{found:#?}"
    );
}

#[test]
fn a_row_that_names_the_wrong_exit_is_told_the_right_one() {
    let found = doubts(&edited(&track(LOOP), "west-main", "to: MainE", "to: LoopE"));
    assert!(found.len() == 1 && found[0].ends_with("For a proof, set `to` of west-main to MainE"), "{found:#?}");
}

#[test]
fn a_masked_entry_and_a_terminus_with_no_signal_are_warned_of() {
    let warnings = |text: &str| {
        let outcome = judge(text);
        assert_eq!(outcome.verdict.name(), "proved");
        Vec::from_iter(outcome.warnings.into_iter().map(|warning| warning.message))
    };
    assert_eq!([track(LOOP), station()].map(|text| warnings(&text).len()), [0, 0]);
    let masked = warnings(&edited(&track(LOOP), "main-east", "T2, TE", "TE"));
    assert!(masked.len() == 1 && masked[0].starts_with("in route main-east, `clear` lacks T2;"), "{masked:?}");
    let trap = edited(&track("signalled/station.yaml"), "", "    - {id: WB, track: bay, at: 45 m, towards: a}\n", "");
    assert!(warnings(&trap)[0].starts_with("bay has no signal in its section to leave by"));
}

#[test]
fn a_finding_in_a_csv_table_points_at_that_file_in_every_format() {
    let folder = in_folder_with(LOOP);
    let (folder, text) = (folder.path(), track(LOOP));
    let csv = String::from_utf8(run(folder, &["routes", "layout.yaml", "--format", "csv"]).stdout).unwrap();
    let line = 1 + csv.lines().position(|line| line.starts_with("\"FromWest-MainE\",")).unwrap();
    let row = csv.lines().nth(line - 1).unwrap();
    fs::write(folder.join("routes.csv"), csv.replace(row, &row.replacen("TM", "T1", 1))).unwrap();
    fs::write(
        folder.join("layout.yaml"),
        text[..text.find("  routes:").unwrap()].to_owned() + "  routes: routes.csv\n",
    )
    .unwrap();

    let (code, report) = run_json(folder, &["compose", "layout.yaml", "--certificate", "run.json"]);
    let finding = &report["findings"][0];
    assert_eq!((code, &finding["file"], &finding["line"]), (1, &json!("routes.csv"), &json!(line)), "{report}");
    assert!(finding["routes"].as_array().unwrap().contains(&json!("FromWest-MainE")));
    assert_eq!(run_json(folder, &["check", "layout.yaml", "run.json"]).1["verdict"], "refuted");

    let printed =
        |format| String::from_utf8(run(folder, &["compose", "layout.yaml", "--format", format]).stdout).unwrap();
    assert!(printed("text").contains(&format!("block fails: see route FromWest-MainE\n --> routes.csv:{line}\n")));
    let sarif: Value = serde_json::from_str(&printed("sarif")).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(
        (&place["artifactLocation"]["uri"], &place["region"]["startLine"]),
        (&json!("routes.csv"), &json!(line))
    );
    let junit = printed("junit");
    assert!(junit.contains(&format!("line {line} of routes.csv")) && junit.contains("tests=\"6\" failures=\"1\""));
    assert!(!junit.contains(Property::HeadOn.name()));
}

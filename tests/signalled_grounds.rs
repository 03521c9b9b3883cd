//! A layout's sources and assumed values show in its scope, its findings and its explanation.

use std::fs;
use std::sync::Arc;

use trackproof_check::{Scope, fingerprint};
use trackproof_compose::{Finding, Verdict, explain};
use trackproof_layout::Layout;

use crate::support::{judge, layout, root};

/// The passing loop, with the first of each text replaced.
fn edited(edits: &[[&str; 2]]) -> String {
    let text = fs::read_to_string(root().join("tracks/signalled/passing-loop.yaml")).unwrap();
    edits.iter().fold(text, |text, [old, new]| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

fn read(text: &str) -> Arc<Layout> {
    Arc::new(trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout)
}

fn finding(text: &str, subject: &str) -> Finding {
    let verdict = judge(text).verdict;
    let is_it = |finding: &&Finding| finding.subject.as_ref().unwrap_or(&finding.segment) == subject;
    verdict.findings().iter().find(is_it).unwrap_or_else(|| panic!("{verdict:?}")).clone()
}

const MARKS: [[&str; 2]; 4] = [
    ["signalling:", "balises: [{id: B1, track: main, source: b1}]\nsignalling:\n  assumed: [supervision]"],
    ["id: MainE,", "id: MainE, source: signal 7, assumed: [sighting, aspects],"],
    ["id: D2,", "id: D2, source: [detector 2],"],
    ["id: west-main,", "id: west-main, source: route 4, assumed: [conflicts],"],
];

#[test]
fn marks_are_counted_and_listed_and_leave_the_fingerprint_alone() {
    let (plain, marked) = (read(&edited(&[])), read(&edited(&MARKS)));
    assert_eq!(fingerprint(&plain), fingerprint(&marked));
    assert_eq!(Scope::of(&plain).proviso(), "under its signals and control table");
    let scope = Scope::of(&marked);
    assert_eq!(scope.proviso(), "under its signals and a partly derived control table, with 4 values assumed");
    assert!(scope.to_string().contains("1 of them wholly or partly derived; continuous supervision (assumed)"));
    let whole = Scope::of(&read(&edited(&[["signalling:", "signalling:\n  assumed: routes"]])));
    assert!(whole.proviso().contains("and a derived control table") && !whole.to_string().contains("its control"));

    let told = format!("{:?}", explain(&marked, &Verdict::Unknown(Vec::new()), None).assumptions);
    for words in ["assumed supervision", "1 of the signals: MainE (0 m)", "1 of the routes: west-main"] {
        assert!(told.contains(words), "{words}");
    }
}

#[test]
fn a_fault_of_a_row_rests_only_on_the_entry_that_is_at_fault() {
    let with = |fault| finding(&edited(&[&MARKS[..], &[fault]].concat()), "route west-main");
    let stated = with(["clear: [T1, TM]", "clear: [T1]"]);
    assert!(stated.source[0] == "route 4" && stated.assumed.is_empty() && !stated.message.contains("assumed"));
    let derived = with(["[east-main, main-west]", "[main-west]"]);
    assert_eq!(derived.assumed, ["the derived `conflicts` of route west-main"]);
    assert!(derived.message.ends_with(&derived.assumed[0]));
}

#[test]
fn a_detector_within_a_fouling_distance_says_whether_that_is_known() {
    let with = |fouling| finding(&edited(&[MARKS[2], ["fouling: 48 m", fouling]]), "detector D2");
    let known = with("fouling: 70 m");
    assert!(known.source == ["detector 2"] && known.assumed.is_empty(), "{known:?}");
    assert_eq!(with("fouling: 70 m, assumed: fouling").assumed, ["the fouling distance of w1 (70 m)"]);
}

#[test]
fn a_late_warning_rests_on_the_sighting_the_supervision_and_the_train() {
    let lineside = ["signalling:", "signalling:\n  supervision: {aspects: 2}"];
    let text = edited(&[MARKS[0], MARKS[1], lineside, ["brake_delay:", "assumed: [brake, length], brake_delay:"]]);
    let Finding { source, assumed, .. } = finding(&text, "signal MainE");
    assert_eq!(source, ["signal 7"]);
    assert_eq!(assumed[..3], ["the aspects of signal MainE", "the sighting of signal MainE (0 m)", "the supervision"]);
    assert!(assumed[3].starts_with("the `brake` of the train") && assumed.len() == 4, "{assumed:?}");
}

#[test]
fn under_moving_block_a_finding_names_its_assumed_values_too() {
    let hill = |keys: &str| {
        let segments = format!("up, one_way, length: 2 km, gradient: 20 %{keys}\nflat, one_way, length: 2 km");
        finding(&layout("", &segments, "[up, flat, up]"), "up").assumed
    };
    assert_eq!(hill(", assumed: [gradient, speed_limit]"), ["the gradient of up (200 permille)"]);
    assert!(hill("").is_empty());
}

#[test]
fn a_command_that_cannot_heed_the_signals_of_an_import_points_to_the_flag() {
    let remedy = |text: &str| read(text).require_moving_block("this").unwrap_err().remedy;
    let imported = edited(&[["signalling:", "imported: {file: a.json}\nsignalling:"]]);
    assert!(remedy(&imported).contains("`trackproof import --signalling ignore`"));
    assert!(!remedy(&edited(&[])).contains("import"));
    let battery = trackproof_layout::read_battery(imported.as_bytes()).err().unwrap();
    assert!(battery.diagnostics()[0].remedy.contains("--signalling ignore"));
}

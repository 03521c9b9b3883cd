//! The proof under signals means something: without any one condition it fails, and each condition can reject.

use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

use trackproof_check::{Certificate, Model, fingerprint};
use trackproof_compose::Verdict;
use trackproof_exact::Rational;
use trackproof_kernel::{Sequent, Structure, SystemProof, Table};
use trackproof_model::signalled::system;
use trackproof_model::{Network, Scheme};
use trackproof_prover::{Deadline, Failure, Outline, prove};

use crate::broken_models::symbols;
use crate::support::{PATIENCE, judge, layout, root, run_words};

static STORED: LazyLock<SystemProof> = LazyLock::new(|| serde_json::from_str(Model::Signalled2.proofs()).unwrap());
static OBLIGATIONS: LazyLock<Vec<Sequent>> = LazyLock::new(|| system().obligations().unwrap());

fn station() -> String {
    fs::read_to_string(root().join("tracks/signalled/station.yaml")).unwrap()
}

fn certificate(text: &str) -> (Certificate, Structure) {
    let outcome = judge(text);
    let Verdict::Proved(proved, certificate) = outcome.verdict else { panic!("{outcome:?}") };
    (*certificate, proved.theorem().interpretation().structure.clone())
}

fn without(obligation: &Sequent, name: &str) -> Sequent {
    let mut weaker = obligation.clone();
    weaker.hypotheses.retain(|hypothesis| hypothesis.name != name);
    weaker
}

/// Whether the kernel rejects a stored proof of one of these obligations once a hypothesis is gone.
fn is_needed(name: &str, among: impl Fn(&Sequent) -> bool) -> bool {
    let uses = |it: &&Sequent| among(it) && STORED.proofs[&it.name].hypotheses().iter().any(|used| used.0 == name);
    OBLIGATIONS.iter().filter(uses).any(|it| without(it, name).prove(&STORED.proofs[&it.name]).is_err())
}

#[test]
fn the_stored_proofs_prove_the_model() {
    let (code, report) = run_words(&root(), "proofs --model signalled");
    assert_eq!((code, report["verdict"].as_str()), (0, Some("proved")), "{report}");
}

#[test]
fn without_any_one_condition_the_stored_proof_fails() {
    let model = system();
    let idle = model.facts.iter().map(|fact| fact.name.as_str()).filter(|name| !is_needed(name, |_| true));
    // These say only that the tables stand for the layout.
    assert_eq!(idle.collect::<BTreeSet<_>>(), ["margins", "port_covered", "row_plain", "segment_covered"].into());
}

#[test]
fn so_it_does_without_any_one_rule_of_the_interlocking() {
    let names = ["set_route", "occupy", "release_on_vacating", "release_on_standing", "move_points", "extend"];
    for step in system().transitions.iter().filter(|step| names.contains(&step.name)) {
        for clause in &step.guard {
            let is_own = |obligation: &Sequent| obligation.name.split('/').next() == Some(step.name);
            assert!(is_needed(&clause.name, is_own), "{} does without {}", step.name, clause.name);
        }
    }
}

#[test]
fn and_no_other_proof_is_found() {
    let outline = [include_str!("../proofs/outline.txt"), include_str!("../proofs/signalled.outline.txt")].concat();
    for (name, hypothesis) in [
        ("set_route/no_lock_bars", "no_conflict"),
        ("set_route/no_lock_bars", "holds_no_lock"),
        ("set_route/no_train_bars", "sections_clear"),
        ("set_route/claimed_points", "points_lie"),
        ("set_route/claimed_points", "points_listed"),
        ("move_points/locked_as_listed", "unlocked"),
        ("look_further/warned_in_time", "spacing"),
        ("stop.overlap", "overlap_covers"),
    ] {
        let obligation = Outline::parse(&outline).narrow(OBLIGATIONS.iter().find(|it| it.name == name).unwrap());
        let search = prove(&without(&obligation, hypothesis), Deadline::after(PATIENCE));
        assert_eq!(search.err(), Some(Failure::Falsified), "{name} without {hypothesis}");
    }
}

#[test]
fn every_fact_rejects_some_change_to_the_tables() {
    let text = station().replace("signalling:", "signalling:\n  supervision: {aspects: 3}");
    let (_, mut structure) = certificate(&text.replace("type: entry}", "type: entry, speed: 20 m/s}"));
    for fact in system().facts {
        let mut rejects = |name: &str, value: i64| {
            let changed = match &structure.tables[name] {
                Table::Elements(values) => Table::Elements(vec![usize::from(value > 0); values.len()]),
                Table::Numbers(values) => Table::Numbers(vec![Rational::from(value); values.len()]),
            };
            let kept = structure.tables.insert(name.to_owned(), changed).unwrap();
            let is_false = structure.exceptions(&fact).is_ok_and(|mut rows| rows.next().is_some());
            structure.tables.insert(name.to_owned(), kept);
            is_false
        };
        let is_live = symbols(&fact).iter().any(|it| [-1000, 0, 1000].iter().any(|&value| rejects(it.name(), value)));
        assert!(is_live, "{} never rejects", fact.name);
    }
}

/// What the checker says of a certificate that has been made to name another layout.
fn rejection(certificate: &Certificate, text: &str) -> String {
    let (layout, mut forged) = (trackproof_layout::read(text.as_bytes()).unwrap().layout, certificate.clone());
    forged.layout = fingerprint(&layout);
    forged.check(&Network::new(&layout)).unwrap_err().to_string()
}

#[test]
fn the_checker_judges_the_table_itself() {
    let text = fs::read_to_string(root().join("tracks/signalled/passing-loop.yaml")).unwrap();
    let (certificate, _) = certificate(&text);
    for (old, new, fact) in [
        ("conflicts: [east-main, main-west]", "conflicts: [main-west]", "barred"),
        ("to: LoopE, points: {w1: right}", "to: LoopE, points: {w1: left}", "row_whole"),
        ("to: east, points: {w2: left}, ", "to: east, ", "points_listed"),
        ("track: w1.left, at: 60 m", "track: w1.left, at: 20 m", "barred"),
    ] {
        assert!(text.contains(old), "{old}");
        let told = rejection(&certificate, &text.replacen(old, new, 1));
        assert!(told.starts_with(&format!("{fact} is false")), "{new}: {told}");
    }
    let mut empty = certificate;
    empty.actions.clear();
    assert!(rejection(&empty, &text).contains("no safe state with a train"));
}

#[test]
fn a_proof_under_one_control_is_none_under_the_other() {
    let text = fs::read_to_string(root().join("tracks/signalled/passing-loop.yaml")).unwrap();
    let text = text.replace(", speed_limit: {right: 40 km/h}", "").replace("  cycle:", "  buffer: 10 m\n  cycle:");
    let plain = text.split("signalling:").next().unwrap();
    let [(signalled, _), (mut moving, _)] = [&text[..], plain].map(certificate);
    assert!(rejection(&signalled, plain).contains("the layout has no `signalling`"));
    for model in [Model::MovingBlock1, Model::MovingBlock2] {
        moving.model = model;
        assert!(rejection(&moving, &text).contains("`signalling` of its own"));
    }
}

/// A layout for one fast train, from lines of `id, type, keys`, with each signal at a detector.
fn plan(control: &str, segments: &str, connect: &str, signalling: &str, signals: &[&str]) -> String {
    let item = |(number, place): (usize, &&str)| {
        [
            format!("{{id: D{number}, {}}}", place.split(", towards").next().unwrap()),
            format!("{{id: S{number}, {place}}}"),
        ]
    };
    let (detectors, signals): (Vec<_>, Vec<_>) = signals.iter().enumerate().map(item).map(|[a, b]| (a, b)).unzip();
    let track = layout(control, segments, connect).replace("max_speed: 20 m/s", "max_speed: 44 m/s");
    format!(
        "{track}signalling: {{{signalling}detectors: [{}], signals: [{}]}}\n",
        detectors.join(", "),
        signals.join(", ")
    )
}

#[test]
fn a_way_whose_overlap_trails_its_own_points_is_judged_and_not_dropped() {
    let segments =
        "e, entry\nl, two_way, length: 1500 m\np, one_to_two_way, length: 50 m\nround, one_way, length: 900 m";
    let signals = ["track: l, at: 1400 m, towards: b", "track: round, at: 895 m, towards: b"];
    let text = plan("", segments, "[e, l, p.single], [p.out, round, p.in]", "release_speed: 40 km/h, ", &signals);
    assert_eq!(judge(&text).verdict.name(), "refuted");
}

#[test]
fn each_leg_of_a_way_keeps_its_own_limit() {
    let verdict = |limit: &str| {
        let segments = format!(
            "in, entry\na, one_way, length: 500 m, speed_limit: 40 km/h\nb, one_way, length: 500 m, speed_limit: 40 km/h\n\
             j, junction, length: 2 km, fouling: 20 m, ways: [1-2], speed_limit: {{1: {limit}, 2: 40 km/h}}\nout, exit"
        );
        let signals = ["track: j.1, at: 900 m, towards: junction"];
        judge(&plan("guard: 9*v + 5 <= gap", &segments, "[in, a, j.1], [j.2, b, out]", "", &signals)).verdict.name()
    };
    assert_eq!([verdict("30 km/h"), verdict("160 km/h")], ["proved", "refuted"]);
}

#[test]
fn a_limit_before_a_signal_makes_up_for_a_late_warning_only_if_it_begins_in_time() {
    let verdict = |slow: u32| {
        let segments = format!(
            "in, entry\na, one_way, length: 2 km\nb, one_way, length: 2 km\nc, one_way, length: {} m\n\
             d, one_way, length: {slow} m, speed_limit: 60 km/h\ne, one_way, length: 2 km\nout, exit",
            600 - slow
        );
        let last = format!("track: d, at: {slow} m, towards: b");
        let signals = ["track: a, at: 2 km, towards: b", "track: b, at: 2 km, towards: b", &last];
        judge(&plan("", &segments, "[in, a, b, c, d, e, out]", "supervision: {aspects: 3}, ", &signals)).verdict.name()
    };
    assert_eq!(verdict(200), "proved");
    assert_ne!(verdict(100), "proved");
}

#[test]
fn a_signal_with_no_route_gets_a_warning() {
    let text = fs::read_to_string(root().join("tracks/signalled/passing-loop.yaml")).unwrap();
    let text = text
        .replace("{id: loop-east, from: LoopE,", "{id: loop-east, from: MainE,")
        .replace("east, points: {w2: right}", "east, points: {w2: left}");
    assert!(judge(&text).warnings.iter().any(|warning| warning.message.starts_with("no route begins at LoopE")));
}

#[test]
fn a_table_whose_routes_meet_too_often_is_not_derived() {
    let layout = trackproof_layout::read(station().as_bytes()).unwrap().layout;
    let network = Network::new(&layout);
    let scheme = Scheme::new(&network).unwrap();
    assert!(scheme.derived_rows_within(10).unwrap_err().message.contains("limit of 10 times"));
    assert_eq!(scheme.derived_rows_within(100_000).unwrap(), scheme.rows());
}

//! A signal with `overrun: false` is not passed at danger, and needs no overlap. Any other is, and does.

use trackproof_check::{Scope, fingerprint};
use trackproof_layout::Layout;
use trackproof_model::{Network, Scheme, signalled};
use trackproof_sim::{Driver, Settings, Signaller, simulate};

use crate::support::{METRO, judge};

const STRICT: &str = ", overrun: false";

/// A line with two signals that each have further keys, and a table with no overlaps.
fn line(first: &str, second: &str) -> String {
    format!(
        "trackproof: 1\nstock: [{METRO}]\ncontrol: {{cycle: 1 s}}
segments: [{{id: in, type: entry}}, {{id: line, type: one_way, length: 900 m}}, {{id: out, type: exit}}]
connect: [[in, line, out]]
signalling:
  release_speed: 10 m/s
  detectors: [{{id: D1, track: line, at: 305 m}}, {{id: D2, track: line, at: 605 m}}]
  sections: [{{id: A, track: line, at: 9 m}}, {{id: B, track: line, at: 400 m}}, {{id: C, track: line, at: 800 m}}]
  signals:
    - {{id: S1, track: line, at: 300 m, towards: b{first}}}
    - {{id: S2, track: line, at: 600 m, towards: b{second}}}
  routes: [{{id: a, from: in, to: S1, clear: A}}, {{id: b, from: S1, to: S2, clear: B}}, {{id: c, from: S2, to: out, clear: C}}]
"
    )
}

fn derived(text: &str) -> String {
    text.split("  routes:").next().unwrap().to_owned()
}

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout
}

#[test]
fn only_a_route_to_a_signal_that_may_be_overrun_needs_an_overlap() {
    let at_fault = |first, second| {
        let verdict = judge(&line(first, second)).verdict;
        (verdict.name(), Vec::from_iter(verdict.findings().iter().map(|finding| finding.remedy.clone())))
    };
    assert_eq!(at_fault(STRICT, STRICT), ("proved", vec![]));
    assert_eq!(at_fault("", STRICT), ("refuted", vec!["add B to `clear` of a".to_owned()]));
    assert_eq!(at_fault(STRICT, ""), ("refuted", vec!["add C to `clear` of b".to_owned()]));
}

#[test]
fn the_derived_table_the_lengths_the_scope_and_the_fingerprint_heed_it() {
    let layout = read(&derived(&line(STRICT, "")));
    let network = Network::new(&layout);
    let scheme = Scheme::new(&network).unwrap();
    assert_eq!(Vec::from_iter(scheme.rows().iter().map(|row| row.clear.len())), [1, 2, 1]);
    assert_eq!(Vec::from_iter(signalled::lengths(&scheme).unwrap().overlaps.iter().map(|it| it.row)), [1]);
    assert!(Scope::of(&layout).to_string().contains("a release speed of 36 km/h at 1 signal, and no train passes"));
    assert!(Scope::of(&read(&line(STRICT, STRICT))).to_string().contains("no train passes a signal at danger"));
    let [plain, stated, first, second] = [("", ""), (", overrun: true", ""), (STRICT, ""), ("", STRICT)]
        .map(|(first, second)| fingerprint(&read(&line(first, second))));
    assert!(plain == stated && plain != first && plain != second && first != second);
}

#[test]
fn a_reckless_driver_overruns_no_such_signal_even_from_the_one_before() {
    let overruns = |text: &str| {
        let layout = read(&derived(text));
        let run = |seed| {
            let mut settings = Settings::new(2, 1800.0);
            (settings.seed, settings.driver, settings.signaller) = (seed, Driver::Reckless, Signaller::Erratic);
            let summary = simulate(&layout, &settings, None).unwrap();
            assert!(summary.violations.is_empty(), "{:?}", summary.violations);
            summary.signalling.unwrap().overruns
        };
        (0..12).map(run).sum::<u64>()
    };
    assert_eq!(overruns(&line(STRICT, STRICT)), 0);
    // An overrun of S2 may take 60 m.
    let with_a_third = |at: u32| {
        let signal = format!("  signals:\n    - {{id: S3, track: line, at: {at} m, towards: b{STRICT}}}");
        let detector = format!("detectors: [{{id: D3, track: line, at: {} m}}, ", at + 5);
        line(STRICT, "").replace("  signals:", &signal).replace("detectors: [", &detector)
    };
    assert!(overruns(&with_a_third(680)) > 0);
    assert_eq!(overruns(&with_a_third(655)), 0);
}

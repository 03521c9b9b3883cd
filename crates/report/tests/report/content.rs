//! What the report says.

use std::sync::Arc;
use std::time::Duration;

use trackproof_compose::{compose, explain};
use trackproof_report::{Subject, html};

use crate::{HILL_LINE, PASSING_LOOPS, UNSAFE_BRAKE, report};

pub fn between<'a>(html: &'a str, start: &str, end: &str) -> &'a str {
    html.split_once(start).and_then(|(_, rest)| rest.split_once(end)).unwrap_or_else(|| panic!("no {start}")).0
}

/// The cells from the stopping distance on, without their tags.
fn margins(html: &str, id: &str) -> Vec<String> {
    let row = between(between(html, "class=\"margins", "</table>"), &format!(">{id}</button>"), "</tr>");
    let plain = |cell: &str| cell.split(['<', '>']).step_by(2).collect();
    row.split("<td>").skip(5).map(plain).collect()
}

fn hazard(html: &str, number: usize) -> &str {
    between(html, &format!("<b>H{number}</b>"), "</tr>")
}

#[test]
fn margins_are_those_worked_out_from_the_layout() {
    let html = report(HILL_LINE);
    // The freight train: 0.5 − 9.81·0.025 = 0.25475, and (50/3)·3.5 + (50/3)²/(2·0.25475) = 603.53.
    assert_eq!(margins(&html, "descent"), ["603.6", "▾ 0.254", "", "", ""]);
    assert_eq!(margins(&html, "summit"), ["337.5", "0.5", "", "40", ""]);
    // 3420 m to the mark, less (50/3)·3.5 − 0.3·3.5²/2 + (50/3)²/(2·0.5) = 334.27 m.
    assert_eq!(margins(&html, "valley"), ["", "", "", "", "3085.72"]);
}

#[test]
fn short_margins_are_flagged() {
    let html = report(&UNSAFE_BRAKE.replace("-40 permille", "-110 permille").replace("length: 60 m", "length: 39.5 m"));
    assert_eq!(margins(&html, "descent")[..2], ["✗ no stop", "✗ −0.08"]);
    assert_eq!(margins(&html, "hilltop")[3], "✗ −0.5");
    let html = report(
        "trackproof: 1\nstock: [{id: t, length: 20 m, max_speed: 9 m/s, accel: 1, brake: 1, brake_delay: 0}]\n\
         control: {cycle: 1 s, buffer: 5 m}\nconnect: [[a, m.left], [b, m.right], [m, c]]\nsegments: [{id: a, type: entry}, \
         {id: b, type: entry}, {id: m, type: merge, length: 50 m, signal: 20 m, fouling: 30 m}, {id: c, type: exit}]",
    );
    assert_eq!(margins(&html, "m")[2], "✗ −10");
}

#[test]
fn each_hazard_leads_to_what_its_proofs_use() {
    let html = report(PASSING_LOOPS);
    assert!(
        (1..=7).all(|number| hazard(&html, number).contains(">Proved<") && hazard(&html, number).contains(".smt2"))
    );
    assert!(hazard(&html, 1).contains("behind_all_step.smt2") && hazard(&html, 7).contains("Inductions:</b> none"));
    assert!(["behind_train", "port_guarantee", "coq/layout.v"].iter().all(|part| hazard(&html, 1).contains(part)));
    assert!(hazard(&html, 2).contains("before_limit") && hazard(&html, 4).contains("signal_clear"));
    let holding = hazard(&html, 7);
    assert!(
        holding.contains("brake_holds") && holding.contains(">1 of ") && !holding.contains("On-board"),
        "{holding}"
    );
    for target in html.split("href=\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        assert!(html.contains(&format!("id=\"{target}\"")), "nothing is {target}");
    }
    assert!(html == report(PASSING_LOOPS), "it is not reproducible");
}

#[test]
fn a_refuted_layout_leads_with_its_runs_and_claims_no_proof() {
    let html = report(UNSAFE_BRAKE);
    assert!(between(&html, "</nav>", "</h2>").contains("Counterexamples") && html.contains("Remedy:"));
    assert!(hazard(&html, 1).contains(">Refuted<") && hazard(&html, 7).contains("Not established"));
    assert!(!html.contains(">Proved<") && !html.contains("href=\"certificate.json") && !html.contains("NaN"));
}

#[test]
fn an_unknown_verdict_names_what_is_open_and_every_assumption_has_a_party() {
    let layout = Arc::new(trackproof_layout::read(HILL_LINE.as_bytes()).unwrap().layout);
    let verdict = compose(&layout, Duration::ZERO).verdict;
    let mut subject = Subject::new(&layout, &verdict);
    // The reader refuses U+2028 in a name, so it can come only in such a text.
    subject.delay = Some(Err("<no\u{2028}time>"));
    let html = html(&subject);
    assert!(html.contains(">Unknown<") && html.contains("Open obligation") && !html.contains(">Proved<"));
    assert!(html.contains("No bound was proved:</b> &#60;no&#8232;time"));
    for assumption in explain(&layout, &verdict, None).assumptions {
        assert!(html.contains(&format!("{}</td><td>{}<", assumption.name, assumption.party.unwrap())));
    }
}

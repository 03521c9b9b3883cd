//! The report as text, and in a browser.

mod browser;
mod chromium;
mod content;
mod imported;
#[path = "../../../../tests/random_network.rs"]
mod random_network;
mod signalled;

use std::sync::Arc;
use std::time::Duration;

use trackproof_compose::{Verdict, compose};
use trackproof_report::{Subject, html};
use trackproof_translate::Group;

const HILL_LINE: &str = include_str!("../../../../tracks/hill-line.yaml");
const PASSING_LOOPS: &str = include_str!("../../../../tracks/passing-loops.yaml");
const UNSAFE_BRAKE: &str = include_str!("../../../../tracks/unsafe-brake.yaml");

fn report(source: &str) -> String {
    let layout = Arc::new(trackproof_layout::read(source.as_bytes()).unwrap().layout);
    let outcome = compose(&layout, Duration::from_secs(60));
    let groups = match &outcome.verdict {
        Verdict::Proved(proved, certificate) => Group::of_safety(proved, certificate).to_vec(),
        _ => Vec::new(),
    };
    let mut subject = Subject::new(&layout, &outcome.verdict);
    (subject.warnings, subject.groups) = (&outcome.warnings, &groups);
    html(&subject)
}

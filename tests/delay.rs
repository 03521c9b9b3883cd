//! Delay bounds: their values, their certificates, and the simulator against them.

mod bounds;
mod certificates;
mod command;
mod model;
mod random_lines;
mod real_braking;
mod routes;

use trackproof_delay::{Analysis, Failure, Settings, analyse};
use trackproof_layout::Layout;

use crate::support::{PATIENCE, layout};

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

fn attempt(text: &str) -> Result<Analysis, Failure> {
    let mut settings = Settings::new(PATIENCE);
    settings.runs = Some(12);
    analyse(&read(text), &settings, |_| {})
}

/// An analysis that the simulator did not contradict.
fn analysis(text: &str) -> Analysis {
    let analysis = attempt(text).unwrap_or_else(|failure| panic!("{failure}\n{text}"));
    assert!(analysis.breaches.is_empty(), "{:?}\n{text}", analysis.breaches);
    analysis
}

/// Stations `s1` and up, 800 m apart, between an entry and an exit.
fn line(stations: usize, control: &str, service: &str) -> String {
    let pair = |n| format!("t{n}, one_way, length: 740 m\ns{n}, station, length: 60 m, dwell: 30 s\n");
    let segments: String = (1..=stations).map(pair).collect();
    let chain: String = (1..=stations).map(|n| format!("t{n}, s{n}, ")).collect();
    layout(control, &format!("in, entry\n{segments}out, exit"), &format!("[in, {chain}out]"))
        + &format!("service: {{{service}}}\n")
}

//! The dispatcher against the paper's figures and a naive solver, and the checker against broken strategies.

mod checker;
mod examples;
mod losses;
mod naive;
mod random_stations;
mod section;

use trackproof_dispatch::{Analysis, Ending, Policy, Settings, Station, Verdict, analyse};
use trackproof_layout::Layout;

const FIGURE_1: &str = include_str!("../../../../tracks/dispatch/figure1.yaml");
const LYNGBY: &str = include_str!("../../../../tracks/dispatch/lyngby.yaml");
const MEMORY: u64 = 1 << 30;

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// `segments` has `id type` for each, and all are 100 m long: 10 s for the one type of train.
fn text(segments: &str, connect: &str, dispatch: &str) -> String {
    let segment = |item: &str| {
        let (id, kind) = item.trim().split_once(' ').unwrap();
        let length = if kind.starts_with('e') { "" } else { ", length: 100 m" };
        format!("  - {{id: {id}, type: {kind}{length}}}\n")
    };
    format!(
        "trackproof: 1\nstock: [{{id: unit, length: 50, max_speed: 10 m/s, accel: 1, brake: 1, brake_delay: 0}}]\n\
         control: {{cycle: 1, buffer: 1}}\nsegments:\n{}connect: [{connect}]\ndispatch: {{{dispatch}}}\n",
        segments.split(';').map(segment).collect::<String>()
    )
}

fn analysis(layout: &Layout, strategy: Option<&str>, change: impl FnOnce(&mut Settings)) -> Analysis {
    let (station, mut settings) = (Station::new(layout).unwrap(), Settings::default());
    settings.runs = 2;
    change(&mut settings);
    analyse(&station, strategy.map(|id| Policy::named(&station, id).unwrap().unwrap()), &settings, &|_| {}).unwrap()
}

/// The exact expected cost, `crash`, `deadlock`, or the reason for neither.
fn outcome(analysis: &Analysis) -> String {
    match &analysis.verdict {
        Verdict::Winning(_) => {
            let evaluation = analysis.performance.as_ref().unwrap().evaluation.clone().unwrap();
            evaluation.weighted_time_s.or(evaluation.expected_time_s).unwrap().exact.unwrap().to_string()
        }
        Verdict::Lost(defeat) => if defeat.ending == Ending::Crash { "crash" } else { "deadlock" }.to_owned(),
        Verdict::Unknown(reason) => reason.clone(),
    }
}

fn solved(text: &str) -> String {
    outcome(&analysis(&read(text), None, |_| {}))
}

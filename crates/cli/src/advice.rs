//! What `recover`, `learn` and `simulate` share: the ring, and policies by name.

use std::path::Path;

use serde_json::json;
use trackproof_check::Report;
use trackproof_compose::Verdict;
use trackproof_recover::{DwellBalancing, Line, Network, Policy, Quadratic, Timetable, Unregulated};

use crate::output::{Outcome, blame, paragraph, refuse};
use crate::source::{Judged, Source, contents};

const MAX_FLEETS: usize = 1_000;

/// The layout and its ring, whose safety distance means something only if the guard is proved.
pub fn proved_line(source: &Source, command: &str) -> Outcome<(Judged, Line)> {
    let judged = source.judge_unsignalled(command)?;
    let message = format!("the layout's verdict is {}, so its guard gives no safety distance", judged.verdict.name());
    match judged.verdict {
        Verdict::Proved(..) => Line::of(&judged.layout).map(|line| (judged, line)).map_err(blame(&source.file)),
        Verdict::Refuted(_) => {
            Err(refuse(&source.file, &message, "see what `trackproof compose` says, and mend that first"))
        }
        Verdict::Unknown(_) => {
            let text = paragraph("unknown: ", &message) + &judged.scope_rows();
            let report = Report::new(3, text, json!({"verdict": "unknown", "reason": message}));
            Err(Box::new(source.completed(report, &judged)))
        }
    }
}

pub fn policy(name: &str, alpha: f64) -> Outcome<Box<dyn Policy>> {
    let path = Path::new(name);
    Ok(match name.to_lowercase().as_str() {
        "none" => Box::new(Unregulated),
        "timetable" => Box::new(Timetable),
        "balance" => Box::new(DwellBalancing),
        "quadratic" => Box::new(Quadratic(alpha)),
        "neural" => Box::new(Network::shipped().map_err(blame(path))?),
        _ => {
            let remedy =
                "give none, timetable, balance, quadratic, neural, or the path of a network from `trackproof learn`";
            Box::new(Network::from_json(&contents(path, remedy)?).map_err(blame(path))?)
        }
    })
}

pub fn weight(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|weight| (0.0..=1e9).contains(weight))
        .ok_or("it must be a number from 0 to 1e9".to_owned())
}

#[derive(Clone)]
pub struct Fleets(pub Vec<usize>);

/// Numbers, and ranges such as `5..50:5`, with commas between.
pub fn fleets(text: &str) -> Result<Fleets, String> {
    let number = |text: &str| text.trim().parse().ok().filter(|number| (1..=MAX_FLEETS).contains(number));
    let range = |item: &str| {
        let (range, step) = item.split_once(':').unwrap_or((item, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        Some((number(first)?..=number(last)?).step_by(number(step)?)).filter(|range| range.clone().next().is_some())
    };
    let ranges: Option<Vec<_>> = text.split(',').map(range).collect();
    let remedy = format!("give numbers up to {MAX_FLEETS}, as in 25, 5,10,20 or 5..50:5");
    ranges.map(|ranges| Fleets(ranges.into_iter().flatten().collect())).ok_or(remedy)
}

//! `trackproof simulate --replay`

use std::path::Path;

use serde_json::json;
use trackproof_check::{Counterexample, Evidence, Report, read_evidence};
use trackproof_compose::Verdict;
use trackproof_layout::Layout;
use trackproof_sim::{Summary, replay};

use super::records::Outputs;
use super::{text, to_json};
use crate::output::{Outcome, blame, paragraph, refuse};
use crate::source::{Source, with_layout};

fn read_counterexample(path: &Path) -> Outcome<Counterexample> {
    let unreadable = |cause: String| {
        let remedy = "give a file that `trackproof compose --certificate` wrote for a refuted layout";
        refuse(path, &format!("cannot read the counterexample: {cause}"), remedy)
    };
    match read_evidence(path).map_err(unreadable)? {
        Evidence::Counterexample(counterexample) => Ok(counterexample),
        _ => Err(unreadable("it is a certificate, which holds no run".to_owned())),
    }
}

pub fn run(source: &Source, file: Option<&Path>, outputs: &Outputs) -> Outcome {
    if let Some(file) = file {
        outputs.spare(file)?;
        return with_layout(&source.file, |layout, _| {
            play(source, layout, file, &[read_counterexample(file)?], outputs)
        });
    }
    let judged = source.judge()?;
    let found: Vec<_> = judged.verdict.findings().iter().map(|finding| finding.counterexample.clone()).collect();
    if !found.is_empty() {
        return Ok(source.completed(play(source, &judged.layout, &source.file, &found, outputs)?, &judged));
    }
    let verdict = judged.verdict.name();
    let text = format!("{verdict}: {} has no known counterexample to play\n", source.title(&judged.layout))
        + &judged.scope_rows();
    let exit_code = if matches!(judged.verdict, Verdict::Proved(..)) { 0 } else { 3 };
    Ok(source.completed(Report::new(exit_code, text, to_json(verdict, &Summary::default(), &[])), &judged))
}

/// The records and the figures are those of the first run; the violations are those of all.
fn play(source: &Source, layout: &Layout, origin: &Path, runs: &[Counterexample], outputs: &Outputs) -> Outcome {
    let (mut first, written) =
        outputs.record(layout, 0.0, |observer| replay(layout, &runs[0], observer).map_err(blame(origin)))?;
    let mut seen = vec![std::mem::take(&mut first.violations)];
    for run in &runs[1..] {
        seen.push(replay(layout, run, None).map_err(blame(origin))?.violations);
    }
    let (mut body, mut replays) = (String::new(), Vec::new());
    for (run, violations) in runs.iter().zip(seen) {
        let (property, is_shown) = (run.property.name(), violations.iter().any(|seen| seen.property == run.property));
        body += &format!("\ncounterexample to {property}:\n{}", text::violations(&violations));
        if !is_shown {
            body += &paragraph("  ", "the monitors did not see it; it may be finer than their tolerance of 1e-6");
        }
        replays.push(json!({"property": property, "shown": is_shown}));
        first.violations.extend(violations);
    }
    let (exit_code, verdict) = if first.violations.is_empty() { (3, "unknown") } else { (1, "violation") };
    let mut json = to_json(verdict, &first, &written);
    json["replays"] = json!(replays);
    let text = format!("{verdict}: replayed on {}\n{}{body}", source.title(layout), crate::output::written(&written));
    Ok(Report::new(exit_code, text, json))
}

//! `trackproof deadlock` for a layout with no trains given.

use serde_json::json;
use trackproof_check::Report;
use trackproof_compose::Warning;
use trackproof_deadlock::{Liveness, Outlook, liveness_within};
use trackproof_layout::Layout;
use trackproof_model::Network;

use super::Arguments;
use crate::output::{Outcome, blame, with_progress, write};

/// The most names that the text lists; the JSON has all.
const MOST_NAMED: usize = 12;

fn first_few(names: &[String]) -> String {
    let more = names.len().checked_sub(MOST_NAMED + 1).map(|more| format!("and {} more", more + 1));
    Vec::from_iter(names.iter().take(MOST_NAMED).cloned().chain(more)).join(", ")
}

fn text(outlook: &Outlook) -> String {
    let mut rows = Vec::new();
    rows.extend(outlook.limit.iter().map(|limit| ("limit", limit.clone())));
    if outlook.verdict == "free" {
        let (berths, hops) = (outlook.berths.len(), outlook.hops);
        rows.push((
            "rule",
            format!("trains wait only in its berths ({berths}), and book one of its hops ({hops}) before they set out"),
        ));
    }
    for (label, names, remark) in [
        ("no train to", &outlook.unserved_track, ""),
        ("missed", &outlook.missed_track, ": another rule might serve that much of it"),
        ("not served", &outlook.unserved_stock, ""),
    ] {
        rows.extend((!names.is_empty()).then(|| (label, first_few(names) + remark)));
    }
    rows.extend(outlook.stuck.iter().take(MOST_NAMED).map(|message| ("stuck", message.clone())));
    rows.extend(
        outlook
            .stuck
            .get(MOST_NAMED..)
            .filter(|more| !more.is_empty())
            .map(|more| ("stuck", format!("in {} more places", more.len()))),
    );
    rows.extend(outlook.assumptions.iter().map(|assumption| ("assumes", (*assumption).to_owned())));
    let rows: String = rows.iter().map(|(label, text)| format!("  {label:12}{text}\n")).collect();
    format!("{}: {}\n{rows}", outlook.verdict, outlook.message)
}

pub fn run(arguments: &Arguments, layout: &Layout, notes: &mut Vec<Warning>) -> Outcome {
    let unused = "--plot draws given trains, and the layout has no `dispatch` section; nothing was drawn";
    notes.extend(arguments.plot.as_ref().map(|_| Warning::of_line(None, unused.to_owned())));
    let network = Network::new(layout);
    let found = with_progress("searching for a rule", |_| liveness_within(&network, arguments.source.timeout));
    let (verdict, outlook) = found.map_err(blame(&arguments.source.file))?;
    let exit_code = match verdict {
        Liveness::Free(..) => 0,
        Liveness::Deadlock(_) => 1,
        _ => 3,
    };
    let mut report = Report::new(exit_code, text(&outlook), json!(outlook));
    report.json["written"] = json!([]);
    if let Some((path, evidence)) = arguments.certificate.as_ref().zip(verdict.evidence()) {
        write(path, &evidence.to_json())?;
        report.text += &format!("  {:12}{}\n", "wrote", path.display());
        report.json["written"] = json!([path.display().to_string()]);
    }
    Ok(report)
}

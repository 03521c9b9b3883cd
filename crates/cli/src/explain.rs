//! `trackproof explain`

use serde_json::json;
use trackproof_check::Report;
use trackproof_compose::{Statement, Verdict, explain};
use trackproof_layout::Layout;

use crate::output::{Outcome, paragraph, refuse};
use crate::source::Source;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Show only what concerns this segment, with its values
    segment: Option<String>,
}

fn find(source: &Source, layout: &Layout, id: &str) -> Outcome<usize> {
    layout.segments().iter().position(|segment| segment.id == id).ok_or_else(|| {
        let likeness = |other: &&String| (strsim::jaro(&other.to_lowercase(), &id.to_lowercase()) * 1000.0) as u32;
        let nearest = layout.segments().iter().map(|segment| &segment.id).max_by_key(likeness);
        refuse(
            &source.file,
            &format!("there is no segment {id:?}"),
            &format!("the nearest id is {:?}", nearest.map_or("", String::as_str)),
        )
    })
}

fn section(title: &str, statements: &[Statement]) -> String {
    let entries = statements.iter().map(|Statement { name, meaning, formula, party, .. }| {
        let party = party.map(|party| format!(" Party: {party}.")).unwrap_or_default();
        paragraph("  - ", &format!("{name}: {meaning}{party}"))
            + &formula.as_ref().map(|formula| paragraph("        ", formula)).unwrap_or_default()
    });
    format!("\n{title}\n{}\n{}", "-".repeat(title.chars().count()), entries.collect::<String>())
}

pub fn run(Arguments { source, segment }: &Arguments) -> Outcome {
    let judged = source.judge()?;
    let index = segment.as_ref().map(|id| find(source, &judged.layout, id)).transpose()?;
    let explanation = explain(&judged.layout, &judged.verdict, index);
    let standing = match judged.verdict {
        Verdict::Proved(..) => "The checker accepts a proof of the theorem below.",
        Verdict::Refuted(_) => "The theorem below is FALSE of this layout; `trackproof compose` shows the run.",
        Verdict::Unknown(_) => "The theorem below is NOT established; `trackproof compose` says what is open.",
    };
    let mut text =
        format!("{}: {}\n{}{standing}\n", judged.verdict.name(), source.title(&judged.layout), judged.scope_rows());
    text += &section("Theorem: under the assumptions, for any number of trains and at all times", &explanation.theorem);
    text += &section("Assumptions", &explanation.assumptions);
    text += "\nObligations\n===========\nEach formula holds for all values of its variables. `[step] name` says that the invariant of that name holds after the step.\n";
    text.extend(explanation.obligations.iter().map(|each| section(&each.title, &each.statements)));
    text += &section("Symbols", &explanation.symbols);
    let json = json!({
        "verdict": judged.verdict.name(),
        "segment": segment,
        "theorem": explanation.theorem,
        "assumptions": explanation.assumptions,
        "obligations": explanation.obligations,
        "symbols": explanation.symbols,
    });
    Ok(source.completed(Report::new(0, text, json), &judged))
}

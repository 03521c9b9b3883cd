//! `trackproof draw`

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;
use trackproof_draw::{Note, Severity, plan};

use crate::output::{Outcome, spare, with_progress, write};
use crate::source::{Judged, Source};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Where to write the SVG
    #[arg(long, short, value_name = "OUT")]
    out: PathBuf,
}

fn notes(Judged { layout, verdict, warnings }: &Judged) -> Vec<Note> {
    let note = |id: &String, severity, text| {
        Some(Note { segment: layout.segments().iter().position(|segment| segment.id == *id)?, severity, text })
    };
    let findings = verdict.findings().iter().map(|finding| {
        note(&finding.segment, Severity::Finding, format!("{}: {}", finding.property.name(), finding.message))
    });
    let warnings =
        warnings.iter().map(|warning| note(warning.segment.as_ref()?, Severity::Warning, warning.message.clone()));
    findings.chain(warnings).flatten().collect()
}

pub fn run(Arguments { source, out }: &Arguments) -> Outcome {
    spare(&source.file, out)?;
    let judged = source.judge()?;
    write(out, &with_progress("drawing", |_| plan(&judged.layout, &notes(&judged))))?;
    let verdict = judged.verdict.name();
    let text = format!("wrote {}; the layout's verdict is {verdict}\n", out.display());
    let json = json!({"verdict": verdict, "out": out.display().to_string(), "findings": judged.verdict.findings(), "warnings": judged.warnings});
    Ok(Report::new(0, text, json))
}

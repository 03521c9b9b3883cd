//! `trackproof draw`

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;
use trackproof_report::plan;

use crate::output::{Outcome, spare, with_progress, write};
use crate::source::Source;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Where to write the SVG
    #[arg(long, short, value_name = "OUT")]
    out: PathBuf,
}

pub fn run(Arguments { source, out }: &Arguments) -> Outcome {
    spare(&source.file, out)?;
    let judged = source.judge()?;
    write(out, &with_progress("drawing", |_| plan(&judged.layout, &judged.verdict, &judged.warnings)))?;
    let verdict = judged.verdict.name();
    let text = format!("wrote {}; the layout's verdict is {verdict}\n", out.display());
    let json = json!({"verdict": verdict, "out": out.display().to_string(), "findings": judged.verdict.findings(), "warnings": judged.warnings});
    Ok(Report::new(0, text, json))
}

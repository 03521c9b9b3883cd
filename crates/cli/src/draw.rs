//! `trackproof draw`

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;
use trackproof_report::{map, plan, schematic};

use crate::output::{Outcome, refuse, spare, with_progress, write};
use crate::source::Source;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Where to write the SVG
    #[arg(long, short, value_name = "OUT")]
    out: PathBuf,
    /// What to draw
    #[arg(long, value_enum, default_value_t = View::Auto)]
    view: View,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum View {
    /// The map for a large layout with coordinates, and otherwise the schematic
    Auto,
    /// A signalling diagram, not to scale
    Schematic,
    /// The track where its coordinates put it
    Map,
}

pub fn run(Arguments { source, out, view }: &Arguments) -> Outcome {
    spare(&source.file, out)?;
    let judged = source.judge()?;
    source.spare_routes_file(&judged.layout, out)?;
    let drawing = with_progress("drawing", |_| match view {
        View::Auto => Ok(plan(&judged.layout, &judged.verdict, &judged.warnings)),
        View::Schematic => Ok(schematic(&judged.layout, &judged.verdict, &judged.warnings)),
        View::Map => map(&judged.layout, &judged.verdict, &judged.warnings),
    });
    let remedy = "give the segments `coordinates`, or use `--view schematic`";
    write(out, &drawing.map_err(|error| refuse(&source.file, &error.to_string(), remedy))?)?;
    let verdict = judged.verdict.name();
    let text = format!("wrote {}; the layout's verdict is {verdict}\n{}", out.display(), judged.scope_rows());
    let json = json!({"verdict": verdict, "out": out.display().to_string(), "findings": judged.verdict.findings(), "written": [out.display().to_string()]});
    Ok(source.completed(Report::new(0, text, json), &judged))
}

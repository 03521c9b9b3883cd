//! `trackproof curves`

mod rows;
mod text;

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;
use trackproof_compose::{Verdict, Warning};
use trackproof_curves::{Curves, ETCS_ASSUMPTION, Way, targets};
use trackproof_layout::{Layout, Stock};

use crate::output::{Outcome, blame, refuse, spare_all, with_progress, write_all, written};
use crate::source::{Source, named, read};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The station, terminus or signal to stop at
    #[arg(long, value_name = "STATION")]
    to: String,
    /// The type of train [default: the first]
    #[arg(long, value_name = "ID")]
    stock: Option<String>,
    /// Write the rows as CSV; with no file, print them in place of the table
    #[arg(long, value_name = "OUT")]
    csv: Option<Option<PathBuf>>,
    /// Plot the curves over the gradient profile, as SVG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
}

/// The place of an id among some. `kind` is what they name.
fn find(source: &Source, kind: &str, id: &str, ids: &[&str]) -> Outcome<usize> {
    ids.iter().position(|other| *other == id).ok_or_else(|| {
        let likeness = |other: &&&str| (strsim::jaro(&other.to_lowercase(), &id.to_lowercase()) * 1000.0) as u32;
        let nearest = ids.iter().max_by_key(likeness);
        let remedy = nearest.map_or("add one to the layout".to_owned(), |id| format!("did you mean `{id}`?"));
        refuse(&source.file, &format!("no {kind} has the id `{}`", id.replace(char::is_control, " ")), &remedy)
    })
}

/// Those on which the train may be within the curves.
fn segments<'a>(layout: &'a Layout, stock: &Stock, curves: &Curves, way: &Way) -> Vec<&'a str> {
    let tail = -(curves.furthest() + &stock.length);
    way.segments.iter().filter(|(_, end)| *end > tail).map(|(segment, _)| &*layout.segments()[*segment].id).collect()
}

pub fn run(Arguments { source, to, stock, csv, plot }: &Arguments, is_json: bool) -> Outcome {
    let outputs = || csv.iter().flatten().chain(plot);
    spare_all(&[&source.file], outputs())?;
    let (bytes, reading) = read(&source.file)?;
    let layout = &reading.layout;
    outputs().try_for_each(|output| source.spare_routes_file(layout, output))?;
    find(source, "station, terminus or signal", to, &targets(layout))?;
    let types = Vec::from_iter(layout.stock().iter().map(|stock| &*stock.id));
    let train = stock.as_ref().map_or(Ok(0), |id| find(source, "type of train", id, &types))?;
    let curves = with_progress("working out the curves", |_| Curves::new(layout, &layout.stock()[train], to));
    let (curves, mut judged) = (curves.map_err(blame(&source.file))?, source.judge_reading(reading, &bytes, None)?);

    let (layout, is_proved) = (&*judged.layout, matches!(judged.verdict, Verdict::Proved(..)));
    let (train, verdict) = (&layout.stock()[train], text::verdict(&judged.verdict));
    if stock.is_none() && layout.stock().len() > 1 {
        let message = format!("the curves are for the first type of train, {}; `--stock` names another", train.id);
        judged.warnings.insert(0, Warning::of_line(Some(train.line), message));
    }
    let (rows, name) = (rows::json(&curves, is_proved), if is_proved { "proved" } else { "test, not proved" });
    let title = format!("{} to {to}, in {}", train.id, named(&source.file, layout.name()));
    let sheets = csv.iter().flatten().map(|path| (path, Some(rows::csv(&rows))));
    let plots = plot.iter().map(|path| (path, Some(curves.plot(&title, name))));
    let files = write_all(sheets.chain(plots).collect(), &mut judged.warnings)?;

    let ways = Vec::from_iter(curves.ways.iter().map(|way| segments(layout, train, &curves, way)));
    let text = text::curves(&title, &judged, train, &curves, &ways) + &written(&files);
    let json = json!({
        "verdict": verdict,
        "to": to,
        "stock": train.id,
        "test": if layout.control().follows_profile(train) { "default" } else { "flat" },
        "brake_delay_s": train.brake_delay.to_f64(),
        "ways": ways,
        "etcs_assumption": train.etcs.as_ref().map(|_| ETCS_ASSUMPTION),
        "rows": rows,
        "written": files,
    });
    let mut report = source.completed(Report::new(0, text, json), &judged);
    report.document = matches!(csv, Some(None) if !is_json).then(|| rows::csv(&rows));
    Ok(report)
}

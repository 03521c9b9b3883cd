//! Each finding, with its remedy and its run as plots and a table.

mod run;

use trackproof_compose::{Finding, Moment, Position};
use trackproof_model::Network;

use crate::Subject;
use crate::hazards::words;
use crate::markup::{code, figure, joined, number, table, text};

/// Of a longer run, the table has this many moments from each end.
const END_MOMENTS: usize = 20;

fn row(moment: &Moment) -> [String; 6] {
    let each = |cell: fn(&Position) -> String| joined(moment.trains.iter().map(cell), "<br>");
    [
        number(moment.time_s, 3),
        text(&moment.event),
        each(|at| at.train.to_string()),
        each(|at| text(&at.segment)),
        each(|at| number(at.position_m, 2)),
        each(|at| number(at.speed_mps * 3.6, 2)),
    ]
}

fn moments(trace: &[Moment]) -> String {
    let mut rows: Vec<_> = trace.iter().map(row).collect();
    if let Some(left_out @ 2..) = trace.len().checked_sub(2 * END_MOMENTS) {
        let mut gap: [String; 6] = Default::default();
        gap[1] =
            format!("<i>{left_out} moments are left out; <code>trackproof compose --json</code> has them all.</i>");
        rows.splice(END_MOMENTS..END_MOMENTS + left_out, [gap]);
    }
    let heads = ["Time (s)", "What has happened", "Train", "Front on", "Into it (m)", "Speed (km/h)"];
    table("run", heads, rows)
}

fn finding(network: &Network, finding: &Finding, at: usize) -> String {
    let ids = joined(finding.source.iter().map(|id| code(id)), ", ");
    let caption = "The run as the checker replayed it; by its end the property has failed. Lines may coincide.";
    format!(
        "<article id=\"finding-{at}\"><h3>Finding {at}. {hazard}: {segment}</h3>\n\
         <p><b class=\"bad\">{property} fails:</b> {message}.</p>\n\
         <p class=\"remedy\"><b>Remedy:</b> {remedy}. <span class=\"aside\">The segment is on line {line} of the layout file.{source}</span></p>\n\
         {plots}{moments}</article>\n",
        hazard = words(finding.property.name(), network.layout().signalling().is_some()).hazard,
        segment = text(&finding.segment),
        property = code(finding.property.name()),
        message = text(&finding.message),
        remedy = text(finding.remedy.trim_end_matches('.')),
        source = if ids.is_empty() { ids } else { format!(" Its source is {ids}.") },
        line = finding.line,
        plots = run::plots(network, finding).map(|plots| figure(&plots, caption)).unwrap_or_default(),
        moments = moments(&finding.trace),
    )
}

pub(crate) fn section(subject: &Subject, network: &Network) -> String {
    subject.verdict.findings().iter().zip(1..).map(|(each, at)| finding(network, each, at)).collect()
}

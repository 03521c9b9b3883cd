//! Each finding, with its remedy and its run as plots and a table.

mod run;
mod signalled_run;

use trackproof_compose::{Finding, Moment, Position};
use trackproof_model::{Network, Scheme};

use crate::Subject;
use crate::hazards::words;
use crate::markup::{code, figure, file, joined, number, table, text};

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

fn finding(network: &Network, scheme: Option<&Scheme>, finding: &Finding, at: usize) -> String {
    let plots = match scheme {
        Some(scheme) => signalled_run::plots(scheme, finding),
        None => run::plots(network, finding),
    };
    let ids = joined(finding.source.iter().map(|id| code(id)), ", ");
    let caption = "The run as the checker replayed it; by its end the property has failed. Lines may coincide.";
    format!(
        "<article id=\"finding-{at}\"><h3>Finding {at}. {hazard}: {subject}</h3>\n\
         <p><b class=\"bad\">{property} fails:</b> {message}.</p>\n\
         <p class=\"remedy\"><b>Remedy:</b> {remedy}. <span class=\"aside\">{it} is on line {line} of {file}.{source}</span></p>\n\
         {plots}{moments}</article>\n",
        hazard = words(finding.property.name(), scheme.is_some()).hazard,
        subject = text(finding.subject.as_ref().unwrap_or(&finding.segment)),
        it = finding.subject.as_ref().map_or("The segment".to_owned(), |subject| format!("The {}", text(subject))),
        file = finding.file.as_deref().map_or("the layout file".to_owned(), file),
        property = code(finding.property.name()),
        message = text(&finding.message),
        remedy = text(finding.remedy.trim_end_matches('.')),
        source = if ids.is_empty() { ids } else { format!(" In the source, see {ids}.") },
        line = finding.line,
        plots = plots.map(|plots| figure(&plots, caption)).unwrap_or_default(),
        moments = moments(&finding.trace),
    )
}

pub(crate) fn section(subject: &Subject, network: &Network, scheme: Option<&Scheme>) -> String {
    subject.verdict.findings().iter().zip(1..).map(|(each, at)| finding(network, scheme, each, at)).collect()
}

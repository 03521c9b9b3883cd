//! The track plan, with the findings and warnings on it.

use trackproof_compose::{Verdict, Warning};
use trackproof_draw::{Note, Severity};
use trackproof_layout::Layout;

/// The room for a plan on A4, upright and sideways, in CSS pixels.
const PAGES: [[f64; 2]; 2] = [[680.0, 860.0], [1005.0, 560.0]];
/// Below this, a plan gets a sideways page if it is larger there.
const LEAST_UPRIGHT_SCALE: f64 = 0.55;
/// Below this, labels are under 3 points high.
const LEAST_PRINTED_SCALE: f64 = 0.35;
/// A wider plan scrolls on screen, as it could not be read if it shrank.
const WIDEST_FITTED: f64 = 1500.0;
/// A plan of more segments starts folded, as laying it out would hold up the page.
const MOST_UNFOLDED: usize = 2_000;

/// The track plan as SVG, with a note for each finding and each warning about a segment.
pub fn plan(layout: &Layout, verdict: &Verdict, warnings: &[Warning]) -> String {
    let note = |id: &String, severity, text| {
        Some(Note { segment: layout.segments().iter().position(|segment| segment.id == *id)?, severity, text })
    };
    let findings = verdict.findings().iter().map(|finding| {
        note(&finding.segment, Severity::Finding, format!("{}: {}", finding.property.name(), finding.message))
    });
    let warnings =
        warnings.iter().map(|warning| note(warning.segment.as_ref()?, Severity::Warning, warning.message.clone()));
    trackproof_draw::plan(layout, &findings.chain(warnings).flatten().collect::<Vec<_>>())
}

pub(crate) fn section(drawing: &str, layout: &Layout) -> String {
    let size = |name: &str| drawing.split_once(name)?.1.split_once('"')?.0.parse::<f64>().ok();
    let [width, height] = [" width=\"", " height=\""].map(|name| size(name).unwrap_or(1.0));
    let fit = if width <= WIDEST_FITTED { "fitted" } else { "wide" };
    let scrolls = if width <= WIDEST_FITTED { "" } else { " <span class=\"screen\">It scrolls sideways.</span>" };
    let [upright, sideways] = PAGES.map(|[across, down]| (across / width).min(down / height));
    let is_printed = upright.max(sideways) >= LEAST_PRINTED_SCALE;
    let page = if is_printed && upright < LEAST_UPRIGHT_SCALE.min(sideways) { " sideways" } else { "" };
    let mut plan = format!("<div class=\"plan {fit}{page}\">{drawing}</div>");
    if layout.segments().len() > MOST_UNFOLDED {
        plan = format!("<details><summary>Show the plan, which is large and takes a moment</summary>{plan}</details>");
    }
    if !is_printed {
        plan = format!(
            "<div class=\"screen\">{plan}</div><p class=\"aside\">Print leaves this plan out, as it could not be read on A4. \
             <code>trackproof draw layout.yaml --out plan.svg</code> writes it for a larger sheet.</p>"
        );
    }
    format!(
        "<p>A schematic, not to scale.{scrolls} <span class=\"scripted screen\" hidden>Click a segment for its obligations, or reach \
         it with Tab and the arrow keys and press Enter.</span></p><noscript><p>With scripts off, \
         <code>trackproof explain layout.yaml SEGMENT</code> gives a segment's obligations.</p></noscript>\n{plan}"
    )
}

//! The track plan, with the findings and warnings on it.

use std::collections::HashMap;

use trackproof_compose::{Verdict, Warning};
use trackproof_draw::{NoCoordinates, Note, Severity, suits_map};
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
/// It is the map where that suits the layout, and otherwise the schematic.
pub fn plan(layout: &Layout, verdict: &Verdict, warnings: &[Warning]) -> String {
    let map = suits_map(layout).then(|| map(layout, verdict, warnings).ok());
    map.flatten().unwrap_or_else(|| schematic(layout, verdict, warnings))
}

/// The [`plan`] as a schematic.
pub fn schematic(layout: &Layout, verdict: &Verdict, warnings: &[Warning]) -> String {
    trackproof_draw::plan(layout, &notes(layout, verdict, warnings))
}

/// The [`plan`] as a map.
pub fn map(layout: &Layout, verdict: &Verdict, warnings: &[Warning]) -> Result<String, NoCoordinates> {
    trackproof_draw::map(layout, &notes(layout, verdict, warnings))
}

fn notes(layout: &Layout, verdict: &Verdict, warnings: &[Warning]) -> Vec<Note> {
    let indices: HashMap<&String, usize> = layout.segments().iter().map(|segment| &segment.id).zip(0..).collect();
    let note = |id: &String, severity, text| Some(Note { segment: *indices.get(id)?, severity, text });
    let findings = verdict.findings().iter().map(|finding| {
        note(&finding.segment, Severity::Finding, format!("{}: {}", finding.property.name(), finding.message))
    });
    let warnings =
        warnings.iter().map(|warning| note(warning.segment.as_ref()?, Severity::Warning, warning.message.clone()));
    findings.chain(warnings).flatten().collect()
}

pub(crate) fn section(drawing: &str, layout: &Layout) -> String {
    let size = |name: &str| drawing.split_once(name)?.1.split_once('"')?.0.parse::<f64>().ok();
    let [width, height] = [" width=\"", " height=\""].map(|name| size(name).unwrap_or(1.0));
    let (fit, what) = match suits_map(layout) {
        // The corner of a large map may well be empty, so it starts as an overview.
        true => (
            "fitted overview",
            "A map from the layout's coordinates. <label class=\"screen\"><input id=\"full-size\" type=\"checkbox\"> Full size.</label>",
        ),
        false if width <= WIDEST_FITTED => ("fitted", "A schematic, not to scale."),
        false => ("wide", "A schematic, not to scale. <span class=\"screen\">It scrolls sideways.</span>"),
    };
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
        "<p>{what} <span class=\"scripted screen\" hidden>Click a segment for its obligations, or reach \
         it with Tab and the arrow keys and press Enter.</span></p><noscript><p>With scripts off, \
         <code>trackproof explain layout.yaml SEGMENT</code> gives a segment's obligations.</p></noscript>\n{plan}"
    )
}

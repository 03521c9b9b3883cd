//! The account of an import, for people.

use trackproof_import::{Fate, Junctions, Summary};

use crate::output::{paragraph, row};

const FAULTS_SHOWN: usize = 20;
const REMARKS_SHOWN: usize = 3;

fn junctions(counts: &Junctions) -> String {
    let Junctions { points, crossings, slips, three_way, others, alone, merged, merged_into, dropped, .. } = *counts;
    let listed = |parts: &[(usize, &str)]| {
        parts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let kinds = [
        (points, "points"),
        (crossings, "crossings"),
        (slips, "slips"),
        (three_way, "three-way"),
        (others, "of other shapes"),
    ];
    let fates =
        [(alone, "stand alone"), (merged, &format!("are merged into {merged_into}")[..]), (dropped, "are left out")];
    if alone + merged + dropped == 0 { "none".to_owned() } else { format!("{}; {}", listed(&kinds), listed(&fates)) }
}

/// The control, and a row for each kind of equipment that the source has.
fn equipment(summary: &Summary) -> String {
    let control = match (summary.control, summary.rows) {
        ("signalled", Some(rows)) => format!("the source's signalling, with a control table of {rows} rows"),
        ("signalled", None) => "the source's signals and detectors, with a control table that is derived".to_owned(),
        _ => "moving block".to_owned(),
    };
    let kinds = [
        ("signals", summary.signals),
        ("detectors", summary.detectors),
        ("routes", summary.routes),
        ("balises", summary.balises),
    ];
    let told = |(label, Fate { source, imported, noted, .. }): (&str, Fate)| {
        row(label, &format!("{source} in the source: {imported} in the layout, {noted} in the notes"))
    };
    row("control", &control) + &kinds.into_iter().filter(|(_, fate)| fate.source > 0).map(told).collect::<String>()
}

fn coverage(known: Option<String>, unknown_km: f64) -> String {
    match known {
        None => "unknown".to_owned(),
        Some(known) if unknown_km > 0.0 => format!("{known}; unknown on {unknown_km} km"),
        Some(known) => known,
    }
}

pub fn summary(summary: &Summary, out: &str) -> String {
    let Summary { format, segments, source_km, track_km, stations, buffer_stops, open_ends, left_out, .. } = summary;
    let limits = summary.speed_limits_kmh.map(|[low, high]| format!("{low} to {high} km/h"));
    let gradients = summary.steepest_permille.map(|steepest| format!("up to {steepest} permille"));
    let mut text = format!("imported: {}, from {format}\n", summary.name.replace(char::is_control, " "))
        + &row("track", &format!("{track_km} km in {segments} segments; the source has {source_km} km"))
        + &row("junctions", &junctions(&summary.junctions))
        + &row("places", &format!("{stations} stations, {buffer_stops} buffer stops, {open_ends} open ends"))
        + &row("limits", &coverage(limits, summary.unknown_limits_km))
        + &row("gradients", &coverage(gradients, summary.unknown_gradients_km))
        + &equipment(summary)
        + &if left_out.is_empty() { String::new() } else { row("left out", &left_out.join(", ")) }
        + &row("wrote", out);
    let total: usize = summary.assumed.iter().map(|each| each.count).sum();
    text += &format!("\n{total} values are assumed, and marked so in the layout\n");
    for each in &summary.assumed {
        text += format!("  {:>6} × {:<16}{:<45}{}", each.count, each.key, each.value, each.flag).trim_end();
        text += "\n";
    }
    for note in &summary.notes {
        let (label, shown) = if note.is_fault { ("warning: ", FAULTS_SHOWN) } else { ("note: ", REMARKS_SHOWN) };
        text += &format!("\n{}", paragraph(label, &note.told(shown)));
    }
    text
}

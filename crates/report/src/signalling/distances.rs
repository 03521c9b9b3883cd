//! Each warning distance and overlap, beside the distance that trains need.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_layout::Supervision;
use trackproof_model::signalled::{Length, lengths};
use trackproof_model::{GRAVITY, Scheme};

use super::MOST_ROWS;
use crate::markup::{number, table, text};

fn spare(length: &Length) -> Rational {
    &length.has - &length.needs
}

fn is_short(length: &Length) -> bool {
    !length.is_open_ended && length.has < length.needs
}

fn cells(scheme: &Scheme, length: &Length) -> [String; 7] {
    let row = &scheme.rows()[length.row];
    let metres = |value: Rational| value.to_string().replace('-', "−");
    let spare = match metres(spare(length).round_down(1)) {
        spare if is_short(length) => format!("<b class=\"bad\">✗ {spare}</b>"),
        _ if length.has < length.needs => "track ends".to_owned(),
        spare => spare,
    };
    [
        format!("<b>{}</b>", text(scheme.pieces().post_id(row.to))),
        text(&row.id),
        number(length.speed.to_f64() * 3.6, 1),
        number(length.fall.to_f64() / GRAVITY.to_f64() * 1000.0, 2),
        metres(length.has.round_down(1)),
        metres(length.needs.round_up(1)),
        spare,
    ]
}

/// Of too many, the tightest.
fn part(scheme: &Scheme, id: &str, [title, about, has]: [&str; 3], mut lengths: Vec<Length>) -> String {
    if lengths.is_empty() {
        return String::new();
    }
    let mut note = String::new();
    if lengths.len() > MOST_ROWS {
        let short = lengths.iter().filter(|length| is_short(length)).count();
        note = format!(" These are the {MOST_ROWS} tightest of {}, of which {short} are short.", lengths.len());
        lengths.sort_by_cached_key(|length| (!is_short(length), length.is_open_ended, spare(length)));
        lengths.truncate(MOST_ROWS);
    }
    let heads = ["Signal or buffer stop", "Route", "From (km/h)", "Downhill (‰)", has, "Needs (m)", "To spare (m)"];
    let rows = table("distances numbers", heads, lengths.iter().map(|length| cells(scheme, length)));
    format!("<h3 id=\"{id}\">{title}</h3><p>{about}{note}</p>{rows}")
}

fn tightest_of_each_signal(scheme: &Scheme, mut warnings: Vec<Length>) -> Vec<Length> {
    warnings.sort_by_cached_key(spare);
    let by_signal: BTreeMap<_, _> = warnings.into_iter().rev().map(|it| (scheme.rows()[it.row].to, it)).collect();
    by_signal.into_values().collect()
}

const WARNINGS: [&str; 3] = [
    "Warning distances",
    "From the last place where a train is sure to be told that the signal is at danger, to that signal, by its \
     tightest approach. A signal needs none if every train is told of it while still ready to stop at its first signal.",
    "Warning (m)",
];
const OVERLAPS: [&str; 3] = [
    "Overlaps",
    "From the signal to the end of the track that the route holds beyond it: the rest of the signal's own section, and \
     the sections that the route lists, as far as it also lists the points. An overlap that runs to a buffer stop or out \
     of the layout need be no longer. A short one does no harm if other entries keep trains off that track.",
    "Overlap (m)",
];
const ARRIVALS: [&str; 3] = [
    "First signals",
    "From an entry to the first place where an arriving train may have to stop, which it takes to be at danger.",
    "Distance (m)",
];

pub(crate) fn section(scheme: &Scheme) -> String {
    let all = match lengths(scheme) {
        Ok(all) => all,
        Err(refusal) => return format!("<p><b>They cannot be shown:</b> {}</p>", text(&refusal.to_string())),
    };
    let signalling = scheme.signalling();
    let needless = [
        (
            signalling.supervision == Supervision::Continuous,
            " Trains are supervised continuously, so no signal needs a warning distance.",
        ),
        (signalling.release_speed.is_zero(), " There is no release speed, so no route needs an overlap."),
        (
            signalling.release_speed.is_positive() && signalling.signals.iter().any(|signal| !signal.overrun),
            " A route to a signal with <code>overrun: false</code> needs no overlap, and is not listed among them.",
        ),
    ];
    format!(
        "<p>What a stop needs is the proof's own figure: the furthest that any train can run from that speed, with the \
         delay of its brake and on that slope. Figures are rounded to the safe side, and <b class=\"bad\">✗</b> marks \
         one that is short.{}</p>{}{}{}",
        String::from_iter(needless.iter().filter(|each| each.0).map(|each| each.1)),
        part(scheme, "warning-distances", WARNINGS, tightest_of_each_signal(scheme, all.warnings)),
        part(scheme, "overlaps", OVERLAPS, all.overlaps),
        part(scheme, "first-signals", ARRIVALS, all.arrivals),
    )
}

//! The values that a layout marks as assumed, and where it differs from the file that it was made of.

use std::collections::BTreeMap;

use trackproof_layout::{Kind, Layout, Segment};

use super::Statement;
use crate::words::{about, metres, speed};

const INFRASTRUCTURE: &str = "infrastructure manager";
const SEGMENTS_NAMED: usize = 12;

fn value(segment: &Segment, key: &str) -> String {
    match key {
        "speed_limit" => segment.speed_limit.as_ref().map_or("no limit".to_owned(), speed),
        "gradient" => format!("{} permille", about(&(&segment.gradient * 1000))),
        "length" if segment.kind == Kind::Junction => format!("legs of {}", metres(&segment.length)),
        "length" => metres(&segment.length),
        "fouling" => metres(&segment.fouling),
        "signal" => metres(&segment.signal),
        "dwell" => format!("{} s", about(&segment.dwell)),
        "speed" => speed(&segment.entry_speed),
        "type" => segment.kind.name().to_owned(),
        _ => "as written".to_owned(),
    }
}

fn of_segments(key: &str, segments: &[&Segment]) -> Statement {
    let named = segments.iter().take(SEGMENTS_NAMED).map(|segment| format!("{} ({})", segment.id, value(segment, key)));
    let more = segments
        .len()
        .checked_sub(SEGMENTS_NAMED + 1)
        .map(|more| format!("and {} more, which the file marks", more + 1));
    let list: Vec<String> = named.chain(more).collect();
    let meaning =
        format!("It is not known, and is assumed, for {} of the segments: {}.", segments.len(), list.join(", "));
    Statement::new(format!("assumed {key}"), meaning, None).owed_by(INFRASTRUCTURE)
}

/// Of the whole layout, or with only one of its segments.
pub(super) fn assumptions(layout: &Layout, concerned: &[Segment]) -> Vec<Statement> {
    let of_keys = |name: String, keys: &[&str], party| {
        let meaning = format!("These are not known, and their values above are assumed: {}.", keys.join(", "));
        (!keys.is_empty()).then(|| Statement::new(name, meaning, None).owed_by(party))
    };
    let trains = layout
        .stock()
        .iter()
        .map(|stock| of_keys(format!("assumed train {}", stock.id), &stock.assumed, "rolling stock"));
    let control = of_keys("assumed control".to_owned(), &layout.control().assumed, super::world::ON_BOARD);
    let mut by_key = BTreeMap::<&str, Vec<&Segment>>::new();
    for segment in concerned {
        let keys = segment.provenance.iter().flat_map(|provenance| &provenance.assumed);
        keys.for_each(|key| by_key.entry(key).or_default().push(segment));
    }
    let notes = layout.imported().into_iter().flat_map(|imported| {
        let note =
            |note| Statement::new("import", format!("In {}: {note}.", imported.file), None).owed_by(INFRASTRUCTURE);
        imported.notes.iter().map(note)
    });
    let segments = by_key.iter().map(|(key, segments)| of_segments(key, segments));
    trains.chain([control]).flatten().chain(segments).chain(notes).collect()
}

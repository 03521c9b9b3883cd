//! The values that a layout marks as assumed, and where it differs from the file that it was made of.

use std::collections::BTreeMap;

use trackproof_layout::{Layout, Segment, Signal, Signalling};

use super::Statement;
use super::signalled::SIGNALLING;
use crate::grounds::value;
use crate::words::metres;

const INFRASTRUCTURE: &str = "infrastructure manager";
const MOST_NAMED: usize = 12;

fn first_few<T>(items: &[T], name: impl Fn(&T) -> String) -> String {
    let more =
        items.len().checked_sub(MOST_NAMED + 1).map(|more| format!("and {} more, which the file marks", more + 1));
    Vec::from_iter(items.iter().take(MOST_NAMED).map(name).chain(more)).join(", ")
}

fn of_segments(key: &str, segments: &[&Segment]) -> Statement {
    let list = first_few(segments, |segment| format!("{} ({})", segment.id, value(segment, key)));
    let meaning = format!("It is not known, and is assumed, for {} of the segments: {list}.", segments.len());
    Statement::new(format!("assumed {key}"), meaning, None).owed_by(INFRASTRUCTURE)
}

/// Each key that any of them marks, with those that do.
fn by_key<'a, T>(items: &'a [T], keys: impl Fn(&'a T) -> &'a [&'static str]) -> BTreeMap<&'static str, Vec<&'a T>> {
    let mut by_key = BTreeMap::<_, Vec<_>>::new();
    items.iter().for_each(|item| keys(item).iter().for_each(|&key| by_key.entry(key).or_default().push(item)));
    by_key
}

fn of_signal(signal: &Signal, key: &str) -> String {
    let value = match key {
        "sighting" => metres(&signal.sighting),
        "overrun" => signal.overrun.to_string(),
        _ => signal.aspects.map_or("those of `supervision`".to_owned(), |aspects| aspects.to_string()),
    };
    format!("{} ({value})", signal.id)
}

fn of_signalling(signalling: &Signalling) -> Vec<Statement> {
    let whole = signalling.assumed.iter().map(|&key| {
        let meaning = match key {
            "routes" => "The real control table is not known, and the one that is judged is derived.",
            _ => "It is not known, and its value above is assumed.",
        };
        (key.to_owned(), meaning.to_owned())
    });
    let signals = by_key(&signalling.signals, |it| &it.assumed).into_iter().map(|(key, signals)| {
        let list = first_few(&signals, |signal| of_signal(signal, key));
        (key.to_owned(), format!("It is not known, and is assumed, for {} of the signals: {list}.", signals.len()))
    });
    let routes = by_key(signalling.routes.as_deref().unwrap_or_default(), |it| &it.assumed);
    let routes = routes.into_iter().map(|(key, routes)| {
        let (list, what) =
            (first_few(&routes, |it| it.id.clone()), if key == "route" { "The whole row" } else { "It" });
        (key.to_owned(), format!("{what} is not known, and is derived, for {} of the routes: {list}.", routes.len()))
    });
    let statement = |(key, meaning)| Statement::new(format!("assumed {key}"), meaning, None).owed_by(SIGNALLING);
    whole.chain(signals).chain(routes).map(statement).collect()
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
    let control = of_keys("assumed control".to_owned(), &layout.control().assumed, super::trains::ON_BOARD);
    let by_key = by_key(concerned, |segment| segment.provenance.as_ref().map_or(&[], |it| &it.assumed));
    let signalling = layout.signalling().into_iter().flat_map(of_signalling);
    let notes = layout.imported().into_iter().flat_map(|imported| {
        let note =
            |note| Statement::new("import", format!("In {}: {note}.", imported.file), None).owed_by(INFRASTRUCTURE);
        imported.notes.iter().map(note)
    });
    let segments = by_key.iter().map(|(key, segments)| of_segments(key, segments));
    trains.chain([control]).flatten().chain(segments).chain(signalling).chain(notes).collect()
}

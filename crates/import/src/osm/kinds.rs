//! Chooses ways by their value of `railway`.

use std::collections::BTreeMap;

use super::elements::Way;
use crate::{Error, Notes};

pub(super) const WORKING: [&str; 9] =
    ["rail", "light_rail", "subway", "tram", "narrow_gauge", "monorail", "funicular", "miniature", "preserved"];
const IDLE: [&str; 5] = ["disused", "abandoned", "razed", "construction", "proposed"];

fn kind(way: &Way) -> String {
    way.head.tags.get("railway").unwrap_or_default()
}

fn refusal(cause: &str, ways: &[Way]) -> Error {
    let mut counts = BTreeMap::<String, usize>::new();
    ways.iter().for_each(|way| *counts.entry(kind(way)).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    // A long message is cut, and must keep the kinds that matter.
    counts.sort_by_key(|(kind, _)| !WORKING.contains(&kind.as_str()));
    let kinds: Vec<String> = counts.iter().map(|(kind, count)| format!("{kind} ({count})")).collect();
    let message = format!("{cause}; the file's ways are {}", kinds.join(", "));
    Error::new(None, message, "choose among those with --railway")
}

/// The ways to take, and the others.
pub(super) fn choose(ways: Vec<Way>, railways: &[String], notes: &mut Notes) -> Result<(Vec<Way>, Vec<Way>), Error> {
    if ways.is_empty() {
        return Err(Error::new(None, "the file has no way with a `railway` tag", "export railways with their nodes"));
    }
    let asked: Vec<String> = railways.iter().map(|kind| kind.trim().to_lowercase()).collect();
    let wanted: Vec<&str> = if asked.is_empty() { WORKING.into() } else { asked.iter().map(String::as_str).collect() };
    let is_known = |kind: &str| {
        WORKING.contains(&kind) || IDLE.contains(&kind) || ways.iter().any(|way| way.head.tags.has("railway", &[kind]))
    };
    if let Some(unknown) = wanted.iter().find(|kind| !is_known(kind)) {
        return Err(refusal(&format!("`{unknown}` is no kind of railway"), &ways));
    }
    let is_taken = |way: &Way| way.head.tags.has("railway", &wanted) && !way.head.tags.has("area", &["yes"]);
    if !ways.iter().any(is_taken) {
        let what = if asked.is_empty() { "a working railway".to_owned() } else { wanted.join(" or ") };
        return Err(refusal(&format!("no track is {what}"), &ways));
    }
    let (taken, others): (Vec<_>, Vec<_>) = ways.into_iter().partition(is_taken);
    for way in &others {
        let what = if way.head.tags.has("railway", &wanted) { "area=yes" } else { &format!("railway={}", kind(way)) };
        notes.remark(&format!("ways with {what} are left out"), [way.place()]);
    }
    for way in taken.iter().filter(|way| IDLE.iter().any(|key| way.head.tags.has(key, &["yes"]))) {
        notes.remark("track of a chosen kind is taken though a tag such as disused=yes calls it idle", [way.place()]);
    }
    Ok((taken, others))
}

//! The speed limits in a way's or a node's tags.

use super::elements::{Tags, Way};
use super::values;
use crate::{Notes, Place};

const DIRECTIONS: [&str; 2] = ["forward", "backward"];
/// A key with one of these parts tells about a limit, or of one that is not in force.
const NO_LIMITS: [&str; 16] = [
    "source",
    "note",
    "fixme",
    "type",
    "signed",
    "check_date",
    "description",
    "variable",
    "signal",
    "was",
    "old",
    "historic",
    "proposed",
    "construction",
    "disused",
    "abandoned",
];

/// The limit for one direction.
#[derive(Clone, Copy)]
pub(super) struct Speed {
    pub value: f64,
    /// Whether it is not the limit of every train at all times.
    pub is_partial: bool,
}

pub(super) fn is_limit(key: &str) -> bool {
    key.split(':').any(|part| part == "maxspeed") && !key.split(':').any(|part| NO_LIMITS.contains(&part))
}

pub(super) fn with_tag(place: &Place, key: &str, value: &str) -> Place {
    Place::new(place.line, format!("{} {key:.60}={value:.40}", place.what))
}

/// The speeds of `60 @ (Mo-Fr; Su); 40 @ wet`, as a list.
fn without_conditions(text: &str) -> String {
    let mut depth = 0_usize;
    let is_outside = |&letter: &char| {
        depth = (depth + usize::from(letter == '(')).saturating_sub(usize::from(letter == ')'));
        depth == 0 && letter != ')'
    };
    let bare: String = text.chars().filter(is_outside).collect();
    bare.split(';').filter_map(|item| item.split('@').next()).collect::<Vec<_>>().join(";")
}

/// The least speed in a tag, with a note if it gives none.
pub(super) fn read(key: &str, value: &str, place: &Place, notes: &mut Notes) -> Option<Speed> {
    let text = without_conditions(&value.to_lowercase());
    if text.contains("walk") {
        notes.remark("a speed of `walk` is taken for 5 km/h", [place.clone()]);
    }
    let (least, is_whole) = values::least_speed(&text.replace("walk", "5"));
    if matches!(text.trim(), "none" | "signals" | "variable" | "unknown") {
        notes.remark("a speed such as `none` or `signals` gives no figure, and is not used", [place.clone()]);
    } else if !is_whole || least.is_none() {
        notes.fault("a speed cannot be read, and is not used", with_tag(place, key, value));
    } else if text.contains([';', '|']) {
        notes.remark("of a list of speeds, the least is taken", [place.clone()]);
    }
    Some(Speed { value: least?, is_partial: !is_whole || value.contains(['@', '(']) })
}

/// Each tag that is a limit, with its speed if it has one.
pub(super) fn all<'a>(tags: &'a Tags, place: &Place, notes: &mut Notes) -> Vec<(&'a str, Option<Speed>)> {
    let limits = tags.0.iter().filter(|(key, value)| is_limit(key) && !value.is_empty());
    limits.map(|(key, value)| (key.as_str(), read(key, value, place, notes))).collect()
}

/// Forward and backward: the least that holds for any train at any time.
pub(super) fn of_way(way: &Way, notes: &mut Notes) -> [Option<Speed>; 2] {
    let (tags, place) = (&way.head.tags, way.place());
    let all = all(tags, &place, notes);
    let is_variable = tags.text("maxspeed:variable").is_some() && !tags.has("maxspeed:variable", &["no"]);
    let mut is_in_doubt = false;
    let speeds = [0, 1].map(|side| {
        let own_key = format!("maxspeed:{}", DIRECTIONS[side]);
        let under = |wanted: &str| all.iter().find(|(key, _)| *key == wanted).map(|(_, speed)| *speed);
        // The limit for both directions still bounds one whose own has no figure.
        let general = match under(&own_key) {
            Some(Some(own)) => Some(own),
            own => {
                under("maxspeed").flatten().map(|both| Speed { is_partial: both.is_partial || own.is_some(), ..both })
            }
        };
        let is_special =
            |key: &str| key != "maxspeed" && key != own_key && !key.split(':').any(|part| part == DIRECTIONS[1 - side]);
        let special = || all.iter().filter(|(key, _)| is_special(key)).map(|(_, speed)| *speed);
        let value = special().flatten().chain(general).map(|speed| speed.value).reduce(f64::min)?;
        let is_partial = is_variable
            || special().any(|speed| speed.is_none())
            || general.is_none_or(|general| general.is_partial || general.value > value);
        is_in_doubt |= is_partial;
        Some(Speed { value, is_partial })
    });
    if is_in_doubt {
        let message = "a limit that is only for some trains or times, such as maxspeed:freight, holds for all, and \
                       is marked as assumed";
        notes.remark(message, [place]);
    }
    speeds
}

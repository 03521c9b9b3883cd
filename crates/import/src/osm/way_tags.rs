//! What a way's tags say of its track: limits, gradient and direction.

use super::elements::Way;
use super::limits::{self, Speed, with_tag};
use super::values;
use crate::Notes;
use crate::railway::{Direction, Limit, Slope, Track};

#[derive(Clone, Copy)]
pub(super) struct Conditions {
    /// Forward and backward.
    speeds: [Option<Speed>; 2],
    permille: Option<f64>,
    is_sign_only: bool,
    allowed: Direction,
    preferred: Direction,
}

fn incline(way: &Way, notes: &mut Notes) -> Option<f64> {
    let text = way.head.tags.get("incline")?;
    let permille = values::incline(&text);
    match permille {
        None if matches!(text.as_str(), "up" | "down" | "up/down" | "yes") => {
            notes.remark("an incline such as `up` gives no figure, so the gradient is unknown", [way.place()]);
        }
        None => {
            let place = with_tag(&way.place(), "incline", &text);
            notes.fault("an incline cannot be read, so the gradient is unknown", place);
        }
        Some(permille) if permille != 0.0 && !text.ends_with(['%', '‰', '°']) => {
            notes.remark("an incline with no unit is taken for a percentage", [way.place()]);
        }
        Some(_) => {}
    }
    permille
}

/// The way that trains may run, and the way that they usually do.
fn directions(way: &Way, notes: &mut Notes) -> (Direction, Direction) {
    let tags = &way.head.tags;
    let mut read = |key: &str| {
        Some(match tags.get(key)?.as_str() {
            "yes" | "true" | "1" | "forward" => Direction::Forward,
            "-1" | "reverse" | "backward" => Direction::Backward,
            "no" | "false" | "0" | "both" | "reversible" | "alternating" => Direction::Both,
            other => {
                notes.fault("a direction cannot be read, and is not used", with_tag(&way.place(), key, other));
                return None;
            }
        })
    };
    let (oneway, preferred) = (read("oneway").unwrap_or_default(), read("railway:preferred_direction"));
    // On a way that is also a road, `oneway` may be meant for cars alone.
    let is_in_doubt = preferred.is_some_and(|preferred| preferred != oneway)
        || tags.get("railway:bidirectional").is_some_and(|value| value != "no" && value != "impossible")
        || ["highway", "oneway:conditional"].iter().any(|key| tags.text(key).is_some());
    if oneway != Direction::Both && is_in_doubt {
        notes.remark("`oneway` is only the usual direction where other tags cast doubt on it", [way.place()]);
    }
    (if is_in_doubt { Direction::Both } else { oneway }, preferred.unwrap_or(oneway))
}

impl Conditions {
    pub(super) fn of(way: &Way, notes: &mut Notes) -> Self {
        let tags = &way.head.tags;
        if tags.text("tracks").is_some_and(|count| count != "1") {
            notes.remark("a way is one track, though its tag `tracks` counts more", [way.place()]);
        }
        let (allowed, preferred) = directions(way, notes);
        let sign = [("up", 1.0), ("down", -1.0)]
            .into_iter()
            .find(|(word, _)| tags.has("incline", &[word]))
            .map(|(_, sign)| sign);
        let (speeds, permille) = (limits::of_way(way, notes), incline(way, notes).or(sign));
        Self { speeds, permille, is_sign_only: sign.is_some(), allowed, preferred }
    }

    pub(super) fn reversed(self) -> Self {
        Self {
            speeds: [self.speeds[1], self.speeds[0]],
            permille: self.permille.map(|permille| -permille),
            allowed: self.allowed.reversed(),
            preferred: self.preferred.reversed(),
            ..self
        }
    }

    pub(super) fn track(self, source: String, length: f64) -> Track {
        let mut track = Track { source, length, allowed: self.allowed, preferred: self.preferred, ..Track::default() };
        self.add_to(&mut track);
        track
    }

    /// Track that several ways share allows the directions of them all.
    pub(super) fn add_to(self, track: &mut Track) {
        let (from, to) = (0.0, track.length);
        for (speed, direction) in self.speeds.into_iter().zip([Direction::Forward, Direction::Backward]) {
            track.limits.extend(speed.map(|Speed { value, is_partial }| Limit {
                from,
                to,
                speed: value,
                direction,
                is_partial,
            }));
        }
        // An `incline` may be that of the way's steepest part.
        let slope = self.permille.map(|permille| Slope { from, to, permille, is_sign_only: self.is_sign_only });
        track.slopes.extend(slope.into_iter().flat_map(Slope::at_most));
        let either = |own: Direction, other: Direction| if own == other { own } else { Direction::Both };
        track.allowed = either(track.allowed, self.allowed);
        track.preferred = either(track.preferred, self.preferred);
    }
}

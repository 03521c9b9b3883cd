//! Limits, from speed sections with their profiles, and from the greatest speed of a line.

use std::collections::HashSet;

use super::index::{Index, flag, id, refs, speed};
use super::location::{Courses, Stretch};
use crate::railml::xml::Element;
use crate::railway::{Direction, Limit, Track};
use crate::{Error, Notes};

/// Whether a profile gives the limit of every train, and is not laid over another.
fn is_general(profile: Element) -> bool {
    flag(profile, "isBasicSpeedProfile").unwrap_or_else(|| {
        profile.text("influence") != Some("decreasing")
            && profile.text("maxCantDeficiency").is_none()
            && ["tilting", "load", "braking"].into_iter().all(|kind| profile.first(kind).is_none())
            && profile.all("trainType").all(|train| train.attributes().all(|pair| pair == ("type", "all")))
    })
}

fn lay(stretches: &[Stretch], speed: f64, is_partial: bool, tracks: &mut [Track]) {
    for &Stretch { course, from, to, is_forward, direction, is_exact } in stretches {
        let limit = Limit { from, to, speed, direction, is_partial: is_partial || !is_exact };
        tracks[course].limits.push(limit);
        // Files differ on what a direction means where a location runs against its element.
        if !is_forward && direction != Direction::Both {
            tracks[course].limits.push(Limit { direction: direction.reversed(), is_partial: true, ..limit });
        }
    }
}

pub(super) fn add<'a>(
    index: &Index<'a>,
    courses: &Courses<'a>,
    tracks: &mut [Track],
    notes: &mut Notes,
) -> Result<(), Error> {
    let general: HashSet<&str> = index.all("speedProfile").filter(|&profile| is_general(profile)).map(id).collect();
    for section in index.all("speedSection") {
        let Some(speed) = speed(section, "maxSpeed")?.filter(|&speed| speed > 0.0) else {
            notes.fault("a speed cannot be read or is 0, so the limit there is left out", section.place());
            continue;
        };
        let mut profiles = refs(section, "validForSpeedProfile").peekable();
        let is_for_all = profiles.peek().is_none() || profiles.any(|profile| general.contains(profile));
        let is_partial = !is_for_all || flag(section, "isTemporary") == Some(true) || !index.is_operational(section);
        let stretches = courses.reach(section, notes)?;
        if stretches.iter().all(|stretch| stretch.from == stretch.to) {
            notes.fault("a `speedSection` covers no track, so the limit there is left out", section.place());
        } else if stretches.iter().any(|stretch| !stretch.is_exact) {
            let message =
                "a limit whose bounds cannot be placed holds for the whole `netElement`, but is not taken as known";
            notes.remark(message, [section.place()]);
        } else if is_partial {
            let message =
                "a limit for some trains or times holds for all where it is the least, but is not taken as known";
            notes.remark(message, [section.place()]);
        }
        lay(&stretches, speed, is_partial, tracks);
    }
    for line in index.all("line") {
        let Some(performance) = line.first("linePerformance") else { continue };
        if let Some(speed) = speed(performance, "maxSpeed")?.filter(|&speed| speed > 0.0) {
            let stretches = courses.reach(line, notes)?;
            let message = match stretches[..] {
                [] => "a `line` covers no track, so the limit there is left out",
                _ => "the greatest speed of a `line` holds on all of it, but is not taken as its known limit",
            };
            notes.remark(message, [line.place()]);
            lay(&stretches, speed, true, tracks);
        }
    }
    Ok(())
}

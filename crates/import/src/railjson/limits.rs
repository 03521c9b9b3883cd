//! Speed sections. A layout has one limit for all trains, so the least that holds for any counts.

use super::{DIRECTIONS, Reader, dangling, note_unknown, position};
use crate::json::Object;
use crate::railway::{Direction, Limit, Track};
use crate::{Error, Notes};

const KNOWN: [&str; 7] =
    ["id", "speed", "speed_limit", "speed_limit_by_tag", "on_routes", "track_ranges", "extensions"];

pub(super) fn add_range(
    track: &mut Track,
    range: &Object,
    speed: f64,
    is_partial: bool,
    notes: &mut Notes,
) -> Result<(), Error> {
    range.note_unknown(&["track", "begin", "end", "applicable_directions", "speed"], notes);
    let (begin, end) = (position(&range.need("begin")?, track, notes)?, position(&range.need("end")?, track, notes)?);
    let mut direction =
        range.get("applicable_directions").map_or(Ok(Direction::Both), |way| way.one_of(&DIRECTIONS))?;
    if begin > end {
        notes.fault("a limit ends before it begins, and is taken to hold both ways between", range.json.place());
        direction = Direction::Both;
    }
    if begin == end {
        notes.fault("a limit on no length of track is left out", range.json.place());
    } else {
        track.limits.push(Limit { from: begin.min(end), to: begin.max(end), speed, direction, is_partial });
    }
    Ok(())
}

/// The limit for all trains, and the least for any.
fn speeds(section: &Object, notes: &mut Notes) -> Result<[Option<f64>; 2], Error> {
    // Version 2 says `speed`.
    let general =
        section.get("speed_limit").or_else(|| section.get("speed")).map(|speed| speed.positive()).transpose()?;
    let mut least = general;
    if let Some(tags) = section.get("speed_limit_by_tag") {
        for (_, limit) in tags.object()?.members() {
            match limit.not_negative()? {
                0.0 => notes.fault("a limit of 0 for one category of train is left out", limit.place()),
                speed => least = Some(least.map_or(speed, |least| least.min(speed))),
            }
        }
    }
    let message = match least {
        None => "a speed section with no limit is left out",
        _ if least != general => "the lowest limit for any category of train (`speed_limit_by_tag`) holds for all",
        _ => return Ok([general, least]),
    };
    notes.remark(message, [section.json.place()]);
    Ok([general, least])
}

impl Reader {
    pub(super) fn add_limits(&mut self, file: &Object) -> Result<(), Error> {
        for (_, section) in self.objects(file, "speed_sections")? {
            let notes = &mut self.railway.notes;
            note_unknown(&section, &KNOWN, notes);
            let [general, Some(least)] = speeds(&section, notes)? else { continue };
            let on_routes = section.list("on_routes")?;
            if !on_routes.is_empty() {
                notes.remark("a limit for some routes (`on_routes`) holds for all", [section.json.place()]);
            }
            let for_some = Some((least, true)).filter(|_| general != Some(least));
            let limits = [general.map(|speed| (speed, !on_routes.is_empty())), for_some];
            for route in on_routes {
                let id = route.string()?;
                if !self.route_ids.contains(&id) {
                    notes.fault("a limit names a route that is not in the file", dangling(&route, &id));
                }
            }
            for range in section.need("track_ranges")?.list()? {
                let range = range.object()?;
                if let Some(track) = self.track_of(&range, "the limit there is left out")? {
                    // A fault of the range is noted once.
                    let mut notes = [&mut self.railway.notes, &mut Notes::default()];
                    for ((speed, is_partial), notes) in limits.into_iter().flatten().zip(&mut notes) {
                        add_range(&mut self.railway.tracks[track], &range, speed, is_partial, notes)?;
                    }
                }
            }
        }
        Ok(())
    }
}

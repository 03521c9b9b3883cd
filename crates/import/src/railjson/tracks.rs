//! Track sections, with their slopes and geometry.

use super::{DIRECTIONS, Reader, TOLERANCE, limits, note_unknown, position};
use crate::json::{Json, Object};
use crate::railway::{Slope, Track};
use crate::{Error, Notes};

/// Read, or only names and drawings.
const KNOWN: [&str; 12] = [
    "id",
    "length",
    "slopes",
    "geo",
    "sch",
    "extensions",
    "navigability",
    "speed_sections",
    "line_code",
    "line_name",
    "track_number",
    "track_name",
];
const LEFT_OUT: [&str; 4] = ["curves", "loading_gauge_limits", "catenary_sections", "signaling_sections"];

/// The slopes of a track. What they leave uncovered is level, as it is for OSRD.
fn slopes(list: &Json, track: &Track, notes: &mut Notes) -> Result<Vec<Slope>, Error> {
    let mut given = Vec::new();
    for item in list.list()? {
        let slope = item.object()?;
        let (from, to) = (position(&slope.need("begin")?, track, notes)?, position(&slope.need("end")?, track, notes)?);
        slope.note_unknown(&["begin", "end", "gradient"], notes);
        let mut permille = slope.need("gradient")?.number()?;
        if from > to {
            notes.remark(
                "a slope that ends before it begins rises from `begin` to `end`, as it does for OSRD",
                [item.place()],
            );
            permille = 0.0 - permille;
        } else if from == to {
            notes.remark("a slope on no length of track has no effect", [item.place()]);
        }
        given.push((Slope { from: from.min(to), to: from.max(to), permille, is_sign_only: false }, item));
    }
    given.sort_by(|(a, _), (b, _)| a.from.total_cmp(&b.from));
    // How far the falls and the rises reach so far.
    let (mut reach, mut done, mut slopes) = ([0.0_f64; 2], 0.0, Vec::new());
    for (slope, item) in given.into_iter().filter(|(slope, _)| slope.from < slope.to) {
        if slope.permille != 0.0 {
            let side = usize::from(slope.permille > 0.0);
            if slope.from + TOLERANCE < reach[1 - side] {
                return Err(item.error("overlaps a slope of the other sign", "keep the one that is right"));
            }
            reach[side] = reach[side].max(slope.to);
        }
        if slope.from + TOLERANCE < done {
            notes.fault("slopes overlap, and the steepest counts", item.place());
        }
        slopes.extend([Slope { from: done, to: slope.from, permille: 0.0, is_sign_only: false }, slope]);
        done = slope.to.max(done);
    }
    slopes.push(Slope { from: done, to: track.length, permille: 0.0, is_sign_only: false });
    slopes.retain(|slope| slope.from < slope.to);
    Ok(slopes)
}

fn points(geometry: &Json) -> Option<Vec<[f64; 2]>> {
    let points: Vec<Vec<f64>> = geometry.object().ok()?.get("coordinates")?.parse("points").ok()?;
    points
        .iter()
        .map(|point| point.first_chunk().copied().filter(|point| point.iter().all(|x| x.abs() < 1e9)))
        .collect()
}

/// Spreads a track's length over its points. Points that all coincide are a placeholder, and give none.
fn shape(points: &[[f64; 2]], length: f64, is_geographic: bool) -> Vec<(f64, [f64; 2])> {
    let mut along = vec![0.0];
    for pair in points.windows(2) {
        let narrowing = if is_geographic { pair[0][1].to_radians().cos() } else { 1.0 };
        along.push(along[along.len() - 1] + ((pair[1][0] - pair[0][0]) * narrowing).hypot(pair[1][1] - pair[0][1]));
    }
    let total = along[along.len() - 1];
    along.iter().zip(points).filter(|_| total > 0.0).map(|(at, &point)| (at / total * length, point)).collect()
}

impl Reader {
    pub(super) fn add_tracks(&mut self, file: &Object) -> Result<(), Error> {
        let (mut geometries, mut without_slopes, mut has_slopes) = (Vec::new(), Vec::new(), false);
        for (id, section) in self.objects(file, "track_sections")? {
            let notes = &mut self.railway.notes;
            let length = section.need("length")?.not_negative()?;
            let mut track = Track { source: format!("{id:.255}"), length, ..Track::default() };
            if let Some(list) = section.get("slopes") {
                track.slopes = slopes(&list, &track, notes)?;
                has_slopes |= !list.is_empty();
                without_slopes.extend(list.is_empty().then(|| section.json.place()));
            }
            // These two are of version 2.
            if let Some(navigability) = section.get("navigability") {
                track.allowed = navigability.one_of(&DIRECTIONS)?;
            }
            for range in section.list("speed_sections")? {
                let range = range.object()?;
                limits::add_range(&mut track, &range, range.need("speed")?.positive()?, false, notes)?;
            }
            for (key, _) in section.others(&KNOWN).filter(|(key, _)| LEFT_OUT.contains(key)) {
                notes.remark(&format!("the `{key}` of tracks are left out"), [section.json.place()]);
            }
            note_unknown(&section, &[&KNOWN[..], &LEFT_OUT].concat(), notes);
            let geometry = section.get("geo").and_then(|geometry| {
                let points = points(&geometry);
                if points.is_none() {
                    notes.fault("geometry that is no line of points is left out", geometry.place());
                }
                points
            });
            geometries.push(geometry.unwrap_or_default());
            self.track_ids.entry(id).or_insert(self.railway.tracks.len());
            self.railway.tracks.push(track);
        }
        let railway = &mut self.railway;
        railway.is_geographic = geometries.iter().flatten().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0);
        for (track, points) in railway.tracks.iter_mut().zip(geometries) {
            track.shape = shape(&points, track.length, railway.is_geographic);
        }
        if !has_slopes {
            railway.tracks.iter_mut().for_each(|track| track.slopes.clear());
            railway.notes.remark("no track has a slope; OSRD takes that for level, and here it counts as unknown", []);
        } else if !without_slopes.is_empty() {
            railway.notes.remark("track with no slope is level, as it is for OSRD", without_slopes);
        }
        Ok(())
    }
}

//! Slopes, from gradient curves.

use super::index::Index;
use super::location::{Courses, Stretch};
use crate::railway::{Direction, Slope, Track};
use crate::{Error, Notes};

/// Whether the curve's gradient is as a train meets it that runs the way of the element.
fn is_along(stretch: &Stretch) -> bool {
    if stretch.direction == Direction::Both { stretch.is_forward } else { stretch.direction == Direction::Forward }
}

pub(super) fn add<'a>(
    index: &Index<'a>,
    courses: &Courses<'a>,
    tracks: &mut [Track],
    notes: &mut Notes,
) -> Result<(), Error> {
    for curve in index.all("gradientCurve") {
        let (stretches, change) = (courses.stretches(curve, notes)?, curve.number("deltaGradient")?.unwrap_or(0.0));
        // The parts of a coarse element may run either way, so they give no sign.
        let is_placed = courses.is_on_micro(curve) && stretches.iter().all(|stretch| stretch.is_exact);
        let ends = curve.number("gradient")?.map(|first| [first, first + change]);
        let Some([first, last]) =
            ends.filter(|[first, last]| is_placed && (first * last >= 0.0 || stretches.len() == 1))
        else {
            notes.remark("a `gradientCurve` with no gradient that can be placed is left out", [curve.place()]);
            continue;
        };
        let is_mean = curve.text("curveType") == Some("mixed");
        if is_mean {
            notes.remark("a `mixed` gradient is a mean, and the track may be steeper in places", [curve.place()]);
        }
        if change != 0.0 {
            notes.remark("a gradient that changes along its curve is taken at its steepest", [curve.place()]);
        }
        if stretches.iter().any(|stretch| !stretch.is_forward || !is_along(stretch)) {
            let message =
                "a gradient is located against its `netElement`, and is taken to rise the way that it applies";
            notes.remark(message, [curve.place()]);
        }
        for stretch in &stretches {
            let [from, to] = [stretch.from, stretch.to];
            let [near, far] = if is_along(stretch) { [first, last] } else { [-last, -first] };
            let mut add = |from, to, ends: [f64; 2]| {
                let all = ends.into_iter().chain(is_mean.then_some(0.0));
                let slopes = all.map(|permille| Slope { from, to, permille, is_sign_only: false });
                tracks[stretch.course].slopes.extend(slopes);
            };
            if near * far < 0.0 {
                let level = from + (to - from) * near / (near - far);
                add(from, level, [near, 0.0]);
                add(level, to, [0.0, far]);
            } else {
                add(from, to, [near, far]);
            }
        }
    }
    Ok(())
}

//! A track's gradients.

use super::changes::{distance, stretches};
use super::course::Course;
use crate::railway::{Direction, Slope};
use crate::{Error, Notes};

pub(super) fn slopes(course: &Course, notes: &mut Notes) -> Result<Vec<Slope>, Error> {
    let (mut up, mut down) = (Vec::new(), Vec::new());
    for change in course.elements("gradientChanges", "gradientChange") {
        let (distance, slope) = (distance(course, change, notes)?, change.number("slope")?);
        if slope.is_none() {
            notes.fault("a `gradientChange` has no `slope`, so the gradient is unknown from there", change.place());
        }
        if change.direction("dir") == Direction::Backward {
            let message = "a gradient with `dir=\"down\"` is read as a train going down meets it: it holds towards the \
                           track's beginning, and is positive if it rises that way";
            notes.remark(message, [change.place()]);
            down.push((distance, slope.map(|slope| -slope)));
        } else {
            up.push((distance, slope));
        }
    }
    let mut slopes = Vec::new();
    for (direction, mut changes) in [(Direction::Forward, up), (Direction::Backward, down)] {
        // Of several at one point, the steepest comes last and so holds.
        let steepness = |slope: Option<f64>| slope.map_or(-1.0, f64::abs);
        changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(steepness(a.1).total_cmp(&steepness(b.1))));
        let known = |(from, to, slope): (f64, f64, Option<f64>)| {
            Some(Slope { from, to, permille: slope?, is_sign_only: false })
        };
        slopes.extend(stretches(course, direction, &changes).into_iter().filter_map(known));
    }
    Ok(slopes)
}

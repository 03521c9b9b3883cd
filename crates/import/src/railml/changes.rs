//! From values that change at points to the stretches on which they hold.

use super::course::Course;
use super::xml::Element;
use crate::railway::Direction;
use crate::{Error, Notes};

/// How far a change lies from the end at which its direction begins. One off the track keeps its
/// place in the order.
pub(super) fn distance(course: &Course, change: Element, notes: &mut Notes) -> Result<f64, Error> {
    let offset = course.offset(change, notes)?;
    if !course.has(offset) {
        notes.fault("a change lies off its track, and counts only as far as it reaches onto it", change.place());
    }
    Ok(if change.direction("dir") == Direction::Backward { course.length - offset } else { offset })
}

/// Each value holds from its distance to the next one, or to the track's end. Gives from, to and value.
pub(super) fn stretches<T: Copy>(course: &Course, direction: Direction, changes: &[(f64, T)]) -> Vec<(f64, f64, T)> {
    let ends = changes.iter().skip(1).map(|(distance, _)| *distance).chain([course.length]);
    let stretch = |(&(from, value), to): (&(f64, T), f64)| {
        let (from, to) =
            if direction == Direction::Backward { (course.length - to, course.length - from) } else { (from, to) };
        (course.clamp(from), course.clamp(to), value)
    };
    changes.iter().zip(ends).map(stretch).filter(|(from, to, _)| from < to).collect()
}

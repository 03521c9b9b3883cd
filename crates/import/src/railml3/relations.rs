//! Which ends of elements meet, and which way trains may pass between them.

use super::index::{Index, refs};
use super::location::Courses;
use crate::railml::xml::Element;
use crate::railway::{Direction, Track};
use crate::{Error, Notes};

/// An element, and 0 for its start or 1 for its end.
pub(super) type End = (usize, usize);

pub(super) struct Relation<'a> {
    pub element: Element<'a>,
    pub ends: [End; 2],
    /// From the first to the second, and back.
    passes: [bool; 2],
}

impl Relation<'_> {
    pub(super) fn is_navigable(&self) -> bool {
        self.passes != [false; 2]
    }
}

fn side(relation: Element, name: &str) -> Result<usize, Error> {
    match relation.number(name)? {
        Some(0.0) => Ok(0),
        Some(1.0) => Ok(1),
        _ => Err(relation.error(&format!("has no `{name}` of 0 or 1"), "say at which end the elements meet")),
    }
}

/// Those of the micro level.
pub(super) fn all<'a>(index: &Index<'a>, courses: &Courses, notes: &mut Notes) -> Result<Vec<Relation<'a>>, Error> {
    let mut relations = Vec::new();
    for element in index.all("netRelation") {
        let course = |kind| courses.numbers.get(refs(element, kind).next()?).copied();
        let ends = match ["elementA", "elementB"].map(course) {
            [Some(a), Some(b)] => [(a, side(element, "positionOnA")?), (b, side(element, "positionOnB")?)],
            [None, None] => continue,
            _ => {
                notes.fault("a `netRelation` that leads to no track of the micro level is left out", element.place());
                continue;
            }
        };
        let passes = match element.text("navigability").map(str::to_lowercase).as_deref() {
            Some("both") => [true, true],
            Some("ab") => [true, false],
            Some("ba") => [false, true],
            Some("none") => [false, false],
            _ => return Err(element.error("has no known `navigability`", "give it AB, BA, Both or None")),
        };
        if ends[0] == ends[1] {
            notes.fault("a `netRelation` that joins an end to itself is left out", element.place());
        } else {
            relations.push(Relation { element, ends, passes });
        }
    }
    Ok(relations)
}

/// An element is one-way if trains can pass one of its ends in one direction only, and the other end allows that one.
pub(super) fn set_directions(relations: &[Relation], tracks: &mut [Track], notes: &mut Notes) {
    // For each end: whether trains pass it going forward, and going backward.
    let mut passed = vec![[[false; 2]; 2]; tracks.len()];
    for relation in relations {
        for (number, &(course, side)) in relation.ends.iter().enumerate() {
            passed[course][side][1 - side] |= relation.passes[number];
            passed[course][side][side] |= relation.passes[1 - number];
        }
    }
    for (track, ends) in tracks.iter_mut().zip(passed) {
        track.allowed = match [[true, false], [false, true]].map(|only| ends.contains(&only)) {
            [true, false] => Direction::Forward,
            [false, true] => Direction::Backward,
            _ => Direction::Both,
        };
    }
    for relation in relations.iter().filter(|relation| relation.passes[0] != relation.passes[1]) {
        if relation.ends.iter().all(|&(course, _)| tracks[course].allowed == Direction::Both) {
            notes.remark("a one-way `netRelation` between two-way tracks is two-way", [relation.element.place()]);
        }
    }
}

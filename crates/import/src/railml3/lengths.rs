//! The length of each `netElement`, from the best that the file has.

use std::collections::HashMap;

use super::course::{BEGIN, Course, END, SLACK, Space};
use super::index::{Index, amount};
use crate::railml::xml::Element;
use crate::{Error, Notes};

const BY_MILEAGE: &str = "a `netElement` has no `length`, and takes it from its mileage";
const BY_TRACK: &str = "a `netElement` has no `length`, and takes it from its `track`";
const SHARED: &str = "a length is unreliable: `netElement`s with none share that of their `track`, as they are drawn or \
                      else evenly";
const BY_MAP: &str = "a length is unreliable: it is measured along straight lines between coordinates";
const BY_DRAWING: &str = "a length is unreliable: it is that of a drawing, whose coordinates have no reference system";

/// Whether a track takes in all of an element, as far as can be told without its length.
fn is_whole(part: Element) -> Result<bool, Error> {
    let shares = [part.number("intrinsicCoordBegin")?, part.number("intrinsicCoordEnd")?];
    let has_no_bounds = !BEGIN.are_in(part) && !END.are_in(part);
    Ok(has_no_bounds || shares == [Some(0.0), Some(1.0)] || shares == [Some(1.0), Some(0.0)])
}

/// What a `track` says of the lengths of its elements that have none yet.
fn by_track(
    track: Element,
    courses: &[Course],
    numbers: &HashMap<&str, usize>,
    found: &[Option<f64>],
) -> Result<Vec<(usize, f64, &'static str)>, Error> {
    let stated = track.all("length").find(|length| length.text("type").is_none_or(|kind| kind == "physical"));
    let total = stated.map(|length| amount(length, "value")).transpose()?.flatten();
    let Some((mut rest, location)) = total.zip(track.first("linearLocation")) else { return Ok(Vec::new()) };
    let mut open = Vec::new();
    for part in location.all("associatedNetElement") {
        let Some(&number) = part.text("netElementRef").and_then(|id| numbers.get(id)) else { return Ok(Vec::new()) };
        let span = part.number("posBegin")?.zip(part.number("posEnd")?);
        match (span, found[number], is_whole(part)?) {
            (Some((begin, end)), Some(_), _) => rest -= (end - begin).abs(),
            (_, Some(length), true) => rest -= length,
            (_, None, true) => open.push(number),
            _ => return Ok(Vec::new()),
        }
    }
    let drawn: Option<Vec<f64>> = open.iter().map(|&number| courses[number].length_by_line()).collect();
    let is_drawing = open.iter().all(|&number| courses[number].space == Space::Drawing)
        && drawn.as_ref().is_some_and(|drawn| (drawn.iter().sum::<f64>() - rest).abs() <= rest / 1e4);
    let message = match open.len() {
        _ if is_drawing => BY_DRAWING,
        1 => BY_TRACK,
        _ => SHARED,
    };
    let weights = drawn.unwrap_or_else(|| vec![1.0; open.len()]);
    let sum: f64 = weights.iter().sum();
    let shares = open.into_iter().zip(weights).map(|(number, weight)| (number, rest * (weight / sum), message));
    Ok(shares.filter(|_| rest > 0.0).collect())
}

pub(super) fn set(
    index: &Index,
    courses: &mut [Course],
    numbers: &HashMap<&str, usize>,
    notes: &mut Notes,
) -> Result<(), Error> {
    let mut found = Vec::new();
    for course in courses.iter() {
        let (stated, measured) = (course.stated_length()?, course.length_by_mileage());
        match (stated, measured) {
            (None, Some(_)) => notes.remark(BY_MILEAGE, [course.element.place()]),
            (Some(stated), Some(measured)) if (stated - measured).abs() > SLACK => {
                notes.remark("`length` and mileage differ, and `length` counts", [course.element.place()]);
            }
            _ => {}
        }
        found.push(stated.or(measured));
    }
    for track in index.all("track") {
        for (number, length, message) in by_track(track, courses, numbers, &found)? {
            found[number] = Some(length);
            notes.remark(message, [courses[number].element.place()]);
        }
    }
    for (course, length) in courses.iter_mut().zip(found) {
        if length.is_none() {
            notes.remark(if course.space == Space::Drawing { BY_DRAWING } else { BY_MAP }, [course.element.place()]);
        }
        course.length = length.or_else(|| course.length_by_line()).ok_or_else(|| {
            let fault = "has no `length`, and no mileage, `track` or coordinates that give one";
            course.element.error(fault, "give it a `length`, in metres")
        })?;
    }
    Ok(())
}

//! The tracks' gradients.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::changes::{Change, Series, Spreader, Stretch, distance};
use super::course::Course;
use super::topology::Network;
use crate::railway::{Direction, Slope};
use crate::{Error, Notes};

const DOWN: &str = "a gradient with `dir=\"down\"` is read as a train going down meets it: it holds towards the track's \
                    beginning, and is positive if it rises that way";
const CARRIED: &str = "the last gradient of one track runs on into the next, up to that one's first change; where \
                       ways meet, the steepest does";

/// Those of each piece of track.
pub(super) fn slopes(network: &Network, courses: &[Course], notes: &mut Notes) -> Result<Vec<Vec<Slope>>, Error> {
    let mut series = Series::new(true, |slope| -slope.abs());
    let mut has_rivals = vec![false; courses.len()];
    for (index, course) in courses.iter().enumerate() {
        let mut values = HashMap::new();
        for change in course.elements("gradientChanges", "gradientChange") {
            let (distance, slope) = (distance(course, change, notes)?, change.number("slope")?);
            if slope.is_none() {
                notes.fault("a `gradientChange` has no `slope`, so the gradient is unknown from there", change.place());
            }
            let is_forward = change.direction("dir") != Direction::Backward;
            if !is_forward {
                notes.remark(DOWN, [change.place()]);
            }
            if let Some(distance) = distance {
                let other = values.insert((is_forward, (distance + 0.0).to_bits()), slope);
                has_rivals[index] |= other.is_some_and(|other| other != slope);
                series.add(index, is_forward, distance, slope.map_or(Change::Unknown, Change::To));
            }
        }
    }
    let (mut slopes, mut carried) = (vec![Vec::new(); network.tracks.len()], IndexMap::<usize, Slope>::new());
    Spreader::new(network, courses).spread(series, |Stretch { track, is_forward, from, to, value, is_carried }| {
        let slope = Slope { from, to, permille: if is_forward { value } else { -value }, is_sign_only: false };
        if !is_carried && network.pieces[track].course.is_some_and(|course| has_rivals[course]) {
            // Of several at one point, only the steepest comes here.
            slopes[track].extend(slope.at_most());
        } else if !is_carried {
            slopes[track].push(slope);
        } else if carried.get(&track).is_none_or(|other| other.permille.abs() < value.abs()) {
            // Two that run in from both ends need not agree even in sign.
            carried.insert(track, slope);
        }
    })?;
    network.remark(CARRIED, carried.keys().copied(), courses, notes);
    // Another way may bring in a gentler one, or none.
    carried.into_iter().for_each(|(track, slope)| slopes[track].extend(slope.at_most()));
    Ok(slopes)
}

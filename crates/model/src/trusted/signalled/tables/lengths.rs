//! The distances that a design has, beside those that its trains need. They are for people: no verdict rests on this.

use std::collections::{HashMap, HashSet};

use trackproof_exact::Rational;
use trackproof_layout::{Post, Refusal};

use super::courses::{Course, courses};
use super::motion::arrivals;
use super::spacing::warnings;
use crate::trusted::scheme::stops::Contract;
use crate::trusted::stopping::longest_room;
use crate::{Row, Scheme};

/// The room that there is for a stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Length {
    /// The row at whose exit, or beyond whose exit, the train must stop.
    pub row: usize,
    /// The distance that there is.
    pub has: Rational,
    /// The longest that any train takes.
    pub needs: Rational,
    /// The limit that the train has kept to until then.
    pub speed: Rational,
    /// g times the steepest downhill on the way.
    pub fall: Rational,
    /// Whether an overlap runs to a buffer stop or the edge of the layout, so that it may be shorter than `needs`.
    pub is_open_ended: bool,
}

/// Each list is in the order of the rows. A row whose points do not lead to its exit is in none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lengths {
    /// From an entry to the first signal or buffer stop.
    pub arrivals: Vec<Length>,
    /// Under lineside aspects, from the last warning of a row's exit to that exit: one for each approach that differs.
    pub warnings: Vec<Length>,
    /// With a release speed, from a row's exit signal to the end of the track that the row holds beyond it.
    pub overlaps: Vec<Length>,
}

fn length(row: usize, has: Rational, contract: &Contract) -> Length {
    let Contract { speed, fall, room: needs, .. } = contract.clone();
    Length { row, has, needs, speed, fall, is_open_ended: false }
}

/// That of an entry, with no row yet.
fn on_arrival(scheme: &Scheme, entry: (usize, usize)) -> Length {
    let (network, found) = (scheme.network(), arrivals(scheme.network(), entry));
    let lanes = found.joints.iter().flat_map(|(joint, _)| network.onward(*joint));
    let fall = lanes.map(|lane| &network.lanes()[lane].down).max().cloned().unwrap_or_default();
    let speed = scheme.layout().segments()[entry.0].entry_speed.clone();
    Length { row: 0, has: Rational::ZERO, needs: longest_room(&found.stops), speed, fall, is_open_ended: false }
}

/// The track beyond the exit that is in the signal's own section or in `clear`, up to any points that are not listed.
fn held_beyond(scheme: &Scheme, row: &Row, course: &Course) -> (Rational, bool) {
    let (pieces, Some(&exit)) = (scheme.pieces(), course.way.last()) else { return Default::default() };
    let (mut metres, mut is_open_ended, mut seen) =
        (Rational::ZERO, false, HashSet::<usize>::from_iter(course.way.clone()));
    for piece in pieces.after(exit, |segment| row.lie_of(segment)).take_while(|&piece| seen.insert(piece)) {
        let (piece, own) = (&pieces[piece], pieces[exit].section);
        let is_held = piece.section == own || row.clear.contains(&piece.section);
        if !is_held || piece.lie.is_some_and(|lie| row.lie_of(piece.segment) != Some(lie)) {
            break;
        }
        (metres, is_open_ended) = (metres + piece.length(), matches!(piece.post, Some(Post::Segment(_))));
    }
    (metres, is_open_ended)
}

/// The figures that the proof's facts compare. It is refused only if the scheme is over a limit.
pub fn lengths(scheme: &Scheme) -> Result<Lengths, Refusal> {
    let (courses, mut found) = (courses(scheme), Lengths::default());
    for warning in warnings(scheme, &courses)? {
        found.warnings.push(length(warning.row, warning.distance, &warning.contract));
    }
    let entries = scheme.network().entries().map(|entry| (Post::Segment(entry.0), on_arrival(scheme, entry)));
    let entries: HashMap<Post, Length> = entries.collect();
    for (index, (row, course)) in scheme.rows().iter().zip(&courses).enumerate().filter(|(_, it)| it.1.is_whole) {
        if let Some(arrival) = entries.get(&row.from).filter(|_| !course.leads_out(scheme)) {
            found.arrivals.push(Length { row: index, has: course.span.clone(), ..arrival.clone() });
        }
        if let Some(overrun) = &course.overrun {
            let (has, is_open_ended) = held_beyond(scheme, row, course);
            found.overlaps.push(Length { is_open_ended, ..length(index, has, overrun) });
        }
    }
    Ok(found)
}

//! Under lineside aspects: the last place where a train is sure to be told of each signal at danger.

use std::collections::{BTreeSet, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::{Post, Refusal};

use super::courses::Course;
use crate::Scheme;
use crate::trusted::scheme::stops::Contract;

/// Far above any real line's; approaches multiply with each aspect.
const MAX_APPROACHES: usize = 10_000;

/// The warning of a row's exit, by one approach.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Warning {
    /// An index into the courses.
    pub row: usize,
    /// From there to the exit.
    pub distance: Rational,
    /// Its speed is the lowest limit that is sure to be under the train there, or else the greatest speed of any train.
    pub contract: Contract,
}

/// The stop of a train whose front is `short` of the far end of `track[at]`, when it is warned there.
fn stop_from(scheme: &Scheme, row: usize, track: &[usize], at: usize, short: Rational) -> (Warning, bool) {
    let (pieces, stock) = (scheme.pieces(), scheme.layout().stock());
    let shortest = stock.iter().map(|stock| &stock.length).min().cloned().unwrap_or_default();
    // How far the front is beyond the beginning of each piece in turn, going back.
    let (mut beyond, mut limits) = (-&short, Vec::new());
    for &piece in track[..=at].iter().rev() {
        if beyond >= shortest {
            break;
        }
        beyond = beyond + pieces[piece].length();
        limits.extend(pieces.limit(piece).filter(|_| beyond.is_positive() && pieces[piece].length().is_positive()));
    }
    let speed =
        limits.into_iter().min().or(stock.iter().map(|stock| &stock.max_speed).max()).cloned().unwrap_or_default();
    let (_, contract) = pieces.stop_from(&speed, (track[at], &short), track[at + 1..].iter().copied());
    let distance = track[at + 1..].iter().fold(short, |distance, &piece| distance + pieces[piece].length());
    let is_enough = contract.room <= distance;
    (Warning { row, distance, contract }, is_enough)
}

/// `approach` runs back from the row; the warning comes `before` the exit of its last. If that is too late to stop from
/// the speed there, the proof may take the train as unwarned until it is under a lower limit further on.
fn warning(scheme: &Scheme, courses: &[Course], approach: &[usize], before: &Rational) -> Warning {
    let (pieces, earliest) = (scheme.pieces(), &courses[approach[approach.len() - 1]]);
    let rear =
        earliest.from.and_then(|post| if let Post::Signal(it) = post { Some(pieces.of_signal(it)) } else { None });
    let track: Vec<usize> =
        rear.into_iter().chain(approach.iter().rev().flat_map(|&row| courses[row].way.clone())).collect();
    // The piece under the front, and how far the front is from its far end.
    let (mut at, mut short) = (usize::from(rear.is_some()) + earliest.way.len() - 1, before.clone());
    while at > 0 && short >= pieces[track[at]].length() {
        (short, at) = (short - pieces[track[at]].length(), at - 1);
    }
    let (first, is_enough) = stop_from(scheme, approach[0], &track, at, short);
    let (inside, mut lowest) = (Rational::new(1, 1000), &first.contract.speed);
    for (at, &piece) in track.iter().enumerate().skip(at + 1).filter(|_| !is_enough) {
        let Some(limit) = pieces.limit(piece).filter(|limit| *limit < lowest && inside < pieces[piece].length()) else {
            continue;
        };
        lowest = limit;
        if let (later, true) = stop_from(scheme, approach[0], &track, at, pieces[piece].length() - &inside) {
            return later;
        }
    }
    first
}

/// A train is sure to be told at the first signal from which on every signal shows the exit. None is needed where it
/// has not passed such a signal since it arrived or reversed, for it takes its first signal to be at danger.
pub(super) fn warnings(scheme: &Scheme, courses: &[Course]) -> Result<Vec<Warning>, Refusal> {
    let (pieces, signals, mut found) = (scheme.pieces(), &scheme.signalling().signals, BTreeSet::new());
    let is_lineside = !signals.is_empty() && pieces.aspects(0).is_some();
    let rows = || courses.iter().enumerate().filter(|(_, it)| is_lineside && it.is_whole && it.starts_at_signal());
    let mut ending_at = HashMap::<Post, Vec<usize>>::new();
    rows().for_each(|(row, course)| ending_at.entry(course.to).or_default().push(row));
    for (row, _) in rows().filter(|(_, course)| !course.leads_out(scheme)) {
        let (mut pending, mut tried) = (vec![vec![row]], 0);
        while let Some(approach) = pending.pop() {
            let earliest = &courses[approach[approach.len() - 1]];
            match (earliest.from, earliest.to) {
                (Some(from @ Post::Signal(signal)), _) if pieces.aspects(signal) >= Some(approach.len() + 2) => {
                    pending.extend(
                        ending_at.get(&from).into_iter().flatten().map(|&row| [&approach[..], &[row]].concat()),
                    );
                }
                (_, Post::Signal(signal)) => {
                    found.insert(warning(scheme, courses, &approach, (&signals[signal].sighting).min(&earliest.span)));
                }
                // A buffer stop that no signal shows is heeded as a mark.
                (_, Post::Segment(_)) => {}
            }
            tried += 1;
            if tried > MAX_APPROACHES {
                let message = format!(
                    "more than the limit of {MAX_APPROACHES} approaches warn of `{}`",
                    pieces.post_id(courses[row].to)
                );
                return Err(Refusal::new(Some(scheme.signalling().line), message, "give the signals fewer aspects"));
            }
        }
    }
    Ok(found.into_iter().collect())
}

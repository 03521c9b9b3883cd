//! Detectors and signals that stand within the fouling distance of a junction.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_layout::{Marker, Post, Signal};
use trackproof_model::{Flaw, Piece, Row, Scheme};

use super::atlas::Atlas;

/// A junction, one of its sides, and whether this is outside the junction's own section.
type Mark = (usize, usize, bool);

fn marks(scheme: &Scheme, track: impl Iterator<Item = usize>) -> BTreeSet<Mark> {
    let (pieces, junctions) = (scheme.pieces(), scheme.layout().segments().len());
    let of_piece = |index: usize| {
        let piece = &pieces[index];
        let zones = scheme.zones(index).iter().filter(move |zone| zone.group < junctions);
        let met = zones.filter(|zone| piece.low < piece.high && zone.low < piece.high && piece.low < zone.high);
        met.map(|zone| (zone.group, zone.side, piece.section != pieces.section_of_points(zone.group)))
    };
    track.flat_map(of_piece).collect()
}

fn marks_of(atlas: &Atlas, row: &Row) -> BTreeSet<Mark> {
    let berth = atlas.piece_before(row.to).map(|piece| atlas.scheme.pieces()[piece].section);
    let turning = berth.filter(|it| atlas.reversing.contains(it)).into_iter().flat_map(|it| atlas.pieces_in.at(it));
    marks(atlas.scheme, atlas.track_of(row).into_iter().chain(turning))
}

fn clashes(one: &BTreeSet<Mark>, other: &BTreeSet<Mark>) -> BTreeSet<usize> {
    let from_outside = |(own, other): (&BTreeSet<Mark>, &BTreeSet<Mark>)| {
        let is_met = |&&(junction, side, is_outside): &&Mark| {
            is_outside && other.range((junction, 0, false)..(junction + 1, 0, false)).any(|it| it.1 != side)
        };
        Vec::from_iter(own.iter().filter(is_met).map(|mark| mark.0))
    };
    [(one, other), (other, one)].into_iter().flat_map(from_outside).collect()
}

/// The junctions at which the two trains of a flaw can foul each other from different sections.
pub(super) fn junctions_fouled(atlas: &Atlas, flaw: &Flaw) -> BTreeSet<usize> {
    let (&Flaw::Unbarred { holder, taker, tail_in, .. }, scheme) = (flaw, atlas.scheme) else { return BTreeSet::new() };
    let held = match holder {
        Some(holder) => marks_of(atlas, &scheme.rows()[holder]),
        None => marks(scheme, tail_in.into_iter().flat_map(|section| atlas.pieces_in.at(section))),
    };
    clashes(&held, &marks_of(atlas, &scheme.rows()[taker]))
}

/// Sorts very many flaws quickly, with no trial of the table. Each junction gets the flaws of its few shortest pairs of
/// rows, which show it soonest. The flaws that no fouling explains come second.
pub(super) fn by_junction<'f>(atlas: &Atlas, flaws: Vec<&'f Flaw>) -> (BTreeMap<usize, Vec<&'f Flaw>>, Vec<&'f Flaw>) {
    const MOST_PAIRS: usize = 8;
    let (pieces, mut rest, mut fouled) = (atlas.scheme.pieces(), Vec::new(), BTreeMap::<usize, Vec<_>>::new());
    let of_row = |row: &Row| {
        let metres: f64 = row.way(pieces).pieces.iter().map(|&piece| pieces[piece].length().to_f64()).sum();
        (marks_of(atlas, row), metres as u64)
    };
    let rows = Vec::from_iter(atlas.scheme.rows().iter().map(of_row));
    let pair =
        |flaw: &Flaw| if let Flaw::Unbarred { holder, taker, .. } = *flaw { Some([holder?, taker]) } else { None };
    for alike in flaws.chunk_by(|one, other| pair(one) == pair(other)) {
        let both = pair(alike[0]).map(|pair| pair.map(|row| &rows[row]));
        match both.map(|[one, other]| (clashes(&one.0, &other.0), one.1 + other.1)).filter(|(it, _)| !it.is_empty()) {
            Some((junctions, metres)) => {
                let count = junctions.len();
                junctions
                    .into_iter()
                    .for_each(|junction| fouled.entry(junction).or_default().push(((count, metres), alike[0])));
            }
            None => rest.extend(alike),
        }
    }
    fouled.values_mut().for_each(|pairs| pairs.sort_by_key(|(effort, _)| *effort));
    let shortest =
        fouled.into_iter().map(|(junction, pairs)| (junction, pairs.iter().take(MOST_PAIRS).map(|it| it.1).collect()));
    (shortest.collect(), rest)
}

/// What stands too near a junction, each with how much further off it must be.
#[derive(Default)]
pub(super) struct Intruders<'a> {
    pub detectors: Vec<(&'a Marker, Rational)>,
    pub signals: Vec<(&'a Signal, Rational)>,
}

fn detector_between<'a>(scheme: &Scheme<'a>, rear: &Piece, next: &Piece) -> Option<&'a Marker> {
    let ends = [
        (rear, if rear.rising { &rear.high } else { &rear.low }),
        (next, if next.rising { &next.low } else { &next.high }),
    ];
    scheme.signalling().detectors.iter().find(|Marker { spot, .. }| {
        ends.iter().any(|(piece, at)| (spot.segment, spot.leg, &spot.at) == (piece.segment, piece.leg, at))
    })
}

/// Walks out along each leg, both with the trains and against them.
pub(super) fn intruders<'a>(atlas: &Atlas<'a>, junction: usize) -> Intruders<'a> {
    let (scheme, pieces, mut found) = (atlas.scheme, atlas.scheme.pieces(), Intruders::default());
    let (own, fouling) = (pieces.section_of_points(junction), &scheme.layout().segments()[junction].fouling);
    let meetings = atlas.pieces_in.at(own).filter(|&it| pieces[it].segment == junction && pieces[it].leg.is_none());
    let starts = meetings.flat_map(|piece| [true, false].map(|is_onward| (piece, is_onward, fouling.clone())));
    let (mut pending, mut seen): (Vec<_>, _) = (starts.collect(), BTreeSet::new());
    while let Some((index, is_onward, left)) = pending.pop() {
        let piece = &pieces[index];
        for &next in if is_onward { &piece.onward } else { &piece.before } {
            let is_meeting = pieces[next].low == pieces[next].high;
            let is_in_zone = is_meeting || scheme.zones(next).iter().any(|zone| zone.group == junction);
            let is_trunk = piece.segment == junction && piece.leg.is_none() && pieces[next].segment != junction;
            if !left.is_positive() || !is_in_zone || is_trunk || !seen.insert((next, is_onward)) {
                continue;
            }
            let (rear, front) = if is_onward { (piece, &pieces[next]) } else { (&pieces[next], piece) };
            if rear.section != front.section {
                let detector = detector_between(scheme, rear, front);
                let is_new = |new: &&Marker| found.detectors.iter().all(|(old, _)| old.id != new.id);
                found.detectors.extend(detector.filter(is_new).map(|detector| (detector, left.clone())));
            }
            if let (Some(Post::Signal(signal)), false) = (rear.post, is_onward) {
                found.signals.push((&scheme.signalling().signals[signal], left.clone()));
            }
            pending.push((next, is_onward, &left - pieces[next].length()));
        }
    }
    found.detectors.sort_by_key(|(detector, _)| detector.line);
    found.signals.sort_by_key(|(signal, _)| signal.line);
    found
}

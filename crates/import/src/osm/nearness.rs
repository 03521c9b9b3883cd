//! Every pair of tracks that come within the clearance of each other as seen from above, unless one leads on to the other.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::earth;
use super::network::Network;
use super::paths::{Paths, Reached};
use super::plane::{self, Span};
use super::room::WIDTH_SHARE;
use crate::Error;
use crate::railway::Arm;

/// In metres along the track: what follows this soon is the same track, and no neighbour.
const IN_LINE: f64 = 20.0;
/// In metres: OpenStreetMap rounds points to about a centimetre.
const CONTACT: f64 = 0.02;
/// Interlaced tracks may be drawn apart, so two that are tagged are paired over this many clearances.
const INTERLACED_REACH: f64 = 2.0;
/// Boxes that overlap, for each track and besides. A file may heap all its track in one place.
const MOST_OVERLAPS: [usize; 2] = [100, 200_000];

pub(super) struct Pair {
    pub tracks: [usize; 2],
    /// On each, in metres, the part that is within the clearance of the other.
    pub near: [Span; 2],
    /// The parts on which vehicles would touch.
    pub touching: Option<[Span; 2]>,
    pub has_contact: bool,
}

pub(super) struct Nearness {
    pub pairs: Vec<Pair>,
    /// For each track, its pairs and its side in each, in the order of the other tracks.
    pub of_track: Vec<Vec<(usize, usize)>>,
}

impl Nearness {
    pub(super) fn pair_of(&self, track: usize, other: usize) -> Option<usize> {
        let own = &self.of_track[track];
        let found = own.binary_search_by_key(&other, |&(pair, side)| self.pairs[pair].tracks[1 - side]);
        found.ok().map(|index| own[index].0)
    }
}

fn pair(network: &Network, space: &[[f64; 3]], tracks: [usize; 2]) -> Option<Pair> {
    let [one, other] = tracks.map(|track| network.rooms[track]);
    let flat = earth::seen_from_above(space[network.ends[tracks[0]][0]]);
    let lines = tracks.map(|track| network.ends[track].map(|vertex| flat(space[vertex])));
    let within = |distance: f64| {
        let part = |side: usize| {
            let shares = plane::within(lines[side], lines[1 - side], distance)?;
            Some(shares.map(|share| share * network.tracks[tracks[side]].length))
        };
        Some([part(0)?, part(1)?])
    };
    let clearance = one.clearance.max(other.clearance);
    let near = within(clearance * if one.is_interlaced && other.is_interlaced { INTERLACED_REACH } else { 1.0 })?;
    Some(Pair { tracks, near, touching: within(clearance * WIDTH_SHARE), has_contact: within(CONTACT).is_some() })
}

pub(super) fn of(network: &Network, paths: &Paths) -> Result<Nearness, Error> {
    let space: Vec<_> = network.vertices.iter().map(|vertex| earth::in_space(vertex.point)).collect();
    let boxed = |track: usize| {
        let ([a, b], room) = (network.ends[track].map(|vertex| space[vertex]), network.rooms[track]);
        let reach = room.clearance * if room.is_interlaced { INTERLACED_REACH } else { 1.0 };
        let margin = reach + earth::bulge(network.tracks[track].length);
        let low = [0, 1, 2].map(|axis| a[axis].min(b[axis]) - margin);
        let high = [0, 1, 2].map(|axis| a[axis].max(b[axis]) + margin);
        GeomWithData::new(Rectangle::from_corners(low, high), track)
    };
    let drawn = || (0..network.tracks.len()).filter(|&track| !network.is_stub(track));
    let tree = RTree::bulk_load(drawn().map(boxed).collect());
    let mut nearness = Nearness { pairs: Vec::new(), of_track: vec![Vec::new(); network.tracks.len()] };
    let (mut in_line, mut overlaps) = (Reached::new(&network.tracks), 0);
    for track in drawn() {
        let mut others: Vec<usize> =
            tree.locate_in_envelope_intersecting(&boxed(track).envelope()).map(|other| other.data).collect();
        overlaps += others.len();
        if overlaps > MOST_OVERLAPS[0] * network.tracks.len() + MOST_OVERLAPS[1] {
            let message =
                format!("too much track lies in one place to be compared, at {}", network.tracks[track].source);
            return Err(Error::new(None, message, "correct the coordinates there, or import a smaller area"));
        }
        let onward = [true, false].into_iter().flat_map(|is_start| paths.onward(Arm { track, is_start }));
        in_line.search(&network.tracks, paths, onward.copied(), IN_LINE);
        others.retain(|&other| other > track && !in_line.has(other));
        others.sort_unstable();
        for pair in others.into_iter().filter_map(|other| pair(network, &space, [track, other])) {
            (0..2).for_each(|side| nearness.of_track[pair.tracks[side]].push((nearness.pairs.len(), side)));
            nearness.pairs.push(pair);
        }
    }
    Ok(nearness)
}

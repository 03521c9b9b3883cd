//! Tracks that cross, are interlaced or lie too near each other on one level, as stretches that foul each other.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::fouling::{BOUND, Claim, SLACK};
use super::nearness::{Nearness, Pair};
use super::network::Network;
use crate::railway::Fouled;
use crate::{Notes, Place};

const CROSSING: &str = "ways cross on one level with no node in common, and foul each other there";
const INTERLACED: &str = "interlaced tracks foul each other";
const TOUCHING: &str = "ways on one level are drawn so near that vehicles would touch, and foul each other there";
const NEAR: &str = "ways on one level are drawn within the clearance, but far enough apart for vehicles to pass, and \
                    are taken to be clear";
const ALONE: &str = "track is tagged as interlaced, but none is drawn beside it, so it is taken to be clear";

fn is_level(network: &Network, pair: &Pair) -> bool {
    network.rooms[pair.tracks[0]].is_level_with(network.rooms[pair.tracks[1]])
}

/// Why a pair is a conflict in itself, if it is.
fn cause(network: &Network, pair: &Pair, claim: Claim) -> Option<&'static str> {
    match (pair.tracks.map(|track| network.rooms[track].is_interlaced), is_level(network, pair)) {
        ([true, true], _) | ([true, _] | [_, true], true) => Some(INTERLACED),
        (_, true) if pair.has_contact && claim == Claim::None => Some(CROSSING),
        _ => None,
    }
}

/// The pairs in which the nearness of one goes on, past a node of either track.
fn neighbours<'a>(network: &'a Network, nearness: &'a Nearness, pair: &'a Pair) -> impl Iterator<Item = usize> + 'a {
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().flat_map(move |(side, end)| {
        let (track, other) = (pair.tracks[side], pair.tracks[1 - side]);
        let is_at_end = (pair.near[side][end] - [0.0, network.tracks[track].length][end]).abs() <= SLACK;
        let arms = network.vertices[network.ends[track][end]].arms.iter().filter(move |_| is_at_end);
        arms.filter_map(move |arm| nearness.pair_of(arm.track, other))
    })
}

/// Which pairs are conflicts in themselves, or follow one before the tracks are clear, within the bound.
fn spread(network: &Network, nearness: &Nearness, causes: &[Option<&str>]) -> Vec<bool> {
    let mut is_reached: Vec<bool> = causes.iter().map(Option::is_some).collect();
    let mut pending: VecDeque<_> = (0..causes.len()).filter(|&pair| is_reached[pair]).map(|pair| (pair, 0.0)).collect();
    while let Some((pair, distance)) = pending.pop_front() {
        for next in neighbours(network, nearness, &nearness.pairs[pair]) {
            let [from, to] = nearness.pairs[next].near[0];
            if distance < BOUND && !std::mem::replace(&mut is_reached[next], true) {
                // Each metre is in the pairs of both tracks' steps.
                pending.push_back((next, distance + (to - from) / 2.0));
            }
        }
    }
    is_reached
}

/// Marks every conflict on its two tracks. That takes in the legs of junctions, so none rests on a rounded distance.
pub(super) fn mark(network: &mut Network, nearness: &Nearness, claims: &[Claim], notes: &mut Notes) {
    let causes: Vec<_> = nearness.pairs.iter().zip(claims).map(|(pair, &claim)| cause(network, pair, claim)).collect();
    let is_reached = spread(network, nearness, &causes);
    let mut told = BTreeMap::<&str, BTreeSet<[String; 2]>>::new();
    for (conflict, pair) in nearness.pairs.iter().enumerate() {
        let (parts, message) = match claims[conflict] {
            claim if claim == Claim::Near || is_reached[conflict] => (Some(pair.near), causes[conflict]),
            Claim::Touching => (pair.touching, None),
            _ if is_level(network, pair) => (pair.touching, Some(pair.touching.map_or(NEAR, |_| TOUCHING))),
            _ => (None, None),
        };
        if let Some(message) = message {
            told.entry(message).or_default().insert(pair.tracks.map(|track| network.tracks[track].source.clone()));
        }
        for (track, [from, to]) in pair.tracks.into_iter().zip(parts.into_iter().flatten()) {
            let is_first = track == pair.tracks[0];
            network.tracks[track].fouled.push(Fouled { from, to, conflict, is_first });
        }
    }
    for (message, pairs) in told {
        notes.remark(message, pairs.into_iter().map(|ways| Place::new(None, ways.join(" and "))));
    }
    let mut has_partner = BTreeMap::<&str, bool>::new();
    for track in (0..network.tracks.len()).filter(|&track| network.rooms[track].is_interlaced) {
        *has_partner.entry(&network.tracks[track].source).or_default() |=
            nearness.of_track[track].iter().any(|&(pair, _)| causes[pair].is_some());
    }
    has_partner.iter().filter(|(_, has)| !**has).for_each(|(way, _)| notes.fault(ALONE, Place::new(None, *way)));
}

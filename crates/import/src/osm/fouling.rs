//! A junction's fouling distance: how far along any leg, and on through further nodes, another leg is still near.

use std::collections::HashSet;

use super::nearness::{Nearness, Pair};
use super::network::Network;
use super::paths::{Paths, Reached};
use super::plane::Span;
use crate::railway::{Arm, Node, Shape};
use crate::{Notes, Place};

/// In metres: legs are followed no further than this, which the longest turnouts do not need.
pub(super) const BOUND: f64 = 400.0;
/// In metres: a gap between two near parts that is only an artefact of floats.
pub(super) const SLACK: f64 = 0.001;

const MEASURED: &str = "a junction's fouling distance is measured to where its legs are drawn clear of each other";
const CUT_SHORT: &str = "a leg leaves the file before it is clear of another, so the fouling distance is what the \
                         drawing shows or --fouling, whichever is more";
const NEVER_CLEAR: &str = "the legs of a junction are not drawn clear within 400 m, so its fouling distance ends where \
                           vehicles would no longer touch, or at 400 m, and is at least --fouling";

/// How much of a pair lies between the legs of a junction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    None,
    Touching,
    Near,
}

/// What following the legs has found.
#[derive(Default)]
struct Walk {
    distance: f64,
    is_cut_short: bool,
    pairs: Vec<usize>,
}

struct Surveyor<'a> {
    network: &'a Network,
    paths: &'a Paths,
    nearness: &'a Nearness,
    /// The track of the other legs.
    rivals: Reached,
}

type Parts = fn(&Pair) -> Option<[Span; 2]>;

impl Surveyor<'_> {
    /// How far from an arm's end its track is near the rivals without a break.
    fn covered(&self, arm: Arm, parts: Parts, pairs: &mut Vec<usize>) -> f64 {
        let length = self.network.tracks[arm.track].length;
        let span = |&(index, side): &(usize, usize)| {
            let pair = &self.nearness.pairs[index];
            let [from, to] = parts(pair).filter(|_| self.rivals.has(pair.tracks[1 - side]))?[side];
            Some(if arm.is_start { (from, to, index) } else { (length - to, length - from, index) })
        };
        let mut spans: Vec<_> = self.nearness.of_track[arm.track].iter().filter_map(span).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut covered = 0.0;
        for (from, to, index) in spans {
            if from <= covered + SLACK {
                covered = to.max(covered);
                pairs.push(index);
            }
        }
        covered
    }

    fn follow(&self, leg: Arm, parts: Parts, walk: &mut Walk) {
        let (mut pending, mut seen) = (vec![(leg, 0.0)], HashSet::from([leg]));
        while let Some((arm, start)) = pending.pop() {
            let covered = self.covered(arm, parts, &mut walk.pairs);
            walk.distance = walk.distance.max(start + covered);
            let is_throughout = covered + SLACK >= self.network.tracks[arm.track].length;
            walk.is_cut_short |= self.network.is_stub(arm.track) || (is_throughout && self.network.is_open(arm.far()));
            if is_throughout && start + covered <= BOUND {
                let onward = self.paths.onward(arm.far()).iter().filter(|&&next| seen.insert(next));
                pending.extend(onward.map(|&next| (next, start + covered)));
            }
        }
    }

    fn walk(&mut self, arms: &[Arm], parts: Parts) -> Walk {
        let mut walk = Walk::default();
        for &leg in arms {
            let rivals = arms.iter().copied().filter(|&arm| arm != leg && !self.paths.onward(leg).contains(&arm));
            walk.is_cut_short |= !self.rivals.search(&self.network.tracks, self.paths, rivals, 1.1 * BOUND);
            self.follow(leg, parts, &mut walk);
        }
        walk
    }
}

/// Sets the fouling distance of each junction, unless the assumed one is to stand. Gives the claim on each pair.
pub(super) fn measure(
    (network, paths, nearness): (&Network, &Paths, &Nearness),
    nodes: &mut [Node],
    assumed: f64,
    notes: &mut Notes,
) -> Vec<Claim> {
    let mut surveyor = Surveyor { network, paths, nearness, rivals: Reached::new(&network.tracks) };
    let mut claims = vec![Claim::None; nearness.pairs.len()];
    for Node { source, arms, shape, .. } in nodes {
        let Shape::Junction { fouling, .. } = shape else { continue };
        let (walk, claim, message) = match surveyor.walk(arms, |pair| Some(pair.near)) {
            walk if walk.distance > BOUND => (surveyor.walk(arms, |pair| pair.touching), Claim::Touching, NEVER_CLEAR),
            walk if walk.is_cut_short => (walk, Claim::Near, CUT_SHORT),
            walk => (walk, Claim::Near, MEASURED),
        };
        walk.pairs.into_iter().for_each(|pair| claims[pair] = claims[pair].max(claim));
        let least = arms.iter().map(|arm| network.rooms[arm.track].clearance).fold(0.0, f64::max);
        let distance = walk.distance.clamp(least, BOUND).ceil();
        *fouling = (message == MEASURED || distance > assumed).then_some(distance);
        notes.remark(message, [Place::new(None, &*source)]);
    }
    claims
}

//! Where a train can run on from the end of a track, without reversing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::earth;
use super::network::Network;
use crate::railway::{Arm, Node, Shape, Track};

/// No search takes more steps than this.
const MOST_STEPS: usize = 5_000;

pub(super) struct Paths(Vec<Vec<Arm>>);

/// The tracks that the latest search has reached.
pub(super) struct Reached {
    /// For each end of each track, the last search that came in by it.
    searches: Vec<usize>,
    latest: usize,
}

impl Paths {
    pub(super) fn new(network: &Network, nodes: &[Node]) -> Self {
        let mut onward = vec![Vec::new(); 2 * network.tracks.len()];
        let mut join = |[a, b]: [Arm; 2]| {
            onward[a.slot()].push(b);
            onward[b.slot()].push(a);
        };
        network.vertices.iter().filter_map(|vertex| vertex.arms[..].try_into().ok()).for_each(&mut join);
        for node in nodes {
            let Shape::Junction { ways, .. } = &node.shape else { continue };
            let bearings: Vec<_> = node.arms.iter().map(|&arm| network.bearing(arm)).collect();
            // A turntable or an unclear shape has ways between arms that lie side by side.
            let is_through = |&&[a, b]: &&[usize; 2]| {
                bearings[a].zip(bearings[b]).is_none_or(|(a, b)| earth::turn(a, b).abs() > 100.0)
            };
            ways.iter().filter(is_through).for_each(|way| join(way.map(|arm| node.arms[arm])));
        }
        Self(onward)
    }

    /// The arms by which a train can leave the vertex that it came into by this one.
    pub(super) fn onward(&self, arm: Arm) -> &[Arm] {
        &self.0[arm.slot()]
    }
}

impl Reached {
    pub(super) fn new(tracks: &[Track]) -> Self {
        Self { searches: vec![0; 2 * tracks.len()], latest: 0 }
    }

    /// Finds the tracks that begin within so many metres along some arms, and tells whether that is all of them.
    pub(super) fn search(
        &mut self,
        tracks: &[Track],
        paths: &Paths,
        arms: impl Iterator<Item = Arm>,
        metres: f64,
    ) -> bool {
        self.latest += 1;
        // The bits of lengths are in the order of the lengths.
        let mut pending: BinaryHeap<_> = arms.map(|arm| Reverse((0, arm))).collect();
        for _ in 0..MOST_STEPS {
            let Some(Reverse((bits, arm))) = pending.pop() else { return true };
            let end = f64::from_bits(bits) + tracks[arm.track].length;
            if std::mem::replace(&mut self.searches[arm.slot()], self.latest) != self.latest && end <= metres {
                pending.extend(paths.onward(arm.far()).iter().map(|&next| Reverse((end.to_bits(), next))));
            }
        }
        false
    }

    pub(super) fn has(&self, track: usize) -> bool {
        self.searches[2 * track..][..2].contains(&self.latest)
    }
}

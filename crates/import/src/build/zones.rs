//! Which track lies within the fouling distance of a junction, and which junctions thereby foul one another.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashSet};

use super::links::Graph;
use super::profile::centimetres;
use crate::railway::{Arm, Shape};
use crate::{Notes, Place, Settings};

/// Left between a junction and the end of a track, for a terminus or to carry a direction.
pub(super) const STUB: i64 = 100;

/// Junctions that must be locked as one.
pub(super) struct Zone {
    /// Their nodes.
    pub nodes: Vec<usize>,
    /// The links that lie wholly within it.
    pub inner: Vec<usize>,
    /// The ends of the links that lead out.
    pub ports: Vec<Arm>,
}

#[derive(Default)]
pub(super) struct Zones {
    pub all: Vec<Zone>,
    /// For each link, how much at its start and at its end belongs to a junction; `None` if all of it does.
    pub cuts: Vec<Option<[i64; 2]>>,
}

pub(super) fn ways(graph: &Graph, node: usize) -> &[[usize; 2]] {
    if let Shape::Junction { ways, .. } = &graph.nodes[node].shape { ways } else { &[] }
}

/// The arm that every way takes, which needs no room: nothing there can be fouled.
pub(super) fn trunk(ways: &[[usize; 2]]) -> Option<usize> {
    ways.first()?.iter().copied().find(|arm| ways.iter().all(|way| way.contains(arm)))
}

pub(super) fn side(arm: Arm) -> usize {
    usize::from(!arm.is_start)
}

/// The node where an arm begins, and the arm's number there.
pub(super) fn owner(graph: &Graph, arm: Arm) -> Option<(usize, usize)> {
    graph.links[arm.track].ends.map(|ends| ends[side(arm)])
}

/// The arms by which a train can leave the node that it came into by this one.
pub(super) fn onward(graph: &Graph, arm: Arm) -> impl Iterator<Item = Arm> {
    owner(graph, arm).into_iter().flat_map(move |(node, number)| {
        let others =
            ways(graph, node).iter().filter(move |way| way.contains(&number)).map(move |[a, b]| a + b - number);
        others.map(move |other| graph.nodes[node].arms[other])
    })
}

/// How far into each end of each link a fouling distance reaches. One goes on through the next junction.
pub(super) fn reaches(graph: &Graph, settings: &Settings) -> Vec<[i64; 2]> {
    let (mut reaches, mut pending) = (vec![[0; 2]; graph.links.len()], BinaryHeap::new());
    for node in &graph.nodes {
        let Shape::Junction { ways, fouling, .. } = &node.shape else { continue };
        let legs = node.arms.iter().enumerate().filter(|(number, _)| Some(*number) != trunk(ways));
        pending.extend(legs.map(|(_, &arm)| (centimetres(fouling.unwrap_or(settings.fouling)).max(1), arm)));
    }
    while let Some((reach, arm)) = pending.pop() {
        if reach > reaches[arm.track][side(arm)] {
            reaches[arm.track][side(arm)] = reach;
            let left = reach - centimetres(graph.links[arm.track].track.length);
            pending.extend(onward(graph, arm.far()).map(|next| (left, next)));
        }
    }
    reaches
}

pub(super) fn find(graph: &Graph, settings: &Settings, notes: &mut Notes) -> Zones {
    let cut = |(link, reach): (&super::links::Link, [i64; 2])| {
        let (length, Some(ends)) = (centimetres(link.track.length), link.ends) else { return Some([0, 0]) };
        if ends.iter().all(|&(node, _)| !ways(graph, node).is_empty()) {
            return (reach[0] + reach[1] <= length).then_some(reach);
        }
        if let Some(end) = (0..2).find(|&end| reach[1 - end] > length) {
            let message =
                "the track ends within a junction's fouling distance, so that junction reaches to its last metre";
            notes.remark(message, [Place::new(None, &graph.nodes[ends[end].0].source)]);
        }
        Some(reach.map(|reach| reach.min(length - STUB.min(length / 2))))
    };
    let cuts: Vec<_> = graph.links.iter().zip(reaches(graph, settings)).map(cut).collect();
    let (mut all, mut is_taken) = (Vec::new(), vec![false; graph.nodes.len()]);
    for seed in (0..graph.nodes.len()).filter(|&node| !ways(graph, node).is_empty()) {
        let (mut zone, mut pending) = (Zone { nodes: Vec::new(), inner: Vec::new(), ports: Vec::new() }, vec![seed]);
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut is_taken[node], true) {
                continue;
            }
            zone.nodes.push(node);
            for &arm in &graph.nodes[node].arms {
                if cuts[arm.track].is_some() {
                    zone.ports.push(arm);
                } else {
                    zone.inner.extend(arm.is_start.then_some(arm.track));
                    pending.extend(owner(graph, arm.far()).map(|(other, _)| other));
                }
            }
        }
        all.extend((!zone.nodes.is_empty()).then_some(zone));
    }
    Zones { all, cuts }
}

impl Zone {
    /// The pairs of ports that a train can run between without reversing, the lower first. A port
    /// may be paired with itself. One-way track within the zone is taken to be two-way.
    pub(super) fn ways(&self, graph: &Graph) -> BTreeSet<[usize; 2]> {
        let numbers: BTreeMap<Arm, usize> = self.ports.iter().copied().zip(0..).collect();
        let mut found = BTreeSet::new();
        for (from, &port) in self.ports.iter().enumerate() {
            let (mut seen, mut pending) = (HashSet::new(), vec![port]);
            while let Some(arm) = pending.pop() {
                for next in onward(graph, arm).filter(|&next| seen.insert(next)) {
                    match numbers.get(&next) {
                        Some(&to) => drop(found.insert([from.min(to), from.max(to)])),
                        None => pending.push(next.far()),
                    }
                }
            }
        }
        found
    }
}

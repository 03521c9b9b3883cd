//! The `maxSpeed` of a branch, which holds on that branch alone.

use std::collections::HashSet;

use super::topology::Network;
use crate::railway::{Arm, Direction, Limit, Shape};
use crate::{Error, Notes};

/// The limit on each track from a branch onwards, for some distance or up to the next junction.
fn along(network: &Network, joints: &HashSet<Arm>, branch: Arm, reach: f64, speed: f64) -> Vec<(usize, Limit)> {
    let next = |&entry: &Arm| {
        let is_joint = joints.contains(&Arm { is_start: !entry.is_start, ..entry });
        network.onward(entry).first().copied().filter(|_| is_joint)
    };
    let (mut limits, mut left) = (Vec::new(), reach);
    for entry in std::iter::successors(Some(branch), next) {
        let length = network.tracks[entry.track].length;
        let (from, to) = if entry.is_start { (0.0, left.min(length)) } else { ((length - left).max(0.0), length) };
        // It tells nothing of the line's own limit there.
        let limit = Limit { from, to, speed, direction: Direction::Both, is_partial: true };
        limits.extend((from < to).then_some((entry.track, limit)));
        left -= length;
        if left <= 0.0 {
            break;
        }
    }
    limits
}

/// Each reaches to its junction's fouling point, or over its `length` if that is more.
pub(super) fn add_limits(network: &mut Network, usual_fouling: f64, notes: &mut Notes) -> Result<(), Error> {
    let joints = network.nodes.iter().filter(|node| node.shape == Shape::Joint).flat_map(|node| &node.arms);
    let (joints, mut on_tracks, mut on_nodes) = (joints.copied().collect(), Vec::new(), Vec::new());
    for (node, junction) in network.junctions() {
        let Shape::Junction { fouling, .. } = network.nodes[node].shape else { continue };
        for (branch, &arm) in junction.branches.iter().zip(&network.nodes[node].arms[2..]) {
            let Some(speed) = branch.limit()? else { continue };
            let reach = fouling.unwrap_or(usual_fouling).max(junction.element.distance("length")?.unwrap_or(0.0));
            let limits = along(network, &joints, arm, reach, speed);
            if limits.is_empty() {
                let message = "a branch has no track of its own, so its `maxSpeed` holds for its whole junction";
                notes.remark(message, [junction.element.place()]);
                on_nodes.push((node, speed));
            }
            on_tracks.extend(limits);
        }
    }
    on_tracks.into_iter().for_each(|(track, limit)| network.tracks[track].limits.push(limit));
    for (node, speed) in on_nodes {
        if let Shape::Junction { limit, .. } = &mut network.nodes[node].shape {
            *limit = Some(limit.map_or(speed, |other| other.min(speed)));
        }
    }
    Ok(())
}

//! Arranges the legs of each zone: a `junction`, drawn as a box.

use std::collections::VecDeque;

use trackproof_layout::Layout;

use super::{End, Graph, Side};

/// Puts the two legs of a way at opposite ends wherever it can, and keeps one way level.
pub(super) fn sort_legs(graph: &mut Graph, layout: &Layout) {
    for (node, segment) in graph.nodes.iter_mut().zip(layout.segments()).filter(|(node, _)| node.is_zone()) {
        let ways = || segment.movements().iter().filter_map(|way| way.from.zip(way.to));
        let mut joined = vec![vec![]; node.ports.len()];
        ways().for_each(|(from, to)| joined[from].push(to));
        let places = places(&joined);
        // In a crossover, the diagonal is the way whose legs have the most others.
        let through = ways().filter(|&(from, to)| places[from] != places[to]);
        let level = through.min_by_key(|&(from, to)| joined[from].len() + joined[to].len());
        for (leg, port) in node.ports.iter_mut().enumerate() {
            port.place = places[leg];
            port.diverges = level.is_some_and(|(from, to)| leg != from && leg != to);
        }
    }
}

/// For each leg, the first of its group, and whether an odd number of ways leads there.
fn places(joined: &[Vec<usize>]) -> Vec<(usize, bool)> {
    let mut places = vec![None; joined.len()];
    for first in 0..joined.len() {
        let mut pending = VecDeque::from([(first, false)]);
        while let Some((leg, is_far)) = pending.pop_front() {
            if places[leg].is_none() {
                places[leg] = Some((first, is_far));
                pending.extend(joined[leg].iter().map(|&next| (next, !is_far)));
            }
        }
    }
    places.into_iter().flatten().collect()
}

/// Spaces the legs along the sides of the box in the order of the rows that they lead to, so that none cross.
pub(super) fn spread_legs(graph: &mut Graph) {
    for node in 0..graph.nodes.len() {
        if !graph.nodes[node].is_zone() {
            continue;
        }
        for (side, rises) in [(Side::West, true), (Side::West, false), (Side::East, true), (Side::East, false)] {
            let is_in_fan = |&end: &End| graph[end].diverges && graph[end].side == side && graph[end].rises == rises;
            let mut fan: Vec<End> = graph.ends(node).filter(is_in_fan).collect();
            fan.sort_by_key(|&end| graph.nodes[graph[end].peer.node].row.abs_diff(graph.nodes[node].row));
            let step = if rises { -1.0 } else { 1.0 } / fan.len() as f64;
            (1..).zip(fan).for_each(|(rank, end)| graph[end].offset = f64::from(rank) * step);
        }
    }
}

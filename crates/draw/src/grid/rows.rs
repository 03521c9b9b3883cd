//! Packs the strands into rows, keeping their order down the page.

use super::skyline::Skyline;
use super::{End, Graph, Side, Strand};

/// Each strand in `order` comes with whether it should lie as low as it can.
pub(super) fn assign(graph: &mut Graph, strands: &mut [Strand], order: &[(usize, bool)]) {
    let mut skyline = Skyline::default();
    for &(strand, _) in order {
        strands[strand].row = skyline.lay(&strands[strand], |clear| clear.unwrap_or(0)) as usize;
    }
    // That left the upper branches at the top of the page, so let them sink towards their trunks.
    let mut skyline = Skyline::default();
    for &(strand, sinks) in order.iter().rev() {
        let height = -(strands[strand].row as i64);
        strands[strand].row =
            -skyline.lay(&strands[strand], |clear| clear.filter(|_| sinks).unwrap_or(height)) as usize;
    }
    graph.nodes.iter_mut().for_each(|node| node.row = strands[node.strand].row);
    (0..graph.nodes.len()).for_each(|node| aim_legs(graph, node));
}

/// Points the diverging legs of a node at the rows that they lead to.
fn aim_legs(graph: &mut Graph, node: usize) {
    let rise = |end: End| graph.nodes[node].row as i64 - graph.nodes[graph[end].peer.node].row as i64;
    if graph.nodes[node].is_zone() {
        let rising: Vec<bool> = graph.ends(node).map(|end| rise(end) > 0).collect();
        return graph.nodes[node].ports.iter_mut().zip(rising).for_each(|(port, rises)| port.rises = rises);
    }
    let legs = graph.ends(node).filter(|&end| graph[end].diverges);
    let votes: i64 = legs.map(|end| if rises(graph, end, true) { rise(end) } else { -rise(end) }).sum();
    for end in graph.ends(node) {
        graph[end].rises = rises(graph, end, votes > 0);
    }
}

/// Whether a leg rises when its node is tilted one way or the other. Tracks run straight through a crossing.
pub(super) fn rises(graph: &Graph, end: End, tilt: bool) -> bool {
    tilt ^ (graph[end].side == Side::West) ^ (graph.nodes[end.node].is_crossing() && end.port < 2)
}

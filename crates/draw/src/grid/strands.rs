//! Strands: the stretches of track that are drawn as one level line.

use super::Graph;

pub(crate) struct Strand {
    pub nodes: Vec<usize>,
    /// The first gutter that it reaches.
    pub west: usize,
    /// The last one.
    pub east: usize,
    pub row: usize,
}

pub(super) fn find(graph: &mut Graph) -> Vec<Strand> {
    let (mut strands, mut seen) = (vec![], vec![false; graph.nodes.len()]);
    for root in 0..graph.nodes.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut strand = Strand { nodes: vec![], west: usize::MAX, east: 0, row: 0 };
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            strand.nodes.push(node);
            graph.nodes[node].strand = strands.len();
            let column = graph.nodes[node].column;
            for gutter in graph.ends(node).filter_map(|end| graph.bend(end)).chain([column, column + 1]) {
                (strand.west, strand.east) = (strand.west.min(gutter), strand.east.max(gutter));
            }
            let level = graph.ends(node).filter(|&end| graph.bend(end).is_none()).map(|end| graph[end].peer.node);
            pending.extend(level.filter(|&next| !std::mem::replace(&mut seen[next], true)));
        }
        strand.nodes.sort_by_key(|&node| graph.nodes[node].column);
        strands.push(strand);
    }
    strands
}

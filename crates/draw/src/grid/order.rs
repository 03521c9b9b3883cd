//! A first order of the strands down the page: each beside the one it branches from, on the side its leg is named for.

use std::cmp::Reverse;
use std::collections::VecDeque;

use trackproof_layout::Kind;

use super::rows::rises;
use super::{End, Graph, Side, Strand};

/// A strand, as reached from its parent in a spanning tree.
struct Branch {
    strand: usize,
    above: bool,
    /// The way that it leads from its parent, and the gutter where it does.
    heading: Side,
    gutter: usize,
}

/// Every strand, and whether it lies above one of its ancestors.
pub(super) fn top_to_bottom(graph: &Graph, strands: &[Strand]) -> Vec<(usize, bool)> {
    let (roots, branches) = spanning_forest(graph, strands);
    let mut pending: Vec<_> = roots.into_iter().map(|root| (root, false, false)).collect();
    let mut order = vec![];
    while let Some((strand, sinks, expanded)) = pending.pop() {
        if expanded {
            order.push((strand, sinks));
            continue;
        }
        let on_side = |above| innermost_first(branches[strand].iter().filter(|branch| branch.above == above), strands);
        pending.extend(on_side(false).into_iter().rev().map(|below| (below, sinks, false)));
        pending.push((strand, sinks, true));
        pending.extend(on_side(true).into_iter().map(|above| (above, true, false)));
    }
    order
}

/// Of two branches that lead the same way, the one that leaves later lies inside. Otherwise the shorter does.
fn innermost_first<'a>(branches: impl Iterator<Item = &'a Branch>, strands: &[Strand]) -> Vec<usize> {
    let (mut eastward, mut westward): (Vec<_>, Vec<_>) = branches.partition(|branch| branch.heading == Side::East);
    eastward.sort_by_key(|branch| Reverse(branch.gutter));
    westward.sort_by_key(|branch| branch.gutter);
    let mut ranked = vec![];
    for alike in [eastward, westward] {
        let mut longest = 0;
        for branch in alike {
            longest = longest.max(strands[branch.strand].east - strands[branch.strand].west);
            ranked.push((longest, branch.strand));
        }
    }
    ranked.sort_by_key(|&(longest, _)| longest);
    ranked.into_iter().map(|(_, strand)| strand).collect()
}

fn spanning_forest(graph: &Graph, strands: &[Strand]) -> (Vec<usize>, Vec<Vec<Branch>>) {
    let mut branches: Vec<Vec<Branch>> = strands.iter().map(|_| vec![]).collect();
    let (mut roots, mut seen, mut tilts) = (vec![], vec![false; strands.len()], vec![None; graph.nodes.len()]);
    let mut longest_first: Vec<usize> = (0..strands.len()).collect();
    longest_first.sort_by_key(|&strand| Reverse(strands[strand].nodes.len()));
    for root in longest_first {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        roots.push(root);
        let mut pending = VecDeque::from([root]);
        while let Some(parent) = pending.pop_front() {
            let mut ends: Vec<End> = strands[parent].nodes.iter().flat_map(|&node| graph.ends(node)).collect();
            // Turnouts know their side, and a crossing then follows them.
            ends.sort_by_key(|&end| (!graph[end].diverges, named_side(graph, end).is_none()));
            for end in ends {
                let (peer, Some(gutter)) = (graph[end].peer, graph.bend(end)) else { continue };
                let strand = graph.nodes[peer.node].strand;
                if std::mem::replace(&mut seen[strand], true) {
                    continue;
                }
                let wish = |end: End| {
                    let tilted = tilts[end.node].map(|tilt| rises(graph, end, tilt));
                    tilted
                        .filter(|_| graph[end].diverges && !graph.nodes[end.node].is_zone())
                        .or(named_side(graph, end))
                };
                let above = wish(end).or(wish(peer).map(|rises| !rises)).unwrap_or(false);
                for (leg, rising) in [(end, above), (peer, !above)].into_iter().filter(|&(leg, _)| graph[leg].diverges)
                {
                    tilts[leg.node].get_or_insert(rises(graph, leg, true) == rising);
                }
                branches[parent].push(Branch { strand, above, heading: graph[end].side, gutter });
                pending.push_back(strand);
            }
        }
    }
    (roots, branches)
}

/// Whether a turnout's diverging leg should rise, going by `left` and `right` and by left-hand running.
fn named_side(graph: &Graph, end: End) -> Option<bool> {
    let kind = graph.nodes[end.node].kind.filter(|kind| kind.has_points() && graph[end].diverges)?;
    if kind == Kind::Junction {
        // A zone's legs are numbered down the page.
        let level = graph.ends(end.node).find(|&leg| !graph[leg].diverges && graph[leg].side == graph[end].side)?;
        return Some(end.port < level.port);
    }
    let left_from_trunk = match kind {
        Kind::Merge => "right",
        Kind::OneToTwoWay | Kind::TwoToOneWay => "out",
        _ => "left",
    };
    Some((kind.ports()[end.port].name == left_from_trunk) == (graph[end].side == Side::East))
}

//! Decides which legs of each junction are drawn as diagonals.

use std::cmp::Reverse;

use trackproof_layout::{Kind, Layout};

use super::{End, Graph};

pub(super) fn choose_diverging(graph: &mut Graph, layout: &Layout) {
    // Crossings go first, as a turnout follows the crossing that it is joined to.
    for node in 0..graph.nodes.len() {
        if graph.nodes[node].is_crossing() {
            slant_crossing(graph, node);
        }
    }
    for node in 0..graph.nodes.len() {
        let legs = graph.ends(node).filter(|&end| graph.is_turnout_leg(end));
        if let Some(branch) = legs.min_by_key(|&leg| importance(graph, layout, leg)) {
            graph[branch].diverges = true;
        }
    }
}

/// The track that links turnouts is the diagonal one; in a scissors crossover, both do.
fn slant_crossing(graph: &mut Graph, node: usize) {
    let turnouts =
        |ports: [usize; 2]| ports.iter().filter(|&&port| graph.is_turnout_leg(graph[End { node, port }].peer)).count();
    let diagonal = match (turnouts([0, 1]), turnouts([2, 3])) {
        (2, 2) => 0..4,
        (first, second) if first > second => 0..2,
        _ => 2..4,
    };
    diagonal.for_each(|port| graph[End { node, port }].diverges = true);
}

/// How much a leg looks like the main line. Both ends of a passing loop rank its tracks alike.
fn importance(graph: &Graph, layout: &Layout, leg: End) -> impl Ord + use<> {
    let ahead: Vec<End> = graph.ahead(leg).collect();
    let (last, between) = (ahead[ahead.len() - 1], &ahead[..ahead.len() - 1]);
    let rank = match graph.nodes[last.node].kind {
        Some(Kind::Crossing) if graph[last].diverges => 0,
        Some(Kind::Terminus) => 1,
        Some(Kind::Junction) if graph[last].diverges => 1,
        _ if graph.is_turnout_leg(last) => 1,
        Some(Kind::Entry | Kind::Exit) => 2,
        _ => 3,
    };
    let metres: f64 = between.iter().map(|end| layout.segments()[end.node].length.to_f64()).sum();
    let first_in_file = between.iter().map(|end| end.node).min();
    (rank, metres.round() as u64, Reverse(first_in_file), Reverse(leg.min(last)))
}

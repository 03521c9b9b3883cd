//! Gives each piece of track a row and a column. Gutter `g` is the space just west of column `g`.

mod columns;
mod graph;
mod legs;
mod order;
mod orient;
mod rings;
mod rows;
mod skyline;
mod strands;
mod untangle;
mod zones;

use std::ops::Range;

use trackproof_layout::Layout;

pub(crate) use graph::{End, Graph, Node, Side};
use strands::Strand;

pub(crate) struct Grid {
    pub graph: Graph,
    pub strands: Vec<Strand>,
    /// The columns of each connected part. An empty column lies between neighbours.
    pub parts: Vec<Range<usize>>,
}

impl Grid {
    /// A filler follows each leg for which `runs_on` holds.
    pub(crate) fn new(layout: &Layout, runs_on: impl Fn(End) -> bool) -> Self {
        let mut graph = Graph::new(layout);
        zones::sort_legs(&mut graph, layout);
        legs::choose_diverging(&mut graph, layout);
        orient::choose_sides(&mut graph);
        rings::turn_back(&mut graph);
        for leg in Vec::from_iter(graph.all_ends().filter(|&end| runs_on(end))) {
            graph.insert_filler(leg, !graph[leg].side);
        }
        // Only level track can turn round, and a passing loop needs some even if it is all junction.
        graph.extend_legs(|graph, leg| {
            let beside = |end: End| !graph[end].diverges && graph[end].peer.node == graph[leg].peer.node;
            graph.turns(leg) || graph[graph[leg].peer].diverges && graph.ends(leg.node).any(beside)
        });
        let parts = columns::assign(&mut graph);
        // A diagonal spans one gutter, so legs that are further apart need level track between them.
        graph.extend_legs(|graph, end| {
            let peer = graph[end].peer;
            graph[peer].diverges && graph.gutter(end) != graph.gutter(peer)
        });
        let mut strands = strands::find(&mut graph);
        let order = order::top_to_bottom(&graph, &strands);
        untangle::assign_rows(&mut graph, &mut strands, order);
        zones::spread_legs(&mut graph);
        Self { graph, strands, parts }
    }
}

//! The widths of the columns and gutters.

use std::collections::BTreeMap;

use super::{KNEE, PITCH, Point, ZONE_REACH};
use crate::grid::{End, Graph, Grid, Node, Side};
use crate::label::Label;

const TURN_SPACING: f64 = 16.0;
const ZONE_INSET: f64 = 10.0;
/// Above 0, since a sheet may be cut at any gutter without width.
const NARROWEST_BEND: f64 = 2.0;

pub(crate) struct Strip {
    /// The west and east edge of each gutter. Only those where track changes row have any width.
    pub gutters: Vec<[f64; 2]>,
    /// How far each U-turn reaches into its gutter, by the lesser of its ports.
    turns: BTreeMap<End, f64>,
}

impl Strip {
    pub(crate) fn new(grid: &Grid, labels: &[Label]) -> Self {
        let graph = &grid.graph;
        let mut columns = vec![0.0_f64; grid.parts.last().map_or(0, |part| part.end) + 1];
        for (node, label) in graph.nodes.iter().zip(labels) {
            columns[node.column] = columns[node.column].max(match node.ports.len() {
                // What stands on a trunk is beside the label, and not in line with it.
                3 if label.flank > 0.0 => cell_width(node, label).max(2.0 * label.flank + KNEE + 16.0),
                _ => cell_width(node, label) + 2.0 * label.flank,
            });
        }
        let mut widths = vec![0.0_f64; columns.len()];
        for leg in graph.all_ends().filter(|&end| graph[end].diverges) {
            let gutter = graph.gutter(leg);
            widths[gutter] = widths[gutter].max(diagonal_width(graph, leg, &columns));
        }
        let turns = nest_turns(graph, &mut widths);
        let mut x = 0.0;
        let gutters = widths.iter().zip(&columns).map(|(gutter, column)| {
            let edges = [x, x + gutter];
            x += gutter + column;
            edges
        });
        Self { gutters: gutters.collect(), turns }
    }

    /// The x of one edge of a node's cell.
    pub(crate) fn edge(&self, node: &Node, side: Side) -> f64 {
        if side == Side::West { self.gutters[node.column][1] } else { self.gutters[node.column + 1][0] }
    }

    /// The edge of a gutter that lies on this side of it.
    pub(crate) fn gutter_edge(&self, gutter: usize, side: Side) -> f64 {
        self.gutters[gutter][usize::from(side == Side::East)]
    }

    pub(crate) fn middle(&self, node: &Node) -> Point {
        Point { x: self.edge(node, Side::West).midpoint(self.edge(node, Side::East)), y: node.row as f64 * PITCH }
    }

    /// Where a node's tracks meet.
    pub(crate) fn hub(&self, node: &Node) -> Point {
        let middle = self.middle(node);
        node.branch().map_or(middle, |leg| Point { x: self.edge(node, leg.side) - leg.side.sign() * KNEE, ..middle })
    }

    /// Where the track to a port begins: at the hub, or on the side of a zone's box.
    pub(crate) fn root(&self, graph: &Graph, end: End) -> Point {
        let (node, port) = (&graph.nodes[end.node], &graph[end]);
        let hub = self.hub(node);
        if !node.is_zone() {
            return hub;
        }
        Point { x: self.edge(node, port.side) - port.side.sign() * ZONE_INSET, y: hub.y + port.offset * ZONE_REACH }
    }

    pub(super) fn turn_depth(&self, graph: &Graph, end: End) -> f64 {
        self.turns[&end.min(graph[end].peer)]
    }
}

fn cell_width(node: &Node, label: &Label) -> f64 {
    match node.ports.len() {
        _ if node.kind.is_none() => 24.0,
        _ if node.is_zone() => (label.width() + 2.0 * ZONE_INSET).max(120.0),
        // A crossing's label has only the angle between its tracks.
        4 => (2.0 * label.width()).max(150.0),
        3 => (label.width() + 16.0).max(84.0),
        _ => (label.width() + 18.0).max(72.0),
    }
}

/// Whether a leg points at the next row and ends there, so that it can be one straight line.
pub(super) fn is_straight(graph: &Graph, leg: End) -> bool {
    let peer = graph[leg].peer;
    let (row, target) = (graph.nodes[leg.node].row, graph.nodes[peer.node].row);
    let is_next = if graph[leg].rises { target + 1 == row } else { row + 1 == target };
    let meets_zone = graph.nodes[leg.node].is_zone() || graph.nodes[peer.node].is_zone();
    is_next && !meets_zone && !(graph[peer].diverges && graph[peer].rises == graph[leg].rises)
}

fn diagonal_width(graph: &Graph, leg: End, columns: &[f64]) -> f64 {
    let peer = graph[leg].peer;
    let inset = |end: End| match &graph.nodes[end.node] {
        _ if !graph[end].diverges => 0.0,
        node if node.is_crossing() => columns[node.column] / 2.0,
        _ => KNEE,
    };
    if is_straight(graph, leg) {
        // It must pass from one row's half of the space to the other's in the gutter, where no label is.
        return (inset(leg) - inset(peer)).abs().max(PITCH - inset(leg) - inset(peer)).max(NARROWEST_BEND);
    }
    let rows = graph.nodes[leg.node].row.abs_diff(graph.nodes[peer.node].row);
    // A wide fan needs a wide gutter, or its legs would run together.
    let widest = (graph.nodes[leg.node].ports.len() / 4).max(4);
    rows.clamp(1, widest) as f64 * PITCH + if graph.doubles_back(leg) { KNEE } else { -KNEE }
}

/// Gives each U-turn a depth of its own, the tighter ones inside, and widens the gutters to hold them.
fn nest_turns(graph: &Graph, widths: &mut [f64]) -> BTreeMap<End, f64> {
    let turns = graph.all_ends().filter(|&end| graph.turns(end) && end < graph[end].peer);
    let mut turns: Vec<(End, usize)> = turns.filter_map(|end| Some((end, graph.bend(end)?))).collect();
    turns.sort_by_key(|&(end, _)| graph.nodes[end.node].row.abs_diff(graph.nodes[graph[end].peer.node].row));
    let mut deepest = vec![[TURN_SPACING; 2]; widths.len()];
    let depths = turns.into_iter().map(|(end, gutter)| {
        let side = usize::from(graph[end].side == Side::East);
        deepest[gutter][side] += TURN_SPACING;
        widths[gutter] = widths[gutter].max(deepest[gutter][0] + deepest[gutter][1]);
        (end, deepest[gutter][side])
    });
    depths.collect()
}

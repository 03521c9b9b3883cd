//! A `junction` in the schematic: a box with its ways inside, and its legs fanning out.

use super::Drawing;
use super::canvas::{Anchor, Canvas};
use super::symbols::{self, Pose};
use crate::font::Font;
use crate::grid::End;
use crate::paper::{Point, ZONE_REACH, arm};

/// More would blot the box out, so they are counted instead.
const MOST_WAYS: usize = 24;
/// A way runs level for this far from each side of the box.
const LEAD: f64 = 14.0;

impl Drawing<'_> {
    pub(super) fn zone(&self, canvas: &mut Canvas, index: usize, ends: &[End]) {
        let graph = &self.grid.graph;
        let arms: Vec<_> = ends.iter().map(|&end| self.sheets.place_line(&arm(graph, self.strip, end))).collect();
        // The legs lie close together, so a casing drawn later would wipe out its neighbours.
        arms.iter().flatten().for_each(|piece| canvas.line("casing", piece));
        self.ways(canvas, index);
        for (&end, pieces) in ends.iter().zip(&arms) {
            pieces.iter().for_each(|piece| canvas.line("track", piece));
            let is_joint = graph.nodes[graph[end].peer.node].segment != index;
            if let Some([.., before, at]) = pieces.last().map(Vec::as_slice).filter(|_| is_joint) {
                symbols::joint(canvas, Pose { at: *at, heading: before.heading(*at) });
            }
        }
    }

    fn ways(&self, canvas: &mut Canvas, node: usize) {
        let (graph, segment) = (&self.grid.graph, &self.page.layout.segments()[node]);
        let root = |port| self.sheets.place(self.strip.root(graph, End { node, port }));
        let middle = self.sheets.place(self.strip.middle(&graph.nodes[node]));
        symbols::zone(canvas, middle, (root(0).x - middle.x).abs(), ZONE_REACH + 5.0);
        let count = segment.movements().len() / 2;
        if count > MOST_WAYS {
            let legs = format!("{} legs", segment.ports.len());
            canvas.text(middle.moved(0.0, -3.0), Anchor::Middle, Font::Detail, &legs);
            return canvas.text(middle.moved(0.0, 11.0), Anchor::Middle, Font::Detail, &format!("{count} ways"));
        }
        let inside = |at: Point| at.towards(Point { x: middle.x, ..at }, LEAD);
        for (from, to) in
            segment.movements().iter().filter_map(|way| way.from.zip(way.to)).filter(|(from, to)| from < to)
        {
            canvas.line("way", &[root(from), inside(root(from)), inside(root(to)), root(to)]);
        }
    }
}

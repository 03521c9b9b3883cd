//! Each segment's group: its track, symbols and label.

use trackproof_layout::{Flow, Kind, Protection, Segment};

use super::Drawing;
use super::canvas::Canvas;
use super::symbols::{self, Pose};
use crate::grid::{End, Node, Side};
use crate::label::details;
use crate::paper::{Point, arm};

/// A casing starts this far from the hub, clear of the node's other tracks.
const BARE: f64 = 36.0;

impl Drawing<'_> {
    pub(super) fn segments(&self, canvas: &mut Canvas) {
        let graph = &self.grid.graph;
        let mut ends = vec![vec![]; self.page.layout.segments().len()];
        graph.all_ends().for_each(|end| ends[graph.nodes[end.node].segment].push(end));
        for (index, (segment, ends)) in self.page.layout.segments().iter().zip(ends).enumerate() {
            let node = &graph.nodes[index];
            self.page.open_segment(canvas, index, details(segment, Some(node)));
            if node.is_zone() {
                self.zone(canvas, index, &ends);
            } else {
                self.track(canvas, node, &ends, self.page.flags.contains_key(&index));
            }
            self.fittings(canvas, index, segment);
            self.caption(canvas, index, segment);
            canvas.markup(format_args!("</g>\n"));
        }
    }

    /// Track lies on a casing of the paper's colour, which leaves a gap in any track that it passes over.
    fn track(&self, canvas: &mut Canvas, node: &Node, ends: &[End], highlighted: bool) {
        let graph = &self.grid.graph;
        let arms = ends.iter().map(|&end| (end, self.sheets.place_line(&arm(graph, self.strip, end))));
        let arms: Vec<_> = arms.collect();
        let blind = (node.kind == Some(Kind::Terminus)).then(|| [self.hub(node), self.buffer_stop(node).at]);
        if highlighted {
            arms.iter().flat_map(|(_, pieces)| pieces).for_each(|piece| canvas.line("casing", piece));
            blind.iter().for_each(|piece| canvas.line("casing", piece));
        }
        blind.iter().for_each(|piece| canvas.line("track", piece));
        for (end, pieces) in &arms {
            let (own, side) = (&graph.nodes[end.node], graph[*end].side);
            let within_cell = (self.strip.edge(own, side) - self.strip.hub(own).x).abs();
            for (index, piece) in pieces.iter().enumerate() {
                let (mut casing, first_length) = (piece.clone(), piece[0].distance(piece[1]));
                if index == 0 {
                    casing[0] = piece[0].towards(piece[1], BARE.min(within_cell));
                }
                if index > 0 || piece.len() > 2 || first_length > within_cell {
                    canvas.line("casing", &casing);
                }
                canvas.line("track", piece);
            }
            let is_joint = graph.nodes[graph[*end].peer.node].segment != own.segment;
            if let Some([.., before, at]) = pieces.last().map(Vec::as_slice).filter(|_| is_joint) {
                symbols::joint(canvas, Pose { at: *at, heading: before.heading(*at) });
            }
        }
    }

    fn hub(&self, node: &Node) -> Point {
        self.sheets.place(self.strip.hub(node))
    }

    fn half_cell(&self, node: &Node) -> f64 {
        (self.strip.edge(node, Side::East) - self.strip.edge(node, Side::West)) / 2.0
    }

    fn buffer_stop(&self, node: &Node) -> Pose {
        let outward = -node.ports[0].side.sign();
        Pose::level(self.hub(node).moved(outward * (self.half_cell(node) - 4.0), 0.0), outward)
    }

    fn fittings(&self, canvas: &mut Canvas, index: usize, segment: &Segment) {
        let node = &self.grid.graph.nodes[index];
        let towards_first_port = node.ports[0].side.sign();
        let onward = Pose::level(self.hub(node), -towards_first_port);
        if segment.has_platform() {
            symbols::platform(canvas, onward.at, 2.0 * (self.half_cell(node) - self.labels[index].flank) - 26.0);
        }
        match segment.kind {
            Kind::Entry => {
                symbols::entry(canvas, onward);
                let inward = Pose::level(onward.at.moved(towards_first_port * 21.0, 0.0), towards_first_port);
                if segment.ports[0].flow != Flow::Both {
                    symbols::one_way(canvas, inward);
                }
            }
            Kind::Exit => symbols::exit(canvas, onward),
            Kind::Junction => {}
            kind if kind.is_junction() && self.page.layout.signalling().is_some() => {}
            kind if kind.is_junction() => self.signals(canvas, index, segment),
            _ if segment.ports[0].flow == Flow::Both => symbols::two_way(canvas, onward),
            _ => symbols::one_way(canvas, onward),
        }
        match segment.kind {
            Kind::Terminus => symbols::buffer_stop(canvas, self.buffer_stop(node)),
            Kind::Crossing => symbols::diamond(canvas, onward),
            _ => {}
        }
    }

    fn signals(&self, canvas: &mut Canvas, index: usize, segment: &Segment) {
        let graph = &self.grid.graph;
        let (node, hub) = (&graph.nodes[index], self.hub(&graph.nodes[index]));
        let slope = graph.ends(index).map(|end| arm(graph, self.strip, end)).map(|arm| arm[0].heading(arm[1]).y.abs());
        // Between legs at a narrow angle, there is room for a signal only further out.
        let on_leg = if node.is_crossing() { 44.0 } else { (34.0 / slope.fold(0.0, f64::max)).clamp(48.0, 80.0) };
        for end in graph.ends(index).filter(|end| segment.ports[end.port].flow != Flow::Out) {
            let corners = arm(graph, self.strip, end);
            let distance: f64 = if segment.kind.ports()[end.port].leg { on_leg } else { 24.0 };
            let distance = distance.min(corners[0].distance(corners[1]) - 6.0);
            let heading = corners[1].heading(corners[0]);
            let at = hub.moved(-distance * heading.x, -distance * heading.y);
            symbols::signal(canvas, Pose { at, heading }, segment.protection == Protection::Lock);
        }
    }
}

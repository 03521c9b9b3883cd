//! Puts signals, detectors, balises, the names of sections and fouling points on the track.

use trackproof_layout::Segment;

use super::Drawing;
use super::canvas::{Anchor, Canvas};
use super::symbols::{self, Pose};
use crate::font::Font;
use crate::grid::End;
use crate::lineside::{Item, Thing, flanks, on_leg, width};
use crate::paper::{Point, arm};

/// What stands on a leg keeps this far from the meeting point, where there is no room between the legs.
const CLEAR_OF_THE_HUB: f64 = 16.0;

impl Drawing<'_> {
    /// It comes after all the track, whose casings would wipe it out.
    pub(super) fn lineside(&self, canvas: &mut Canvas) {
        for (index, (segment, items)) in self.page.layout.segments().iter().zip(self.items).enumerate() {
            if items.is_empty() {
                continue;
            }
            if segment.kind.is_junction() {
                self.in_junction(canvas, index, segment, items);
            } else {
                self.on_plain_track(canvas, index, items);
            }
        }
    }

    /// The joint at which a segment's track ends, beyond any fillers, and the heading out of it there.
    fn far_end(&self, mut end: End) -> Pose {
        let graph = &self.grid.graph;
        let is_own_filler = |end: End| {
            let next = &graph.nodes[graph[end].peer.node];
            next.kind.is_none() && next.segment == graph.nodes[end.node].segment
        };
        while is_own_filler(end) {
            end = End { port: 1 - graph[end].peer.port, ..graph[end].peer };
        }
        along(&arm(graph, self.strip, end), f64::INFINITY)
    }

    /// Items keep their order, and close up towards the nearer end.
    fn on_plain_track(&self, canvas: &mut Canvas, index: usize, items: &[Item]) {
        let node = &self.grid.graph.nodes[index];
        let (first_side, y) = (node.ports[0].side, self.strip.hub(node).y);
        let [near, far] = flanks(items);
        let groups = [(0, first_side, Vec::from_iter(near)), (1, !first_side, Vec::from_iter(far.iter().rev()))];
        for (port, side, items) in groups {
            // A buffer stop, or a leg that lands here, reaches a little into the cell.
            let is_taken = node.ports.get(port).is_none_or(|port| self.grid.graph[port.peer].diverges);
            let mut x = self.strip.edge(node, side) - side.sign() * if is_taken { 13.0 } else { 6.0 };
            for (place, item) in items.into_iter().enumerate() {
                let is_at_joint = place == 0 && item.share == port as f64 && port < node.ports.len();
                if item.thing == Thing::Detector && is_at_joint {
                    self.item(canvas, index, item, self.far_end(End { node: index, port }));
                    continue;
                }
                let at = Point { x: x - side.sign() * item.width() / 2.0, y };
                self.item(canvas, index, item, Pose::level(at, -first_side.sign()));
                x -= side.sign() * item.width();
            }
        }
    }

    fn in_junction(&self, canvas: &mut Canvas, index: usize, segment: &Segment, items: &[Item]) {
        for end in self.grid.graph.ends(index) {
            if segment.shapes()[end.port].leg {
                self.on_leg(canvas, end, items);
                continue;
            }
            let (corners, mut taken) = (arm(&self.grid.graph, self.strip, end), CLEAR_OF_THE_HUB / 2.0);
            for item in items.iter().take_while(|item| item.leg.is_none()) {
                taken += item.width();
                self.item(canvas, index, item, along(&corners, taken - item.width() / 2.0));
            }
        }
    }

    fn on_leg(&self, canvas: &mut Canvas, leg: End, items: &[Item]) {
        let (graph, [near, beyond]) = (&self.grid.graph, on_leg(items, leg.port));
        // No joint is drawn between two legs of one junction.
        let has_joint = self.page.layout.segments()[leg.node].ports[leg.port].peer.segment != leg.node;
        let is_at_joint = |item: &Item| has_joint && item.thing == Thing::Detector && item.share == 1.0;
        let corners = arm(graph, self.strip, leg);
        // Items move towards the hub to make way for those beyond them, or for the joint.
        let mut room = length(&corners) - 4.0;
        for item in near.iter().rev() {
            if is_at_joint(item) && beyond.is_empty() {
                self.item(canvas, leg.node, item, self.far_end(leg));
                continue;
            }
            let scaled = CLEAR_OF_THE_HUB + item.share * (length(&corners) - CLEAR_OF_THE_HUB);
            room = (scaled + item.width() / 2.0).min(room) - item.width();
            self.item(canvas, leg.node, item, along(&corners, (room + item.width() / 2.0).max(0.0)));
        }
        let (filler, outward) = (&graph.nodes[graph[leg].peer.node], graph[leg].side.sign());
        let mut at = self.strip.middle(filler).moved(-outward * width(beyond) / 2.0, 0.0);
        for (item, place) in beyond.iter().zip(1..) {
            let pose = match is_at_joint(item) && place == beyond.len() {
                true => self.far_end(leg),
                false => Pose::level(at.moved(outward * item.width() / 2.0, 0.0), outward),
            };
            self.item(canvas, leg.node, item, pose);
            at.x += outward * item.width();
        }
    }

    /// `pose` is on the strip, and heads the way that distances rise.
    fn item(&self, canvas: &mut Canvas, segment: usize, item: &Item, pose: Pose) {
        let (pose, name) = (Pose { at: self.sheets.place(pose.at), ..pose }, item.name().unwrap_or_default());
        self.page.open_item(canvas, segment, item);
        match item.thing {
            Thing::RisingSignal => named_signal(canvas, pose, &name),
            Thing::FallingSignal => named_signal(canvas, pose.reversed(), &name),
            Thing::Detector => symbols::detector(canvas, pose),
            Thing::Balise => symbols::balise(canvas, pose),
            Thing::Section | Thing::FirstSection => symbols::section(canvas, pose.at, &name),
            Thing::FoulingUpTo | Thing::FoulingFrom => symbols::fouling_point(canvas, pose),
            Thing::FoulsFrom => named_bracket(canvas, pose, &name),
            Thing::FoulsUpTo => named_bracket(canvas, pose.reversed(), &name),
        }
        canvas.markup(format_args!("</g>\n"));
    }
}

fn named_signal(canvas: &mut Canvas, pose: Pose, name: &str) {
    let [foot, beside] = pose.outline([(-7.0, 0.0), (0.0, 23.0)]);
    symbols::signal(canvas, Pose { at: foot, ..pose }, true);
    canvas.text(beside.moved(0.0, 4.0), Anchor::Middle, Font::Detail, name);
}

fn named_bracket(canvas: &mut Canvas, pose: Pose, name: &str) {
    symbols::bracket(canvas, pose);
    canvas.text(pose.at.moved(0.0, -14.0), Anchor::Middle, Font::Detail, name);
}

pub(super) fn length(corners: &[Point]) -> f64 {
    corners.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The place so far along a line, or else its end.
pub(super) fn along(corners: &[Point], mut distance: f64) -> Pose {
    let mut pose = Pose::level(corners[0], 1.0);
    for pair in corners.windows(2) {
        let step = pair[0].distance(pair[1]);
        if distance >= 0.0 && step > 0.0 {
            pose = Pose { at: pair[0].towards(pair[1], distance.min(step)), heading: pair[0].heading(pair[1]) };
        }
        distance -= step;
    }
    pose
}

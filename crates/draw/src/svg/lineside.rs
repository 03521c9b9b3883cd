//! Puts signals, detectors, the names of sections and fouling points on the track.

use trackproof_layout::Segment;

use super::Drawing;
use super::canvas::{Anchor, Canvas, Escaped};
use super::symbols::{self, Pose};
use crate::font::Font;
use crate::grid::End;
use crate::lineside::{Item, Thing, flanks};
use crate::paper::{Point, arm};

/// What stands on a leg keeps this far from the meeting point, where there is no room between the legs.
const CLEAR_OF_THE_HUB: f64 = 16.0;

impl Drawing<'_> {
    /// It comes after all the track, whose casings would wipe it out.
    pub(super) fn lineside(&self, canvas: &mut Canvas) {
        for (index, (segment, items)) in self.page.layout.segments().iter().zip(self.items).enumerate() {
            if segment.kind.is_junction() {
                self.in_junction(canvas, index, segment, items);
            } else if segment.kind.has_track() {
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
            let mut x = self.strip.edge(node, side) - side.sign() * 6.0;
            for item in items {
                if item.thing == Thing::Detector && item.share == port as f64 && port < node.ports.len() {
                    self.item(canvas, item, self.far_end(End { node: index, port }));
                    continue;
                }
                let at = Point { x: x - side.sign() * item.width() / 2.0, y };
                self.item(canvas, item, Pose::level(at, -first_side.sign()));
                x -= side.sign() * item.width();
            }
        }
    }

    fn in_junction(&self, canvas: &mut Canvas, index: usize, segment: &Segment, items: &[Item]) {
        let track_to = |port| arm(&self.grid.graph, self.strip, End { node: index, port });
        let trunk = segment.shapes().iter().position(|port| !port.leg);
        let mut on_trunk = CLEAR_OF_THE_HUB / 2.0;
        // The items of a leg move towards the hub to make way for those beyond them.
        let mut room = vec![f64::INFINITY; segment.ports.len()];
        for item in items.iter().rev() {
            let pose = match (item.leg, trunk) {
                (Some(port), _) if item.thing == Thing::Detector && item.share == 1.0 => {
                    room[port] = length(&track_to(port)) - item.width() / 2.0;
                    self.far_end(End { node: index, port })
                }
                (Some(port), _) => {
                    let corners = track_to(port);
                    let scaled = CLEAR_OF_THE_HUB + item.share * (length(&corners) - CLEAR_OF_THE_HUB);
                    let distance = scaled.min(room[port] - item.width() / 2.0);
                    room[port] = distance - item.width() / 2.0;
                    along(&corners, distance.max(0.0))
                }
                (None, Some(port)) => {
                    on_trunk += item.width();
                    along(&track_to(port), on_trunk - item.width() / 2.0)
                }
                (None, None) => Pose::level(self.strip.middle(&self.grid.graph.nodes[index]), 1.0),
            };
            self.item(canvas, item, pose);
        }
    }

    /// `pose` is on the strip, and heads the way that distances rise.
    fn item(&self, canvas: &mut Canvas, item: &Item, pose: Pose) {
        let pose = Pose { at: self.sheets.place(pose.at), ..pose };
        let (class, title) = match item.thing {
            Thing::RisingSignal | Thing::FallingSignal => ("main-signal", "signal"),
            Thing::Detector => ("detector", "detector"),
            Thing::Section => ("section", "section"),
            Thing::Fouling => ("fouling", "fouling point of"),
        };
        let id = Escaped(&item.id);
        canvas.markup(format_args!("<g class=\"{class}\" data-id=\"{id}\"><title>{title} {id}</title>"));
        match item.thing {
            Thing::RisingSignal => named_signal(canvas, pose, &item.name()),
            Thing::FallingSignal => named_signal(canvas, pose.reversed(), &item.name()),
            Thing::Detector => symbols::detector(canvas, pose),
            Thing::Section => symbols::section(canvas, pose.at, &item.name()),
            Thing::Fouling => symbols::fouling_point(canvas, pose),
        }
        canvas.markup(format_args!("</g>\n"));
    }
}

fn named_signal(canvas: &mut Canvas, pose: Pose, name: &str) {
    let [foot, beside] = pose.outline([(-7.0, 0.0), (0.0, 23.0)]);
    symbols::signal(canvas, Pose { at: foot, ..pose }, true);
    canvas.text(beside.moved(0.0, 4.0), Anchor::Middle, Font::Detail, name);
}

fn length(corners: &[Point]) -> f64 {
    corners.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The place so far along a line, or else its end.
fn along(corners: &[Point], mut distance: f64) -> Pose {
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

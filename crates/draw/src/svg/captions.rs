//! Puts each label in the part of its cell that track and signals leave free.

use trackproof_layout::{Kind, Segment};

use super::canvas::{Anchor, Canvas};
use super::{Drawing, symbols};
use crate::font::Font;
use crate::grid::Node;
use crate::label::Label;

const LEADING: f64 = 13.0;

impl Drawing<'_> {
    pub(super) fn caption(&self, canvas: &mut Canvas, index: usize, segment: &Segment) {
        let (node, label) = (&self.grid.graph.nodes[index], &self.labels[index]);
        let has_platform = segment.has_platform();
        let (name_y, details_y) = baselines(node, has_platform);
        let middle = self.sheets.place(self.strip.middle(node)).moved(sidestep(node, label), 0.0);
        // A junction's details share the name's side of the track, so they too make way for the flag.
        let stacked = segment.kind.is_junction() && !node.is_scissors() && !node.is_zone();
        let beside_flag = middle.moved(label.indent() / 2.0, 0.0);
        let font = if has_platform { Font::Station } else { Font::Body };
        for (line, text) in label.name.iter().enumerate() {
            let lines_below = (label.name.len() - 1 - line) as f64;
            canvas.text(beside_flag.moved(0.0, name_y - lines_below * LEADING), Anchor::Middle, font, text);
        }
        for (line, text) in label.details.iter().enumerate() {
            let at = if stacked { beside_flag } else { middle };
            canvas.text(at.moved(0.0, details_y + line as f64 * LEADING), Anchor::Middle, Font::Detail, text);
        }
        if let Some(flag) = label.flag {
            let (width, y) =
                if stacked { (label.text_width(), name_y + 2.0) } else { (label.name_width(), name_y - 5.0) };
            symbols::flag(canvas, middle.moved(-(width + label.indent()) / 2.0, y), flag);
        }
    }
}

/// Of the name's last line and the details' first, below the track.
fn baselines(node: &Node, has_platform: bool) -> (f64, f64) {
    match node.branch() {
        _ if node.is_zone() => (-34.0, 41.0),
        _ if node.is_scissors() => (-35.0, 44.0),
        Some(leg) if leg.rises => (29.0, 42.0),
        _ if node.ports.len() > 2 => (-34.0, -21.0),
        _ if has_platform => (-20.0, 22.0),
        _ => (-14.0, 22.0),
    }
}

/// A crossing's label moves away from its rising leg.
fn sidestep(node: &Node, label: &Label) -> f64 {
    let rising = node.ports.iter().find(|port| port.diverges && port.rises);
    let rising = rising.filter(|_| node.is_crossing() && !node.is_scissors());
    rising.map_or(0.0, |leg| -leg.side.sign() * (label.width() / 2.0 - 10.0))
}

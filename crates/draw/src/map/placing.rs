//! Finds places for joints, and for segments without coordinates.

use std::collections::VecDeque;

use trackproof_layout::{Layout, PortId};

use crate::paper::Point;
use crate::svg::MARGIN;

/// Enough to space a run of a dozen segments evenly. A longer one is uneven, but still joined up.
const SWEEPS: usize = 100;
const STRAY_SPACING: f64 = 14.0;

fn tip(lines: &[Vec<Point>], end: PortId) -> Option<Point> {
    let line = &lines[end.segment];
    if end.port == 0 { line.first() } else { line.last() }.copied()
}

/// A line knows where it ends, but a lone point is only its segment's middle.
pub(super) fn joint(lines: &[Vec<Point>], near: PortId, far: PortId) -> Point {
    let [own, other] = [near, far].map(|end| tip(lines, end).expect("every segment has been placed"));
    match [near, far].map(|end| lines[end.segment].len() > 1) {
        [true, false] => own,
        [false, true] => other,
        _ => own.midway(other),
    }
}

/// Gives a point to each segment that has none. Returns whether any had to go below the map, which grows for them.
pub(super) fn fill_in(layout: &Layout, lines: &mut [Vec<Point>], size: &mut Point) -> bool {
    let peers = |segment: usize| layout.segments()[segment].ports.iter().map(|port| port.peer);
    let (mut pending, mut guessed): (VecDeque<usize>, _) =
        ((0..lines.len()).filter(|&segment| !lines[segment].is_empty()).collect(), vec![]);
    while let Some(segment) = pending.pop_front() {
        for (port, peer) in peers(segment).enumerate() {
            if lines[peer.segment].is_empty() {
                lines[peer.segment] = Vec::from_iter(tip(lines, PortId { segment, port }));
                pending.push_back(peer.segment);
                guessed.push(peer.segment);
            }
        }
    }
    for &segment in std::iter::repeat_n(&guessed, SWEEPS).flatten() {
        let tips = peers(segment).filter_map(|peer| tip(lines, peer));
        let sum = tips.fold(Point { x: 0.0, y: 0.0 }, |sum, tip| sum.moved(tip.x, tip.y));
        let count = peers(segment).len() as f64;
        lines[segment][0] = Point { x: sum.x / count, y: sum.y / count };
    }
    line_up_strays(lines, size)
}

fn line_up_strays(lines: &mut [Vec<Point>], size: &mut Point) -> bool {
    let (top, per_row) = (size.y, ((size.x - 2.0 * MARGIN) / STRAY_SPACING) as usize + 1);
    for (index, line) in lines.iter_mut().filter(|line| line.is_empty()).enumerate() {
        let [column, row] = [index % per_row, index / per_row].map(|steps| steps as f64 * STRAY_SPACING);
        line.push(Point { x: MARGIN + column, y: top + row });
        size.y = top + row + MARGIN;
    }
    size.y > top
}

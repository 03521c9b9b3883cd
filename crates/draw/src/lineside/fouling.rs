//! The fouling points of a junction.

use std::collections::{BinaryHeap, HashSet};

use trackproof_layout::{PortId, Segment};

use super::Place;

/// Where a junction's `fouling` ends, on one leg or along every way beyond it, and whether distances rise
/// away from the junction there.
pub(super) fn fouling_points(segments: &[Segment], junction: usize, leg: usize) -> Vec<(Place, bool)> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    // Each has the distance that is left, a port, and whether the way runs in by that port or out to it.
    let mut pending =
        BinaryHeap::from([(segments[junction].fouling.clone(), PortId { segment: junction, port: leg }, false)]);
    while let Some((mut left, id @ PortId { segment, port }, is_inward)) = pending.pop() {
        let source = &segments[segment];
        if !source.kind.has_track() || !seen.insert((id, is_inward)) {
            continue;
        }
        let leg = source.shapes()[port].leg.then_some(port);
        if leg.is_some() || (is_inward && !source.kind.is_junction()) {
            if left <= source.length {
                let is_rising = if leg.is_some() { !is_inward } else { port == 0 };
                let at = if is_rising { left } else { &source.length - left };
                found.push(((segment, leg, at.to_f64()), is_rising));
                continue;
            }
            left = left - &source.length;
        }
        if is_inward {
            let ways = source.movements().iter().flat_map(|way| [(way.from, way.to), (way.to, way.from)]);
            let others = ways.filter(|(near, _)| *near == Some(port)).filter_map(|(_, far)| far);
            pending.extend(others.map(|port| (left.clone(), PortId { segment, port }, false)));
        } else {
            pending.push((left, source.ports[port].peer, true));
        }
    }
    found
}

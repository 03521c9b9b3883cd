//! Distances along a layout's segments.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use trackproof_exact::Rational;
use trackproof_layout::{Flow, Movement, PortId, Segment};

fn length(segment: &Segment, way: &Movement) -> Rational {
    let legs = [way.from, way.to].into_iter().flatten().filter(|port| segment.shapes()[*port].leg).count();
    &segment.length * legs.max(1) as i64
}

/// The shortest way without a reversal, from the middle of any of `from` to the middle of any of `to`.
pub(crate) fn between(segments: &[Segment], from: &[usize], to: &[usize]) -> Option<Rational> {
    let half = |segment: usize| &segments[segment].length / 2;
    let ports = |&segment: &usize| (0..segments[segment].ports.len()).map(move |port| PortId { segment, port });
    // Each entry is a way out of a segment; or, with no port, an arrival.
    let mut open: BinaryHeap<_> =
        from.iter().flat_map(ports).map(|exit| Reverse((half(exit.segment), Some(exit)))).collect();
    let mut seen = HashSet::new();
    while let Some(Reverse((distance, exit))) = open.pop() {
        let Some(exit) = exit else { return Some(distance) };
        let port = segments[exit.segment].ports[exit.port];
        if port.flow == Flow::In || !seen.insert(exit) {
            continue;
        }
        let (segment, next) = (port.peer.segment, &segments[port.peer.segment]);
        open.extend(to.contains(&segment).then(|| Reverse((&distance + half(segment), None))));
        let ways = next.movements().iter().filter(|way| way.from == Some(port.peer.port));
        let onward =
            |way: &Movement| Some(Reverse((&distance + length(next, way), Some(PortId { segment, port: way.to? }))));
        open.extend(ways.filter_map(onward));
    }
    None
}

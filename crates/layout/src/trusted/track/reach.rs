//! The limit on how much track the `fouling` of all junctions may take in beyond their legs.

use std::collections::{BinaryHeap, HashSet};

use super::segment::{PortId, Segment};
use crate::diagnostics::{Fault, quoted};

/// Each junction's reach is followed on its own, so huge distances would cost the square of the layout's size.
const MAX_PORTS_REACHED: usize = 4_000_000;

/// How many ports lie on the segments that one leg's fouling comes to, whatever the ways through them.
fn ports_reached(segments: &[Segment], junction: &Segment, leg: usize) -> usize {
    let mut pending = BinaryHeap::from([(&junction.fouling - &junction.length, junction.ports[leg].peer)]);
    let (mut seen, mut count) = (HashSet::new(), 0);
    while let Some((left, PortId { segment, .. })) = pending.pop().filter(|(left, _)| left.is_positive()) {
        let source = &segments[segment];
        if seen.insert(segment) {
            count += source.ports.len();
            pending.extend(source.ports.iter().map(|port| (&left - &source.length, port.peer)));
        }
    }
    count
}

/// The junction with which the limit is passed, if it is.
pub(super) fn excess_fouling(segments: &[Segment]) -> Option<(usize, Fault)> {
    let long = segments.iter().enumerate().filter(|(_, segment)| segment.has_long_fouling());
    let legs = long.flat_map(|(index, junction)| {
        junction.shapes().iter().enumerate().filter(|(_, port)| port.leg).map(move |(leg, _)| (index, leg))
    });
    let mut total = 0;
    for (index, leg) in legs {
        total += ports_reached(segments, &segments[index], leg);
        if total > MAX_PORTS_REACHED {
            let id = quoted(&segments[index].id);
            let message = format!(
                "with {id}, `fouling` beyond the legs reaches more than the limit of {MAX_PORTS_REACHED} ports"
            );
            return Some((index, Fault::new(message, "check its unit: a fouling distance is some tens of metres")));
        }
    }
    None
}

//! The ways from the end of a section, through any junctions, into the next sections.

use std::collections::{HashMap, VecDeque};

use trackproof_layout::{End, Flow, PortId, SectionEnd, Segment};

pub(crate) struct Ways<'a> {
    segments: &'a [Segment],
    /// For each way into a segment, the way into the junction before it.
    before: HashMap<PortId, Option<PortId>>,
    /// The far end of each section that can be entered.
    pub ends: Vec<SectionEnd>,
}

impl<'a> Ways<'a> {
    pub(crate) fn from(segments: &'a [Segment], start: SectionEnd) -> Self {
        let mut ways = Self { segments, before: HashMap::new(), ends: Vec::new() };
        let Some(first) = segments[start.segment].ports.get(start.end as usize) else {
            // A train reverses at a buffer stop.
            ways.ends.push(SectionEnd { end: End::A, ..start });
            return ways;
        };
        let mut open = VecDeque::from([(*first, None)]);
        while let Some((port, before)) = open.pop_front() {
            if port.flow == Flow::In || ways.before.contains_key(&port.peer) {
                continue;
            }
            ways.before.insert(port.peer, before);
            let next = &segments[port.peer.segment];
            if next.kind.is_section() {
                ways.ends.push(SectionEnd { segment: port.peer.segment, end: End::of_port(port.peer.port).other() });
                continue;
            }
            let exits = next.movements().iter().filter(|way| way.from == Some(port.peer.port)).filter_map(|way| way.to);
            open.extend(exits.map(|exit| (next.ports[exit], Some(port.peer))));
        }
        ways
    }

    /// How many ports it took to find them.
    pub(crate) fn work(&self) -> usize {
        self.before.len()
    }

    /// How the points must lie on the way to `end`, as in `p2 trunk-left`.
    pub(crate) fn points(&self, end: SectionEnd) -> Vec<String> {
        let (mut way_in, mut points) = (PortId { segment: end.segment, port: end.end.other() as usize }, Vec::new());
        while let Some(&Some(before)) = self.before.get(&way_in) {
            let (junction, exit) =
                (&self.segments[before.segment], self.segments[way_in.segment].ports[way_in.port].peer);
            if junction.kind.has_points() {
                let [from, to] = [before.port, exit.port].map(|port| junction.shapes()[port].name);
                points.push(format!("{} {from}-{to}", junction.id));
            }
            way_in = before;
        }
        points.reverse();
        points
    }
}

//! What the layout says of sections: which follows which, and where a train can be held.

use std::collections::{HashMap, HashSet};

use trackproof_layout::{DispatchedTrain, End, Flow, Layout, PortId, SectionEnd, Segment};

use crate::Rejection;

pub(super) struct Track<'a> {
    pub trains: &'a [DispatchedTrain],
    segments: &'a [Segment],
    sections: HashMap<&'a str, usize>,
    lights: HashSet<SectionEnd>,
}

impl<'a> Track<'a> {
    pub(super) fn new(layout: &'a Layout) -> Result<Self, Rejection> {
        let dispatch = layout.dispatch().ok_or_else(|| Rejection("the layout has no `dispatch` section".to_owned()))?;
        let segments = layout.segments();
        let sections = segments.iter().enumerate().filter(|(_, segment)| segment.kind.is_section());
        let sections = sections.map(|(index, segment)| (segment.id.as_str(), index)).collect();
        Ok(Self { trains: &dispatch.trains, segments, sections, lights: dispatch.lights.iter().copied().collect() })
    }

    pub(super) fn train(&self, id: &str) -> Result<usize, Rejection> {
        self.trains
            .iter()
            .position(|train| train.id == id)
            .ok_or_else(|| Rejection(format!("there is no train {id:.60}")))
    }

    pub(super) fn end(&self, text: &str) -> Result<SectionEnd, Rejection> {
        let named = |end: End| {
            let id = text.strip_suffix(end.name())?.strip_suffix('.')?;
            Some(SectionEnd { segment: *self.sections.get(id)?, end })
        };
        named(End::A).or(named(End::B)).ok_or_else(|| Rejection(format!("{text:.60} is not the end of a section")))
    }

    pub(super) fn name(&self, place: SectionEnd) -> String {
        format!("{}.{}", self.segments[place.segment].id, place.end.name())
    }

    /// A train stands at a light, at a buffer stop, and where the track ends.
    pub(super) fn can_hold(&self, place: SectionEnd) -> bool {
        let is_buffer_stop = self.segments[place.segment].ports.get(place.end as usize).is_none();
        self.lights.contains(&place) || is_buffer_stop || self.onward(place).is_empty()
    }

    /// The far ends of the sections that a train can enter next.
    pub(super) fn onward(&self, place: SectionEnd) -> Vec<SectionEnd> {
        let Some(port) = self.segments[place.segment].ports.get(place.end as usize) else {
            return vec![SectionEnd { end: End::A, ..place }];
        };
        let (mut open, mut seen, mut found) = (vec![*port], HashSet::new(), Vec::new());
        while let Some(port) = open.pop() {
            let PortId { segment, port: way_in } = port.peer;
            let next = &self.segments[segment];
            if port.flow == Flow::In || !seen.insert(port.peer) {
                continue;
            }
            if next.kind.is_section() {
                found.push(SectionEnd { segment, end: End::of_port(way_in).other() });
            } else {
                let ways = next.movements().iter().filter(|way| way.from == Some(way_in));
                open.extend(ways.filter_map(|way| Some(next.ports[way.to?])));
            }
        }
        found
    }
}

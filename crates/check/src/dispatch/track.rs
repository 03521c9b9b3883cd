//! What the layout says of sections: which follows which, and where a train can be held.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use trackproof_layout::{DispatchedTrain, End, Flow, Layout, SectionEnd, Segment};

use crate::Rejection;

/// The end of a section that a train runs towards: twice its segment, plus 1 for `b`.
pub(super) type Lane = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Place {
    Towards(Lane),
    At(Lane),
    Done,
}

impl Place {
    pub(super) fn is_in_section_of(self, other: Lane) -> bool {
        matches!(self, Self::Towards(lane) | Self::At(lane) if lane / 2 == other / 2)
    }
}

fn lane(SectionEnd { segment, end }: SectionEnd) -> Lane {
    2 * segment as u32 + end as u32
}

pub(super) struct Track<'a> {
    pub trains: &'a [DispatchedTrain],
    segments: &'a [Segment],
    sections: HashMap<&'a str, usize>,
    is_lit: Vec<bool>,
    onward: Vec<OnceCell<Vec<Lane>>>,
}

impl<'a> Track<'a> {
    pub(super) fn new(layout: &'a Layout) -> Result<Self, Rejection> {
        let dispatch = layout.dispatch().ok_or_else(|| Rejection("the layout has no `dispatch` section".to_owned()))?;
        dispatch.require_lights()?;
        let segments = layout.segments();
        let sections = segments.iter().enumerate().filter(|(_, segment)| segment.kind.is_section());
        let sections = sections.map(|(index, segment)| (segment.id.as_str(), index)).collect();
        let mut is_lit = vec![false; 2 * segments.len()];
        dispatch.lights.iter().for_each(|light| is_lit[lane(*light) as usize] = true);
        Ok(Self { trains: &dispatch.trains, segments, sections, onward: vec![OnceCell::new(); is_lit.len()], is_lit })
    }

    pub(super) fn train(&self, id: &str) -> Result<usize, Rejection> {
        let unknown = || Rejection(format!("there is no train {id:.60}"));
        self.trains.iter().position(|train| train.id == id).ok_or_else(unknown)
    }

    pub(super) fn lane(&self, text: &str) -> Result<Lane, Rejection> {
        let named = |end: End| {
            let id = text.strip_suffix(end.name())?.strip_suffix('.')?;
            Some(lane(SectionEnd { segment: *self.sections.get(id)?, end }))
        };
        named(End::A)
            .or_else(|| named(End::B))
            .ok_or_else(|| Rejection(format!("{text:.60} is not the end of a section")))
    }

    pub(super) fn place(&self, text: &str) -> Result<Place, Rejection> {
        match text.split_once(' ') {
            Some(("to", end)) => self.lane(end).map(Place::Towards),
            Some(("at", end)) => self.lane(end).map(Place::At),
            _ if text == "done" => Ok(Place::Done),
            _ => Err(Rejection(format!("{text:.60} is none of `to END`, `at END` and `done`"))),
        }
    }

    pub(super) fn name(&self, lane: Lane) -> String {
        format!("{}.{}", self.segments[lane as usize / 2].id, End::of_port(lane as usize % 2).name())
    }

    pub(super) fn start(&self, train: usize) -> Lane {
        lane(self.trains[train].start)
    }

    pub(super) fn is_target(&self, train: usize, end: Lane) -> bool {
        self.trains[train].target.iter().any(|target| lane(*target) == end)
    }

    /// For each train, the lanes from which it has a way to its target.
    pub(super) fn lanes_to_targets(&self) -> Vec<Vec<bool>> {
        let mut before = vec![Vec::new(); self.onward.len()];
        for from in (0..before.len() as Lane).filter(|from| self.segments[*from as usize / 2].kind.is_section()) {
            self.onward(from).iter().for_each(|to| before[*to as usize].push(from));
        }
        let of_train = |train: &DispatchedTrain| {
            let (mut found, mut open) =
                (vec![false; before.len()], Vec::from_iter(train.target.iter().copied().map(lane)));
            while let Some(end) = open.pop() {
                if !std::mem::replace(&mut found[end as usize], true) {
                    open.extend(&before[end as usize]);
                }
            }
            found
        };
        self.trains.iter().map(of_train).collect()
    }

    fn is_buffer_stop(&self, lane: Lane) -> bool {
        self.segments[lane as usize / 2].ports.len() <= lane as usize % 2
    }

    /// A train stands at a light, at a buffer stop, and where the track ends.
    pub(super) fn can_hold(&self, lane: Lane) -> bool {
        self.is_lit[lane as usize] || self.is_buffer_stop(lane) || self.onward(lane).is_empty()
    }

    /// The far ends of the sections that a train can enter next.
    pub(super) fn onward(&self, from: Lane) -> &[Lane] {
        self.onward[from as usize]
            .get_or_init(|| if self.is_buffer_stop(from) { vec![from - 1] } else { self.beyond(from) })
    }

    fn beyond(&self, from: Lane) -> Vec<Lane> {
        let mut open = vec![self.segments[from as usize / 2].ports[from as usize % 2]];
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        while let Some(port) = open.pop() {
            let (peer, next) = (port.peer, &self.segments[port.peer.segment]);
            if port.flow == Flow::In || !seen.insert(peer) {
                continue;
            }
            if next.kind.is_section() {
                found.push(lane(SectionEnd { segment: peer.segment, end: End::of_port(peer.port).other() }));
            } else {
                let ways = next.movements().iter().filter(|way| way.from == Some(peer.port));
                open.extend(ways.filter_map(|way| Some(next.ports[way.to?])));
            }
        }
        found
    }
}

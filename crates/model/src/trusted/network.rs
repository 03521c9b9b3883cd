//! The track graph: each segment's movements as lanes, joined at joints and grouped into runs.

mod fouls;

use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use trackproof_exact::Rational;
use trackproof_layout::{Flow, Kind, Layout, Movement, PortId, Protection, Segment};

pub use fouls::Foul;

/// g, in m/s².
pub static GRAVITY: LazyLock<Rational> = LazyLock::new(|| Rational::new(981, 100));

/// One way through a segment. Positions on it are measured from where it begins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lane {
    /// Its segment, as an index into the layout's.
    pub segment: usize,
    /// The ports that it leads between.
    pub movement: Movement,
    /// The joint where it begins.
    pub from: usize,
    /// The joint where it ends.
    pub to: usize,
    /// Its length.
    pub length: Rational,
    /// Where its junction's meeting point lies; its length if it has none.
    pub meet: Rational,
    /// Where its junction's signal stands.
    pub signal: Option<Rational>,
    /// g times its gradient, if that is downhill; else 0.
    pub down: Rational,
    /// The same, but below 0 on a climb.
    pub pull: Rational,
    /// Whether trains may use it up to the meeting point. If not, a one-way neighbour bars that
    /// part, and the lane is there only for trains that start on the rest.
    pub fed: bool,
    /// Whether trains may use it beyond the meeting point. If not, its signal never clears.
    pub open: bool,
}

/// One way through a joined port, or the blind end of a lane.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Joint {
    /// The port by which trains leave a segment here; `None` at a blind end.
    pub port: Option<PortId>,
    /// The same place, passed the other way.
    pub reverse: usize,
    /// Its place on a run, if the track is two-way.
    pub heading: Option<Heading>,
}

/// A direction on a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading {
    /// An index into [`Network::runs`].
    pub run: usize,
    /// One direction is true and the other false.
    pub up: bool,
}

/// The two-way track between neighbouring meeting points, termini or entries.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Run {
    /// Whether it ends in a terminus.
    pub exclusive: bool,
    /// Its segments with `protection: none`. A junction's own fault is not counted against it.
    pub unprotected: Vec<usize>,
}

/// A layout's track graph.
#[derive(Clone, Debug)]
pub struct Network<'a> {
    layout: &'a Layout,
    lanes: Vec<Lane>,
    joints: Vec<Joint>,
    runs: Vec<Run>,
    first_joint: Vec<usize>,
    lanes_of: Vec<Range<usize>>,
    /// Every lane, with those of each segment in the order of the joints where they begin, and where they end.
    by_joint: [Vec<usize>; 2],
    fouls: OnceLock<Vec<Foul>>,
}

impl<'a> Network<'a> {
    /// The graph of a layout, in time linear in its size.
    pub fn new(layout: &'a Layout) -> Self {
        let mut ports = 0;
        let first_joint = layout.segments().iter().map(|segment| {
            ports += segment.ports.len();
            ports - segment.ports.len()
        });
        let first_joint = first_joint.collect();
        let mut network = Self {
            layout,
            lanes: vec![],
            joints: vec![],
            runs: vec![],
            first_joint,
            lanes_of: vec![],
            by_joint: Default::default(),
            fouls: OnceLock::new(),
        };
        for (segment, source) in layout.segments().iter().enumerate() {
            for (port, joined) in source.ports.iter().enumerate() {
                let reverse = network.leaving(joined.peer);
                network.joints.push(Joint { port: Some(PortId { segment, port }), reverse, heading: None });
            }
        }
        (0..layout.segments().len()).for_each(|segment| network.add_lanes(segment));
        network.by_joint = [0, 1].map(|end| {
            let mut lanes: Vec<usize> = (0..network.lanes.len()).collect();
            network.lanes_of.iter().for_each(|own| lanes[own.clone()].sort_by_key(|&lane| network.end_of(lane, end)));
            lanes
        });
        (0..ports).for_each(|joint| network.add_run(joint));
        network
    }

    /// The layout that it was made from.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// Every lane.
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    /// Every joint.
    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// Every run.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The segment that a lane runs through.
    pub fn segment(&self, lane: usize) -> &'a Segment {
        &self.layout.segments()[self.lanes[lane].segment]
    }

    /// The speed limit that moving block holds a train to, all along a lane. In a junction it is the lower of its legs'.
    pub fn limit(&self, lane: usize) -> Option<&'a Rational> {
        let Movement { from, to, .. } = self.lanes[lane].movement;
        [from, to].into_iter().filter_map(|port| self.segment(lane).limit_on(port)).min()
    }

    /// How far along a lane each of its balises lies, in rising order.
    pub fn balises(&self, lane: usize) -> Vec<Rational> {
        self.layout.balises_along(self.lanes[lane].segment, &self.lanes[lane].movement)
    }

    /// The lanes of a segment.
    pub fn lanes_of(&self, segment: usize) -> Range<usize> {
        self.lanes_of[segment].clone()
    }

    /// The joint at which trains leave a segment by this port.
    pub fn leaving(&self, port: PortId) -> usize {
        self.first_joint[port.segment] + port.port
    }

    /// The joint where a lane begins (0) or ends (1).
    fn end_of(&self, lane: usize, end: usize) -> usize {
        [self.lanes[lane].from, self.lanes[lane].to][end]
    }

    /// The lanes that have that end at a joint, in the segment that trains leave at `beside`.
    fn lanes_at(&self, joint: usize, end: usize, beside: usize) -> impl Iterator<Item = usize> + '_ {
        let lanes = &self.by_joint[end][self.joints[beside].port.map_or(0..0, |port| self.lanes_of(port.segment))];
        let first = lanes.partition_point(|&lane| self.end_of(lane, end) < joint);
        lanes[first..].iter().copied().take_while(move |&lane| self.end_of(lane, end) == joint)
    }

    /// The lanes that begin at a port's joint.
    pub fn onward(&self, joint: usize) -> impl Iterator<Item = usize> + '_ {
        self.lanes_at(joint, 0, self.joints[joint].reverse)
    }

    /// The lanes that end at a port's joint.
    pub fn feeders(&self, joint: usize) -> impl Iterator<Item = usize> + '_ {
        self.lanes_at(joint, 1, joint)
    }

    /// Each entry's segment and joint.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let segments = self.layout.segments().iter().enumerate();
        segments
            .filter(|(_, source)| source.kind == Kind::Entry)
            .map(|(segment, _)| (segment, self.first_joint[segment]))
    }

    /// Whether a lane ends in a buffer stop.
    pub fn has_buffer_stop(&self, lane: usize) -> bool {
        self.lanes[lane].movement.to.is_none()
    }

    /// Where on a lane trains may have to stop: at its signal, or at its end for a stop mark or a buffer stop.
    pub fn mark(&self, lane: usize) -> Option<&Rational> {
        let stops_at_end = self.segment(lane).kind.is_station() || self.has_buffer_stop(lane);
        self.lanes[lane].signal.as_ref().or(stops_at_end.then_some(&self.lanes[lane].length))
    }

    /// Whether trains leave the layout at the end of a lane.
    pub fn leads_out(&self, lane: usize) -> bool {
        let beyond = self.joints[self.joints[self.lanes[lane].to].reverse].port;
        beyond.is_some_and(|port| self.lanes_of[port.segment].is_empty())
    }

    /// Adds two joints that lead nowhere, each the reverse of the other, and returns the first.
    fn blind_end(&mut self) -> usize {
        let joint = self.joints.len();
        self.joints.extend([joint + 1, joint].map(|reverse| Joint { port: None, reverse, heading: None }));
        joint
    }

    fn add_lanes(&mut self, segment: usize) {
        let source = &self.layout.segments()[segment];
        let fed = |movement: &Movement| movement.from.is_none_or(|port| source.ports[port].flow != Flow::Out);
        let open = |movement: &Movement| movement.to.is_none_or(|port| source.ports[port].flow != Flow::In);
        let is_leg = |port: Option<usize>| port.is_some_and(|port| source.kind.ports()[port].leg);
        let leg = |port| if is_leg(port) { source.length.clone() } else { Rational::ZERO };
        let mut movements: Vec<Movement> =
            source.movements().iter().filter(|way| fed(way) && open(way)).copied().collect();
        // Track that no whole movement uses still needs a lane, as trains may start on it.
        for way in source.movements().iter().filter(|way| !(fed(way) && open(way))) {
            let dead_end = fed(way) && movements.iter().all(|other| other.from != way.from);
            let stranded = open(way) && is_leg(way.to) && movements.iter().all(|other| other.to != way.to);
            if dead_end || stranded {
                movements.push(*way);
            }
        }
        let buffer_stop = (source.kind == Kind::Terminus).then(|| self.blind_end());
        let first = self.lanes.len();
        for movement in movements {
            let from = movement.from.filter(|_| fed(&movement)).map(|port| self.leaving(source.ports[port].peer));
            let to = movement.to.filter(|_| open(&movement)).map(|port| self.leaving(PortId { segment, port }));
            let from = from.or(buffer_stop.map(|joint| joint + 1)).unwrap_or_else(|| self.blind_end());
            let to = to.or(buffer_stop).unwrap_or_else(|| self.blind_end());
            let (meet, length, signal) = if source.kind.is_junction() {
                let meet = leg(movement.from);
                (meet.clone(), &meet + leg(movement.to), Some((meet - &source.signal).max(Rational::ZERO)))
            } else {
                (source.length.clone(), source.length.clone(), None)
            };
            let [steepest, gentlest] = [&source.gradient, &source.least_gradient].map(|slope| slope * &*GRAVITY);
            let pull = if movement.forward { -steepest.min(gentlest) } else { steepest.max(gentlest) };
            let down = pull.clone().max(Rational::ZERO);
            let (fed, open) = (fed(&movement), open(&movement));
            self.lanes.push(Lane { segment, movement, from, to, length, meet, signal, down, pull, fed, open });
        }
        self.lanes_of.push(first..self.lanes.len());
    }

    /// Makes a run of the two-way track around a port's joint, unless it has one.
    fn add_run(&mut self, seed: usize) {
        let segments = self.layout.segments();
        let is_two_way = |port: PortId| segments[port.segment].ports[port.port].flow == Flow::Both;
        if self.joints[seed].heading.is_some() || !self.joints[seed].port.is_some_and(is_two_way) {
            return;
        }
        let (index, mut run) = (self.runs.len(), Run::default());
        let mut pending = vec![(seed, true)];
        while let Some((joint, up)) = pending.pop() {
            if self.joints[joint].heading.is_some() {
                continue;
            }
            self.joints[joint].heading = Some(Heading { run: index, up });
            pending.push((self.joints[joint].reverse, !up));
            for lane in self.onward(joint).filter(|&lane| self.lanes[lane].signal.is_none()) {
                pending.push((self.lanes[lane].to, up));
                run.exclusive |= self.has_buffer_stop(lane);
                if self.segment(lane).protection != Protection::Lock {
                    run.unprotected.push(self.lanes[lane].segment);
                }
            }
        }
        run.unprotected.sort_unstable();
        run.unprotected.dedup();
        self.runs.push(run);
    }
}

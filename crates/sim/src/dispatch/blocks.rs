//! The layout as the dispatcher sees it: blocks of plain track between junctions.

use crate::track::{Mark, Track};

/// How many junctions ahead a dead end is seen.
const FORESIGHT: usize = 32;

/// Whether a train can wait in a block without shutting others in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Haven {
    /// It leads out, ends in a terminus, or has no lock to wait for.
    Always,
    /// One-way track, while it has room.
    Queue,
    /// One track of a passing loop, while this other one is left for the opposite direction.
    Loop(usize),
    /// A single line.
    Never,
}

/// The plain lanes, in one direction, from a junction, an entry or a buffer stop up to the next.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub lanes: Vec<usize>,
    /// Where on those lanes trains may start: the beginning and length of each part that is clear of fouling track.
    pub berths: Vec<(f64, f64)>,
    /// The longest such part from their beginning to the next signal.
    pub(super) room: f64,
    /// The ways through the next junction whose signal can clear.
    pub(super) ahead: Vec<usize>,
    /// The same track in the other direction.
    pub(super) reverse: Option<usize>,
    /// The same, if a lock keeps the two apart.
    pub(super) opposite: Option<usize>,
    pub(super) is_exclusive: bool,
    pub(super) haven: Haven,
    /// Whether every way on ends at a signal that never clears.
    pub(super) is_dead_end: bool,
    /// The segment of the next junction.
    junction: Option<usize>,
}

pub(crate) struct Blocks {
    pub all: Vec<Block>,
    /// The block that begins at each joint.
    from_joint: Vec<Option<usize>>,
    /// The block beyond each junction lane.
    beyond: Vec<Option<usize>>,
}

/// Where each part that is clear of fouling track begins and how long it is, on a chain of lanes up to a distance.
fn clear_parts(track: &Track, lanes: impl Iterator<Item = usize>, until: f64) -> Vec<(f64, f64)> {
    let (mut parts, mut clear_from, mut start) = (Vec::new(), 0.0, 0.0);
    let mut obstruct = |begins: f64, ends: f64| {
        parts.extend(Some((clear_from, begins.min(until) - clear_from)).filter(|&(_, length)| length > 0.0));
        clear_from = ends.max(clear_from);
    };
    for lane in lanes.map(|lane| &track.lanes[lane]) {
        lane.fouls.iter().for_each(|foul| obstruct(start + foul.begins, start + foul.ends));
        start += lane.length;
    }
    obstruct(until, until);
    parts
}

impl Block {
    fn new(track: &Track, joint: usize, first: Option<usize>) -> Self {
        let (network, mut lanes, mut next) = (&track.network, Vec::new(), first);
        while let Some(lane) = next.filter(|&lane| !track.lanes[lane].is_junction && lanes.first() != Some(&lane)) {
            lanes.push(lane);
            next = track.lanes[lane].next;
        }
        let junction = next.filter(|&lane| track.lanes[lane].is_junction);
        let ways = junction.into_iter().flat_map(|lane| network.onward(network.lanes()[lane].from));
        let ahead: Vec<usize> = ways.filter(|&lane| network.lanes()[lane].open).collect();
        let whole: f64 = lanes.iter().map(|&lane| track.lanes[lane].length).sum();
        let signal = junction.and_then(|lane| track.lanes[lane].mark).map_or(0.0, |(_, signal)| signal);
        let [berths, rooms] =
            [whole, whole + signal].map(|until| clear_parts(track, lanes.iter().copied().chain(junction), until));
        let run = network.joints()[joint].heading.map(|heading| &network.runs()[heading.run]);
        let is_locked = run.is_some_and(|run| run.unprotected.is_empty());
        let haven = match run {
            _ if junction.is_none() => Haven::Always,
            None => Haven::Queue,
            Some(_) if is_locked => Haven::Never,
            Some(_) => Haven::Always,
        };
        Self {
            lanes,
            berths,
            room: rooms.iter().fold(0.0, |room, (_, length)| length.max(room)),
            is_dead_end: junction.is_some() && ahead.is_empty(),
            ahead,
            reverse: None,
            opposite: None,
            is_exclusive: is_locked && run.is_some_and(|run| run.exclusive),
            haven,
            junction: junction.map(|lane| track.lanes[lane].segment),
        }
    }
}

impl Blocks {
    pub(crate) fn new(track: &Track) -> Self {
        let network = &track.network;
        let mut blocks = Self { all: Vec::new(), from_joint: vec![None; network.joints().len()], beyond: Vec::new() };
        let junction_ends =
            network.lanes().iter().filter(|lane| lane.signal.is_some() && lane.open).map(|lane| lane.to);
        for joint in junction_ends.chain(network.entries().map(|(_, joint)| joint)) {
            blocks.add(track, joint, network.onward(joint).next());
        }
        let termini =
            (0..track.lanes.len()).filter(|&lane| matches!(track.lanes[lane].mark, Some((Mark::BufferStop, _))));
        for lane in termini.filter_map(|lane| track.opposite(lane)) {
            blocks.add(track, network.lanes()[lane].from, Some(lane));
        }
        blocks.add_rings(track);
        blocks.beyond = network.lanes().iter().map(|lane| blocks.from_joint[lane.to]).collect();
        blocks.pair_directions(track);
        blocks.find_loops(track);
        blocks.spread_dead_ends();
        blocks
    }

    pub(crate) fn beginning_at(&self, joint: usize) -> Option<usize> {
        self.from_joint[joint]
    }

    pub(super) fn beyond(&self, lane: usize) -> Option<usize> {
        self.beyond[lane]
    }

    fn add(&mut self, track: &Track, joint: usize, first: Option<usize>) {
        if self.from_joint[joint].is_none() {
            self.from_joint[joint] = Some(self.all.len());
            self.all.push(Block::new(track, joint, first));
        }
    }

    fn add_rings(&mut self, track: &Track) {
        let mut is_covered: Vec<bool> = track.lanes.iter().map(|lane| lane.is_junction).collect();
        let mut counted = 0;
        for lane in 0..track.lanes.len() {
            self.all[counted..].iter().flat_map(|block| &block.lanes).for_each(|&lane| is_covered[lane] = true);
            counted = self.all.len();
            if !is_covered[lane] {
                self.add(track, track.network.lanes()[lane].from, Some(lane));
            }
        }
    }

    fn pair_directions(&mut self, track: &Track) {
        let mut pairs = vec![[None; 2]; track.network.runs().len()];
        for (joint, block) in track.network.joints().iter().zip(&self.from_joint) {
            if let (Some(heading), Some(block)) = (joint.heading, block) {
                pairs[heading.run][usize::from(heading.up)] = Some(*block);
            }
        }
        for (run, pair) in track.network.runs().iter().zip(pairs) {
            let [Some(down), Some(up)] = pair else { continue };
            for (own, other) in [(down, up), (up, down)] {
                self.all[own].reverse = Some(other);
                self.all[own].opposite = run.unprotected.is_empty().then_some(other);
            }
        }
    }

    fn find_loops(&mut self, track: &Track) {
        for joint in 0..self.from_joint.len() {
            let tracks: Vec<usize> = track.network.onward(joint).filter_map(|lane| self.beyond(lane)).collect();
            let [one, other] = tracks[..] else { continue };
            for (own, sibling) in [(one, other), (other, one)] {
                if self.all[own].haven == Haven::Never && self.all[own].junction == self.all[sibling].junction {
                    self.all[own].haven = Haven::Loop(sibling);
                }
            }
        }
    }

    fn spread_dead_ends(&mut self) {
        let count = self.all.len();
        for block in (0..FORESIGHT).flat_map(|_| 0..count) {
            let ahead = &self.all[block].ahead;
            let is_dead_end = |&lane: &usize| self.beyond(lane).is_none_or(|next| self.all[next].is_dead_end);
            if !ahead.is_empty() && ahead.iter().all(is_dead_end) {
                self.all[block].is_dead_end = true;
            }
        }
    }
}

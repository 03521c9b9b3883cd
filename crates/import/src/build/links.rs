//! Joins tracks end to end into links, each of which runs from one junction or end to the next.

use crate::equipment::Fixture;
use crate::railway::{Arm, Direction, Ending, Extent, Fouled, Limit, Node, Railway, Shape, Slope, Stop, Track};
use crate::{Place, Settings};

/// Tracks in a row, as one.
#[derive(Default)]
pub(super) struct Link {
    /// Its `allowed` is `Forward` or `Both`.
    pub track: Track,
    /// Where each track of the source ends on it, with its id.
    pub sources: Vec<(f64, String)>,
    /// The name of each of those.
    names: Vec<String>,
    /// The node at its start and at its end, each with the number of the arm; `None` for a plain ring.
    pub ends: Option<[(usize, usize); 2]>,
}

/// A railway with no joints. An [`Arm`] of a node now names a link.
pub(super) struct Graph {
    pub links: Vec<Link>,
    pub nodes: Vec<Node>,
}

impl Link {
    fn append(&mut self, track: &Track, is_forward: bool) {
        let (own, start) = (&mut self.track, self.sources.last().map_or(0.0, |(end, _)| *end));
        let at = |position: f64| {
            start + if is_forward { position } else { track.length - position }.clamp(0.0, track.length)
        };
        let span = |from: f64, to: f64| (at(from).min(at(to)), at(from).max(at(to)));
        own.limits.extend(track.limits.iter().map(|limit| {
            let (from, to) = span(limit.from, limit.to);
            Limit {
                from,
                to,

                direction: if is_forward { limit.direction } else { limit.direction.reversed() },
                ..*limit
            }
        }));
        own.slopes.extend(track.slopes.iter().map(|slope| {
            let (from, to) = span(slope.from, slope.to);
            Slope { from, to, permille: if is_forward { slope.permille } else { -slope.permille }, ..*slope }
        }));
        own.stops.extend(track.stops.iter().map(|stop| {
            let extent = match stop.extent {
                Extent::Between(from, to) => Extent::Between(span(from, to).0, span(from, to).1),
                Extent::At(position) => Extent::At(at(position)),
            };
            Stop { extent, ..stop.clone() }
        }));
        own.fixtures.extend(track.fixtures.iter().map(|fixture| Fixture {
            at: at(fixture.at),
            is_forward: fixture.is_forward == is_forward,
            ..*fixture
        }));
        own.fouled.extend(track.fouled.iter().map(|fouled| {
            let (from, to) = span(fouled.from, fouled.to);
            Fouled { from, to, ..*fouled }
        }));
        let first = own.shape.len();
        own.shape.extend(track.shape.iter().map(|&(position, point)| (at(position), point)));
        if !is_forward {
            own.shape[first..].reverse();
        }
        own.length = start + track.length;
        self.sources.push((own.length, track.source.clone()));
        self.names.push(track.name.clone());
    }

    /// What people call the track at a position, if anything.
    pub(super) fn name(&self, at: f64) -> Option<&String> {
        self.names.get(self.sources.partition_point(|(end, _)| *end < at)).filter(|name| !name.is_empty())
    }

    /// The ids of the tracks between two positions.
    pub(super) fn sources(&self, from: f64, to: f64) -> impl Iterator<Item = &String> {
        // Positions are rounded to centimetres, which must not bring in a neighbour.
        let slack = 0.006_f64.min((to - from) / 2.0);
        let [first, last] = [from + slack, to - slack].map(|at| self.sources.partition_point(|(end, _)| *end < at));
        let last = last.min(self.sources.len() - 1);
        self.sources[first.min(last)..=last].iter().map(|(_, source)| source)
    }

    pub(super) fn place(&self) -> Place {
        Place::new(None, &self.sources[0].1)
    }
}

/// For each end of each track, its node and the number of its arm. A loose end gets a node of its own.
fn owners(railway: &mut Railway) -> Vec<(usize, usize)> {
    let mut owners = vec![None; 2 * railway.tracks.len()];
    for (index, node) in railway.nodes.iter().enumerate() {
        node.arms.iter().enumerate().for_each(|(number, &arm)| owners[arm.slot()] = Some((index, number)));
    }
    let or_loose = |(place, owner): (usize, Option<(usize, usize)>)| {
        owner.unwrap_or_else(|| {
            let arm = Arm { track: place / 2, is_start: place % 2 == 0 };
            let source = format!("{} {}", railway.tracks[arm.track].source, if arm.is_start { "start" } else { "end" });
            railway.nodes.push(Node {
                source,
                name: String::new(),
                arms: vec![arm],
                shape: Shape::End(Ending::Unknown),
            });
            (railway.nodes.len() - 1, 0)
        })
    };
    owners.into_iter().enumerate().map(or_loose).collect()
}

/// The way that trains run over a row of tracks, each given by the end at which the row comes in.
fn direction(railway: &mut Railway, row: &[Arm], is_closed: bool, settings: &Settings) -> Direction {
    let of = |arm: &Arm| {
        let track = &railway.tracks[arm.track];
        let is_free = track.allowed == Direction::Both && settings.keeps_main_direction;
        let direction = if is_free { track.preferred } else { track.allowed };
        (track.length > 0.0).then(|| if arm.is_start { direction } else { direction.reversed() })
    };
    let all: Vec<Direction> = row.iter().filter_map(of).collect();
    let place = || [Place::new(None, &railway.tracks[row[0].track].source)];
    let has_habit = row.iter().any(|arm| railway.tracks[arm.track].preferred != Direction::Both);
    let message = match all.iter().find(|&&direction| direction != Direction::Both) {
        None if has_habit => {
            "a usual direction is no ban on the other, so such track is two-way; --main-direction makes it one-way"
        }
        None => return Direction::Both,
        Some(_) if is_closed => "one-way track that ends at a buffer stop is two-way",
        Some(&only) if all.iter().all(|&direction| direction == only) => return only,
        Some(_) => "track that changes its direction between two junctions is two-way throughout",
    };
    railway.notes.remark(message, place());
    Direction::Both
}

/// Takes the tracks and nodes out of a railway.
pub(super) fn join(railway: &mut Railway, settings: &Settings) -> Graph {
    let (owners, mut links) = (owners(railway), Vec::new());
    let mut nodes = std::mem::take(&mut railway.nodes);
    let beyond = |arm: Arm| {
        let (node, number) = owners[arm.far().slot()];
        (nodes[node].shape == Shape::Joint).then(|| nodes[node].arms[1 - number])
    };
    let is_closed = |(node, _): (usize, usize)| match nodes[node].shape {
        Shape::End(ending) => {
            ending == Ending::BufferStop || (ending == Ending::Unknown && settings.loose_ends_are_closed)
        }
        _ => false,
    };
    let arms = || (0..railway.tracks.len()).flat_map(|track| [true, false].map(|is_start| Arm { track, is_start }));
    // What is left after the rows that begin at a node are rings.
    let firsts: Vec<Arm> = arms().filter(|&arm| beyond(arm.far()).is_none()).chain(arms()).collect();
    let mut is_taken = vec![false; railway.tracks.len()];
    for first in firsts {
        let is_new = |arm: &Arm| !std::mem::replace(&mut is_taken[arm.track], true);
        let mut row: Vec<Arm> = std::iter::successors(Some(first), |&arm| beyond(arm)).take_while(is_new).collect();
        let Some(&last) = row.last() else { continue };
        let mut ends = beyond(last).is_none().then(|| [owners[first.slot()], owners[last.far().slot()]]);
        let direction = direction(railway, &row, ends.into_iter().flatten().any(is_closed), settings);
        if direction == Direction::Backward {
            row = row.into_iter().rev().map(Arm::far).collect();
            ends = ends.map(|[start, end]| [end, start]);
        }
        let mut link = Link { ends, ..Link::default() };
        link.track.allowed = if direction == Direction::Both { direction } else { Direction::Forward };
        row.iter().for_each(|arm| link.append(&railway.tracks[arm.track], arm.is_start));
        links.push(link);
    }
    for (track, link) in links.iter().enumerate() {
        for ((node, number), is_start) in link.ends.into_iter().flatten().zip([true, false]) {
            nodes[node].arms[number] = Arm { track, is_start };
        }
    }
    Graph { links, nodes }
}

//! Where the source's signals, detectors and junctions are in the scheme of its layout.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_layout::{Lie, Post};
use trackproof_model::{Pieces, Scheme};

use crate::build::lineside::Spot;
use crate::equipment::{Item, Point, Position};

/// What became of each thing in the source, by the ids of the layout.
#[derive(Default)]
pub(in crate::build) struct Origins {
    pub spots: HashMap<Item, Spot>,
    /// The source's number of each of the layout's signals.
    pub signals: Vec<usize>,
    /// For each junction, the port of each arm, as in `w1.left`.
    pub ports: HashMap<usize, Vec<String>>,
    /// For each end of the track, its terminus, entry or exit.
    pub ends: HashMap<usize, String>,
}

type Rail = (usize, Option<usize>);

pub(in crate::build) struct Atlas<'a> {
    pub(super) scheme: &'a Scheme<'a>,
    origins: &'a Origins,
    segments: HashMap<&'a str, usize>,
    signals: HashMap<usize, usize>,
    /// The pieces of each segment or leg in each direction, in the order in which trains come to them.
    rails: HashMap<(Rail, bool), Vec<usize>>,
    /// The pieces that end at each terminus or edge.
    endings: HashMap<usize, usize>,
}

impl<'a> Atlas<'a> {
    pub(in crate::build) fn new(scheme: &'a Scheme<'a>, origins: &'a Origins) -> Self {
        let (mut rails, mut endings) = (HashMap::<_, Vec<usize>>::new(), HashMap::new());
        for (index, piece) in scheme.pieces().iter().enumerate() {
            rails.entry(((piece.segment, piece.leg), piece.rising)).or_default().push(index);
            if let Some(Post::Segment(end)) = piece.post {
                endings.insert(end, index);
            }
        }
        let segments = scheme.layout().segments().iter().map(|segment| segment.id.as_str()).zip(0..).collect();
        Self { scheme, origins, segments, signals: origins.signals.iter().copied().zip(0..).collect(), rails, endings }
    }

    pub(super) fn pieces(&self) -> &'a Pieces<'a> {
        self.scheme.pieces()
    }

    fn rail(&self, name: &str) -> Option<Rail> {
        let (id, port) = name.split_once('.').map_or((name, None), |(id, port)| (id, Some(port)));
        let segment = *self.segments.get(id)?;
        let ports = self.scheme.layout().segments()[segment].shapes();
        Some((segment, port.and_then(|port| ports.iter().position(|it| it.name == port))))
    }

    /// The signal, buffer stop or edge that a point is.
    pub(super) fn post(&self, point: Point) -> Option<Post> {
        match point {
            Point::Item(Item::Signal(signal)) => self.signals.get(&signal).copied().map(Post::Signal),
            Point::Item(_) => None,
            Point::Node(node) => self.segments.get(self.origins.ends.get(&node)?.as_str()).copied().map(Post::Segment),
        }
    }

    /// The last signal, buffer stop or edge on some pieces.
    pub(super) fn last_post(&self, path: &[usize]) -> Option<Post> {
        path.iter().rev().find_map(|&piece| self.pieces()[piece].post)
    }

    /// The pieces on which trains come to a point, each with whether they then run as its fixture points.
    pub(super) fn arriving(&self, point: Point) -> Vec<(usize, bool)> {
        match (point, self.post(point)) {
            (_, Some(Post::Signal(signal))) => vec![(self.pieces().of_signal(signal), true)],
            (_, Some(Post::Segment(end))) => self.endings.get(&end).map(|&piece| (piece, true)).into_iter().collect(),
            (Point::Item(item), None) => {
                [true, false].into_iter().filter_map(|way| Some((self.before(item, way)?, way))).collect()
            }
            (Point::Node(node), None) => {
                let meeting = self.origins.ports.get(&node).and_then(|ports| Some((self.rail(&ports[0])?.0, None)));
                let ways = meeting.and_then(|rail| self.rails.get(&(rail, true)));
                ways.into_iter().flatten().map(|&piece| (piece, true)).collect()
            }
        }
    }

    /// The piece that holds an item. At a detector, it is the one that ends there.
    fn before(&self, item: Item, is_as_fixture: bool) -> Option<usize> {
        let spot = self.origins.spots.get(&item)?;
        let (is_rising, at, pieces) = (spot.is_rising == is_as_fixture, Rational::new(spot.at, 100), self.pieces());
        let rail = self.rails.get(&(self.rail(&spot.track)?, is_rising))?;
        let end = |piece: usize| if is_rising { &pieces[piece].high } else { &pieces[piece].low };
        let rest = &rail[rail.partition_point(|&piece| if is_rising { *end(piece) < at } else { *end(piece) > at })..];
        let parts = |pair: &&[usize]| pieces[pair[0]].section != pieces[pair[1]].section;
        let detector = rest.windows(2).take_while(|pair| *end(pair[0]) == at).find(parts);
        detector.filter(|_| matches!(item, Item::Detector(_))).map(|pair| pair[0]).or(rest.first().copied())
    }

    /// The pieces by which trains leave a terminus or come in by an entry.
    pub(super) fn leaving(&self, end: usize) -> Vec<usize> {
        let from_buffer_stop = self.rails.get(&((end, None), false)).and_then(|rail| rail.first());
        self.pieces().beyond(Post::Segment(end)).iter().chain(from_buffer_stop).copied().collect()
    }

    /// The sections on either side of a detector, or the one at an end of the track.
    pub(super) fn beside(&self, point: Point) -> Vec<usize> {
        let pieces = self.pieces();
        let mut found = Vec::from_iter(self.arriving(point).into_iter().map(|(piece, _)| piece));
        match self.post(point) {
            Some(Post::Segment(end)) => found.extend(self.leaving(end)),
            _ => found.extend(found.clone().into_iter().flat_map(|piece| pieces[piece].onward.first())),
        }
        let mut sections = Vec::from_iter(found.into_iter().map(|piece| pieces[piece].section));
        sections.sort_unstable();
        sections.dedup();
        sections
    }

    /// The junction of a position, if it has points, and each way that they may then lie.
    pub(super) fn lies(&self, position: &Position) -> Option<(usize, Vec<Lie>)> {
        let ports = self.origins.ports.get(&position.node)?;
        let segment = self.rail(&ports[0])?.0;
        let lie = |way: &[usize; 2]| {
            let [one, other] = way.map(|arm| self.rail(ports.get(arm)?)?.1);
            Some(Lie(one?.min(other?), one?.max(other?)))
        };
        let has_points = self.scheme.layout().segments()[segment].kind.has_points();
        has_points.then(|| (segment, position.ways.iter().filter_map(lie).collect()))
    }
}

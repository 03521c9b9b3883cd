//! Where balises lie on each way, and how far a train can run without passing one.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;

use super::signalling::Marker;
use super::track::{Flow, Kind, Movement, PortId, Segment};

/// The balises of a layout, by segment.
#[derive(Clone, Debug, Default)]
pub(super) struct Balises {
    pub all: Vec<Marker>,
    order: Vec<usize>,
}

/// The length of a way up to its meeting point, and beyond. Without one, all of it comes first.
fn halves(segment: &Segment, way: &Movement) -> [Rational; 2] {
    let is_leg = |port: Option<usize>| port.is_some_and(|port| segment.shapes()[port].leg);
    let has_track = if segment.kind.is_junction() { [way.from, way.to].map(is_leg) } else { [true, false] };
    has_track.map(|has_track| if has_track { segment.length.clone() } else { Rational::ZERO })
}

/// Track from one place to another. A place is where trains come in by a port.
struct Link {
    segment: usize,
    ends: [Option<usize>; 2],
    /// How far a train may run on it before its first balise.
    head: Rational,
    /// Whether it may pass none.
    is_unaided: bool,
    /// How far it may run after a balise, and how far from its last one it may leave.
    widest: Rational,
    rest: Rational,
}

impl Link {
    fn through(segment: usize, ends: [Option<usize>; 2], length: &Rational, balises: &[Rational]) -> Self {
        let rest = balises.last().map(|last| length - last).unwrap_or_default();
        let widest = balises.windows(2).map(|pair| &pair[1] - &pair[0]).fold(rest.clone(), Rational::max);
        let head = balises.first().unwrap_or(length).clone();
        Self { segment, ends, head, is_unaided: balises.is_empty(), widest, rest }
    }

    /// The same way in, as far as any place on it, and back to `end`.
    fn and_back(&self, end: Option<usize>) -> Self {
        Self {
            segment: self.segment,
            ends: [self.ends[0], end],
            head: &self.head * 2,
            is_unaided: self.head.is_positive(),
            widest: &self.widest * 2,
            rest: self.head.clone(),
        }
    }
}

impl Balises {
    pub(super) fn new(all: Vec<Marker>) -> Self {
        let mut order = Vec::from_iter(0..all.len());
        order.sort_by_key(|&index| (all[index].spot.segment, all[index].spot.leg));
        Self { all, order }
    }

    /// How far along a way through a segment each of its balises lies, in rising order.
    pub(super) fn along(&self, segments: &[Segment], segment: usize, way: &Movement) -> Vec<Rational> {
        let on = |leg: Option<usize>| {
            let key = |index: usize| (self.all[index].spot.segment, self.all[index].spot.leg);
            let own = &self.order[self.order.partition_point(|&index| key(index) < (segment, leg))..];
            own.iter().take_while(move |&&index| key(index) == (segment, leg)).map(|&index| &self.all[index].spot.at)
        };
        let [near, _] = halves(&segments[segment], way);
        let mut places: Vec<Rational> = match segments[segment].kind.is_junction() {
            true => on(way.from).map(|at| &near - at).chain(on(way.to).map(|at| &near + at)).collect(),
            false if way.from == Some(0) => on(None).cloned().collect(),
            false => on(None).map(|at| &near - at).collect(),
        };
        places.sort_unstable();
        places
    }

    fn links(&self, segments: &[Segment], place: impl Fn(PortId) -> usize) -> Vec<Link> {
        let mut links = Vec::new();
        for (index, segment) in segments.iter().enumerate() {
            let allows = |port: Option<usize>, barred| port.filter(|&port| segment.ports[port].flow != barred);
            let into = |port| allows(port, Flow::Out).map(|port| place(PortId { segment: index, port }));
            let out_of = |port| allows(port, Flow::In).map(|port| place(segment.ports[port].peer));
            for way in segment.movements() {
                let ([near, far], ends) = (halves(segment, way), [into(way.from), out_of(way.to)]);
                let link = Link::through(index, ends, &(near + far), &self.along(segments, index, way));
                if segment.kind == Kind::Terminus || segment.reversing {
                    links.push(link.and_back(way.from.and_then(|port| out_of(Some(port)))));
                }
                links.push(link);
            }
        }
        links
    }

    /// The furthest that a front can get from its last balise or entry, until `beyond` past the edge of the layout.
    /// Fails with a segment on an endless way that misses every balise.
    ///
    /// A train that reverses is taken to turn at any place, and to run back from there. In truth its other end leads,
    /// and may miss balises that lie under it, which adds at most `longest_train`.
    pub(super) fn longest_run(
        &self,
        segments: &[Segment],
        longest_train: &Rational,
        beyond: &Rational,
    ) -> Result<Rational, usize> {
        let mut first_place = vec![0];
        segments.iter().for_each(|segment| first_place.push(first_place[first_place.len() - 1] + segment.ports.len()));
        let links = self.links(segments, |port| first_place[port.segment] + port.port);
        let places = first_place[segments.len()];

        // The longest run at each place, in an order in which every unaided link leads onward.
        let (mut carried, mut waiting, mut onward) =
            (vec![Rational::ZERO; places], vec![0_usize; places], vec![Vec::new(); places]);
        for link in &links {
            let [from, Some(to)] = link.ends else { continue };
            let own = if link.is_unaided { &link.head } else { &link.rest };
            carried[to] = (&carried[to]).max(own).clone();
            if let Some(from) = from.filter(|_| link.is_unaided) {
                waiting[to] += 1;
                onward[from].push((to, link));
            }
        }
        let mut ready = Vec::from_iter((0..places).filter(|&place| waiting[place] == 0));
        while let Some(place) = ready.pop() {
            for &(to, link) in &onward[place] {
                carried[to] = (&carried[place] + &link.head).max(carried[to].clone());
                waiting[to] -= 1;
                ready.extend((waiting[to] == 0).then_some(to));
            }
        }
        if let Some(segment) = segment_on_a_circuit(&onward, &waiting) {
            return Err(segment);
        }

        let before = |link: &Link| link.ends[0].map(|from| carried[from].clone()).unwrap_or_default();
        let inside = links.iter().map(|link| (before(link) + &link.head).max(link.widest.clone()));
        let edges = segments.iter().enumerate().filter(|(_, segment)| !segment.kind.has_track());
        let outside = edges.map(|(index, _)| &carried[first_place[index]] + beyond);
        let reverses = segments.iter().any(|segment| segment.kind == Kind::Terminus || segment.reversing);
        let longest = inside.chain(outside).max().unwrap_or_default();
        Ok(if reverses { longest + longest_train } else { longest })
    }
}

/// Each place that still waits has a link from another such place, so going back from one leads into a circuit.
fn segment_on_a_circuit(onward: &[Vec<(usize, &Link)>], waiting: &[usize]) -> Option<usize> {
    let mut behind = vec![None; waiting.len()];
    for from in (0..waiting.len()).filter(|&place| waiting[place] > 0) {
        onward[from].iter().for_each(|&(to, link)| behind[to] = Some((from, link.segment)));
    }
    let start = behind.iter().flatten().next().copied();
    std::iter::successors(start, |&(place, _)| behind[place]).nth(waiting.len()).map(|(_, segment)| segment)
}

/// A segment in which a train may reverse again and again, with every balise that it meets under it as it does: a
/// `reversing` station, or a terminus within two trains' lengths of another. `longest_run` does not bound that.
pub(super) fn shuttle(segments: &[Segment], longest_train: &Rational) -> Option<usize> {
    let termini = segments.iter().filter(|segment| segment.kind == Kind::Terminus);
    let mut waiting = BTreeSet::from_iter(termini.map(|terminus| (Rational::ZERO, terminus.ports[0].peer)));
    let mut seen = HashSet::new();
    while let Some((run, entry)) = waiting.pop_first().filter(|(run, _)| *run <= longest_train * 2) {
        let segment = &segments[entry.segment];
        if !seen.insert(entry) {
            continue;
        }
        for way in segment.movements().iter().filter(|way| way.from == Some(entry.port)) {
            let ([near, far], Some(port)) = (halves(segment, way), way.to) else { return Some(entry.segment) };
            waiting.insert((&run + near + far, segment.ports[port].peer));
        }
    }
    segments.iter().position(|segment| segment.reversing)
}

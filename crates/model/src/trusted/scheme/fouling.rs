//! Where a train obstructs track that it is not on: near a meeting point, and where `fouls` says so.

use std::collections::{BinaryHeap, HashMap, HashSet};

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Layout, PortId, Segment};

use super::rails::Rail;

/// An open stretch of a segment or leg. Trains in zones of one `group` and different `side`s obstruct each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Zone {
    /// A junction's index among the segments or, counting on from their number, an index into the layout's `fouls`.
    pub group: usize,
    /// The leg, the line over a crossing, or which of a pair of stretches.
    pub side: usize,
    /// Its lower end, measured as a spot is.
    pub low: Rational,
    /// Its upper end.
    pub high: Rational,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Zones(HashMap<Rail, Vec<Zone>>);

impl Zones {
    pub(super) fn new(layout: &Layout) -> Self {
        Self::around(layout, |segment| segment.kind.is_junction())
    }

    /// Those of some junctions, and those of `fouls`.
    pub(crate) fn around(layout: &Layout, is_wanted: fn(&Segment) -> bool) -> Self {
        let mut zones = Self::default();
        for (group, junction) in layout.segments().iter().enumerate().filter(|(_, it)| is_wanted(it)) {
            for (leg, _) in junction.shapes().iter().enumerate().filter(|(_, port)| port.leg) {
                zones.spread(layout, group, leg);
            }
        }
        for (pair, group) in layout.fouls().iter().zip(layout.segments().len()..) {
            for (side, span) in pair.iter().enumerate() {
                let zone = Zone { group, side, low: span.from.at.clone(), high: span.to.clone() };
                zones.0.entry((span.from.segment, span.from.leg)).or_default().push(zone);
            }
        }
        zones
    }

    pub(crate) fn on(&self, segment: usize, leg: Option<usize>) -> &[Zone] {
        self.0.get(&(segment, leg)).map_or(&[], Vec::as_slice)
    }

    /// Follows every way out from one leg, whichever way trains run on it.
    fn spread(&mut self, layout: &Layout, group: usize, leg: usize) {
        let segments = layout.segments();
        let side = if segments[group].kind == Kind::Crossing { leg / 2 } else { leg };
        // Marks a rail from one end, and gives the distance that is left beyond it.
        let mut mark = |rail: Rail, is_from_zero: bool, left: &Rational| {
            let length = &segments[rail.0].length;
            if left.is_positive() {
                let part = left.min(length).clone();
                let (low, high) = if is_from_zero { (Rational::ZERO, part) } else { (length - part, length.clone()) };
                self.0.entry(rail).or_default().push(Zone { group, side, low, high });
            }
            left - length
        };
        let left = mark((group, Some(leg)), true, &segments[group].fouling);
        let (mut pending, mut seen) = (BinaryHeap::from([(left, segments[group].ports[leg].peer)]), HashSet::new());
        while let Some((left, PortId { segment, port })) = pending.pop().filter(|(left, _)| left.is_positive()) {
            let source = &segments[segment];
            if !source.kind.has_track() || !seen.insert((segment, port)) {
                continue;
            }
            let is_leg = |port: usize| source.shapes()[port].leg;
            let left = match source.kind.is_junction() {
                true if is_leg(port) => mark((segment, Some(port)), false, &left),
                true => left,
                false => mark((segment, None), port == 0, &left),
            };
            let ends = source.movements().iter().flat_map(|way| [(way.from, way.to), (way.to, way.from)]);
            let mut others: Vec<usize> = ends.filter(|(near, _)| *near == Some(port)).filter_map(|it| it.1).collect();
            others.sort_unstable();
            others.dedup();
            for other in others {
                let left = if is_leg(other) { mark((segment, Some(other)), true, &left) } else { left.clone() };
                pending.push((left, source.ports[other].peer));
            }
        }
    }
}

//! The physical track, cut into fragments at detectors and signals, and gathered into sections.

use std::collections::HashMap;
use std::ops::Range;

use trackproof_exact::Rational;
use trackproof_layout::{Layout, PortId, Signalling, Spot};

/// A plain segment, or one leg of a junction.
pub(super) type Rail = (usize, Option<usize>);

/// At one place, a signal comes before a detector for its own trains, so that it belongs to the section in rear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    RisingSignal(usize),
    Detector,
    FallingSignal(usize),
}

/// Part of a rail, or a meeting point. It may have no length.
#[derive(Clone, Debug)]
pub(super) struct Fragment {
    pub low: Rational,
    pub high: Rational,
    /// What stands at `high`, unless the rail ends there.
    pub cut: Option<Cut>,
    pub section: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Rails {
    pub fragments: Vec<Fragment>,
    pub sections: usize,
    /// A junction's meeting point is the rail with no leg.
    of: HashMap<Rail, Range<usize>>,
}

fn root(parents: &mut [usize], mut fragment: usize) -> usize {
    while parents[fragment] != fragment {
        parents[fragment] = parents[parents[fragment]];
        fragment = parents[fragment];
    }
    fragment
}

impl Rails {
    pub(super) fn new(layout: &Layout, signalling: &Signalling) -> Self {
        let mut cuts = HashMap::<Rail, Vec<(Rational, Cut)>>::new();
        let signals = signalling.signals.iter().zip(0..).map(|(signal, index)| {
            (&signal.spot, if signal.rising { Cut::RisingSignal(index) } else { Cut::FallingSignal(index) })
        });
        for (spot, cut) in signalling.detectors.iter().map(|detector| (&detector.spot, Cut::Detector)).chain(signals) {
            cuts.entry((spot.segment, spot.leg)).or_default().push((spot.at.clone(), cut));
        }
        let mut rails = Self::default();
        for (index, segment) in layout.segments().iter().enumerate().filter(|(_, segment)| segment.kind.has_track()) {
            let legs = segment.shapes().iter().enumerate().filter(|(_, port)| port.leg).map(|(leg, _)| Some(leg));
            for leg in [None].into_iter().chain(legs) {
                let is_meeting = leg.is_none() && segment.kind.is_junction();
                let length = if is_meeting { Rational::ZERO } else { segment.length.clone() };
                rails.add((index, leg), length, cuts.remove(&(index, leg)).filter(|_| !is_meeting).unwrap_or_default());
            }
        }
        rails.gather(layout);
        rails
    }

    fn add(&mut self, rail: Rail, length: Rational, mut cuts: Vec<(Rational, Cut)>) {
        cuts.sort();
        let (first, mut low) = (self.fragments.len(), Rational::ZERO);
        for (high, cut) in cuts.into_iter().map(|(at, cut)| (at, Some(cut))).chain([(length, None)]) {
            self.fragments.push(Fragment { low: std::mem::replace(&mut low, high.clone()), high, cut, section: 0 });
        }
        self.of.insert(rail, first..self.fragments.len());
    }

    /// In the order in which `at` rises; none for an entry or an exit.
    pub(super) fn on(&self, rail: Rail) -> Range<usize> {
        self.of.get(&rail).cloned().unwrap_or_default()
    }

    fn at_port(&self, layout: &Layout, PortId { segment, port }: PortId) -> Option<usize> {
        let source = &layout.segments()[segment];
        let mut fragments = self.on((segment, source.shapes()[port].leg.then_some(port)));
        if port == 0 && !source.kind.is_junction() { fragments.next() } else { fragments.next_back() }
    }

    /// Only a detector parts two fragments that touch.
    fn gather(&mut self, layout: &Layout) {
        let mut parents: Vec<usize> = (0..self.fragments.len()).collect();
        let mut join = |one: Option<usize>, other: Option<usize>| {
            if let (Some(one), Some(other)) = (one, other) {
                let roots = [one, other].map(|fragment| root(&mut parents, fragment));
                parents[roots[0].max(roots[1])] = roots[0].min(roots[1]);
            }
        };
        for (index, fragment) in self.fragments.iter().enumerate() {
            join(Some(index), fragment.cut.filter(|&cut| cut != Cut::Detector).map(|_| index + 1));
        }
        for (segment, source) in layout.segments().iter().enumerate() {
            for (port, joined) in source.ports.iter().enumerate() {
                join(self.at_port(layout, PortId { segment, port }), self.at_port(layout, joined.peer));
                join(self.on((segment, None)).next(), self.on((segment, Some(port))).next());
            }
        }
        self.absorb_empty_sections(&mut parents);
        for index in 0..self.fragments.len() {
            let first = root(&mut parents, index);
            self.fragments[index].section = if first == index { self.sections } else { self.fragments[first].section };
            self.sections += usize::from(first == index);
        }
    }

    /// Two detectors at one place act as one, and one at the end of the track cuts nothing off.
    fn absorb_empty_sections(&self, parents: &mut [usize]) {
        let mut has_track = vec![false; parents.len()];
        for fragments in self.of.values() {
            // Only a meeting point is a rail of no length.
            let is_meeting = self.fragments[fragments.end - 1].high.is_zero();
            for index in fragments.clone().filter(|&it| is_meeting || self.fragments[it].low < self.fragments[it].high)
            {
                has_track[root(parents, index)] = true;
            }
        }
        for index in (0..parents.len()).filter(|&index| self.fragments[index].cut == Some(Cut::Detector)) {
            let roots = [index, index + 1].map(|fragment| root(parents, fragment));
            let (first, second) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
            if !(has_track[first] && has_track[second]) {
                parents[second] = first;
                has_track[first] |= has_track[second];
            }
        }
    }

    /// At a detector, it is the section on the side where `at` is lower, unless that has none of the rail.
    pub(super) fn section_at(&self, spot: &Spot) -> usize {
        let fragments = &self.fragments[self.on((spot.segment, spot.leg))];
        let reaching = &fragments[fragments.partition_point(|it| it.high < spot.at)..];
        let holder = reaching.iter().find(|it| it.low < it.high).or(fragments.first());
        holder.map_or(0, |fragment| fragment.section)
    }
}

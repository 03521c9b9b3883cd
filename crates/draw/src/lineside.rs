//! What stands along each segment of a signalled layout, in the order that it stands there.

use std::collections::{BinaryHeap, HashSet};

use trackproof_layout::{Layout, PortId, Segment, Spot};

use crate::font::Font;
use crate::label::shorten;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Thing {
    /// At one place, a signal comes before a detector for its own trains.
    RisingSignal,
    Fouling,
    Detector,
    Section,
    FallingSignal,
}

pub(crate) struct Item {
    pub thing: Thing,
    /// Its id in full; for a fouling point, that of its junction.
    pub id: String,
    pub leg: Option<usize>,
    /// Of the length of its segment or leg, from 0 to 1.
    pub share: f64,
}

impl Item {
    pub(crate) fn name(&self) -> String {
        shorten(&self.id, 12, 1).concat()
    }

    /// The length of track that it takes up on paper.
    pub(crate) fn width(&self) -> f64 {
        match self.thing {
            Thing::Detector | Thing::Fouling => 14.0,
            Thing::Section => Font::Detail.width(&self.name()) + 16.0,
            Thing::RisingSignal | Thing::FallingSignal => Font::Detail.width(&self.name()).max(18.0) + 6.0,
        }
    }
}

/// The items of each segment. There are no lists at all for moving block.
pub(crate) fn items(layout: &Layout) -> Vec<Vec<Item>> {
    let Some(signalling) = layout.signalling() else { return Vec::new() };
    let segments = layout.segments();
    let mut items: Vec<Vec<Item>> = segments.iter().map(|_| Vec::new()).collect();
    let mut add = |thing, id: &str, (segment, leg, at): Place| {
        items[segment].push(Item { thing, id: id.to_owned(), leg, share: at / segments[segment].length.to_f64() });
    };
    let place = |spot: &Spot| (spot.segment, spot.leg, spot.at.to_f64());
    signalling.detectors.iter().for_each(|it| add(Thing::Detector, &it.id, place(&it.spot)));
    signalling.sections.iter().for_each(|it| add(Thing::Section, &it.id, place(&it.spot)));
    for signal in &signalling.signals {
        add(if signal.rising { Thing::RisingSignal } else { Thing::FallingSignal }, &signal.id, place(&signal.spot));
    }
    for (index, junction) in segments.iter().enumerate().filter(|(_, segment)| segment.fouling.is_positive()) {
        let legs = (0..junction.ports.len()).filter(|&port| junction.shapes()[port].leg);
        legs.flat_map(|leg| fouling_points(segments, index, leg)).for_each(|at| add(Thing::Fouling, &junction.id, at));
    }
    for span in layout.fouls().iter().flatten() {
        for at in [&span.from.at, &span.to] {
            add(Thing::Fouling, "fouls", (span.from.segment, span.from.leg, at.to_f64()));
        }
    }
    for items in &mut items {
        items.sort_by(|one, other| one.share.total_cmp(&other.share).then(one.thing.cmp(&other.thing)));
    }
    items
}

/// A segment, a leg, and metres along it.
type Place = (usize, Option<usize>, f64);

/// Where a junction's `fouling` ends, on one leg or along every way beyond it.
fn fouling_points(segments: &[Segment], junction: usize, leg: usize) -> Vec<Place> {
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    // Each has the distance that is left, a port, and whether the way runs in by that port or out to it.
    let mut pending =
        BinaryHeap::from([(segments[junction].fouling.clone(), PortId { segment: junction, port: leg }, false)]);
    while let Some((mut left, id @ PortId { segment, port }, is_inward)) = pending.pop() {
        let source = &segments[segment];
        if !source.kind.has_track() || !seen.insert((id, is_inward)) {
            continue;
        }
        let leg = source.shapes()[port].leg.then_some(port);
        if leg.is_some() || (is_inward && !source.kind.is_junction()) {
            if left <= source.length {
                let is_rising = if leg.is_some() { !is_inward } else { port == 0 };
                found.push((segment, leg, if is_rising { left } else { &source.length - left }.to_f64()));
                continue;
            }
            left = left - &source.length;
        }
        if is_inward {
            let ways = source.movements().iter().flat_map(|way| [(way.from, way.to), (way.to, way.from)]);
            let others = ways.filter(|(near, _)| *near == Some(port)).filter_map(|(_, far)| far);
            pending.extend(others.map(|port| (left.clone(), PortId { segment, port }, false)));
        } else {
            pending.push((left, source.ports[port].peer, true));
        }
    }
    found
}

/// The items of plain track, in two groups that flank its label: towards port `a`, and away from it.
pub(crate) fn flanks(items: &[Item]) -> [&[Item]; 2] {
    items.split_at(items.partition_point(|item| item.share <= 0.5)).into()
}

/// The room that a segment's items need on each side of its label.
pub(crate) fn flank_width(segment: &Segment, items: &[Item]) -> f64 {
    let width = |items: &[Item]| items.iter().map(Item::width).sum::<f64>();
    if segment.kind.is_junction() {
        return items.iter().filter(|item| item.leg.is_none()).map(Item::width).sum::<f64>() / 2.0;
    }
    flanks(items).map(width).into_iter().fold(0.0, f64::max)
}

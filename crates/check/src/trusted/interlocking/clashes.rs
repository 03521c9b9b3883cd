//! The properties that concern two trains, which depend only on where they are.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_model::Zone;

use super::body::Step;
use super::traffic::Traffic;
use crate::trusted::replay::{Property, Violation};

impl<'a> Traffic<'a> {
    /// Each fouling zone that a train is in, with the piece and how much of the train is in both.
    pub fn zones_under(&self, train: usize) -> impl Iterator<Item = (&'a Zone, &Step, Rational)> {
        let (body, scheme) = (&self.bodies()[train], self.scheme());
        body.under().flat_map(move |step| {
            let ends = [body.tail().max(step.start.clone()), body.front().min(&step.end).clone()];
            let mut ends = ends.map(|place| step.on_piece(scheme.pieces(), &place));
            ends.sort();
            scheme.zones(step.piece).iter().filter_map(move |zone| {
                let shared = (&ends[1]).min(&zone.high) - (&ends[0]).max(&zone.low);
                shared.is_positive().then_some((zone, step, shared))
            })
        })
    }

    /// A train whose front is in a section with another, or else one with any other part there.
    fn block(&self) -> Option<Violation> {
        let (mut holders, mut found) = (BTreeMap::new(), None);
        for (train, body) in self.bodies().iter().enumerate() {
            for step in body.under() {
                let (piece, depth) = (&self.pieces()[step.piece], body.front() - &step.start);
                let (other, segment, other_depth) =
                    holders.entry(piece.section).or_insert_with(|| (train, piece.segment, depth.clone())).clone();
                if other != train && found.is_none() {
                    // The one that came in last is the one that has got less far.
                    let (train, other, segment, amount) = if depth <= other_depth {
                        (train, other, piece.segment, depth)
                    } else {
                        (other, train, segment, other_depth)
                    };
                    found = Some(Violation { property: Property::Block, segment, train, other: Some(other), amount });
                }
            }
        }
        found
    }

    fn junction(&self) -> Option<Violation> {
        let (mut sides, junctions) = (BTreeMap::<usize, Vec<_>>::new(), self.scheme().layout().segments().len());
        for train in 0..self.bodies().len() {
            for (zone, step, amount) in self.zones_under(train) {
                let present = sides.entry(zone.group).or_default();
                if let Some(&(other, _)) = present.iter().find(|&&(other, side)| other != train && side != zone.side) {
                    let segment = if zone.group < junctions { zone.group } else { self.pieces()[step.piece].segment };
                    return Some(Violation {
                        property: Property::Junction,
                        segment,
                        train,
                        other: Some(other),
                        amount,
                    });
                }
                if !present.contains(&(train, zone.side)) {
                    present.push((train, zone.side));
                }
            }
        }
        None
    }

    /// A violation of `block`, and one of `junction`, as far as there are any.
    pub fn clashes(&self) -> impl Iterator<Item = Violation> + use<> {
        let found = if self.bodies().len() < 2 { [None, None] } else { [self.block(), self.junction()] };
        found.into_iter().flatten()
    }
}

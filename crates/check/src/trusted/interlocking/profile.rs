//! The slopes and balises along a train's way.

use trackproof_exact::Rational;
use trackproof_model::{Ground, Lane};

use super::{Interlocking, Step};
use crate::trusted::driving::{History, ground_from};

impl Interlocking<'_> {
    /// The pull on a train by the distance from here, as the points lie, until its front is at `to`.
    pub fn ground(&self, train: usize, to: &Rational) -> Ground {
        let (pieces, body) = (self.traffic.pieces(), &self.traffic.bodies()[train]);
        let ahead = self.traffic.ahead(train).skip(1).take(pieces.len()).take_while(|step| step.start < *to);
        let track = body.detected().iter().map(|step| step.slope(pieces)).chain(ahead.map(|step| step.slope(pieces)));
        ground_from(self.trains[train].stock, body.front(), track.filter(|it| it.begin < it.end), &Rational::ZERO)
    }

    /// How far a train's front has run since its last balise or entry; 0 if no error grows.
    pub fn since_balise(&self, train: usize) -> Rational {
        let front = self.traffic.bodies()[train].front();
        self.trains[train].reset_at.as_ref().map(|reset| front - reset).unwrap_or_default()
    }

    /// The places of the balises on a step; none if no error grows.
    pub fn balises_on<'s>(&'s self, step: &'s Step) -> impl Iterator<Item = Rational> + 's {
        let piece = &self.traffic.pieces()[step.piece];
        let own = self.index.balises.get(&(piece.segment, piece.leg)).into_iter().flatten();
        let within = own.filter(|&&at| piece.low <= *at && *at <= piece.high);
        within.map(|&at| &step.start + if piece.rising { at - &piece.low } else { &piece.high - at })
    }

    /// Notes the last balise that a front passes from here to a place on its piece.
    pub(super) fn pass_balises(&mut self, train: usize, to: &Rational) {
        let body = &self.traffic.bodies()[train];
        let passed = self.balises_on(body.head()).filter(|place| body.front() <= place && place <= to).max();
        self.trains[train].reset_at = passed.or(self.trains[train].reset_at.take());
    }

    /// The longest run with which a train can come to the end of a step.
    fn longest_run_to(&self, train: usize, step: &Step) -> Rational {
        let (network, piece) = (self.traffic.scheme().network(), &self.traffic.pieces()[step.piece]);
        let end_on = |lane: &Lane| match (piece.leg, piece.rising) {
            (None, _) if lane.signal.is_some() => Some(lane.meet.clone()),
            (None, true) => (lane.movement.from == Some(0)).then(|| piece.high.clone()),
            (None, false) => (lane.movement.from != Some(0)).then(|| &lane.length - &piece.low),
            (leg, true) => (lane.movement.to == leg).then(|| &lane.meet + &piece.high),
            (leg, false) => (lane.movement.from == leg).then(|| &lane.meet - &piece.low),
        };
        let mut history = History::new(network, self.trains[train].stock);
        let run_by = |lane: usize| Some(history.run_at(lane, &end_on(&network.lanes()[lane])?));
        network.lanes_of(piece.segment).filter_map(run_by).max().unwrap_or_default()
    }

    /// Gives a new train its past. It came by an entry at 0 on its odometer, or else passed a signal there.
    pub(super) fn recall_balises(&mut self, train: usize, has_passed_signal: bool) {
        if self.traffic.pieces().layout().control().has_growing_error() {
            let (berth, way) = self.traffic.bodies()[train].steps.split_at(usize::from(has_passed_signal));
            let front = self.traffic.bodies()[train].front();
            let passed = way.iter().flat_map(|step| self.balises_on(step)).filter(|place| place <= front).max();
            let before = || berth.first().map(|berth| -self.longest_run_to(train, berth)).unwrap_or_default();
            self.trains[train].reset_at = Some(passed.unwrap_or_else(before));
        }
    }
}

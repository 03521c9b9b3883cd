//! How far trains run on the pieces of a scheme from where they are known to be under some speed.

use std::collections::{BinaryHeap, HashSet};

use trackproof_exact::Rational;

use super::pieces::Pieces;
use crate::trusted::stopping::{least_gain, longest_room};
use crate::{Ground, Stopping, Stretch};

/// A speed that trains stay under at some place, and the slopes from there.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Contract {
    pub speed: Rational,
    /// g times the steepest downhill under a train until it can have stopped.
    pub fall: Rational,
    /// The furthest that any train runs.
    pub room: Rational,
    /// For each type of train.
    grounds: Vec<Ground>,
}

impl Pieces<'_> {
    /// The least acceleration that a permit of each type of train allows for.
    pub(crate) fn gentlest(&self) -> impl Iterator<Item = Rational> {
        self.layout().stock().iter().map(|stock| least_gain(stock, self.steepest_climb()))
    }

    /// The stop of each type of train.
    pub(crate) fn stops(&self, contract: &Contract) -> Vec<Stopping> {
        let each = self.layout().stock().iter().zip(self.gentlest()).zip(&contract.grounds);
        each.map(|((stock, gain), ground)| Stopping::new(self.layout(), stock, &contract.speed, gain, ground)).collect()
    }

    /// `last` is the pull of all that lies beyond the stretches.
    fn contract(&self, speed: &Rational, stretches: &[Stretch], last: &Rational) -> Contract {
        let begin = stretches.iter().map(|stretch| &stretch.end).max().cloned().unwrap_or_default();
        let all = || stretches.iter().cloned().chain([Stretch::onward(&begin, last)]);
        let grounds = self.layout().stock().iter().map(|stock| Ground::on(stock, all(), &Rational::ZERO)).collect();
        let fall = stretches.iter().map(|stretch| &stretch.pull).fold(&Rational::ZERO, Ord::max).clone();
        let contract = Contract { speed: speed.clone(), fall, room: Rational::ZERO, grounds };
        Contract { room: longest_room(&self.stops(&contract)), ..contract }
    }

    /// All track that may be under a train whose front is on a piece, at least `short` of its far end. It is measured
    /// from that front, and ends with the piece itself.
    fn behind(&self, piece: usize, short: &Rational) -> Vec<Stretch> {
        let longest = self.layout().stock().iter().map(|stock| &stock.length).max().cloned().unwrap_or_default();
        let (mut pending, mut seen, mut found) =
            (BinaryHeap::from([(short.clone(), piece)]), HashSet::new(), Vec::new());
        while let Some((end, piece)) = pending.pop().filter(|(end, _)| (end + &longest).is_positive()) {
            if seen.insert(piece) {
                let begin = &end - self[piece].length();
                found.extend(self[piece].before.is_empty().then(|| Stretch::edge(begin.clone())));
                pending.extend(self[piece].before.iter().map(|&rear| (begin.clone(), rear)));
                found.push(Stretch { begin, end, pull: self[piece].pull.clone() });
            }
        }
        found
    }

    /// g times the steepest downhill on any track that may be under a train whose front is on a piece, at least
    /// `short` of its far end.
    pub fn steepest_behind(&self, piece: usize, short: &Rational) -> Rational {
        self.behind(piece, short).into_iter().map(|stretch| stretch.pull).fold(Rational::ZERO, Rational::max)
    }

    /// The stop of trains that are under `speed` with the front `short` of the far end of a piece, and those of the
    /// pieces beyond that one which it reaches. Where the track ends it is level; if only the pieces do, it stays as it is.
    pub(crate) fn stop_from(
        &self,
        speed: &Rational,
        (mut piece, short): (usize, &Rational),
        beyond: impl Iterator<Item = usize>,
    ) -> (Vec<usize>, Contract) {
        let mut stretches = if self.is_level() { Vec::new() } else { self.behind(piece, short) };
        let (mut contract, mut reached) = (self.contract(speed, &stretches, &self[piece].pull), Vec::new());
        let mut covered = short.clone();
        // More than that is a ring, which a stop must not get round.
        for next in beyond.take(self.len() + 1) {
            if covered >= contract.room {
                break;
            }
            let begin = covered;
            covered = &begin + self[next].length();
            stretches.push(Stretch { begin, end: covered.clone(), pull: self[next].pull.clone() });
            if self[next].pull != self[piece].pull {
                contract = self.contract(speed, &stretches, &self[next].pull);
            }
            piece = next;
            reached.push(piece);
        }
        if covered < contract.room && self[piece].onward.is_empty() && !self[piece].pull.is_zero() {
            contract = self.contract(speed, &stretches, &Rational::ZERO);
        }
        (reached, contract)
    }

    /// How far any train may get beyond a signal that it may pass at danger, braking on a slope that pulls by `fall`.
    pub fn overrun(&self, fall: &Rational) -> Rational {
        self.contract(&self.signalling().release_speed, &[], fall).room
    }

    pub(crate) fn overrun_from(&self, signal: usize, beyond: impl Iterator<Item = usize>) -> (Vec<usize>, Contract) {
        self.stop_from(&self.signalling().release_speed, (self.of_signal(signal), &Rational::ZERO), beyond)
    }

    /// Of the pieces beyond a signal, those that an overrun can reach, and g times the steepest downhill under it.
    pub fn overrun_on(&self, signal: usize, beyond: impl Iterator<Item = usize>) -> (Vec<usize>, Rational) {
        let (reached, contract) = self.overrun_from(signal, beyond);
        (reached, contract.fall)
    }

    /// How far any train may get beyond a signal, on those pieces.
    pub fn overrun_along(&self, signal: usize, beyond: impl Iterator<Item = usize>) -> Rational {
        self.overrun_from(signal, beyond).1.room
    }
}

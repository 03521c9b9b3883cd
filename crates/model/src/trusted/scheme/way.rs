//! The way that points lead a train, and how far a train may overrun on it.

use std::collections::{BinaryHeap, HashSet};

use trackproof_exact::Rational;
use trackproof_layout::{Lie, Post};

use super::pieces::Pieces;
use crate::StoppingRoom;

/// The track from a signal or an entry to the next signal, buffer stop or edge of the layout.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Way {
    /// In order.
    pub pieces: Vec<usize>,
    /// What it ends at; `None` if it comes round again, or meets track that is one way against it.
    pub end: Option<Post>,
}

impl Pieces<'_> {
    /// Of some pieces that begin at one place, the one for which the points lie. If they lie for none, the first.
    pub fn taken(&self, choices: &[usize], lie_of: impl Fn(usize) -> Option<Lie>) -> Option<usize> {
        let lies_right = |&piece: &usize| self[piece].lie == lie_of(self[piece].segment);
        choices.iter().copied().find(lies_right).or(choices.first().copied())
    }

    /// The pieces that follow one, for as long as there is track. On a ring they never end.
    pub fn after(&self, piece: usize, lie_of: impl Fn(usize) -> Option<Lie>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(piece), move |&piece| self.taken(&self[piece].onward, &lie_of)).skip(1)
    }

    /// The way from a signal or an entry.
    pub fn way(&self, from: Post, lie_of: impl Fn(usize) -> Option<Lie>) -> Way {
        let (mut way, mut seen) = (Way::default(), HashSet::new());
        let Some(first) = self.taken(self.beyond(from), &lie_of) else { return way };
        for piece in [first].into_iter().chain(self.after(first, &lie_of)).take_while(|&piece| seen.insert(piece)) {
            way.pieces.push(piece);
            way.end = self[piece].post;
            if way.end.is_some() {
                break;
            }
        }
        way
    }

    /// g times the steepest downhill on any track that may be under a train whose front is on a piece, at least
    /// `short` of its far end.
    pub fn steepest_behind(&self, piece: usize, short: &Rational) -> Rational {
        let longest = self.layout().stock().iter().map(|stock| &stock.length).max().cloned().unwrap_or_default();
        let (mut pending, mut seen) = (BinaryHeap::from([(longest + short, piece)]), HashSet::new());
        let mut steepest = Rational::ZERO;
        while let Some((left, piece)) = pending.pop().filter(|(left, _)| left.is_positive()) {
            if seen.insert(piece) {
                steepest = steepest.max(self[piece].down.clone());
                pending.extend(self[piece].before.iter().map(|&rear| (&left - self[piece].length(), rear)));
            }
        }
        steepest
    }

    /// How far any train may run from where it is under a limit of `speed`, braking on a slope that pulls by `fall`.
    pub(crate) fn longest_stop(&self, speed: &Rational, fall: &Rational) -> Rational {
        let layout = self.layout();
        let room = |stock| StoppingRoom::new(stock, &layout.control().cycle, speed, &Rational::ZERO, fall).room;
        layout.stock().iter().map(room).max().unwrap_or_default()
    }

    /// How far any train may get beyond a signal that it may pass at danger, braking on a slope that pulls by `fall`.
    pub fn overrun(&self, fall: &Rational) -> Rational {
        self.longest_stop(&self.signalling().release_speed, fall)
    }

    /// Of the pieces beyond a signal, those that an overrun can reach, and g times the steepest downhill under it.
    pub fn overrun_on(&self, signal: usize, beyond: impl Iterator<Item = usize>) -> (Vec<usize>, Rational) {
        let (mut reached, mut covered) = (Vec::new(), Rational::ZERO);
        let mut fall = self.steepest_behind(self.of_signal(signal), &Rational::ZERO);
        let mut room = self.overrun(&fall);
        // More than that is a ring, which an overrun must not get round.
        for piece in beyond.take(self.len() + 1) {
            if covered >= room {
                break;
            }
            if self[piece].down > fall {
                fall = self[piece].down.clone();
                room = self.overrun(&fall);
            }
            covered = covered + self[piece].length();
            reached.push(piece);
        }
        (reached, fall)
    }

    /// The sections that some pieces enter in turn, after the one that holds `from` if that is a signal.
    pub fn entered(&self, from: Post, pieces: &[usize]) -> Vec<usize> {
        let own = if let Post::Signal(signal) = from { Some(self[self.of_signal(signal)].section) } else { None };
        let mut sections: Vec<usize> = own.into_iter().chain(pieces.iter().map(|&piece| self[piece].section)).collect();
        sections.dedup();
        sections.split_off(usize::from(own.is_some()))
    }
}

//! The way that points lead a train.

use std::collections::HashSet;

use trackproof_layout::{Lie, Post};

use super::pieces::Pieces;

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

    /// The sections that some pieces enter in turn, after the one that holds `from` if that is a signal.
    pub fn entered(&self, from: Post, pieces: &[usize]) -> Vec<usize> {
        let own = if let Post::Signal(signal) = from { Some(self[self.of_signal(signal)].section) } else { None };
        let mut sections: Vec<usize> = own.into_iter().chain(pieces.iter().map(|&piece| self[piece].section)).collect();
        sections.dedup();
        sections.split_off(usize::from(own.is_some()))
    }
}

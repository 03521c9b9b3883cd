//! Where one train is.

use trackproof_exact::Rational;
use trackproof_model::{Pieces, Stretch};

/// A piece on a train's way, measured on its odometer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// An index into the scheme's pieces.
    pub piece: usize,
    /// Where it begins.
    pub start: Rational,
    /// Where it ends.
    pub end: Rational,
}

impl Step {
    pub(super) fn new(pieces: &Pieces, piece: usize, start: Rational) -> Self {
        Self { piece, end: &start + pieces[piece].length(), start }
    }

    pub(super) fn slope(&self, pieces: &Pieces) -> Stretch {
        Stretch { begin: self.start.clone(), end: self.end.clone(), pull: pieces[self.piece].pull.clone() }
    }

    /// A place on the odometer, as its piece measures it.
    pub fn on_piece(&self, pieces: &Pieces, place: &Rational) -> Rational {
        let (piece, run) = (&pieces[self.piece], place - &self.start);
        if piece.rising { &piece.low + run } else { &piece.high - run }
    }
}

/// The track that a train takes up.
#[derive(Clone, Debug)]
pub struct Body {
    /// From a little behind its tail to its front; never empty.
    pub(super) steps: Vec<Step>,
    pub(super) front: Rational,
    pub(super) length: Rational,
    /// Whether its front is beyond the edge of the layout, or a buffer stop.
    pub(super) is_off_the_end: bool,
    pub(super) has_stood: bool,
    pub(super) overran: Option<usize>,
}

impl Body {
    pub(super) fn new(steps: Vec<Step>, front: Rational, length: &Rational) -> Self {
        Self { steps, front, length: length.clone(), is_off_the_end: false, has_stood: false, overran: None }
    }

    /// Its front, on its odometer.
    pub fn front(&self) -> &Rational {
        &self.front
    }

    /// Its tail.
    pub fn tail(&self) -> Rational {
        &self.front - &self.length
    }

    /// The last piece that its front has entered.
    pub fn head(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// Where its front next passes from piece to piece, unless it has run off the end of the track.
    pub fn next_boundary(&self) -> Option<&Rational> {
        (!self.is_off_the_end).then_some(&self.head().end)
    }

    /// Whether it has come to rest, or reversed, with its front in the section where that is now.
    pub fn has_stood(&self) -> bool {
        self.has_stood
    }

    /// The first signal that it passed at danger.
    pub fn overran(&self) -> Option<usize> {
        self.overran
    }

    /// The pieces in which the interlocking sees it: a tail that touches a detector is not beyond it.
    pub fn detected(&self) -> &[Step] {
        let tail = self.tail();
        &self.steps[self.steps.partition_point(|step| step.end < tail)..]
    }

    /// The pieces that it more than touches. Only these count against it.
    pub fn under(&self) -> impl Iterator<Item = &Step> {
        let tail = self.tail();
        self.steps.iter().filter(move |step| tail < step.end && step.start < self.front && step.start < step.end)
    }
}

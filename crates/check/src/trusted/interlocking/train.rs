//! What one train is doing, and what it knows.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_layout::{Lie, Stock};
use trackproof_model::Pieces;

/// A train of a signalled run. Where it is, is its [`Body`](super::Body).
#[derive(Clone, Debug)]
pub struct SignalledTrain<'a> {
    pub(super) stock: &'a Stock,
    pub(super) speed: Rational,
    pub(super) permit: Rational,
    /// The stations at which it has yet to call.
    pub(super) calls: BTreeSet<usize>,
    pub(super) danger_after: Option<usize>,
    /// Under aspects, how it has been told that points ahead lie.
    pub(super) told: BTreeMap<usize, Lie>,
    /// If an error grows, its front less its run since the last balise or entry.
    pub(super) reset_at: Option<Rational>,
}

impl<'a> SignalledTrain<'a> {
    /// At rest, taking its first signal to be at danger.
    pub(super) fn new(stock: &'a Stock, calls: BTreeSet<usize>) -> Self {
        let (speed, permit, told) = Default::default();
        Self { stock, speed, permit, calls, danger_after: Some(0), told, reset_at: None }
    }

    /// Its type.
    pub fn stock(&self) -> &'a Stock {
        self.stock
    }

    /// Its speed.
    pub fn speed(&self) -> &Rational {
        &self.speed
    }

    /// How long it may still accelerate.
    pub fn permit(&self) -> &Rational {
        &self.permit
    }

    /// Under aspects, how many signals come before the one that it takes to be at danger, if it knows of one.
    pub fn danger_after(&self) -> Option<usize> {
        self.danger_after
    }

    /// Whether a piece ends at the stop mark of a station at which it has yet to call.
    pub(super) fn must_call(&self, pieces: &Pieces, piece: usize) -> bool {
        let piece = &pieces[piece];
        self.calls.contains(&piece.segment)
            && if piece.rising {
                piece.high == pieces.layout().segments()[piece.segment].length
            } else {
                piece.low.is_zero()
            }
    }
}

//! The signals at which a reckless driver may use the release speed.

use std::collections::{BinaryHeap, HashSet};

use trackproof_layout::Post;
use trackproof_model::Pieces;

/// For each signal, whether it has a release speed, and no overrun can get from it to a signal that has none.
pub(super) fn free_to_overrun(pieces: &Pieces) -> Vec<bool> {
    let signals = 0..pieces.signalling().signals.len();
    let mut is_free = Vec::from_iter(signals.clone().map(|signal| pieces.release_speed(signal).is_positive()));
    let Some(steepest) = pieces.iter().map(|piece| &piece.down).max().filter(|_| is_free.contains(&true)) else {
        return is_free;
    };
    let (reach, mut seen) = (pieces.overrun(steepest), HashSet::new());
    let strict = signals.filter(|&signal| !is_free[signal]);
    let mut pending = BinaryHeap::from_iter(strict.map(|signal| (reach.clone(), pieces.of_signal(signal))));
    while let Some((left, piece)) = pending.pop().filter(|(left, _)| !left.is_negative()) {
        if seen.insert(piece) {
            if let Some(Post::Signal(signal)) = pieces[piece].post {
                is_free[signal] = false;
            }
            pending.extend(pieces[piece].before.iter().map(|&rear| (&left - pieces[piece].length(), rear)));
        }
    }
    is_free
}

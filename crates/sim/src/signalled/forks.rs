//! What a train must heed beyond a signal when it does not know its way from there.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use trackproof_layout::Post;

use super::ground::{End, Ground};

/// The worst of every way. Distances are from the signal.
#[derive(Default)]
pub(super) struct Fork {
    pub pull: f64,
    /// Where each limit begins that is lower than all nearer ones, and its speed.
    pub limits: Vec<(f64, f64)>,
    /// The stop marks with their stations, and the buffer stops with none; the nearest first.
    pub marks: Vec<(f64, Option<usize>)>,
}

pub(super) struct Forks<'a> {
    ground: &'a Ground<'a>,
    reach: f64,
    by_signal: Vec<OnceCell<Option<Fork>>>,
}

impl<'a> Forks<'a> {
    pub(super) fn new(ground: &'a Ground<'a>, reach: f64) -> Self {
        Self { ground, reach, by_signal: ground.scheme.signalling().signals.iter().map(|_| OnceCell::new()).collect() }
    }

    /// `None` if there is only one way within reach.
    pub(super) fn beyond(&self, signal: usize) -> Option<&Fork> {
        self.by_signal[signal].get_or_init(|| self.explore(signal)).as_ref()
    }

    fn explore(&self, signal: usize) -> Option<Fork> {
        let (pieces, mut fork, mut seen) = (self.ground.scheme.pieces(), Fork::default(), HashSet::new());
        let first = pieces.beyond(Post::Signal(signal));
        let mut is_forked = first.len() > 1;
        // The bits of floats that are not negative are in the same order as the floats.
        let mut pending = BinaryHeap::from_iter(first.iter().map(|&piece| Reverse((0_u64, piece))));
        while let Some(Reverse((start, piece))) = pending.pop() {
            let (start, it) = (f64::from_bits(start), &self.ground[piece]);
            if start > self.reach || !seen.insert(piece) {
                continue;
            }
            fork.pull = fork.pull.max(it.pull);
            let lowest = fork.limits.last().map_or(f64::INFINITY, |&(_, speed)| speed);
            fork.limits.extend(it.limit.filter(|&limit| limit < lowest).map(|limit| (start, limit)));
            let end = start + it.length;
            fork.marks.extend(it.ends_platform.then_some((end, Some(it.segment))));
            fork.marks.extend((it.end == End::BufferStop).then_some((end, None)));
            is_forked |= pieces[piece].onward.len() > 1;
            pending.extend(pieces[piece].onward.iter().map(|&next| Reverse((end.to_bits(), next))));
        }
        fork.marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        is_forked.then_some(fork)
    }
}

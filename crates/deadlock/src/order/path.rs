//! The states that a search has entered and not yet settled.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use trackproof_check::situation::ARRIVED;

use super::Turn;
use super::widen::Exit;

/// A state on the path.
pub(super) struct Frame<'a> {
    /// Its index in `Path::open`, and the least that it is known to lead to.
    pub number: usize,
    pub lowest: usize,
    /// The trains whose moves must be tried.
    pub trains: Vec<usize>,
    pub tried: Vec<Turn>,
    pub exits: Vec<Exit<'a>>,
    /// The open states that it leads to.
    pub circles: Vec<usize>,
    /// Where the train that was tried last came from.
    pub from: u32,
}

impl Frame<'_> {
    pub(super) fn involve(&mut self, trains: impl IntoIterator<Item = usize>) {
        for train in trains {
            if !self.trains.contains(&train) {
                self.trains.push(train);
            }
        }
    }
}

/// A state that has no trap yet, with what its moves lead to once they are all tried.
pub(super) struct Open {
    pub at: Box<[u32]>,
    pub traps: Vec<usize>,
    pub circles: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Path<'a> {
    pub frames: Vec<Frame<'a>>,
    pub open: Vec<Open>,
    /// Indices in `open`, by a hash of the state. A clash could only make the checker refuse the evidence.
    pub numbers: FxHashMap<u64, usize>,
}

pub(super) fn key(at: &[u32]) -> u64 {
    let mix = |hash: u64, place: &u32| {
        (hash ^ hash >> 29 ^ FxBuildHasher.hash_one(place)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    at.iter().fold(1, mix)
}

impl Path<'_> {
    pub(super) fn enter(&mut self, at: &[u32], train: usize) {
        let number = self.open.len();
        self.numbers.insert(key(at), number);
        self.open.push(Open { at: at.into(), traps: vec![], circles: vec![] });
        let (tried, exits, circles) = Default::default();
        self.frames.push(Frame { number, lowest: number, trains: vec![train], tried, exits, circles, from: ARRIVED });
    }

    pub(super) fn close_from(&mut self, number: usize) -> Vec<Open> {
        let closed = self.open.split_off(number);
        closed.iter().for_each(|state| _ = self.numbers.remove(&key(&state.at)));
        closed
    }
}

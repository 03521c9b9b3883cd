//! Finds moves that bring trains at rest to their targets, one train at a time. A move that has such a
//! completion keeps the game won, so this stands in for the safe strategy where that does not fit.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};

use super::Move;
use crate::Station;
use crate::lane::Lane;
use crate::position::{Position, obstacle, standing};

/// A path over clear track to each lane that `ends` one.
fn reach(
    station: &Station,
    rest: &[Position],
    train: usize,
    from: Lane,
    ends: impl Fn(Lane) -> bool,
) -> Vec<Vec<Lane>> {
    let (mut tree, mut open, mut found) = (vec![(from, 0)], VecDeque::from([0]), Vec::new());
    let mut seen = vec![false; 2 * station.sections()];
    while let Some(index) = open.pop_front() {
        for &next in station.onward(tree[index].0) {
            let is_open = station.trains[train].can_arrive_from(next) && obstacle(rest, train, next).is_none();
            if !is_open || std::mem::replace(&mut seen[next.index()], true) {
                continue;
            }
            tree.push((next, index));
            if !ends(next) {
                open.push_back(tree.len() - 1);
                continue;
            }
            let back = std::iter::successors(Some(tree.len() - 1), |at| Some(tree[*at].1).filter(|before| *before > 0));
            let mut path: Vec<Lane> = back.map(|at| tree[at].0).collect();
            path.reverse();
            found.push(path);
        }
    }
    found
}

impl Station<'_> {
    pub(super) fn ends_move(&self, train: usize, lane: Lane) -> bool {
        self.can_hold(lane) || self.trains[train].target.contains(&lane)
    }

    /// One move over clear track to each light that the train can reach next.
    pub(super) fn moves_of(&self, rest: &[Position], train: usize, from: Lane) -> impl Iterator<Item = Move> + use<> {
        let paths = reach(self, rest, train, from, |lane| self.ends_move(train, lane));
        paths.into_iter().map(move |through| Move { train, through })
    }

    pub(super) fn make(&self, rest: &mut [Position], step: &Move) {
        step.through.iter().for_each(|lane| rest[step.train] = self.arrived(step.train, *lane));
    }

    /// Sends home each train whose way is clear, which can only help the others.
    fn drain(&self, rest: &mut [Position], moves: &mut Vec<Move>) {
        let way_home = |rest: &[Position], (train, from): (usize, Lane)| {
            let paths = reach(self, rest, train, from, |lane| self.trains[train].target.contains(&lane));
            Some((train, paths.into_iter().next()?))
        };
        loop {
            let Some((train, path)) = standing(rest).find_map(|it| way_home(rest, it)) else { return };
            let parts = path.split_inclusive(|lane| self.can_hold(*lane));
            moves.extend(parts.map(|through| Move { train, through: through.to_vec() }));
            rest[train] = Position::DONE;
        }
    }

    /// Tries at most `patience` positions, those with the fewest trains and the least way left first.
    pub(super) fn completion(&self, rest: &[Position], patience: usize) -> Option<Vec<Move>> {
        let mut nodes: Vec<(Vec<Position>, Option<usize>, Vec<Move>)> = Vec::new();
        let (mut seen, mut open) = (HashSet::new(), BinaryHeap::new());
        let mut next = vec![(rest.to_vec(), None, Vec::new())];
        while nodes.len() < patience {
            for (mut rest, before, mut moves) in next.drain(..).filter(|node| seen.insert(node.0.clone())) {
                self.drain(&mut rest, &mut moves);
                let left_s: f64 = standing(&rest).map(|(train, lane)| self.trains[train].left_s[lane.index()]).sum();
                open.push(Reverse((standing(&rest).count(), left_s.abs().to_bits(), nodes.len())));
                nodes.push((rest, before, moves));
            }
            let Reverse((trains, _, index)) = open.pop()?;
            if trains == 0 {
                let path: Vec<usize> = std::iter::successors(Some(index), |at| nodes[*at].1).collect();
                return Some(path.into_iter().rev().flat_map(|at| nodes[at].2.clone()).collect());
            }
            let rest = &nodes[index].0;
            for step in standing(rest).flat_map(|(train, lane)| self.moves_of(rest, train, lane)) {
                let mut after = rest.clone();
                self.make(&mut after, &step);
                next.push((after, Some(index), vec![step]));
            }
        }
        None
    }
}

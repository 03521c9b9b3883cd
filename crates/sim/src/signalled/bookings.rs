//! How an orderly signaller avoids deadlock. A train gets a route only with a way booked to a haven: a place where it
//! can wait without shutting others in. Nothing here is for safety.

use std::collections::VecDeque;

use fastrand::Rng;
use trackproof_layout::Post;

use super::ground::{End, Ground};
use super::train::Hold;

/// A way of this many routes is taken to end in a haven.
const LONGEST_PLAN: usize = 64;
/// The most routes that one search looks at.
const EFFORT: usize = 512;

/// What the end of a route is to a train.
#[derive(PartialEq)]
enum Berth {
    Haven,
    /// It must be able to go on from this signal.
    Thoroughfare(usize),
    Barred,
}

pub(super) struct Bookings<'a> {
    ground: &'a Ground<'a>,
    /// For each gate, where its routes lead.
    exits: Vec<Vec<Post>>,
    /// For each piece, how many trains are on it or have booked it.
    booked: Vec<u32>,
    /// For each train, those pieces in order.
    pieces: Vec<VecDeque<usize>>,
    /// For each train, the routes that are booked and not yet set.
    plans: Vec<VecDeque<usize>>,
}

impl<'a> Bookings<'a> {
    pub(super) fn new(ground: &'a Ground<'a>, trains: usize) -> Self {
        let mut exits = vec![Vec::new(); ground.gates()];
        ground.rows.iter().for_each(|row| exits[ground.gate(row.from)].push(row.to));
        for posts in &mut exits {
            posts.sort_unstable();
            posts.dedup();
        }
        let (booked, none) = (vec![0; ground.scheme.pieces().len()], vec![VecDeque::new(); trains]);
        Self { ground, exits, booked, pieces: none.clone(), plans: none }
    }

    /// Books these pieces, and then the ways of the train's plan, in place of what it had.
    pub(super) fn book(&mut self, train: usize, pieces: impl Iterator<Item = usize>) {
        self.unbook(train);
        let planned = self.plans[train].iter().flat_map(|&row| &self.ground.ways[row]);
        self.pieces[train].extend(pieces.chain(planned.copied()));
        self.pieces[train].iter().for_each(|&piece| self.booked[piece] += 1);
    }

    fn unbook(&mut self, train: usize) {
        self.pieces[train].drain(..).for_each(|piece| self.booked[piece] -= 1);
    }

    pub(super) fn cancel(&mut self, train: usize) {
        self.unbook(train);
        self.plans[train].clear();
    }

    pub(super) fn leave(&mut self, train: usize, hold: &Hold) {
        if hold.fouling.is_none() && self.pieces[train].front() == Some(&hold.piece) {
            self.pieces[train].pop_front();
            self.booked[hold.piece] -= 1;
        }
    }

    /// Whether a train has no plan, and no other means to follow it.
    pub(super) fn is_alone(&self, train: usize) -> bool {
        self.plans[train].is_empty() && self.pieces[train].iter().all(|&piece| self.booked[piece] == 1)
    }

    pub(super) fn ends_in_haven(&self, row: usize) -> bool {
        self.berth(row) == Berth::Haven
    }

    /// Takes the next route of a train's plan, if that or one over the same way is available. With no plan from this
    /// post, it first makes one. The train's pieces must be booked again afterwards.
    pub(super) fn next_route(
        &mut self,
        train: usize,
        from: Post,
        is_available: impl Fn(usize) -> bool,
        random: &mut Rng,
    ) -> Option<usize> {
        let ground = self.ground;
        let Some(&planned) = self.plans[train].front().filter(|&&row| ground.rows[row].from == from) else {
            self.cancel(train);
            let mut plan = Vec::new();
            self.search(from, &is_available, &mut plan, &mut { EFFORT }, random);
            self.plans[train].extend(plan);
            return self.plans[train].pop_front();
        };
        let alike = ground.rows_from(from).iter().copied().filter(|&row| ground.ways[row] == ground.ways[planned]);
        let row = [planned].into_iter().chain(alike).find(|&row| is_available(row))?;
        self.plans[train].pop_front();
        Some(row)
    }

    /// Carries a plan on to a haven, and gives whether it could.
    fn search(
        &self,
        from: Post,
        may_begin: &impl Fn(usize) -> bool,
        plan: &mut Vec<usize>,
        effort: &mut usize,
        random: &mut Rng,
    ) -> bool {
        let (ground, rows) = (self.ground, self.ground.rows_from(from));
        if plan.len() == LONGEST_PLAN || plan.iter().any(|&row| ground.rows[row].from == from) {
            return true;
        }
        let (later, sooner) = rows.split_at(random.usize(..rows.len().max(1)));
        for &row in sooner.iter().chain(later) {
            if *effort == 0 || (plan.is_empty() && !may_begin(row)) {
                continue;
            }
            *effort -= 1;
            plan.push(row);
            match self.berth(row) {
                Berth::Haven => return true,
                Berth::Thoroughfare(next) if self.search(Post::Signal(next), may_begin, plan, effort, random) => {
                    return true;
                }
                _ => plan.pop(),
            };
        }
        false
    }

    fn berth(&self, row: usize) -> Berth {
        let (ground, way) = (self.ground, &self.ground.ways[row]);
        let is_opposed = way.iter().filter_map(|&piece| ground[piece].opposite).any(|other| self.booked[other] > 0);
        let Some(&last) = way.iter().rfind(|&&piece| ground[piece].length > 0.0).or(way.last()) else {
            return Berth::Barred;
        };
        let is_taken = self.booked[last] > 0;
        match ground.end_of(row) {
            _ if is_opposed => Berth::Barred,
            End::Edge(_) => Berth::Haven,
            End::BufferStop if !is_taken => Berth::Haven,
            End::BufferStop | End::Open => Berth::Barred,
            End::Signal(_) if ground[last].opposite.is_none() => Berth::Haven,
            End::Signal(signal) => {
                let mut beside = self.beside(ground.rows[row].from, signal).peekable();
                if is_taken && beside.peek().is_some() {
                    Berth::Barred
                } else if beside.any(|piece| self.booked[piece] == 0) {
                    Berth::Haven
                } else {
                    Berth::Thoroughfare(signal)
                }
            }
        }
    }

    /// The pieces at the ends of the other tracks of a passing loop: they are reached from the same post, and rejoin.
    fn beside(&self, from: Post, signal: usize) -> impl Iterator<Item = usize> {
        let exits = |post: Post| &self.exits[self.ground.gate(post)];
        let onward = exits(Post::Signal(signal));
        exits(from).iter().filter_map(move |&post| match post {
            Post::Signal(other) if other != signal && exits(post).iter().any(|it| onward.binary_search(it).is_ok()) => {
                Some(self.ground.scheme.pieces().of_signal(other))
            }
            _ => None,
        })
    }
}

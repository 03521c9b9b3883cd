//! Searches the positions that one cast can reach, the shortest stories first.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

use trackproof_check::{Property, Traffic};
use trackproof_exact::Rational;
use trackproof_layout::{Lie, Post, Stock};
use trackproof_prover::Deadline;

use super::atlas::Atlas;
use super::cast::{Breadth, Cast};
use super::position::{Move, Position};
use super::stride::{Stride, stride};

/// Each hazard is put to the driver by so many ways at most.
const MAX_ATTEMPTS: usize = 12;
/// Of the other positions of one junction's points.
const MAX_LIES: usize = 6;

/// A property, and the segment at which it fails.
pub(super) type Hazard = (Property, usize);

pub(super) struct Search<'s, 'a> {
    pub atlas: &'s Atlas<'a>,
    pub cast: &'s Cast,
    pub stock: &'s [&'a Stock],
    pub breadth: &'s Breadth,
    pub deadline: Deadline,
}

/// Every move that was made, each with the one before it.
#[derive(Default)]
struct History<'a>(Vec<(Option<usize>, Move<'a>)>);

impl<'a> History<'a> {
    fn until(&self, last: Option<usize>) -> Vec<Move<'a>> {
        let back = std::iter::successors(last, |&index| self.0[index].0);
        let mut moves: Vec<Move> = back.map(|index| self.0[index].1.clone()).collect();
        moves.reverse();
        moves
    }
}

impl<'a> Search<'_, 'a> {
    /// The first signal at danger before a train.
    fn awaited(&self, position: &Position, train: usize) -> Option<Post> {
        let (pieces, traffic) = (self.atlas.scheme.pieces(), &position.traffic);
        let mut posts = traffic.ahead(train).take(pieces.len()).filter_map(|step| pieces[step.piece].post);
        posts.find(|&post| !traffic.locks().shows_proceed(post)).filter(|_| position.runners[train].reach.is_none())
    }

    /// The moves of the signaller, and new trains.
    fn orders(&self, position: &Position<'a>) -> Vec<Move<'a>> {
        let (table, has_room) = (position.traffic.rows(), position.runners.len() < self.breadth.trains);
        let awaited: Vec<Post> = (0..position.runners.len()).filter_map(|it| self.awaited(position, it)).collect();
        let (pieces, mut moves, mut entries) = (self.atlas.scheme.pieces(), Vec::new(), BTreeSet::new());
        for &row in &self.cast.rows {
            let from = table[row].from;
            let entry = if let Post::Segment(entry) = from { Some(entry).filter(|_| has_room) } else { None };
            let is_open = || {
                let sections = pieces.entered(from, &table[row].way(pieces).pieces);
                self.breadth.may_leap || !sections.into_iter().any(|section| position.traffic.is_occupied(section))
            };
            if position.is_at_start && has_room && is_open() {
                moves.extend(self.stock.iter().map(|stock| Move::PutOn(row, stock)));
            }
            if self.cast.leads.contains(&row) || entry.is_some() || awaited.contains(&from) {
                moves.push(Move::Set(row));
            }
            if let Some(entry) = entry.filter(|&it| position.traffic.locks().shows_proceed(from) && entries.insert(it))
            {
                moves.extend(self.stock.iter().map(|stock| Move::Arrive(entry, stock)));
            }
        }
        moves
    }

    /// The moves of points that nothing holds, in the section that a train is about to enter, each with its place.
    fn throws(&self, traffic: &Traffic, train: usize, section: usize) -> Vec<(usize, Lie, Rational)> {
        let pieces = self.atlas.scheme.pieces();
        let ahead = traffic.ahead(train).take(pieces.len()).map(|step| (&pieces[step.piece], step.start));
        let within = ahead.skip_while(|it| it.0.section != section).take_while(|it| it.0.section == section);
        let loose = within.filter(|(piece, _)| piece.lie.is_some() && traffic.may_move(piece.segment));
        let others = |segment: usize, place: Rational| {
            let lies: BTreeSet<Lie> = pieces.layout().segments()[segment].movements().iter().map(Lie::of).collect();
            let others = lies.into_iter().filter(move |&lie| Some(lie) != traffic.lie(segment));
            others.take(MAX_LIES).map(move |lie| (segment, lie, place.clone()))
        };
        loose.flat_map(|(piece, place)| others(piece.segment, place)).collect()
    }

    /// The moves that concern one train, and the endings in which points move just as it comes to them.
    fn runs(&self, position: &Position, train: usize, endings: &mut Vec<(Hazard, Vec<Move<'a>>)>) -> Vec<Move<'a>> {
        let (pieces, body, mut moves) = (self.atlas.scheme.pieces(), &position.traffic.bodies()[train], Vec::new());
        if let Some(Stride { to, enters }) = stride(self.atlas, position, train) {
            moves.push(Move::Run(train, to));
            if let Some((at, section)) = enters {
                for (segment, lie, place) in self.throws(&position.traffic, train, section) {
                    let last_moment = Move::Run(train, &at - Rational::new(1, 100));
                    if position.may_be_too_fast(train, &at, &place) {
                        endings.push(((Property::Points, segment), vec![last_moment, Move::Throw(segment, lie)]));
                    }
                    moves.push(Move::Throw(segment, lie));
                }
            }
        }
        moves.extend(self.atlas.reversing.contains(&pieces[body.head().piece].section).then_some(Move::Reverse(train)));
        moves
    }

    /// Hands each way to a hazard to `attempt`, until that makes something of one or the budget is spent.
    pub(super) fn run<T>(
        &self,
        traffic: Traffic<'a>,
        budget: &mut usize,
        mut attempt: impl FnMut(Hazard, &[Move<'a>]) -> Option<T>,
    ) -> Option<T> {
        let (mut history, mut seen, mut attempts) = (History::default(), HashSet::new(), HashMap::new());
        let mut pending = VecDeque::from([(None, Position::new(traffic))]);
        while let Some((last, position)) = pending.pop_front() {
            *budget = budget.checked_sub(1).filter(|_| !self.deadline.has_passed())?;
            let mut endings: Vec<_> = position.hazards().into_iter().map(|hazard| (hazard, Vec::new())).collect();
            let mut moves = Vec::new();
            if endings.is_empty() {
                moves = self.orders(&position);
                (0..position.runners.len()).for_each(|train| moves.extend(self.runs(&position, train, &mut endings)));
                moves.extend(position.running.map(|_| Move::Stop));
            }
            for (hazard @ (property, segment), ending) in endings {
                let tried = attempts.entry((property.name(), segment, ending.len())).or_insert(0);
                *tried += 1;
                if *tried <= MAX_ATTEMPTS
                    && let Some(found) = attempt(hazard, &[history.until(last), ending].concat())
                {
                    return Some(found);
                }
            }
            for step in moves {
                let Some(next) = position.after(&step) else { continue };
                // Any other train's move stops it too, so a stop is worth a move only if it releases a lock.
                let is_idle = matches!(step, Move::Stop) && next.traffic.locks() == position.traffic.locks();
                if is_idle || !seen.insert(next.key()) {
                    continue;
                }
                let runs_on = matches!(step, Move::Run(train, _) if position.running == Some(train));
                history.0.push((last, step));
                let entry = (Some(history.0.len() - 1), next);
                if runs_on { pending.push_front(entry) } else { pending.push_back(entry) }
            }
        }
        None
    }
}

//! The rules of the interlocking: what it allows, and what it does as trains move. Speeds play no part here.

mod appearing;

use std::cell::Cell;
use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Lie, Post};
use trackproof_model::{Onboard, Pieces, Row, Scheme};

use super::body::{Body, Step};
use super::locks::Locks;
use crate::trusted::replay::{Illegal, require};

/// Far above what any counterexample needs; it keeps a replay quick.
const MAX_WORK: usize = 30_000_000;

/// What a front meets as it leaves a piece.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Passage {
    /// A signal at danger.
    pub danger: Option<usize>,
    /// The buffer stop of this terminus.
    pub buffer_stop: Option<usize>,
    /// These points, which lie wrong for it.
    pub trailed: Option<usize>,
}

/// Where the trains are, and what is locked.
#[derive(Clone, Debug)]
pub struct Traffic<'a> {
    scheme: &'a Scheme<'a>,
    rows: &'a [Row],
    locks: Locks,
    bodies: Vec<Body>,
    work: Cell<usize>,
}

impl<'a> Traffic<'a> {
    /// The empty layout. `rows` is the scheme's table, or a version of it that is to be tried out.
    pub fn new(scheme: &'a Scheme<'a>, rows: &'a [Row]) -> Self {
        Self { scheme, rows, locks: Locks::default(), bodies: Vec::new(), work: Cell::new(0) }
    }

    /// The layout's geometry.
    pub fn scheme(&self) -> &'a Scheme<'a> {
        self.scheme
    }

    /// The table in force.
    pub fn rows(&self) -> &'a [Row] {
        self.rows
    }

    /// The locks.
    pub fn locks(&self) -> &Locks {
        &self.locks
    }

    /// The trains.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    pub(super) fn pieces(&self) -> &'a Pieces<'a> {
        self.scheme.pieces()
    }

    /// Counts work towards the limit on one replay.
    pub(super) fn spend(&self, work: usize) -> Result<(), Illegal> {
        self.work.set(self.work.get().saturating_add(work));
        require(self.work.get() <= MAX_WORK, "the run is too much work to check")
    }

    /// What it costs to look at every train and lock.
    pub(super) fn size(&self) -> usize {
        1 + self.locks.held().count() + self.bodies.iter().map(|body| body.steps.len()).sum::<usize>()
    }

    /// How a segment's points lie, if it has any.
    pub fn lie(&self, segment: usize) -> Option<Lie> {
        self.locks.lie(self.scheme.layout(), segment)
    }

    fn lies_right(&self, piece: usize) -> bool {
        let piece = &self.pieces()[piece];
        piece.lie.is_none() || piece.lie == self.lie(piece.segment)
    }

    fn onward(&self, step: &Step) -> Option<Step> {
        let next = self.pieces().taken(&self.pieces()[step.piece].onward, |segment| self.lie(segment))?;
        Some(Step::new(self.pieces(), next, step.end.clone()))
    }

    /// The way that the points lie, from the piece of a train's front. On a ring it never ends.
    pub fn ahead(&self, train: usize) -> impl Iterator<Item = Step> {
        let body = &self.bodies[train];
        std::iter::successors(body.next_boundary().map(|_| body.head().clone()), |step| self.onward(step))
    }

    fn sections_of(&self, body: &Body) -> BTreeSet<usize> {
        body.detected().iter().map(|step| self.pieces()[step.piece].section).collect()
    }

    /// Whether any train is detected in a section.
    pub fn is_occupied(&self, section: usize) -> bool {
        self.bodies.iter().flat_map(Body::detected).any(|step| self.pieces()[step.piece].section == section)
    }

    /// Whether no route locks some points, and their section is vacant.
    pub fn may_move(&self, segment: usize) -> bool {
        self.locks.held().all(|(_, points)| points != Some(segment))
            && !self.is_occupied(self.pieces().section_of_points(segment))
    }

    /// Moves points.
    pub fn move_points(&mut self, segment: usize, lie: Lie) -> Result<(), Illegal> {
        let ways = self.scheme.layout().segments()[segment].movements();
        self.spend(ways.len())?;
        require(ways.iter().any(|way| Lie::of(way) == lie), "the points have no such position")?;
        require(self.lie(segment).is_some_and(|now| now != lie), "the points lie so already")?;
        require(self.may_move(segment), "the points are locked, or their section is occupied")?;
        self.locks.throw(self.scheme.layout(), segment, lie);
        Ok(())
    }

    /// Sets a route.
    pub fn set(&mut self, index: usize) -> Result<(), Illegal> {
        let (row, pieces) = (&self.rows[index], self.pieces());
        self.spend(row.clear.len() * self.size() + row.points.len() + row.conflicts.len())?;
        require(!self.locks.holds_any(index), "the route still holds a lock")?;
        require(!row.clear.iter().any(|&section| self.is_occupied(section)), "a section of the route is occupied")?;
        let lie_as_listed = row.points.iter().all(|points| self.lie(points.segment) == Some(points.lie));
        require(lie_as_listed, "points do not lie as the route lists them")?;
        let is_barred = row.conflicts.iter().any(|&other| self.locks.holds_route_lock(other));
        require(!is_barred, "a conflicting route holds its lock")?;
        let last = match row.to {
            Post::Signal(signal) => Some(pieces.of_signal(signal)),
            Post::Segment(_) => {
                let way = row.way(pieces);
                self.spend(way.pieces.len() * (1 + row.points.len()))?;
                way.pieces.last().copied().filter(|_| way.end == Some(row.to))
            }
        };
        self.locks.take(pieces, index, row, last);
        Ok(())
    }

    /// Moves a train on, no further than its next boundary. It says whether its tail left a piece.
    pub fn roll(&mut self, train: usize, front: Rational) -> bool {
        let (layout, before) = (self.scheme.layout(), self.bodies[train].detected().to_vec());
        let body = &mut self.bodies[train];
        body.front = front;
        let left = &before[..before.len() - body.detected().len()];
        if left.is_empty() {
            return false;
        }
        // It must remember the track that it may believe to be under it.
        let forgotten = body.tail() - &layout.control().position_error - Onboard::new(layout).position_error;
        body.steps.drain(..body.steps.partition_point(|step| step.end < forgotten).min(body.steps.len() - 1));
        for section in left.iter().map(|step| self.scheme.pieces()[step.piece].section) {
            if !self.is_occupied(section) {
                self.locks.vacate(section, None);
            }
        }
        true
    }

    /// Takes a train's front over the boundary at which it is.
    pub fn cross(&mut self, train: usize) -> Result<Passage, Illegal> {
        let (pieces, head, mut passage) = (self.pieces(), self.bodies[train].head().clone(), Passage::default());
        match pieces[head.piece].post {
            Some(Post::Segment(segment)) => {
                self.bodies[train].is_off_the_end = true;
                let is_terminus = pieces.layout().segments()[segment].kind == Kind::Terminus;
                return Ok(Passage { buffer_stop: is_terminus.then_some(segment), ..passage });
            }
            Some(post @ Post::Signal(signal)) => {
                passage.danger = (!self.locks.shows_proceed(post)).then_some(signal);
                self.locks.use_routes_from(post);
            }
            None => {}
        }
        let next = self.onward(&head).ok_or_else(|| Illegal::new("a train runs onto track that is one way"))?;
        passage.trailed = (!self.lies_right(next.piece)).then_some(pieces[next.piece].segment);
        let body = &mut self.bodies[train];
        body.overran = body.overran.or(passage.danger);
        body.has_stood &= pieces[next.piece].section == pieces[head.piece].section;
        body.steps.push(next);
        Ok(passage)
    }

    /// A train comes to rest.
    pub fn stand(&mut self, train: usize) {
        let body = &mut self.bodies[train];
        if !body.is_off_the_end {
            body.has_stood = true;
            self.locks.stand(self.scheme.pieces()[body.head().piece].section);
        }
    }
}

//! How a train comes to be where it is, but for running there: put on, arriving or reversing.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Post};

use super::super::body::{Body, Step};
use super::{Passage, Traffic};
use crate::trusted::replay::{Illegal, require};

/// Far above what any counterexample needs.
const MAX_TRAINS: usize = 16;

impl Traffic<'_> {
    fn add(&mut self, body: Body) -> Result<(), Illegal> {
        require(self.bodies.len() < MAX_TRAINS, "there are too many trains")?;
        self.bodies.push(body);
        Ok(())
    }

    /// Sets a route, and puts a train at its end as if it had run it.
    pub fn put_on(&mut self, index: usize, length: &Rational) -> Result<(), Illegal> {
        let (row, pieces) = (&self.rows[index], self.pieces());
        self.set(index)?;
        let way = pieces.way(row.from, |segment| self.lie(segment));
        self.spend(way.pieces.len() * self.size())?;
        let leads_there = way.end == Some(row.to) && way.pieces.iter().all(|&piece| self.lies_right(piece));
        require(leads_there, "the points do not lead to the route's exit")?;
        let berth = if let Post::Signal(signal) = row.from { Some(pieces.of_signal(signal)) } else { None };
        let (mut steps, mut front) = (Vec::new(), -berth.map(|piece| pieces[piece].length()).unwrap_or_default());
        for piece in berth.into_iter().chain(way.pieces) {
            let step = Step::new(pieces, piece, front);
            front = step.end.clone();
            steps.push(step);
        }
        let is_awaited = self.bodies.iter().any(|body| Some(body.head().piece) == berth);
        let may_overrun = is_awaited && pieces.signalling().release_speed.is_positive();
        require(!may_overrun, "a train at its signal still holds an overlap")?;
        let passed: BTreeSet<usize> = steps.iter().map(|step| pieces[step.piece].section).collect();
        let body = Body::new(steps, front, length);
        let taken = self.sections_of(&body);
        let fits = !body.tail().is_negative() && berth.is_none_or(|piece| !taken.contains(&pieces[piece].section));
        require(fits, "the train does not fit beyond its signal's section")?;
        self.locks.use_routes_from(row.from);
        let vacated = Vec::from_iter(passed.difference(&taken).filter(|&&section| !self.is_occupied(section)));
        vacated.into_iter().for_each(|&section| self.locks.vacate(section, Some(index)));
        self.add(body)
    }

    /// Puts a train's front at an entry. It says whether points there lie wrong.
    pub fn arrive(&mut self, entry: usize, length: &Rational) -> Result<Passage, Illegal> {
        let (post, pieces) = (Post::Segment(entry), self.pieces());
        let first = pieces.taken(pieces.beyond(post), |segment| self.lie(segment));
        let first = first.filter(|_| self.locks.shows_proceed(post));
        let first = first.ok_or_else(|| Illegal::new("no route is set from the entry"))?;
        self.locks.use_routes_from(post);
        self.add(Body::new(vec![Step::new(pieces, first, Rational::ZERO)], Rational::ZERO, length))?;
        Ok(Passage { trailed: (!self.lies_right(first)).then_some(pieces[first].segment), ..Passage::default() })
    }

    /// The same track as a piece that has some length, run the other way.
    fn opposite(&self, piece: usize) -> Option<usize> {
        let (pieces, own) = (self.pieces(), &self.pieces()[piece]);
        let first = pieces.partition_point(|other| other.segment < own.segment);
        let mut beside = (first..pieces.len()).take_while(|&other| pieces[other].segment == own.segment);
        beside.find(|&other| {
            let other = &pieces[other];
            (other.leg, &other.low, &other.high, other.rising) == (own.leg, &own.low, &own.high, !own.rising)
        })
    }

    /// Turns a train that is at rest. Its odometer starts again.
    pub fn reverse(&mut self, train: usize) -> Result<(), Illegal> {
        let (pieces, body) = (self.pieces(), &self.bodies[train]);
        let nose = body.under().last().filter(|_| !body.is_off_the_end && body.overran.is_none());
        let nose = nose.filter(|nose| {
            let segment = &pieces.layout().segments()[pieces[nose.piece].segment];
            segment.kind == Kind::Terminus || segment.reversing
        });
        let back = nose.and_then(|nose| Some(Step::new(pieces, self.opposite(nose.piece)?, &body.front - &nose.end)));
        let back = back.ok_or_else(|| Illegal::new("trains cannot reverse here"))?;
        let section = pieces[back.piece].section;
        let is_inside = !body.tail().is_negative() && self.sections_of(body).iter().all(|&other| other == section);
        require(is_inside, "the train is not wholly in one section")?;
        let mut steps = Vec::new();
        let way = std::iter::successors(Some(back), |step| self.onward(step)).take(pieces.len());
        for step in way.take_while(|step| pieces[step.piece].section == section) {
            self.spend(1)?;
            let is_signal_ahead = matches!(pieces[step.piece].post, Some(Post::Signal(_))) && step.end >= body.length;
            steps.extend(Some(step).filter(|step| step.start < body.length));
            if is_signal_ahead {
                self.bodies[train] = Body { has_stood: true, ..Body::new(steps, body.length.clone(), &body.length) };
                return Ok(());
            }
        }
        Err(Illegal::new("the section has no signal ahead of the train for its new direction"))
    }
}

//! The track that a source's route takes.

use std::cell::Cell;
use std::collections::{HashMap, HashSet, VecDeque};

use indexmap::IndexMap;
use trackproof_layout::{Lie, Post, Refusal};

use super::atlas::Atlas;
use crate::equipment::{Item, Point, Position, Route};

/// Far more than any real route passes.
const MOST_PIECES: usize = 20_000;
/// For all routes together; a few seconds' work.
const MOST_STEPS: usize = 100_000_000;

/// The ways that each junction may lie.
pub(super) type Lies = IndexMap<usize, Vec<Lie>>;

/// Two positions of one slip, each of which allows two ways, allow one together.
pub(super) fn lies(atlas: &Atlas, positions: &[Position]) -> Lies {
    let mut all = Lies::new();
    for (segment, lies) in positions.iter().filter_map(|position| atlas.lies(position)) {
        let known = all.entry(segment).or_insert_with(|| lies.clone());
        if known.iter().any(|lie| lies.contains(lie)) {
            known.retain(|lie| lies.contains(lie));
        }
    }
    all.retain(|_, lies| !lies.is_empty());
    all
}

pub(super) struct Finder<'a> {
    pub atlas: &'a Atlas<'a>,
    steps: Cell<usize>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(atlas: &'a Atlas<'a>) -> Self {
        Self { atlas, steps: Cell::new(0) }
    }

    pub(super) fn within_limit(&self) -> Result<(), Refusal> {
        let message = format!("finding the ways of its routes takes more than the limit of {MOST_STEPS} steps");
        if self.steps.get() > MOST_STEPS { Err(Refusal::new(None, message, "check their ends")) } else { Ok(()) }
    }

    fn search(&self, starts: &[usize], ends: &HashSet<usize>, lies: &Lies) -> Option<Vec<usize>> {
        let pieces = self.atlas.pieces();
        let is_allowed = |piece: usize| {
            pieces[piece].lie.zip(lies.get(&pieces[piece].segment)).is_none_or(|(lie, all)| all.contains(&lie))
        };
        let (mut pending, mut came_from) = (VecDeque::from_iter(starts.iter().map(|&it| (it, None))), HashMap::new());
        while let Some((piece, before)) = pending.pop_front().filter(|_| came_from.len() < MOST_PIECES) {
            self.steps.set(self.steps.get() + 1);
            if came_from.contains_key(&piece) || !is_allowed(piece) {
                continue;
            }
            came_from.insert(piece, before);
            if ends.contains(&piece) {
                let mut path = Vec::from_iter(std::iter::successors(Some(piece), |piece| came_from[piece]));
                path.reverse();
                return Some(path);
            }
            pending.extend(pieces[piece].onward.iter().map(|&next| (next, Some(piece))));
        }
        None
    }

    /// The shortest way to a point, with the points as stated. If they lead elsewhere, that is for the proof to find.
    pub(super) fn path(&self, starts: &[usize], to: Point, lies: &Lies) -> Option<Vec<usize>> {
        let ends: HashSet<usize> = self.atlas.arriving(to).into_iter().map(|(piece, _)| piece).collect();
        self.search(starts, &ends, lies).or_else(|| self.search(starts, &ends, &Lies::new()))
    }

    /// The signal that stands before a detector in its section, with the pieces from there to the detector.
    fn guard_of(&self, last: usize) -> Option<(Post, Vec<usize>)> {
        let (pieces, mut between) = (self.atlas.pieces(), Vec::new());
        let back = |&piece: &usize| if let [only] = pieces[piece].before[..] { Some(only) } else { None };
        for piece in std::iter::successors(Some(last), back).take(MOST_PIECES) {
            match pieces[piece].post {
                _ if pieces[piece].section != pieces[last].section => break,
                Some(post) => return Some((post, between.into_iter().rev().collect())),
                None => between.push(piece),
            }
        }
        None
    }

    /// Its pieces, and the signal or entry at which they begin, if they do at one.
    pub(super) fn of_route(&self, route: &Route, lies: &Lies) -> Option<(Option<Post>, Vec<usize>)> {
        let (atlas, pieces) = (self.atlas, self.atlas.pieces());
        if let Some(post) = atlas.post(route.from) {
            let starts = if let Post::Segment(end) = post { atlas.leaving(end) } else { pieces.beyond(post).to_vec() };
            return Some((
                Some(post).filter(|&post| !pieces.beyond(post).is_empty()),
                self.path(&starts, route.to, lies)?,
            ));
        }
        let ways =
            atlas.arriving(route.from).into_iter().filter(|(_, way)| route.is_as_fixture.is_none_or(|it| it == *way));
        let from = |(last, _): (usize, bool)| {
            if !matches!(route.from, Point::Item(Item::Detector(_))) {
                return Some((None, self.path(&[last], route.to, lies)?));
            }
            let (path, guard) = (self.path(&pieces[last].onward, route.to, lies)?, self.guard_of(last));
            Some(guard.map_or((None, path.clone()), |(signal, before)| (Some(signal), [before, path].concat())))
        };
        ways.filter_map(from).min_by_key(|(_, path)| path.len())
    }
}

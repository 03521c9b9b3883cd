//! How the points lie, and the locks that routes hold.

use std::collections::BTreeMap;

use trackproof_layout::{Kind, Layout, Lie, Post, Release};
use trackproof_model::{Pieces, Row};

/// What one route still holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Held {
    from: Post,
    is_used: bool,
    /// The section at its exit.
    berth: Option<usize>,
    /// Whether a train can stand at its exit, which it cannot at the edge of the layout.
    ends_at_a_stop: bool,
    route_lock: Option<Release>,
    points: Vec<(usize, Release)>,
}

impl Held {
    fn release(&mut self, falls: impl Fn(Release) -> bool) {
        if self.is_used {
            self.route_lock.take_if(|release| falls(*release));
            self.points.retain(|&(_, release)| !falls(release));
        }
    }
}

/// The state of the interlocking itself. It lists only what differs from the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Locks {
    lies: BTreeMap<usize, Lie>,
    held: BTreeMap<usize, Held>,
}

fn first_lie(layout: &Layout, segment: usize) -> Option<Lie> {
    let segment = &layout.segments()[segment];
    segment.movements().first().filter(|_| segment.kind.has_points()).map(Lie::of)
}

impl Locks {
    pub(super) fn lie(&self, layout: &Layout, segment: usize) -> Option<Lie> {
        self.lies.get(&segment).copied().or_else(|| first_lie(layout, segment))
    }

    pub(super) fn throw(&mut self, layout: &Layout, segment: usize, lie: Lie) {
        if first_lie(layout, segment) == Some(lie) {
            self.lies.remove(&segment);
        } else {
            self.lies.insert(segment, lie);
        }
    }

    /// Each lock that is held: its row, and the points unless it is the route lock.
    pub fn held(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        self.held.iter().flat_map(|(&row, held)| {
            let points = held.points.iter().map(move |&(segment, _)| (row, Some(segment)));
            held.route_lock.map(|_| (row, None)).into_iter().chain(points)
        })
    }

    /// Whether a route from a signal or an entry is set, and not yet used.
    pub fn shows_proceed(&self, post: Post) -> bool {
        self.held.values().any(|held| held.from == post && !held.is_used)
    }

    pub(super) fn holds_any(&self, row: usize) -> bool {
        self.held.contains_key(&row)
    }

    pub(super) fn holds_route_lock(&self, row: usize) -> bool {
        self.held.get(&row).is_some_and(|held| held.route_lock.is_some())
    }

    /// `last` is the piece at the row's exit, if its points lead there.
    pub(super) fn take(&mut self, pieces: &Pieces, index: usize, row: &Row, last: Option<usize>) {
        let ends_at_a_stop = match row.to {
            Post::Signal(_) => true,
            Post::Segment(segment) => pieces.layout().segments()[segment].kind == Kind::Terminus,
        };
        let (berth, route_lock) = (last.map(|piece| pieces[piece].section), Some(row.release));
        let points = row.points.iter().map(|points| (points.segment, points.release)).collect();
        self.held.insert(index, Held { from: row.from, is_used: false, berth, ends_at_a_stop, route_lock, points });
    }

    pub(super) fn use_routes_from(&mut self, post: Post) {
        self.held.values_mut().for_each(|held| held.is_used |= held.from == post);
    }

    /// A section has become vacant. `only` keeps that to one row's locks.
    pub(super) fn vacate(&mut self, section: usize, only: Option<usize>) {
        for (_, held) in self.held.iter_mut().filter(|(row, _)| only.is_none_or(|only| only == **row)) {
            let is_berth = held.berth == Some(section);
            held.release(|release| release == Release::Section(section) || (is_berth && release == Release::Stood));
        }
        self.forget_the_released();
    }

    /// A train has come to rest with its front in a section.
    pub(super) fn stand(&mut self, section: usize) {
        for held in self.held.values_mut().filter(|held| held.ends_at_a_stop && held.berth == Some(section)) {
            held.release(|release| release == Release::Stood);
        }
        self.forget_the_released();
    }

    fn forget_the_released(&mut self) {
        self.held.retain(|_, held| held.route_lock.is_some() || !held.points.is_empty());
    }
}

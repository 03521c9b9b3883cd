//! A row of the control table, in terms of the track's sections and with its defaults filled in.

use trackproof_layout::{Lie, Post, Release, Route};

use super::pieces::Pieces;
use super::way::Way;

/// Points that a row needs and locks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowPoints {
    /// An index into the layout's segments.
    pub segment: usize,
    /// How they must lie.
    pub lie: Lie,
    /// When their lock falls.
    pub release: Release,
}

/// A route. Its sections, here and in its releases, are those of [`Piece::section`](super::Piece::section).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Its name.
    pub id: String,
    /// Its line; `None` if it is derived.
    pub line: Option<usize>,
    /// A signal or an entry.
    pub from: Post,
    /// Where it is said to end.
    pub to: Post,
    /// Its points.
    pub points: Vec<RowPoints>,
    /// The sections that must be vacant.
    pub clear: Vec<usize>,
    /// The rows whose route locks bar it.
    pub conflicts: Vec<usize>,
    /// When its route lock falls.
    pub release: Release,
}

impl Row {
    /// How it needs some points to lie, if it lists them.
    pub fn lie_of(&self, segment: usize) -> Option<Lie> {
        self.points.iter().find(|points| points.segment == segment).map(|points| points.lie)
    }

    /// Where its points lead.
    pub fn way(&self, pieces: &Pieces) -> Way {
        pieces.way(self.from, |segment| self.lie_of(segment))
    }

    /// A row with no conflicts yet, whose locks fall by default.
    pub(super) fn new(pieces: &Pieces, [from, to]: [Post; 2], lies: &[(usize, Lie)], clear: Vec<usize>) -> Self {
        let points = lies.iter().map(|&(segment, lie)| RowPoints { segment, lie, release: Release::Stood }).collect();
        let (id, line, conflicts) = Default::default();
        let mut row = Self { id, line, from, to, points, clear, conflicts, release: Release::Stood };
        let way = row.way(pieces);
        for points in &mut row.points {
            if way.pieces.iter().any(|&piece| pieces[piece].segment == points.segment && pieces[piece].lie.is_some()) {
                points.release = Release::Section(pieces.section_of_points(points.segment));
            }
        }
        let sections = pieces.entered(from, &way.pieces);
        if !sections.is_empty() && !row.reaches_beyond(pieces, &way, &sections) {
            row.release = Release::Section(sections[sections.len().saturating_sub(2)]);
        }
        row
    }

    /// Whether `clear` has a section that lies beyond the exit: one of the first few, as an overlap may have gaps.
    fn reaches_beyond(&self, pieces: &Pieces, way: &Way, own: &[usize]) -> bool {
        let Some(&last) = way.pieces.last() else { return false };
        let beyond = pieces.after(last, |segment| self.lie_of(segment)).take(pieces.len());
        let (mut section, mut left) = (pieces[last].section, self.clear.iter().filter(|it| !own.contains(it)).count());
        left += usize::from(left > 0);
        for next in beyond.map(|piece| pieces[piece].section) {
            if next != std::mem::replace(&mut section, next) {
                if left == 0 || (self.clear.contains(&next) && !own.contains(&next)) {
                    return left > 0;
                }
                left -= 1;
            }
        }
        false
    }

    pub(super) fn written(pieces: &Pieces, route: &Route) -> Self {
        let section = |name: usize| pieces.section_at(&pieces.signalling().sections[name].spot);
        let or_default = |release: Option<Release>, default| match release {
            Some(Release::Section(name)) => Release::Section(section(name)),
            other => other.unwrap_or(default),
        };
        let lies: Vec<(usize, Lie)> = route.points.iter().map(|points| (points.segment, points.lie)).collect();
        let mut row =
            Self::new(pieces, [route.from, route.to], &lies, route.clear.iter().copied().map(section).collect());
        for (points, written) in row.points.iter_mut().zip(&route.points) {
            points.release = or_default(written.release, points.release);
        }
        let release = or_default(route.release, row.release);
        Self { id: route.id.clone(), line: Some(route.line), conflicts: route.conflicts.clone(), release, ..row }
    }
}

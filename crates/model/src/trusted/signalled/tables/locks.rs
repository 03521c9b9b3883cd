//! The locks of each row, and how long each is sure to last.

use trackproof_exact::Rational;
use trackproof_layout::{Lie, Release};

use super::courses::Course;
use crate::Row;

#[derive(Clone, Debug)]
pub(super) struct Lock {
    /// `None` for the route lock.
    pub points: Option<(usize, Lie)>,
    pub section: usize,
    pub on_standing: bool,
    /// Where the row comes to that section, as an index into its cells.
    pub cell: Option<usize>,
    pub lasts: Rational,
}

/// The route lock comes first.
pub(super) fn locks(row: &Row, course: &Course) -> Vec<Lock> {
    let last = &course.cells[course.last];
    let lock = |points, release| {
        let (section, cell) = match release {
            Release::Section(section) => (section, course.cells.iter().position(|cell| cell.section == section)),
            _ => (last.section, Some(course.last)),
        };
        // On a ring the exit's section may be the signal's own, which the train vacates first.
        let cell = cell.filter(|&cell| course.cells[..cell].iter().all(|earlier| earlier.section != section));
        let lasts = cell.map(|cell| (&course.cells[cell].leave).min(&last.leave).clone()).unwrap_or_default();
        Lock { points, section, on_standing: !matches!(release, Release::Section(_)), cell, lasts }
    };
    let of_points = row.points.iter().map(|points| lock(Some((points.segment, points.lie)), points.release));
    [lock(None, row.release)].into_iter().chain(of_points).collect()
}

//! Looks for what bars a row in a stage. This is only a hint: the fact `barred` judges it.

use trackproof_exact::Rational;
use trackproof_layout::Lie;

use super::courses::{Cell, Course};
use super::locks::Lock;
use super::pairs::Stage;
use crate::Row;

/// Each is an index into the holder's locks, passings or cells, or into the taker's `conflicts`, `points` or `clear`.
#[derive(Clone, Copy, Default)]
pub(super) struct Bar {
    pub lock: usize,
    pub passing: usize,
    pub cell: usize,
    pub conflict: usize,
    pub points: usize,
    pub vacancy: usize,
}

/// A row in some of its stages, taken as one.
pub(super) struct Holder<'a> {
    pub course: &'a Course,
    pub locks: &'a [Lock],
    pub stage: Stage,
    pub shortest: &'a Rational,
}

impl Holder<'_> {
    fn holds(&self, lock: &Lock) -> bool {
        let ends_early = |cell: usize| self.stage.gave_up && (lock.on_standing || self.course.cells[cell].is_overlap);
        self.stage.is_waiting || lock.cell.is_some_and(|cell| self.stage.until <= lock.lasts && !ends_early(cell))
    }

    fn keeps(&self, cell: &Cell) -> bool {
        self.stage.is_waiting || (self.stage.until <= cell.leave && !(cell.is_overlap && self.stage.gave_up))
    }

    fn fills(&self, cell: &Cell) -> bool {
        let has_entered = || {
            self.stage.gave_up
                || (self.course.starts_at_signal() && cell.enter.is_zero())
                || cell.enter < &self.stage.since + self.shortest
        };
        !self.stage.is_waiting && self.keeps(cell) && has_entered()
    }

    /// `conflict` is where the taker lists the holder.
    pub(super) fn bar(&self, taker: &Row, is_itself: bool, conflict: Option<usize>) -> Option<Bar> {
        let held = || self.locks.iter().enumerate().filter(|(_, lock)| self.holds(lock));
        let differing =
            |(segment, lie): (usize, Lie)| taker.points.iter().position(|it| it.segment == segment && it.lie != lie);
        let by_conflict = || {
            let conflict = conflict.filter(|_| self.locks.first().is_some_and(|lock| self.holds(lock)))?;
            Some(Bar { conflict, ..Bar::default() })
        };
        let by_own_lock = || held().next().filter(|_| is_itself).map(|(lock, _)| Bar { lock, ..Bar::default() });
        let by_section = || {
            let mut filled = self.course.cells.iter().enumerate().filter(|(_, cell)| self.fills(cell));
            filled.find_map(|(cell, it)| {
                Some(Bar { cell, vacancy: taker.clear.iter().position(|&own| own == it.section)?, ..Bar::default() })
            })
        };
        let by_locked_points =
            || held().find_map(|(lock, it)| Some(Bar { lock, points: differing(it.points?)?, ..Bar::default() }));
        let by_claimed_points = || {
            let mut kept =
                self.course.passings.iter().enumerate().filter(|(_, it)| self.keeps(&self.course.cells[it.cell]));
            kept.find_map(|(passing, it)| {
                Some(Bar { passing, points: differing((it.segment, it.lie))?, ..Bar::default() })
            })
        };
        by_conflict().or_else(by_own_lock).or_else(by_section).or_else(by_locked_points).or_else(by_claimed_points)
    }
}

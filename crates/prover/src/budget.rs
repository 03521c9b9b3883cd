//! What one search may use: time, and perhaps counted work, which runs out at the same point on every machine.

use std::cell::Cell;
use std::rc::Rc;

use crate::Deadline;

/// Clones draw on the same work. A unit of it is one of z3's resource count, and the other costs are scaled to that.
#[derive(Clone)]
pub(crate) struct Budget {
    pub deadline: Deadline,
    work_left: Rc<Cell<Option<u32>>>,
}

impl Budget {
    pub(crate) fn until(deadline: Deadline) -> Self {
        Self { deadline, work_left: Rc::new(Cell::new(deadline.work())) }
    }

    pub(crate) fn of_work(work: u32, deadline: Deadline) -> Self {
        Self { deadline, work_left: Rc::new(Cell::new(Some(work))) }
    }

    /// `None` if only time is limited.
    pub(crate) fn work_left(&self) -> Option<u32> {
        self.work_left.get()
    }

    pub(crate) fn spend(&self, work: usize) {
        self.work_left.set(self.work_left().map(|left| left.saturating_sub(work.try_into().unwrap_or(u32::MAX))));
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.work_left() == Some(0) || self.deadline.has_passed()
    }
}

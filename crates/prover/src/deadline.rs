//! Time limits. z3 may ignore its own, so the hard one is kept from outside its thread.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// Deep case trees and long guards recurse.
const STACK_BYTES: usize = 256 << 20;
/// Lets work that noticed the deadline hand over what it has.
const GRACE: Duration = Duration::from_millis(250);
/// For a query under a limit on work: several times what that work takes as a rule, and never less than this.
const PATIENCE_PER_WORK: Duration = Duration::from_micros(1);
const LEAST_PATIENCE: Duration = Duration::from_secs(2);

fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> mpsc::Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    drop(thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work()))));
    receiver
}

/// When a search must give up.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    end: Instant,
    work: Option<u32>,
}

impl Deadline {
    /// This long from now, but at most a year.
    pub fn after(limit: Duration) -> Self {
        Self { end: Instant::now() + limit.min(Duration::from_secs(365 * 24 * 3600)), work: None }
    }

    /// The same time, and each search under it also gives up after so much counted work, as [`prove_within`] does.
    ///
    /// [`prove_within`]: crate::prove_within
    pub fn with_work(self, work: u32) -> Self {
        Self { work: Some(self.work.map_or(work, |earlier| earlier.min(work))), ..self }
    }

    /// The work that each search may do, if that is limited.
    pub fn work(self) -> Option<u32> {
        self.work
    }

    /// Whether the time is up.
    pub fn has_passed(self) -> bool {
        self.remaining().is_zero()
    }

    pub(crate) fn remaining(self) -> Duration {
        self.end.saturating_duration_since(Instant::now())
    }

    /// The earlier of this and `limit` from now.
    pub fn within(self, limit: Duration) -> Self {
        Self { work: self.work, ..Self::after(limit.min(self.remaining())) }
    }

    /// z3 counts a step of its algebra as one however long it takes, so a limit on work needs one on time behind it.
    /// `allowed` is the query's own allowance, which may be greater.
    pub(crate) fn for_one_query(self, allowed: u32) -> Self {
        self.work.map_or(self, |work| self.within(LEAST_PATIENCE.max(PATIENCE_PER_WORK * work.max(allowed))))
    }

    /// Starts `work` on a thread of its own. The function that it returns waits for the result,
    /// and abandons the work if it overstays or fails.
    pub fn begin<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> impl FnOnce() -> Option<T> {
        let receiver = spawn(work);
        move || receiver.recv_timeout(self.remaining() + GRACE).ok()
    }

    /// [`Deadline::begin`], and wait.
    pub fn enforce<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        self.begin(work)()
    }

    /// As [`Deadline::enforce`] with no grace, so that a caller under the same deadline can still hand over what it has.
    pub(crate) fn cut_off<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        spawn(work).recv_timeout(self.remaining()).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_ignores_the_deadline_is_abandoned() {
        let (release, blocked) = mpsc::channel::<()>();
        assert_eq!(Deadline::after(Duration::ZERO).enforce(move || blocked.recv().is_ok()), None);
        drop(release);
        assert_eq!(Deadline::after(Duration::MAX).enforce(|| 7), Some(7));
    }

    #[test]
    fn a_stuck_step_is_cut_off_and_its_caller_goes_on() {
        let (release, blocked) = mpsc::channel::<()>();
        let step = move || Deadline::after(Duration::ZERO).cut_off(move || blocked.recv().is_ok());
        assert_eq!(Deadline::after(Duration::MAX).enforce(move || ("found", step())), Some(("found", None)));
        drop(release);
    }

    #[test]
    fn a_limit_on_work_is_kept_and_never_raised() {
        let deadline = Deadline::after(Duration::MAX);
        assert_eq!(deadline.work(), None);
        assert_eq!(deadline.with_work(5).with_work(9).within(Duration::ZERO).work(), Some(5));
        assert!(deadline.with_work(5).for_one_query(0).remaining() <= LEAST_PATIENCE);
        assert_eq!(deadline.for_one_query(5).end, deadline.end);
    }
}

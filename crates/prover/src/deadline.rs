//! Time limits. z3 may ignore its own, so the hard one is kept from outside its thread.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// Deep case trees and long guards recurse.
const STACK_BYTES: usize = 256 << 20;
/// Lets work that noticed the deadline hand over what it has.
const GRACE: Duration = Duration::from_millis(250);

/// When a search must give up.
#[derive(Clone, Copy, Debug)]
pub struct Deadline(Instant);

impl Deadline {
    /// This long from now, but at most a year.
    pub fn after(limit: Duration) -> Self {
        Self(Instant::now() + limit.min(Duration::from_secs(365 * 24 * 3600)))
    }

    /// Whether the time is up.
    pub fn has_passed(self) -> bool {
        self.remaining().is_zero()
    }

    pub(crate) fn remaining(self) -> Duration {
        self.0.saturating_duration_since(Instant::now())
    }

    /// The earlier of this and `limit` from now.
    pub fn within(self, limit: Duration) -> Self {
        Self::after(limit.min(self.remaining()))
    }

    /// Starts `work` on a thread of its own. The function that it returns waits for the result,
    /// and abandons the work if it overstays or fails.
    pub fn begin<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> impl FnOnce() -> Option<T> {
        let (sender, receiver) = mpsc::channel();
        drop(thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(work()))));
        move || receiver.recv_timeout(self.remaining() + GRACE).ok()
    }

    /// [`Deadline::begin`], and wait.
    pub fn enforce<T: Send + 'static>(self, work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
        self.begin(work)()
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
}

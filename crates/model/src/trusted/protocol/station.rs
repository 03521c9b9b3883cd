//! Stop marks and buffer stops.

use trackproof_kernel::{Formula, System, Term, Transition};

use super::route::{end, front_in};
use super::{claim, clause, switch};
use crate::trusted::vocabulary::*;

/// The train may not pass the end of this lane.
pub(super) fn must_stop(p: Term) -> Formula {
    buffer_stop(lane(&p)) | (platform(lane(&p)) & !served(p))
}

pub(super) fn before_marks() -> Formula {
    (live(train(p())) & must_stop(p())).implies(x(train(p())).at_most(end(p())))
}

/// The same of one train, if its front were there.
pub(crate) fn before_its_marks(its_train: &Term, front: &Term) -> Formula {
    (train(p()).equals(its_train) & must_stop(p())).implies(front.at_most(end(p())))
}

pub(super) fn part() -> System {
    let stands_at_platform =
        live(train(here())) & platform(lane(here())) & front_in(here()).at_least(0) & v(train(here())).equals(0);
    let serve = Transition {
        name: "serve",
        meaning: "A train has stood at a platform for its dwell, and may go on.",
        guard: vec![clause("at_platform", "It stands with its front in the station.", stands_at_platform)],
        updates: vec![switch(served(p()), p().equals(here()), true)],
        ..Transition::default()
    };
    System {
        transitions: vec![serve],
        invariants: vec![clause("before_marks", "A train is before each mark at which it must stop.", before_marks())],
        properties: vec![claim("stop.mark", "No front passes an unserved stop mark or a buffer stop.", before_marks())],
        ..System::default()
    }
}

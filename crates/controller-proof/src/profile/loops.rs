//! The induction on a loop's rounds.
//!
//! Its invariant must hold at the start. One path then runs a round from any state that meets it, and must come to
//! a state that meets it again or, if the loop is done, to one that meets its outcome. The other path goes on from any
//! state that meets the outcome. The round is a `Fn`, so all that changes is the state.

use std::ops::ControlFlow;

use trackproof_controller::Reason;
use trackproof_kernel::{Formula, Term};

use super::invariants::{self, Loop, Parts};
use super::path::{self, Named, Path};

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Running,
    Done,
}

/// The end of the curve, in the state of a loop that draws it.
fn point(state: &Named) -> Option<[Term; 2]> {
    Some([state.get(".point.at")?.clone(), state.get(".point.energy")?.clone()])
}

/// A loop's name, and the notes and the surge as they were before it.
struct Head(&'static str, Named);

impl Head {
    fn parts(&self, state: &Named, stage: Stage) -> (Vec<(Term, [i64; 2])>, Parts) {
        let Loop { invariant, outcome } = invariants::of(self.0, state, &self.1);
        (invariants::ranges(state), if stage == Stage::Running { invariant } else { outcome })
    }

    fn claim(&self, path: &mut Path, state: &Named, stage: Stage) {
        if !path.is_new() {
            return;
        }
        let (ranges, parts) = self.parts(state, stage);
        let ranges = ranges.iter().fold(Formula::TRUE, |all, (term, range)| all & path.unless_evident(term, *range));
        path.claim("the loop's state is in range", ranges);
        if let Some(kept) = point(state) {
            let is_kept = |drawn: &[Term; 2]| match *drawn == kept {
                true => Formula::TRUE,
                false => drawn[0].equals(&kept[0]) & drawn[1].equals(&kept[1]),
            };
            let goal = path.drawing.point.as_ref().map_or(Formula::FALSE, is_kept);
            path.claim("the loop keeps the end of the curve", goal);
        }
        parts.into_iter().for_each(|(claim, goal)| path.claim(claim, goal));
    }

    fn assume(&self, path: &mut Path, state: &Named, stage: Stage) {
        let (ranges, parts) = self.parts(state, stage);
        ranges.iter().for_each(|(term, [least, most])| path.assume(term.at_least(*least) & term.at_most(*most)));
        parts.into_iter().for_each(|(_, fact)| path.assume(fact));
        path.drawing.point = point(state).or(path.drawing.point.take());
    }
}

/// `any` makes a state of new symbols, whose names begin with a stem, and `read` gives a state's terms.
pub(super) fn repeat<S: Copy>(
    name: &'static str,
    start: S,
    round: impl Fn(S) -> Result<ControlFlow<S, S>, Reason>,
    any: impl Fn(&str) -> S,
    read: impl Fn(S) -> Named,
) -> Result<S, Reason> {
    let first = read(start);
    let (head, stage, place) = path::with(|path| {
        let head = Head(name, path.notes.clone());
        head.claim(path, &first, Stage::Running);
        let stage = if path.choose(2) == 0 { Stage::Running } else { Stage::Done };
        let stem = path.numbered(name.to_owned());
        path.place = if stage == Stage::Running { stem } else { format!("after_{stem}") };
        (head, stage, path.place.clone())
    });
    let state = any(&place);
    let terms = read(state);
    if path::with(|path| {
        head.assume(path, &terms, stage);
        path.is_over
    }) {
        return Err(Reason::OutOfRange);
    }
    if stage == Stage::Done {
        return Ok(state);
    }
    // A path that fails in the round goes on as the code does, but never leaves this list, and so may not allow.
    path::with(|path| path.loops.push(point(&terms).is_some()));
    let (next, stage) = match round(state)? {
        ControlFlow::Continue(next) => (read(next), Stage::Running),
        ControlFlow::Break(last) => (read(last), Stage::Done),
    };
    path::with(|path| {
        head.claim(path, &next, stage);
        path.is_over = true;
    });
    Err(Reason::OutOfRange)
}

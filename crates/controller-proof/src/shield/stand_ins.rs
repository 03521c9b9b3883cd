//! What the shield's source is compiled on, in place of the controller's names and of `IntoIterator`.
//!
//! The argument rests on what these lack. The shield cannot make, copy, compare or look into any of the inputs, so
//! each test is of the inputs that it was given, and all that it can allow is the proposal. It cannot read a
//! position, and the step of its loop can keep nothing else, so that step does the same at every position.
//! Every method, trait or public field that is added here must keep all of that true.

use std::cell::Cell;
use std::rc::Rc;

use outcome::Position;

/// The shield, compiled on these.
pub type Shield = fn(&Config, &State, Targets, Acceleration) -> Decision;

/// Any constants.
pub struct Config(());

/// Any state.
pub struct State {
    passes_max_speed: bool,
}

/// Any proposal.
pub struct Acceleration {
    is_within_bound: bool,
}

/// Any target, of any kind.
pub struct Target {
    is_permitted: bool,
}

/// The shield's answer.
pub enum Decision {
    /// The proposal.
    Allow(Acceleration),
    /// The brake.
    Brake(Reason),
}

/// Any reason. It is no enum, as a reason could give away a position or a value.
pub struct Reason(());

#[allow(non_upper_case_globals, non_snake_case, missing_docs)]
impl Reason {
    pub const MaxSpeed: Self = Self(());
    pub const TooStrong: Self = Self(());

    pub fn Target(_: Position) -> Self {
        Self(())
    }
}

/// The answer of the decision.
pub fn permits(_: &Config, state: &State, target: Option<&Target>) -> bool {
    target.map_or(state.passes_max_speed, |target| target.is_permitted)
}

/// For the controller's `decision.rs`.
pub mod decision {
    use super::{Acceleration, Config, State};

    /// The answer of the bound.
    pub fn is_within_bound(_: &Config, _: &State, proposed: &Acceleration) -> bool {
        proposed.is_within_bound
    }
}

/// For the controller's `outcome.rs`.
pub mod outcome {
    use super::{Config, Reason, State, Target};

    /// Any position.
    #[derive(Clone, Copy)]
    pub struct Position(());

    impl Position {
        /// Any position.
        pub const MIN: Self = Self(());

        /// Any position.
        pub fn saturating_add(self, _: usize) -> Self {
            self
        }
    }

    /// Any reason.
    pub fn explain(_: &Config, _: &State, _: Option<&Target>, otherwise: Reason) -> Reason {
        otherwise
    }
}

/// Any list of targets, of which a run sees one or none. It can be folded once, and that is all.
pub struct Targets {
    target: Option<Target>,
    progress: Rc<Cell<Loop>>,
}

/// Gives no `Iterator`, so there is no `for`, `next`, `skip`, `take` or `filter`.
pub trait IntoIterator {
    /// A target.
    type Item;

    /// The list.
    fn into_iter(self) -> Targets;
}

impl IntoIterator for Targets {
    type Item = Target;

    fn into_iter(self) -> Self {
        self
    }
}

impl Targets {
    /// Stands for `Iterator::try_fold`, which gives the step each item in turn until it returns an error.
    pub fn try_fold<E>(
        self,
        start: Position,
        step: impl Fn(Position, Target) -> Result<Position, E>,
    ) -> Result<Position, E> {
        let result = self.target.map_or(Ok(start), |target| step(start, target));
        self.progress.set(if result.is_ok() { Loop::RanToItsEnd } else { Loop::Stopped });
        result
    }
}

/// What became of the loop in a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loop {
    NotBegun,
    Stopped,
    RanToItsEnd,
}

/// The answers that the shield was given, and what it did.
pub(super) struct Run {
    pub passes_max_speed: bool,
    pub is_within_bound: bool,
    /// `None` if there was no target.
    pub is_permitted: Option<bool>,
    pub progress: Loop,
    pub allows: bool,
}

/// Runs the shield on every combination of answers.
pub(super) fn every_run(shield: Shield) -> Vec<Run> {
    let mut runs = Vec::new();
    for (passes_max_speed, is_within_bound) in [(true, true), (true, false), (false, true), (false, false)] {
        for is_permitted in [None, Some(true), Some(false)] {
            let progress = Rc::new(Cell::new(Loop::NotBegun));
            let target = is_permitted.map(|is_permitted| Target { is_permitted });
            let (state, proposed) = (State { passes_max_speed }, Acceleration { is_within_bound });
            let decision = shield(&Config(()), &state, Targets { target, progress: progress.clone() }, proposed);
            let allows = matches!(decision, Decision::Allow(_));
            runs.push(Run { passes_max_speed, is_within_bound, is_permitted, progress: progress.get(), allows });
        }
    }
    runs
}

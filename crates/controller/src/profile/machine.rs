//! Branches, loops and lists, in a form that the proof can run on symbols.

use core::fmt::Arguments;
use core::ops::ControlFlow;

use crate::{Acceleration, Decision, Number, Reason};

/// How one round of a loop ends: it goes on, it is done, or the train must brake.
type Round<S> = Result<ControlFlow<S, S>, Reason>;

/// Numbers on which code may branch and loop. `i64` is what ships. The proof takes every branch on symbols, and runs
/// each loop's round once, from any state that meets the loop's invariant.
pub trait Machine: Number + Copy {
    /// The shield's answer.
    type Decision;

    /// The answer for a proposal that is allowed, or for a reason to brake.
    fn decide(outcome: Result<Acceleration<Self>, Reason>) -> Self::Decision;
    /// The reason that names the target at this place in the list.
    fn blame(self) -> Reason;
    /// Branches.
    fn holds(truth: Self::Truth) -> bool;
    /// The lesser of the two.
    fn lesser(&self, other: &Self) -> Self;
    /// `self / divisor`, rounded down. The proof takes it for any number, so the code must check it.
    fn guess_over(&self, divisor: &Self) -> Self;
    /// Runs `round` until it is done or fails. The proof knows the loop by its name.
    fn repeat<S: Values<Self>>(name: &'static str, start: S, round: impl Fn(S) -> Round<S>) -> Result<S, Reason>;

    /// Shows values to the proof, and does nothing.
    #[inline(always)]
    fn note(_name: &'static str, _values: impl Values<Self>) {}

    /// Branches on `self ≤ other`.
    #[inline(always)]
    fn is_at_most(&self, other: &Self) -> bool {
        Self::holds(self.at_most(other))
    }
}

impl Machine for i64 {
    type Decision = Decision;

    #[inline]
    fn decide(outcome: Result<Acceleration, Reason>) -> Decision {
        outcome.map_or_else(Decision::Brake, Decision::Allow)
    }

    #[inline]
    fn blame(self) -> Reason {
        Reason::Target(self.try_into().unwrap_or(usize::MAX))
    }

    #[inline(always)]
    fn holds(truth: bool) -> bool {
        truth
    }

    #[inline(always)]
    fn lesser(&self, other: &Self) -> Self {
        *self.min(other)
    }

    /// No operand is below 0, and an unsigned division is the quicker.
    #[inline(always)]
    fn guess_over(&self, divisor: &Self) -> Self {
        self.cast_unsigned().checked_div(divisor.cast_unsigned()).unwrap_or(0).cast_signed()
    }

    #[inline(always)]
    fn repeat<S>(_: &'static str, mut state: S, round: impl Fn(S) -> Round<S>) -> Result<S, Reason> {
        loop {
            match round(state)? {
                ControlFlow::Continue(next) => state = next,
                ControlFlow::Break(last) => return Ok(last),
            }
        }
    }
}

/// A list that does not change while it is read. Arrays, slices and vectors are such lists.
pub trait List<N: Number, T> {
    /// How many items it has.
    fn item_count(&self) -> N;
    /// The item at a place, counted from 0.
    fn item(&self, index: &N) -> Option<T>;
    /// Whether every item passes a test, and their keys lie within a range and never fall.
    fn is_ordered(&self, range: [i64; 2], key: impl Fn(&T) -> N, test: impl Fn(&T) -> N::Truth) -> bool;
}

impl<T: Copy, L: AsRef<[T]> + ?Sized> List<i64, T> for L {
    #[inline(always)]
    fn item_count(&self) -> i64 {
        self.as_ref().len().try_into().unwrap_or(i64::MAX)
    }

    #[inline(always)]
    fn item(&self, index: &i64) -> Option<T> {
        self.as_ref().get(usize::try_from(index.cast_unsigned()).ok()?).copied()
    }

    #[inline(always)]
    fn is_ordered(&self, [least, most]: [i64; 2], key: impl Fn(&T) -> i64, test: impl Fn(&T) -> bool) -> bool {
        let next = |last, item| Some(key(item)).filter(|key| last <= *key && test(item));
        self.as_ref().iter().try_fold(least, next).is_some_and(|last| last <= most)
    }
}

/// Numbers with names, so that the proof can put any others in their place.
pub trait Values<N>: Copy {
    /// Visits every number, with the path to it.
    fn visit(&mut self, path: Arguments, visitor: &mut impl FnMut(Arguments, &mut N));
}

impl<N: Machine> Values<N> for N {
    fn visit(&mut self, path: Arguments, visitor: &mut impl FnMut(Arguments, &mut N)) {
        visitor(path, self);
    }
}

/// Declares structs of [`Values`], so that no field can be left out of a visit.
macro_rules! values {
    ($($(#[$doc:meta])* struct $name:ident { $($(#[$about:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(super) struct $name<N> {
            $($(#[$about])* pub $field: $type,)*
        }

        impl<N: Machine> super::Values<N> for $name<N> {
            fn visit(&mut self, path: core::fmt::Arguments, visitor: &mut impl FnMut(core::fmt::Arguments, &mut N)) {
                $(super::Values::visit(&mut self.$field, format_args!("{path}.{}", stringify!($field)), visitor);)*
            }
        }
    )*};
}
pub(super) use values;

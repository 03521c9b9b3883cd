//! The arithmetic in which the decision is written.

use core::ops::{BitAnd, BitOr};

/// Whole numbers. `i64` is what ships; the proof runs the same decision on symbols.
pub trait Number: Sized {
    /// The result of a comparison. It cannot be branched on, so one run covers every input.
    type Truth: BitAnd<Output = Self::Truth> + BitOr<Output = Self::Truth>;

    /// A constant.
    fn constant(value: i64) -> Self;
    /// `self + other`
    fn plus(&self, other: &Self) -> Self;
    /// `self − other`
    fn minus(&self, other: &Self) -> Self;
    /// `self · other`
    fn times(&self, other: &Self) -> Self;
    /// `self / divisor`, rounded down, for a divisor above 0.
    fn over(&self, divisor: i64) -> Self;
    /// The greater of the two.
    fn greater(&self, other: &Self) -> Self;
    /// `self ≤ other`
    fn at_most(&self, other: &Self) -> Self::Truth;

    /// The same number, with a name by which the proof can refer to it.
    fn named(self, _name: &'static str) -> Self {
        self
    }
}

/// Wrapping cannot panic, and it is proved that nothing wraps unless the input is out of range.
impl Number for i64 {
    type Truth = bool;

    #[inline]
    fn constant(value: i64) -> Self {
        value
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.wrapping_add(*other)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.wrapping_sub(*other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.wrapping_mul(*other)
    }

    #[inline]
    fn over(&self, divisor: i64) -> Self {
        self.checked_div_euclid(divisor).unwrap_or(0)
    }

    #[inline]
    fn greater(&self, other: &Self) -> Self {
        *self.max(other)
    }

    #[inline]
    fn at_most(&self, other: &Self) -> bool {
        self <= other
    }
}

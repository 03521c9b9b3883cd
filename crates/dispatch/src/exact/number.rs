//! The same algorithms run in floats over the whole game, and in fractions over the part that matters.

use trackproof_exact::Rational;

use super::TooLarge;
use crate::Station;
use crate::position::{Position, running};

pub(crate) trait Number: Clone {
    /// The work that one solution may take; a few seconds.
    const BUDGET: u64;
    fn of(value: &Rational) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// 0 if `other` is.
    fn over(&self, other: &Self) -> Self;
    /// Whether it is less, by more than rounding could explain.
    fn beats(&self, other: &Self) -> bool;
    /// What it costs to compute with it.
    fn work(&self) -> u64;

    fn zero() -> Self {
        Self::of(&Rational::ZERO)
    }
}

/// With more states, fractions are not even tried.
pub(crate) const MOST_EXACT_STATES: usize = 100_000;
pub(crate) const ROUNDING: f64 = 1e-13;

impl Number for f64 {
    const BUDGET: u64 = 50_000_000;

    fn of(value: &Rational) -> Self {
        value.to_f64()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        if *other == 0.0 { 0.0 } else { self / other }
    }

    fn beats(&self, other: &Self) -> bool {
        *self < other * (1.0 - ROUNDING)
    }

    fn work(&self) -> u64 {
        0
    }

    fn zero() -> Self {
        0.0
    }
}

impl Number for Rational {
    const BUDGET: u64 = 400_000;

    fn of(value: &Rational) -> Self {
        value.clone()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        if other.is_zero() { Self::ZERO } else { self / other }
    }

    fn beats(&self, other: &Self) -> bool {
        self < other
    }

    fn work(&self) -> u64 {
        let words = self.bits().div_ceil(64);
        words + words * words / 16
    }
}

/// Counts work, not time, so that a result never depends on the machine.
pub(crate) struct Budget(u64);

impl Budget {
    pub(crate) fn of<N: Number>() -> Self {
        Self(N::BUDGET)
    }

    pub(crate) fn spend(&mut self, work: u64) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(work).ok_or(TooLarge::Work)?;
        Ok(())
    }
}

/// How fast each train gets through each lane, and what a second costs.
pub(crate) struct Rates<N> {
    by_train: Vec<Vec<N>>,
    /// `None` if time counts in full until the last train is done.
    shares: Option<Vec<N>>,
    pub one: N,
}

impl<N: Number> Rates<N> {
    pub(crate) fn new(station: &Station, shares: Option<&[Rational]>) -> Self {
        let rates = |means: &[Rational]| means.iter().map(|mean| N::of(&(Rational::ONE / mean))).collect();
        Self {
            by_train: station.trains.iter().map(|train| rates(&train.mean)).collect(),
            shares: shares.map(|shares| shares.iter().map(N::of).collect()),
            one: N::of(&Rational::ONE),
        }
    }

    /// For each running train.
    pub(crate) fn of<'a>(&'a self, state: &'a [Position]) -> impl Iterator<Item = &'a N> {
        running(state).map(|(train, lane)| &self.by_train[train][lane.index()])
    }

    pub(crate) fn cost(&self, state: &[Position]) -> N {
        let Some(shares) = &self.shares else { return self.one.clone() };
        let unfinished = shares.iter().zip(state).filter(|(_, position)| **position != Position::DONE);
        unfinished.fold(N::zero(), |sum, (share, _)| sum.plus(share))
    }
}

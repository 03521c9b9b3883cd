//! The kinds of place that a follower's acceleration test is asked about.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_kernel::Formula;

use super::{Line, vocabulary};
use crate::TestValues;
use crate::trusted::vocabulary::{accel, brake, buffer, k, reaction, v_read};

/// What a train ahead puts in a follower's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    /// Its tail.
    Tail,
    /// The signal of a lock that it holds.
    Signal,
}

impl Place {
    /// Those that a line has.
    pub fn all(line: &Line) -> &'static [Self] {
        if line.locks.is_empty() { &[Self::Tail] } else { &[Self::Tail, Self::Signal] }
    }

    /// The least position of such a place, with the front of the train ahead at or beyond a position.
    pub(super) fn behind(self, line: &Line, front: &Rational) -> Rational {
        if self == Self::Tail { front - &line.stock.length } else { line.danger(front).clone() }
    }

    /// The position from which on such a place is not tested, after so many arrivals: a signal at or beyond the next
    /// stop mark is not.
    pub(super) fn horizon(self, line: &Line, arrivals: usize) -> Rational {
        let stop = line.stops.get(arrivals).filter(|_| self == Self::Signal);
        stop.map_or(&line.far, |stop| &line.stretches[stop.stretch].end).clone()
    }

    /// By how much its measured distance may be short of the true one.
    pub(super) fn error(self, line: &Line) -> Rational {
        &line.network.layout().control().position_error * if self == Self::Tail { 2 } else { 1 }
    }

    /// That the guard fails for such a place, in the symbols `speed`, `distance` and `pull`.
    pub fn test_fails(self, line: &Line) -> Formula {
        let (layout, stock) = (line.network.layout(), line.stock);
        let values = TestValues::new(layout, vocabulary::pull(), vocabulary::distance(), self == Self::Tail);
        let control = layout.control();
        let symbols = [accel(k()), brake(k()), reaction(k()), buffer()];
        let numbers = [stock.accel.clone(), stock.brake.clone(), control.reaction(stock), control.buffer.clone()];
        let with_numbers = values.may_fail(&control.guard.condition).substitute(&symbols, &numbers.map(Into::into));
        with_numbers.substitute(&[v_read()], &[vocabulary::speed()])
    }
}

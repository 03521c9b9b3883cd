//! Numbers that only record what is done with them.

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::rc::Rc;

use trackproof_controller::*;

/// An integer, as the expression that computes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbolic(pub(crate) Rc<Operation>);

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Input(&'static str),
    Constant(i64),
    Plus(Symbolic, Symbolic),
    Minus(Symbolic, Symbolic),
    Times(Symbolic, Symbolic),
    Over(Symbolic, i64),
    Greater(Symbolic, Symbolic),
    Named(&'static str, Symbolic),
}

/// A condition on symbolic integers.
#[derive(Clone, Debug)]
pub struct Truth(pub(crate) Condition);

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    AtMost(Symbolic, Symbolic),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

impl BitAnd for Truth {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(Condition::And(Box::new([self.0, other.0])))
    }
}

impl BitOr for Truth {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(Condition::Or(Box::new([self.0, other.0])))
    }
}

fn record(operation: Operation) -> Symbolic {
    Symbolic(Rc::new(operation))
}

pub(crate) fn input(name: &'static str) -> Symbolic {
    record(Operation::Input(name))
}

impl Number for Symbolic {
    type Truth = Truth;

    fn constant(value: i64) -> Self {
        record(Operation::Constant(value))
    }

    fn plus(&self, other: &Self) -> Self {
        record(Operation::Plus(self.clone(), other.clone()))
    }

    fn minus(&self, other: &Self) -> Self {
        record(Operation::Minus(self.clone(), other.clone()))
    }

    fn times(&self, other: &Self) -> Self {
        record(Operation::Times(self.clone(), other.clone()))
    }

    fn over(&self, divisor: i64) -> Self {
        record(if divisor > 0 { Operation::Over(self.clone(), divisor) } else { Operation::Input("undefined") })
    }

    fn greater(&self, other: &Self) -> Self {
        record(Operation::Greater(self.clone(), other.clone()))
    }

    fn at_most(&self, other: &Self) -> Truth {
        Truth(Condition::AtMost(self.clone(), other.clone()))
    }

    fn named(self, name: &'static str) -> Self {
        record(Operation::Named(name, self))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    MaxSpeed,
    Train,
    Mark,
    Limit,
}

/// Everything that the decision can branch on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub aim: Aim,
    pub accel_follows_slope: bool,
    pub brake_follows_slope: bool,
}

impl Case {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let flags = [(true, true), (true, false), (false, true), (false, false)];
        flags.into_iter().flat_map(|(accel_follows_slope, brake_follows_slope)| {
            [Aim::Train, Aim::Mark, Aim::Limit, Aim::MaxSpeed].map(|aim| Self {
                aim,
                accel_follows_slope,
                brake_follows_slope,
            })
        })
    }

    pub(crate) fn constants(self) -> String {
        let bound = |follows_slope| if follows_slope { "by slope" } else { "fixed" };
        format!("accel {}, brake {}", bound(self.accel_follows_slope), bound(self.brake_follows_slope))
    }

    pub(crate) fn inputs(self) -> (Config<Symbolic>, State<Symbolic>, Option<Target<Symbolic>>) {
        let config = Config {
            length: Length(input("length")),
            max_speed: SpeedLimit(input("max_speed")),
            accel: Acceleration(input("accel")),
            brake: Braking(input("brake")),
            accel_follows_slope: self.accel_follows_slope,
            brake_follows_slope: self.brake_follows_slope,
            cycle: Time(input("cycle")),
            reaction: Time(input("reaction")),
            buffer: Length(input("buffer")),
            position_error: Length(input("position_error")),
            speed_error: Speed(input("speed_error")),
        };
        let state = State {
            speed: Speed(input("speed")),
            age: Time(input("age")),
            descent: Descent(input("descent_in_reach")),
        };
        let (distance, descent) = (Distance(input("distance")), Descent(input("descent_on_the_way")));
        let target = match self.aim {
            Aim::MaxSpeed => None,
            Aim::Train => Some(Target::Train { distance, descent }),
            Aim::Mark => Some(Target::Mark { distance, descent }),
            Aim::Limit => Some(Target::Limit {
                begins: distance,
                ends: Length(input("ends")),
                speed: SpeedLimit(input("limit")),
                descent,
            }),
        };
        // A new kind of target must not go unproved: it stops the build here.
        let (None | Some(Target::Train { .. } | Target::Mark { .. } | Target::Limit { .. })) = target;
        (config, state, target)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}, {}", self.aim, self.constants())
    }
}

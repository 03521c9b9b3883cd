//! One train: the invariants of a permit that expires.
//!
//! A permit keeps the worst accelerations for which it was given. A longer authority may take in
//! a steeper stretch, but it counts only once a test with those new values has been passed.

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Formula, System, Term};

use super::route::{ahead_of_tail, end, front_in};
use super::station::must_stop;
use super::{claim, clause};
use crate::trusted::vocabulary::*;

/// A train at `speed` that accelerates by `accel` for `time`.
pub(crate) struct Surge {
    pub speed: Term,
    pub time: Term,
    pub accel: Term,
}

impl Surge {
    /// The rest of a train's permit.
    pub(crate) fn remaining(i: Term, accel: Term) -> Self {
        Self { speed: v(&i), time: r(i), accel }
    }

    /// Its speed at the end.
    pub(crate) fn peak(&self) -> Term {
        &self.speed + &self.accel * &self.time
    }

    /// How far it runs.
    pub(crate) fn travel(&self) -> Term {
        &self.speed * &self.time + &self.accel * self.time.pow(2) * Rational::new(1, 2)
    }

    /// `2·brake` times the distance to spare, if it then brakes to `limit` within `gap`.
    pub(crate) fn slack(&self, brake: Term, gap: Term, limit: Option<Term>) -> Term {
        let to_stop = Term::from(2) * brake * (gap - self.travel()) - self.peak().pow(2);
        limit.map_or(to_stop.clone(), |limit| to_stop + limit.pow(2))
    }
}

pub(crate) fn permitted(i: Term) -> Formula {
    live(&i) & permit(i)
}

/// Some of the train is on the lane, so the limit is in force.
pub(crate) fn under(p: Term) -> Formula {
    front_in(p.clone()).above(0) & ahead_of_tail(p)
}

pub(super) fn part() -> System {
    let within_limits = (live(train(p())) & under(p())).implies(v(train(p())).at_most(limit(lane(p()))));
    let within_max = live(i()).implies(v(i()).at_least(0) & v(i()).at_most(max_speed(stock(i()))));
    let holding = slope(lane(p())).below(brake(stock(train(p()))));
    let consequences = [
        clause(
            "within_authority",
            "A train is within its authority.",
            live(i()).implies(x(i()).at_most(authority(i()))),
        ),
        clause("within_max_speed", "It is within its greatest speed.", within_max.clone()),
        clause("within_limits", "It is within the limits under it.", within_limits.clone()),
    ];
    System {
        facts: facts(),
        invariants: [stopping(), surging(), slowing(), consequences.into()].concat(),
        properties: vec![
            claim("speed.train", "No train is above its greatest speed.", within_max),
            claim("speed.limit", "No train is above a limit under any part of it.", within_limits),
            claim("holding", "Every train's brake holds it on every slope, up or down.", holding),
        ],
        ..System::default()
    }
}

fn facts() -> Vec<Clause> {
    vec![
        clause(
            "brake_holds",
            "The weakest brake exceeds the pull of the slope.",
            down(l()).at_least(0) & down(l()).at_most(slope(l())) & slope(l()).below(weakest()),
        ),
        clause(
            "weakest_brake",
            "No brake is weaker than the weakest.",
            weakest().at_most(brake(k())) & weakest().above(0),
        ),
        clause("slowest_limit", "No limit is below the lowest.", slowest().above(0) & slowest().at_most(limit(l()))),
        clause(
            "top_speed",
            "The top speed is within the train's greatest.",
            top_speed(k()).above(0) & top_speed(k()).at_most(max_speed(k())),
        ),
    ]
}

/// The lane of `q` lies between its train's tail and this place.
fn on_the_way(place: Term) -> Formula {
    permitted(train(q())) & ahead_of_tail(q()) & start(q()).below(place)
}

fn stopping() -> Vec<Clause> {
    let (level_accel, level_brake) = (|i| accel(stock(i)), |i| brake(stock(i)));
    let its = || train(q());
    vec![
        clause(
            "permit_bounds",
            "A permit allows for at least the level track's accelerations, and its brake works.",
            permitted(i()).implies(
                r(i()).at_least(0)
                    & v(i()).at_least(0)
                    & level_accel(i()).at_most(reach_accel(i()))
                    & level_accel(i()).at_most(stop_accel(i()))
                    & stop_brake(i()).above(0)
                    & stop_brake(i()).at_most(level_brake(i())),
            ),
        ),
        clause(
            "stop_curve",
            "A train can stop at its target even if it accelerates until its brake acts.",
            permitted(i()).implies(
                Surge::remaining(i(), stop_accel(i())).slack(stop_brake(i()), target(i()) - x(i()), None).at_least(0),
            ),
        ),
        clause(
            "stop_slopes",
            "The permit allows for every slope from the tail to the target.",
            on_the_way(target(its())).implies(
                stop_brake(its()).at_most(level_brake(its()) - down(lane(q())))
                    & start(q())
                        .below(reach(its()))
                        .implies((level_accel(its()) + down(lane(q()))).at_most(stop_accel(its()))),
            ),
        ),
        clause(
            "target_clear",
            "The target is within the authority, unless the train was handed over behind a tail.",
            permitted(i()).implies(trailing(i()) | target(i()).at_most(authority(i()))),
        ),
        clause(
            "target_before_marks",
            "The target is not beyond a mark at which the train must stop.",
            (permitted(train(p())) & must_stop(p())).implies(target(train(p())).at_most(end(p()))),
        ),
    ]
}

fn surging() -> Vec<Clause> {
    let surge = Surge::remaining(i(), reach_accel(i()));
    let its = || train(q());
    vec![
        clause(
            "reach_bound",
            "A train's brake acts before it is beyond its reach.",
            (permitted(i()) & r(i()).above(0)).implies((x(i()) + surge.travel()).at_most(reach(i()))),
        ),
        clause(
            "reach_slopes",
            "The permit allows for every slope from the tail to the reach.",
            on_the_way(reach(its())).implies((accel(stock(its())) + down(lane(q()))).at_most(reach_accel(its()))),
        ),
        clause(
            "peak_bound",
            "A train stays within its greatest speed even if it accelerates until its brake acts.",
            permitted(i()).implies(surge.peak().at_most(max_speed(stock(i())))),
        ),
    ]
}

fn slowing() -> Vec<Clause> {
    let its = || train(p());
    let curve = Surge::remaining(its(), limit_accel(p())).slack(
        limit_brake(p()),
        start(p()) - x(its()),
        Some(limit(lane(p()))),
    );
    vec![
        clause(
            "limit_bounds",
            "The permit allows for as much on the way to each limit.",
            permitted(its()).implies(
                reach_accel(its()).at_most(limit_accel(p()))
                    & limit_brake(p()).above(0)
                    & limit_brake(p()).at_most(brake(stock(its()))),
            ),
        ),
        clause(
            "limit_slopes",
            "The permit allows for every slope from the tail to each limit.",
            (on_the_way(target(train(q()))) & train(q()).equals(its()) & start(q()).below(start(p())))
                .implies(limit_brake(p()).at_most(brake(stock(its())) - down(lane(q())))),
        ),
        clause(
            "limit_curve",
            "A train stays under each limit from its tail to its target, or can slow to it in time.",
            (permitted(its()) & ahead_of_tail(p()) & start(p()).below(target(its()))).implies(
                Surge::remaining(its(), reach_accel(its())).peak().at_most(limit(lane(p()))) | curve.at_least(0),
            ),
        ),
    ]
}

//! One train: why it meets its target and every limit.
//!
//! A permit is of one of three kinds. A *flat* one has a single deceleration for the way to each place. One from the
//! default test has a curve of its own, and that of a train which has just arrived has the curve of its entry.

use trackproof_kernel::{Claim, Clause, Formula, System, Term};

use super::curve::{CONTRACT, OWN};
use super::route::{ahead_of_tail, end, front_in};
use super::station::must_stop;
use super::surge::permitted;
use super::{claim, clause};
use crate::trusted::vocabulary::*;

/// Some of the train is on the lane, so the limit is in force.
pub(crate) fn under(p: Term) -> Formula {
    front_in(p.clone()).above(0) & ahead_of_tail(p)
}

pub(crate) fn has_flat_permit(i: &Term) -> Formula {
    permitted(i.clone()) & flat(i)
}

fn has_just_arrived(i: &Term) -> Formula {
    permitted(i.clone()) & !flat(i) & !on_curve(i)
}

/// A train at `speed` at `from`, that slows by `braking`, is down to `limit` at `place`.
pub(crate) fn slows(speed: &Term, from: &Term, braking: &Term, place: &Term, limit: Option<&Term>) -> Formula {
    energy_to_spare(speed, from, braking, place, limit).at_least(0)
}

pub(crate) fn energy_to_spare(speed: &Term, from: &Term, braking: &Term, place: &Term, limit: Option<&Term>) -> Term {
    let to_stop = braking * (place - from) * 2 - speed.pow(2);
    limit.map_or(to_stop.clone(), |limit| to_stop + limit.pow(2))
}

/// A flat permit's deceleration allows for the level, and for the lane of `q` if that is on the way to `place`.
pub(crate) fn allows_for_the_way(braking: &Term, place: &Term) -> Formula {
    let is_on_the_way = ahead_of_tail(q()) & start(q()).below(place);
    braking.above(0)
        & braking.at_most(grip(train(q())))
        & is_on_the_way.implies((braking + down(lane(q()))).at_most(grip(train(q()))))
}

/// The train's own curve is down to `limit` at a measured distance, with its brake acting.
pub(crate) fn curve_slows(curve: &Term, gap: &Term, limit: &Term) -> Formula {
    curve_braking(curve).at_most(gap) & OWN.stays_under(curve, gap, &limit.pow(2))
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

fn stopping() -> Vec<Clause> {
    let (i, its) = (&i(), &train(q()));
    let is_kept = flat(i).implies(!on_curve(i) & reach(i).at_most(target(i)))
        & on_curve(i).implies(OWN.stop_of(i).at_most(target(i)))
        & (flat(i) | on_curve(i) | (under_contract(i) & CONTRACT.stop_of(i).at_most(target(i))));
    let is_in_reach = step_stock(gear()).equals(stock(i)) & step_from(gear()).below(top(i));
    let by_contract = under_contract(i) & CONTRACT.stop_of(i).at_most(authority(i));
    vec![
        clause(
            "grip_steps",
            "A flat permit allows for the brake in every step up to its top speed.",
            (has_flat_permit(i) & is_in_reach).implies(grip(i).at_most(step_brake(gear()))),
        ),
        clause(
            "stop_curve",
            "With one, a train can stop at its target even if it accelerates until its brake acts.",
            has_flat_permit(i)
                .implies(stop_brake(i).above(0) & slows(&top(i), &reach(i), &stop_brake(i), &target(i), None)),
        ),
        clause(
            "stop_slopes",
            "It allows for every slope from the tail to the target.",
            has_flat_permit(its).implies(allows_for_the_way(&stop_brake(its), &target(its))),
        ),
        clause("target_kept", "Each permit has its train stop by its target.", permitted(i.clone()).implies(is_kept)),
        clause(
            "target_clear",
            "The target or a contract's stop is within the authority, unless the train was handed over behind a tail.",
            permitted(i.clone()).implies(trailing(i) | target(i).at_most(authority(i)) | by_contract),
        ),
        clause(
            "target_before_marks",
            "The target is not beyond a mark at which the train must stop.",
            (permitted(train(p())) & must_stop(p())).implies(target(train(p())).at_most(end(p()))),
        ),
    ]
}

/// The lane of `p` is on the way to the target, and the permit alone does not keep its train under the limit.
pub(super) fn must_slow() -> Formula {
    ahead_of_tail(p()) & start(p()).below(target(train(p()))) & limit(lane(p())).below(top(train(p())))
}

fn slowing() -> Vec<Clause> {
    let (its, most) = (&train(p()), &limit(lane(p())));
    let by_one_rate = slows(&top(its), &reach(its), &limit_brake(p()), &start(p()), Some(most));
    let by_contract = CONTRACT.stays_under(&CONTRACT.under(its), &start(p()), &approach_energy(lane(p())));
    vec![
        clause(
            "limit_slopes",
            "A flat permit allows for every slope from the tail to each limit.",
            (has_flat_permit(its) & must_slow() & train(q()).equals(its))
                .implies(allows_for_the_way(&limit_brake(p()), &start(p()))),
        ),
        clause(
            "limit_curve",
            "With one, a train stays under each limit from its tail to its target, or can slow to it in time.",
            (has_flat_permit(its) & must_slow()).implies(limit_brake(p()).above(0) & by_one_rate),
        ),
        clause(
            "limit_on_curve",
            "So does a train on a curve of its own.",
            OWN.holds(its).implies(
                curve_base(its).at_most(safe_front(its))
                    & must_slow().implies(curve_slows(&OWN.under(its), &(start(p()) - safe_front(its)), most)),
            ),
        ),
        clause(
            "limit_on_arrival",
            "So does one that has just arrived.",
            (has_just_arrived(its) & must_slow())
                .implies(contract_base(its).equals(0) & approach_energy(lane(p())).at_most(most.pow(2)) & by_contract),
        ),
    ]
}

fn is_within_limit(when: Formula) -> Formula {
    (when & under(p())).implies(v(train(p())).at_most(limit(lane(p()))))
}

fn lemmas() -> Vec<Claim> {
    let (i, its) = (&i(), &train(p()));
    let (most, is_in_force) = (&limit(lane(p())), || under(p()) & must_slow());
    let slow = |when: Formula| (when & is_in_force()).implies(v(its).pow(2).at_most(most.pow(2)));
    vec![
        claim("within_target", "A train is within its target.", permitted(i.clone()).implies(x(i).at_most(target(i)))),
        claim(
            "flat_limits",
            "A flat permit's top speed is within each limit under its train.",
            !(has_flat_permit(its) & is_in_force()),
        ),
        claim("curve_limits", "A train on its own curve has slowed to each limit under it.", slow(OWN.holds(its))),
        claim("arrival_limits", "So has one that has just arrived.", slow(has_just_arrived(its))),
        claim("within_limits", "A train is within the limits under it.", is_within_limit(live(its))),
    ]
}

pub(super) fn part() -> System {
    let within_max = live(i()).implies(v(i()).at_least(0) & v(i()).at_most(max_speed(stock(i()))));
    let holding = step_stock(gear()).equals(stock(train(p()))).implies(slope(lane(p())).below(step_brake(gear())));
    let consequences = [
        clause(
            "within_authority",
            "A train is within its authority.",
            live(i()).implies(x(i()).at_most(authority(i()))),
        ),
        clause("within_max_speed", "It is within its greatest speed.", within_max.clone()),
        clause(
            "limits_at_first",
            "Until it has a permit, it is within the limits under it.",
            is_within_limit(live(train(p())) & !permit(train(p()))),
        ),
    ];
    System {
        facts: facts(),
        lemmas: lemmas(),
        invariants: [stopping(), slowing(), consequences.into()].concat(),
        properties: vec![
            claim("speed.train", "No train is above its greatest speed.", within_max),
            claim("speed.limit", "No train is above a limit under any part of it.", is_within_limit(live(train(p())))),
            claim("holding", "Every train's brake holds it on every slope, up or down, in every step.", holding),
        ],
        ..System::default()
    }
}

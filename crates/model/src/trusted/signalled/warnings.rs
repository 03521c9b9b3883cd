//! News that comes by events at places: the warning of a signal at danger, and the passing of one.
//!
//! Until the event a train has a permit with no place to stop in it. Its motion is cut where the event comes, and it
//! then has a contract, like a train at an entry: it is under some speed, and so stops within some room.

use trackproof_kernel::{Clause, Formula, System, Term, Transition, Update};

use super::authority::exit_of;
use super::claims::front;
use super::driving::longest_lead;
use super::vocabulary::*;
use crate::trusted::protocol::{acting, assign, claim, clause, own, permitted, surging, switch, take_contract, under};
use crate::trusted::vocabulary::*;

/// The train is within a speed, and stays so.
fn stays_under(i: &Term, speed: &Term) -> Formula {
    v(i).at_most(speed) & surging(i).implies(top(i).at_most(speed))
}

/// The step at which a train that stays under the contract's speed is known to stop within its room.
fn under_contract(n: &Term, mut step: Transition) -> Transition {
    let (k, its) = (&stock(it()), &it());
    let is_allowed = v(its).at_least(0) & stays_under(its, &arrival(k, n)) & !open(n) & (flat(its) | on_curve(its));
    step.lemmas.extend([
        clause("allowed", "It stays under the contract's speed until its brake acts.", is_allowed),
        clause(
            "within_lead",
            "It runs no further than its lead until then.",
            surging(its).implies(reach(its).at_most(x(its) + lead(k, n))),
        ),
    ]);
    take_contract(n, &v(its), &mut step);
    step.updates.extend([trailing(i()), blind(i()), creeping(i())].map(|flag| switch(flag, acting(), false)));
    step
}

fn look_further() -> Transition {
    let (last, contract) = (&head(it()), &choice("contract", ENTRY));
    let place = exit_of(last) - warning_distance(contract);
    let is_its_warning = live(it()) & !overran(it()) & warns(contract) & warned_row(contract).equals(row(last));
    Transition {
        name: "look_further",
        meaning: "As a signal has cleared, the train will be warned only of a later one.",
        guard: vec![
            clause("its_warning", "That is the exit of its last route, by any approach.", is_its_warning),
            clause("no_sooner", "The warning comes no sooner than the one before.", watch(it()).at_most(&place)),
        ],
        updates: vec![assign(watch(i()), acting(), place), assign(warning(i()), acting(), contract)],
        ..Transition::default()
    }
}

fn be_warned() -> Transition {
    let (k, n) = (&stock(it()), &warning(it()));
    let is_limited = || own(here()) & under(here()) & limit(lane(here())).at_most(arrival(k, n));
    let step = Transition {
        name: "be_warned",
        meaning: "A train that ran as if the line were clear is told of a signal at danger.",
        guard: vec![
            clause(
                "at_warning",
                "It comes to where it can read the first signal that shows that.",
                permitted(it()) & blind(it()) & x(it()).equals(watch(it())),
            ),
            clause(
                "speed_there",
                "The contract allows for its greatest speed, or for a limit under it.",
                max_speed(k).at_most(arrival(k, n)) | is_limited(),
            ),
        ],
        lemmas: vec![clause(
            "under_limit_there",
            "It stays under such a limit until its brake acts.",
            is_limited().implies(stays_under(&it(), &limit(lane(here())))),
        )],
        ..Transition::default()
    };
    under_contract(n, step)
}

fn at_signal() -> Clause {
    let is_there = permitted(it()) & creeping(it()) & x(it()).equals(release_at(it()));
    clause("at_signal", "It comes to the signal for which it has slowed.", is_there)
}

fn creep_on() -> Transition {
    Transition {
        name: "creep_on",
        meaning: "A train under the release speed passes a signal that has cleared, and may be at the next before its brake acts.",
        guard: vec![at_signal()],
        updates: vec![assign(release_at(i()), acting(), authority(it()))],
        ..Transition::default()
    }
}

fn pass_at_danger() -> Transition {
    let last = &head(it());
    let n = &overrun(row(last));
    let is_at_danger = !onward(last) & to_signal(row(last)) & x(it()).equals(exit_of(last));
    let updates: Vec<Update> = vec![
        switch(overran(i()), acting(), true),
        assign(authority(i()), acting(), x(it()) + room(stock(it()), n)),
        assign(watch(i()), acting(), x(it()) - 1),
    ];
    let step = Transition {
        name: "pass_at_danger",
        meaning: "A train that has not stood passes a signal at danger, and gets no permit again.",
        guard: vec![at_signal(), clause("at_danger", "That is the exit of its last route.", is_at_danger)],
        updates,
        ..Transition::default()
    };
    under_contract(n, step)
}

fn facts() -> Vec<Clause> {
    let (k, n, w) = (&k(), &n(), &w());
    let allowed = arrival(k, overrun(w));
    vec![
        clause(
            "spacing",
            "A train that is warned as late as it may be can stop at the signal.",
            warns(n).implies(room(k, n).at_most(warning_distance(n)) & !open(n)),
        ),
        clause(
            "lead_allowed_for",
            "The contract of a warning or an overrun allows for all that a permit under its speed may still run.",
            open(n) | longest_lead(k, &arrival(k, n)).at_most(lead(k, n)),
        ),
        clause(
            "overrun_speed",
            "The contract of an overrun allows for the release speed.",
            !open(overrun(w))
                & to_signal(w).implies(release_speed().at_most(&allowed) | max_speed(k).at_most(&allowed)),
        ),
    ]
}

pub(super) fn part() -> System {
    let (c, i) = (&c(), &i());
    let can_stop = (watch(i) + room(stock(i), warning(i))).at_most(authority(i)) & !open(warning(i));
    let is_slow = |speed: Term| speed.at_most(release_speed());
    let is_past: Formula = promised(c) & !onward(c) & front(c).above(span(row(c)));
    System {
        facts: facts(),
        transitions: vec![look_further(), be_warned(), creep_on(), pass_at_danger()],
        invariants: vec![
            clause(
                "warned_in_time",
                "A train that is yet to be warned has room to stop from there.",
                (live(i) & x(i).at_most(watch(i))).implies(can_stop),
            ),
            clause(
                "overruns_slowly",
                "A train that has overrun stays under the release speed.",
                (live(i) & overran(i)).implies(
                    release_speed().above(0)
                        & is_slow(v(i))
                        & permit(i).implies(stays_under(i, &release_speed()) & !blind(i) & !creeping(i)),
                ),
            ),
        ],
        properties: vec![claim(
            "stop.signal",
            "No front is past a signal at danger above the release speed, nor at all if there is none.",
            is_past.implies(is_slow(v(user(c))) & release_speed().above(0)),
        )],
        ..System::default()
    }
}

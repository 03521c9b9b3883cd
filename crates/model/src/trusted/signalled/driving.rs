//! One train's decisions and motion: those of moving block, with no tails, and with two more kinds of permit.
//!
//! A *blind* permit is given to a train that has been told of no signal at danger. A *creeping* one is given for a
//! limit of the release speed at a signal, in place of a stop there.

use trackproof_kernel::{Clause, Formula, Monotone, System, Term, Test, Transition};

use super::vocabulary::*;
use super::warnings::surge;
use crate::trusted::protocol::{Surge, acting, ahead_of_tail, assign, clause, now, one_train, permitted};
use crate::trusted::protocol::{steepest_until, switch, within};
use crate::trusted::vocabulary::*;

fn flag(name: &str) -> Formula {
    Formula::Set(choice(name, REAL))
}

fn replace(guard: &mut [Clause], old: &str, new: Clause) {
    guard.iter_mut().filter(|clause| clause.name == old).for_each(|clause| *clause = new.clone());
}

fn release_slack(surge: &Surge, brake: Term, gap: Term) -> Term {
    surge.slack(brake, gap, Some(release_speed()))
}

fn decide(step: &mut Transition) {
    let (runs_blind, creeps, by_curve) = (|| flag("runs_blind"), || flag("creeps"), || flag("release_by_curve"));
    let (signal_at, read) = (&choice("signal_at", REAL), &choice("release_read", REAL));
    let (to_signal, to_horizon) = (&choice("steepest_to_signal", LANE), &choice("steepest_to_horizon", LANE));
    let worst =
        |lane: &Term| Surge { speed: v(it()), time: reaction(stock(it())), accel: accel(stock(it())) + down(lane) };
    let braking = brake(stock(it())) - down(to_signal);

    let is_known = choice("place", REAL).at_most(authority(it())) | runs_blind() | creeps();
    let meaning = "It stops at a signal that it does not know to show proceed, unless it is blind or creeps.";
    replace(&mut step.guard, "news_is_old", clause("news_is_old", meaning, is_known & !(runs_blind() & creeps())));
    let may_creep =
        release_speed().above(0) & !stood(head(it())) & x(it()).at_most(signal_at) & signal_at.at_most(authority(it()));
    let is_measured = by_curve().implies(within(read.clone(), signal_at - x(it()), position_error()))
        & (by_curve() | (read + position_error()).above(0));
    let covers_slopes = steepest_until(signal_at.clone(), to_signal.clone());
    step.guard.extend([
        clause(
            "no_tails",
            "It knows nothing of other trains, and has not overrun.",
            !flag("place_is_tail") & !overran(it()),
        ),
        clause(
            "not_warned",
            "It is blind only until it is warned.",
            runs_blind().implies(x(it()).at_most(watch(it()))),
        ),
        clause("not_stood", "It creeps only towards a signal at which it has not stood.", creeps().implies(may_creep)),
        clause("release_sensors", "The distance to that signal is measured within its error.", is_measured),
        clause("slopes_to_signal", "The worst case covers the track up to there.", covers_slopes),
        clause("slopes_in_reach", "It covers that up to the horizon too.", down(to_horizon).at_most(down(to_signal))),
    ]);

    let is_restrictive = || creeps() & release_speed().below(top_speed(stock(it())));
    let test = |gate, when: Formula, lane: &Term| {
        let arguments =
            [stock(it()), band(lane), down(lane), choice("speed_read", REAL), read.clone(), release_speed()];
        Test { gate, when: is_restrictive() & when, arguments: arguments.into() }
    };
    step.tests.retain(|test| test.gate != "behind_train");
    // A hypothesis is found by its gate's name, so a second use of one needs a gate of its own.
    step.tests.extend([test("under_release", !by_curve(), to_horizon), test("before_release", by_curve(), to_signal)]);

    let curve = release_slack(&worst(to_signal), braking.clone(), signal_at - x(it())).at_least(0);
    let has_signs =
        worst(to_signal).accel.above(0) & braking.above(0) & v(it()).at_least(0) & reaction(stock(it())).above(0);
    step.lemmas.extend([
        clause(
            "release_signs",
            "Acceleration and braking on the way to the signal have their proper signs.",
            has_signs,
        ),
        clause(
            "slows_for_release",
            "A train that passes the braking curve on its readings truly meets the release speed.",
            (is_restrictive() & by_curve()).implies(worst(to_signal).peak().at_most(release_speed()) | curve),
        ),
        clause(
            "release_peak",
            "It gains no more speed up to the horizon than it allows for up to the signal.",
            worst(to_horizon).peak().at_most(worst(to_signal).peak()),
        ),
    ]);
    let mut updates = vec![
        switch(trailing(i()), acting() & (runs_blind() | creeps()), true),
        assign(number_of(blind(i())), acting(), number_of(runs_blind())),
        assign(number_of(creeping(i())), acting(), number_of(creeps())),
        assign(release_at(i()), acting(), signal_at),
        assign(release_accel(i()), acting(), worst(to_signal).accel),
        assign(release_brake(i()), acting(), braking),
    ];
    updates.append(&mut step.updates);
    step.updates = updates;
}

/// Cuts the motion where an event comes. `time` is the rest of the permit as the motion goes on.
fn moving(step: &mut Transition, time: Term, is_ahead: Formula) {
    let Some(flow) = &mut step.flow else { return };
    let handed_over = trailing(it()).implies(now("x_now").at_most(authority(it())));
    let events = blind(it()).implies(now("x_now").at_most(watch(it())))
        & creeping(it()).implies(now("x_now").at_most(release_at(it())));
    if let Formula::And(bounds) = &mut flow.domain {
        bounds.retain(|bound| *bound != handed_over);
    }
    flow.domain = flow.domain.clone() & events;
    let surge = Surge { speed: now("v_now"), time, accel: release_accel(it()) };
    flow.monotone.push(Monotone {
        name: "release_slack",
        meaning: "The distance to spare before the signal for which it slows does not shrink.",
        when: creeping(it()) & is_ahead,
        term: release_slack(&surge, release_brake(it()), release_at(it()) - now("x_now")),
    });
}

fn amend(step: &mut Transition) {
    let is_ahead = || x(it()).below(release_at(it()));
    match step.name {
        "decide" => decide(step),
        "drive" => {
            moving(step, now("r_now"), Formula::TRUE);
            let (name, meaning) = ("runs_down", "The rest of its permit does not grow.");
            let runs_down = Monotone { name, meaning, when: Formula::TRUE, term: -now("r_now") };
            step.flow.iter_mut().for_each(|flow| flow.monotone.push(runs_down.clone()));
        }
        "brake" => {
            moving(step, r(it()), is_ahead());
            let allows = release_brake(it()).at_most(brake(stock(it())) - choice("gravity", REAL));
            let meaning = "Its permit allows for the slope on the way to that signal.";
            step.lemmas.push(clause(
                "slope_allowed_for_release",
                meaning,
                (creeping(it()) & is_ahead()).implies(allows),
            ));
        }
        "set_off" => {
            let last = &head(it());
            let is_from_entry = is_route(row(last))
                & !from_signal(row(last))
                & way_in(row(last)).equals(entry(it()))
                & base(last).equals(0)
                & !overran(it())
                & leads_out(row(last)).implies(room(stock(it()), entry(it())).at_most(authority(it())));
            let meaning = "It has come by a route from there, and takes its first signal to be at danger.";
            replace(&mut step.guard, "looked_ahead", clause("by_route", meaning, is_from_entry & !flag("behind_tail")));
            step.updates.extend([blind(i()), creeping(i())].map(|flag| switch(flag, acting(), false)));
        }
        _ => {}
    }
}

fn invariants() -> Vec<Clause> {
    let (i, its) = (&i(), &train(q()));
    let creeps = |i: &Term| permitted(i.clone()) & creeping(i);
    let slack = release_slack(&Surge::remaining(i.clone(), release_accel(i)), release_brake(i), release_at(i) - x(i));
    let is_before_signal =
        !stood(head(i)) & release_speed().above(0) & x(i).at_most(release_at(i)) & release_at(i).at_most(authority(i));
    let has_bounds = reach_accel(i).at_most(release_accel(i))
        & release_brake(i).above(0)
        & release_brake(i).at_most(brake(stock(i)));
    vec![
        clause(
            "kinds_of_permit",
            "A permit lasts one reaction time at most. One with no stop in the authority is blind or creeping.",
            permitted(i.clone()).implies(
                r(i).at_most(reaction(stock(i)))
                    & trailing(i).implies(blind(i) | creeping(i))
                    & blind(i).implies(x(i).at_most(watch(i)) & !creeping(i)),
            ),
        ),
        clause(
            "creeps_to_signal",
            "A creeping train is before its signal, and has not stood.",
            creeps(i).implies(is_before_signal),
        ),
        clause("release_bounds", "Its permit allows for as much on the way there.", creeps(i).implies(has_bounds)),
        clause(
            "release_slopes",
            "Its permit allows for every slope from its tail to there.",
            (creeps(its) & ahead_of_tail(q()) & start(q()).below(release_at(its)))
                .implies(release_brake(its).at_most(brake(stock(its)) - down(lane(q())))),
        ),
        clause(
            "release_curve",
            "It stays under the release speed, or can slow to that in time.",
            creeps(i).implies(surge(i).peak().at_most(release_speed()) | slack.at_least(0)),
        ),
    ]
}

pub(super) fn part() -> System {
    let mut part = one_train();
    part.transitions.iter_mut().for_each(amend);
    part.gates.retain(|gate| gate.ensures.name != "behind_train");
    for (limit, release) in [("under_limit", "under_release"), ("before_limit", "before_release")] {
        let mut twins: Vec<_> = part.gates.iter().filter(|gate| gate.ensures.name == limit).cloned().collect();
        twins.iter_mut().for_each(|twin| twin.ensures.name = release.to_owned());
        part.gates.extend(twins);
    }
    part.facts.extend([
        clause(
            "softest_brake",
            "No brake is left weaker by the slope than the softest.",
            softest().at_most(weakest() - down(l())),
        ),
        clause("softest_holds", "Even that one slows a train.", softest().above(0) & softest().at_most(weakest())),
        clause(
            "slowest_release",
            "The speed test is proved for the release speed too.",
            release_speed().at_least(0) & (release_speed().at_most(0) | slowest().at_most(release_speed())),
        ),
    ]);
    part.invariants.extend(invariants());
    part
}

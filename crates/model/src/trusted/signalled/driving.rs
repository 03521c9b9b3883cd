//! One train's decisions and motion: those of moving block, with no tails, and with two more kinds of permit.
//!
//! A *blind* permit is given to a train that has been told of no signal at danger. A *creeping* one is given for a
//! limit of the release speed at a signal, in place of a stop there.

use trackproof_kernel::{Claim, Clause, Formula, System, Term, Transition};

use super::vocabulary::*;
use crate::trusted::protocol::curve::OWN;
use crate::trusted::protocol::outlook::within;
use crate::trusted::protocol::{Slowing, acting, allows_for_the_way, assign, claim, clause, curve_slows, deciding};
use crate::trusted::protocol::{lead_of, now, one_train, permitted, profile, slows, surging, switch};
use crate::trusted::vocabulary::*;

fn flag(name: &str) -> Formula {
    Formula::Set(choice(name, REAL))
}

fn replace(guard: &mut [Clause], old: &str, new: Clause) {
    guard.iter_mut().filter(|clause| clause.name == old).for_each(|clause| *clause = new.clone());
}

fn creeps() -> Formula {
    flag("creeps")
}

fn signal_at() -> Term {
    choice("signal_at", REAL)
}

/// How far a train can run under a permit of this top speed, before its brake acts.
pub(super) fn longest_lead(k: &Term, top: &Term) -> Term {
    lead_of(top, reaction(k), &gentlest(k), &cutoff(k))
}

/// What both tests share.
fn decide(step: &mut Transition) {
    let runs_blind = || flag("runs_blind");
    let is_known = choice("place", REAL).at_most(authority(it())) | runs_blind() | creeps();
    let meaning = "It stops at a signal that it does not know to show proceed, unless it is blind or creeps.";
    replace(&mut step.guard, "news_is_old", clause("news_is_old", meaning, is_known & !(runs_blind() & creeps())));
    let may_creep = release_speed().above(0)
        & !stood(head(it()))
        & x(it()).at_most(signal_at())
        & signal_at().at_most(authority(it()));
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
    ]);
    let is_short = choice("travel", REAL).at_most(longest_lead(&stock(it()), &choice("peak", REAL)));
    step.lemmas.push(clause("short_lead", "It runs no further than its peak allows until its brake acts.", is_short));
    let updates = [
        switch(trailing(i()), acting() & (runs_blind() | creeps()), true),
        assign(number_of(blind(i())), acting(), number_of(runs_blind())),
        assign(number_of(creeping(i())), acting(), number_of(creeps())),
        assign(release_at(i()), acting(), signal_at()),
    ];
    step.updates.splice(0..0, updates);
}

fn release_by_flat_test(step: &mut Transition) {
    let (decision, by_curve) = (deciding::Decision::new(), || flag("release_by_curve"));
    let (read, to_signal) = (&choice("release_read", REAL), &choice("steepest_to_signal", LANE));
    let is_measured = by_curve().implies(within(read.clone(), signal_at() - x(it()), decision.outlook.error()))
        & (by_curve() | (read + decision.outlook.error()).above(0));
    let covers_slopes = deciding::steepest_until(signal_at(), to_signal.clone());
    step.guard.extend([
        clause("release_sensors", "The distance to that signal is measured within its error.", is_measured),
        clause("slopes_to_signal", "The worst case covers the track up to there.", covers_slopes),
        clause(
            "slopes_in_reach",
            "It covers that up to the horizon too.",
            down(&decision.to_horizon).at_most(down(to_signal)),
        ),
    ]);

    let is_restrictive = || creeps() & release_speed().below(top_speed(stock(it())));
    let arguments = [read.clone(), decision.outlook.run.clone(), release_speed()];
    step.tests.retain(|test| test.gate != "behind_train");
    // A hypothesis is found by its gate's name, so a second use of one needs a gate of its own.
    step.tests.extend([
        decision.test("under_release", is_restrictive() & !by_curve(), &decision.to_horizon, &arguments),
        decision.test("before_release", is_restrictive() & by_curve(), to_signal, &arguments),
    ]);

    let must_slow = is_restrictive() & by_curve() & release_speed().below(&decision.grant.peak);
    step.lemmas.extend([
        clause(
            "covers_signal",
            "The worst case for the signal is no better than the permit's.",
            decision.covers(to_signal),
        ),
        clause(
            "slows_for_release",
            "A train that passes the braking curve on its readings truly meets the release speed.",
            (is_restrictive() & by_curve()).implies(decision.can_slow(to_signal, &signal_at(), Some(release_speed()))),
        ),
        clause(
            "permit_releases",
            "So its permit has it meet that.",
            must_slow.implies(decision.permit_slows(to_signal, &signal_at(), Some(&release_speed()))),
        ),
    ]);
    step.updates.push(assign(release_brake(i()), acting(), decision.braking(to_signal)));
}

fn release_by_default_test(step: &mut Transition) {
    let decision = profile::Decision::new();
    let (gap, must_slow) = (signal_at() - &decision.safe_front, creeps() & release_speed().below(&decision.grant.peak));
    step.guard.extend([
        clause(
            "release_test",
            "Its peak is within the release speed, or its curve slows to that by the signal.",
            must_slow.implies(curve_slows(&decision.curve, &gap, &release_speed())),
        ),
        clause(
            "some_traction",
            "It has some step and some slope, so it allows for no less than the gentlest of them.",
            gentlest(stock(it())).at_most(&decision.grant.phases.driven),
        ),
    ]);
    step.updates.push(assign(release_gap(i()), acting(), gap));
}

/// Cuts the motion where an event comes.
fn moving(step: &mut Transition) {
    let Some(flow) = &mut step.flow else { return };
    let handed_over = trailing(it()).implies(now("x_now").at_most(authority(it())));
    let events = blind(it()).implies(now("x_now").at_most(watch(it())))
        & creeping(it()).implies(now("x_now").at_most(release_at(it())));
    if let Formula::And(bounds) = &mut flow.domain {
        bounds.retain(|bound| *bound != handed_over);
    }
    flow.domain = flow.domain.clone() & events;
}

/// It creeps, and its permit alone does not keep it under the release speed.
fn must_slow(i: &Term) -> Formula {
    permitted(i.clone()) & creeping(i) & release_speed().below(top(i))
}

fn amend(step: &mut Transition) {
    moving(step);
    match step.name {
        "decide" => {
            decide(step);
            release_by_flat_test(step);
        }
        "decide_on_profile" => {
            decide(step);
            release_by_default_test(step);
        }
        "brake" => {
            let (applies, limit) = (flat(it()) & must_slow(&it()), Some(release_speed()));
            Slowing { name: "release_slack", applies, braking: release_brake(it()), place: release_at(it()), limit }
                .add_to(step);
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
    let (i, its, most) = (&i(), &train(q()), &release_speed());
    let is_before_signal =
        !stood(head(i)) & most.above(0) & x(i).at_most(release_at(i)) & release_at(i).at_most(authority(i));
    let was_decided = || flat(i) | on_curve(i);
    let by_one_rate = slows(&top(i), &reach(i), &release_brake(i), &release_at(i), Some(most));
    vec![
        clause(
            "kinds_of_permit",
            "A permit with no stop in the authority is blind or creeping, and comes from a decision.",
            permitted(i.clone()).implies(
                trailing(i).implies(blind(i) | creeping(i))
                    & (blind(i) | creeping(i)).implies(was_decided())
                    & blind(i).implies(x(i).at_most(watch(i)) & !creeping(i)),
            ),
        ),
        clause(
            "lead_bound",
            "Under such a permit, a train runs no further than its top speed allows until its brake acts.",
            (permitted(i.clone()) & was_decided() & surging(i))
                .implies((reach(i) - x(i)).at_most(longest_lead(&stock(i), &top(i)))),
        ),
        clause(
            "creeps_to_signal",
            "A creeping train is before its signal, and has not stood.",
            (permitted(i.clone()) & creeping(i)).implies(is_before_signal),
        ),
        clause(
            "release_slopes",
            "A flat permit allows for every slope from its tail to there.",
            (flat(its) & must_slow(its)).implies(allows_for_the_way(&release_brake(its), &release_at(its))),
        ),
        clause(
            "release_curve",
            "With one, it stays under the release speed, or can slow to that in time.",
            (flat(i) & must_slow(i)).implies(release_brake(i).above(0) & by_one_rate),
        ),
        clause(
            "release_on_curve",
            "So does a train on a curve of its own.",
            (on_curve(i) & must_slow(i)).implies(
                (curve_base(i) + release_gap(i)).at_most(release_at(i))
                    & curve_slows(&OWN.under(i), &release_gap(i), most),
            ),
        ),
    ]
}

fn lemmas() -> Vec<Claim> {
    let (i, most) = (&i(), &release_speed());
    let is_there = || must_slow(i) & x(i).equals(release_at(i));
    vec![
        claim("flat_release", "At its signal, a flat permit is within the release speed.", !(flat(i) & is_there())),
        claim(
            "curve_release",
            "There, a train on its own curve has slowed to the release speed.",
            (on_curve(i) & is_there()).implies(v(i).pow(2).at_most(most.pow(2))),
        ),
        claim(
            "released",
            "So a creeping train at its signal is within the release speed, and stays so.",
            is_there().implies(v(i).at_most(most) & !surging(i)),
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
            "gentlest_gain",
            "No step accelerates more gently than the gentlest.",
            gentlest(step_stock(gear())).at_least(0) & gentlest(step_stock(gear())).at_most(worst_accel(gear())),
        ),
        clause(
            "slowest_release",
            "The speed test is proved for the release speed too.",
            release_speed().at_least(0) & (release_speed().at_most(0) | slowest().at_most(release_speed())),
        ),
    ]);
    part.invariants.extend(invariants());
    part.lemmas.extend(lemmas());
    part
}

//! Entries. The neighbouring system knows the tail ahead, but no mark, signal or limit.
//!
//! So each entry has a contract: its trains can stop within `room`. The contract is handed from
//! port to port, and each lane within that distance must ask nothing that they cannot do.
//! An exit needs no step: a train that has left is on none of its lanes.

use trackproof_kernel::{Claim, Clause, Formula, System, Term, Transition};

use super::braking::Surge;
use super::deciding::steepest_until;
use super::following::claims_port;
use super::route::own;
use super::single_line::{may_hold, take};
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

fn braking(k: &Term, n: &Term) -> Term {
    brake(k) - fall(k, n)
}

/// A train that has arrived can slow to `limit` within `gap`.
fn can_slow(k: &Term, n: &Term, gap: Term, limit: Term) -> Formula {
    (arrival(k, n).pow(2) - limit.pow(2)).at_most(Term::from(2) * braking(k, n) * (gap - lead(k, n)))
}

/// The motion on the entry's own slope that reaches the arrival speed after `time`.
fn ending_at_arrival(k: &Term, n: &Term, time: Term) -> Surge {
    let accel = accel(k) + threshold(n);
    Surge { speed: arrival(k, n) - &accel * &time, time, accel }
}

fn entry_facts() -> Vec<Clause> {
    let (k, n) = (&k(), &n());
    let gained = (accel(k) + threshold(n)) * hurry(k, n);
    let latest = ending_at_arrival(k, n, hurry(k, n));
    vec![
        clause(
            "entry_port",
            "The contract of an entry begins at its own port.",
            open(n).implies(source(gateway(n)) & origin(gateway(n)).equals(n) & distance(gateway(n)).equals(0)),
        ),
        clause(
            "entry_lead",
            "An arriving train runs no further than its lead before its brake acts.",
            threshold(n).at_least(0)
                & hurry(k, n).at_least(0)
                & gained.at_most(arrival(k, n))
                & (hurry(k, n).at_least(reaction(k)) | gained.at_least(arrival(k, n)))
                & latest.travel().at_most(lead(k, n)),
        ),
        clause(
            "entry_room",
            "It can then stop within its room.",
            arrival(k, n).at_most(max_speed(k))
                & fall(k, n).at_least(0)
                & braking(k, n).above(0)
                & can_slow(k, n, room(k, n), 0.into()),
        ),
    ]
}

fn lane_facts() -> Vec<Clause> {
    let (k, n) = (&k(), &origin(from(l())));
    let along = || distance(from(l()));
    let beyond = |offset: Term| (along() + offset).at_least(room(k, n));
    let approach = |name, meaning, demand| clause(name, meaning, along().below(room(k, n)).implies(demand));
    vec![
        approach("approach_slope", "The entry's contract allows for the lane's slope.", down(l()).at_most(fall(k, n))),
        approach(
            "approach_stop",
            "An arriving train can stop at the lane's mark or signal.",
            (platform(l()) | buffer_stop(l())).implies(beyond(length(l())))
                & junction(l()).implies(beyond(signal(l()))),
        ),
        approach(
            "approach_limit",
            "An arriving train can slow to the lane's limit.",
            arrival(k, n).at_most(limit(l())) | can_slow(k, n, along(), limit(l())),
        ),
        approach(
            "approach_port",
            "The contract is handed on at the lane's far port.",
            beyond(length(l())) | (origin(to(l())).equals(n) & distance(to(l())).equals(along() + length(l()))),
        ),
    ]
}

fn arrive() -> Transition {
    let port = gateway(entry(it()));
    let guard = vec![
        clause("outside", "The train is due at an entry.", !live(it()) & enters(it()) & own(here()) & first(here())),
        clause("port_free", "Nobody holds the track there.", claims_port(q()).implies(!from(lane(q())).equals(&port))),
    ];
    Transition {
        name: "arrive",
        meaning: "A train's front comes to an entry, and it takes any run that begins there.",
        guard: [guard, may_hold(&port)].concat(),
        updates: vec![
            switch(live(i()), acting(), true),
            switch(permit(i()), acting(), false),
            assign(x(i()), acting(), 0),
            assign(v(i()), acting(), 0),
            assign(authority(i()), acting(), 0),
            take(before(here()), &port),
        ],
        ..Transition::default()
    }
}

/// What it takes to show that a train under the speed of a contract stops within its room.
pub(crate) fn stops_within_room(surge: &Surge, k: &Term, n: &Term) -> Vec<Clause> {
    let gentle = ending_at_arrival(k, n, surge.time.clone());
    vec![
        clause("soon_braking", "Its brake acts within its hurry.", surge.time.at_most(hurry(k, n))),
        clause(
            "gentlest_is_furthest",
            "It runs furthest if it gains speed as gently as the slope allows.",
            surge.travel().at_most(gentle.travel()),
        ),
        clause("within_lead", "It runs no further than its lead until then.", surge.travel().at_most(lead(k, n))),
        clause(
            "peak_squared",
            "It has no more energy than at its arrival speed.",
            surge.peak().pow(2).at_most(arrival(k, n).pow(2)),
        ),
    ]
}

/// Follows `arrive` and a look ahead in the same instant, and gives the train its motion.
fn set_off() -> Transition {
    let (k, n) = (&stock(it()), &entry(it()));
    let (steepest, horizon) = (choice("steepest_to_horizon", LANE), choice("horizon", REAL));
    let surge = Surge { speed: choice("speed", REAL), time: choice("time", REAL), accel: accel(k) + down(&steepest) };
    let behind_tail = Formula::Set(choice("behind_tail", REAL));
    let at_signal = own(here()) & junction(lane(here())) & authority(it()).equals(start(here()) + signal(lane(here())));
    let allowed = surge.speed.at_least(0)
        & surge.time.at_least(0)
        & surge.time.at_most(reaction(k))
        & surge.peak().at_most(arrival(k, n));
    Transition {
        name: "set_off",
        meaning: "The train that has arrived is in any state that the entry's speed limit allows.",
        guard: vec![
            clause("at_entry", "It is at its entry.", live(it()) & enters(it()) & !permit(it()) & x(it()).equals(0)),
            clause("allowed", "It stays under that limit even if it accelerates until its brake acts.", allowed),
            clause(
                "horizon",
                "The horizon is as far as it can run until then.",
                surge.travel().at_most(&horizon) & threshold(n).at_most(down(&steepest)),
            ),
            clause(
                "slopes_to_horizon",
                "The limit allows for the slopes up to there.",
                steepest_until(horizon.clone(), steepest),
            ),
            clause(
                "looked_ahead",
                "The way is clear for its room, or up to a signal, or up to a tail behind which it was handed over.",
                room(k, n).at_most(authority(it())) | at_signal | behind_tail.clone(),
            ),
        ],
        lemmas: stops_within_room(&surge, k, n),
        updates: vec![
            switch(permit(i()), acting(), true),
            assign(number_of(trailing(i())), acting(), number_of(behind_tail)),
            assign(v(i()), acting(), &surge.speed),
            assign(r(i()), acting(), &surge.time),
            assign(target(i()), acting(), room(k, n)),
            assign(reach(i()), acting(), horizon),
            assign(reach_accel(i()), acting(), &surge.accel),
            assign(stop_accel(i()), acting(), &surge.accel),
            assign(stop_brake(i()), acting(), braking(k, n)),
            assign(limit_accel(p()), own(p()), &surge.accel),
            assign(limit_brake(p()), own(p()), braking(k, n)),
        ],
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let (its, port) = (|| train(p()), || from(lane(p())));
    let under_contract = origin(port()).equals(entry(its())) & distance(port()).equals(start(p()));
    let contract_follows_route = clause(
        "contract_follows_route",
        "Within its room, an arriving train's odometer reads each port's distance from the entry.",
        enters(its()).implies(
            start(p()).at_least(0) & start(p()).below(room(stock(its()), entry(its()))).implies(under_contract),
        ),
    );
    System {
        axioms: vec![clause(
            "routes_from_entries",
            "The route of a train that enters begins at its entry, with the odometer at 0.",
            (enters(its()) & first(p()))
                .implies(open(entry(its())) & port().equals(gateway(entry(its()))) & start(p()).equals(0)),
        )],
        facts: [entry_facts(), lane_facts()].concat(),
        lemmas: vec![Claim { clause: contract_follows_route, ranks: vec![step(p())] }],
        transitions: vec![arrive(), set_off()],
        ..System::default()
    }
}

//! Entries. The neighbouring system knows the tail ahead, but no mark, signal or limit.
//!
//! So each entry has a contract: its trains can stop within `room`. The contract is handed from
//! port to port, and each lane within that distance must ask nothing that they cannot do.
//! An exit needs no step: a train that has left is on none of its lanes.

use trackproof_exact::Rational;
use trackproof_kernel::{Claim, Clause, Formula, System, Term, Transition};

use super::curve::CONTRACT;
use super::following::claims_port;
use super::route::own;
use super::single_line::{may_hold, take};
use super::surge::Grant;
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

/// How far a train runs that is at `speed` for `time`, but for having gained speed by `accel` until `powered`.
pub(crate) fn lead_of(speed: &Term, time: Term, accel: &Term, powered: &Term) -> Term {
    time * speed - powered.pow(2) * accel * Rational::new(1, 2)
}

/// The same for an arriving train whose traction is on for `powered`.
fn lead_on_arrival(k: &Term, n: &Term, powered: &Term) -> Term {
    lead_of(&arrival(k, n), powered + reaction(k) - cutoff(k), &least_gain(k, n), powered)
}

fn entry_facts() -> Vec<Clause> {
    let (k, n) = (&k(), &n());
    let (gained, curve) = (least_gain(k, n) * hurry(k, n), &contract_curve(k, n));
    vec![
        clause(
            "entry_port",
            "The contract of an entry begins at its own port.",
            open(n).implies(source(gateway(n)) & origin(gateway(n)).equals(n) & distance(gateway(n)).equals(0)),
        ),
        clause(
            "entry_lead",
            "An arriving train runs no further than its lead before its brake acts.",
            open(n).implies(
                least_gain(k, n).above(0)
                    & gained.at_most(arrival(k, n))
                    & (hurry(k, n).at_least(cutoff(k)) | gained.at_least(arrival(k, n)))
                    & lead_on_arrival(k, n, &hurry(k, n)).at_most(lead(k, n)),
            ),
        ),
        clause(
            "entry_room",
            "Its contract's curve allows for its speed and that lead, and ends within its room.",
            arrival(k, n).at_most(max_speed(k))
                & CONTRACT.begins(curve, k, &arrival(k, n))
                & arrival(k, n).at_most(contract_speed(curve))
                & lead(k, n).at_most(contract_braking(curve))
                & contract_stop(curve).at_most(room(k, n)),
        ),
    ]
}

fn lane_facts() -> Vec<Clause> {
    let (k, n) = (&k(), &origin(from(l())));
    let along = || distance(from(l()));
    let beyond = |offset: Term| (along() + offset).at_least(room(k, n));
    let approach = |name, meaning, demand| clause(name, meaning, along().below(room(k, n)).implies(demand));
    vec![
        approach(
            "approach_stop",
            "An arriving train can stop at the lane's mark or signal.",
            (platform(l()) | buffer_stop(l())).implies(beyond(length(l())))
                & junction(l()).implies(beyond(signal(l()))),
        ),
        approach(
            "approach_limit",
            "An arriving train can slow to the lane's limit.",
            arrival(k, n).at_most(limit(l())) | approach_energy(l()).at_most(limit(l()).pow(2)),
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

/// From this step on, the acting train is under the curve of a contract. Its lemmas must show that it is at no more
/// than the contract's speed.
pub(crate) fn take_contract(n: &Term, speed: &Term, step: &mut Transition) {
    let (curve, front) = (&contract_curve(stock(it()), n), &x(it()));
    step.guard.push(clause(
        "slopes_of_stop",
        "The contract's curve was worked out for the slopes that lie from its tail to its stop.",
        own(q()).implies(CONTRACT.allows_for_slopes(curve, front, front)),
    ));
    let is_under = speed.pow(2).at_most(CONTRACT.at(curve, 0.into()));
    step.lemmas.push(clause("starts_under", "It is under the contract's curve.", is_under));
    step.updates.extend(CONTRACT.take(curve));
}

fn within_lead(grant: &Grant, k: &Term, n: &Term) -> Vec<Clause> {
    let (phases, travel) = (&grant.phases, &grant.travel);
    let at_most_speed = lead_of(&arrival(k, n), &phases.powered + &phases.coasting, &phases.driven, &phases.powered);
    vec![
        clause("gains", "Its peak is no less than its speed.", phases.speed.at_most(&grant.peak) & travel.at_least(0)),
        clause("soon_cut_off", "Its traction is off within its hurry.", phases.powered.at_most(hurry(k, n))),
        clause(
            "fastest_is_furthest",
            "It runs furthest if it reaches the entry's speed.",
            travel.at_most(at_most_speed),
        ),
        clause(
            "gentlest_is_furthest",
            "It does so if it gains speed as gently as it may.",
            travel.at_most(lead_on_arrival(k, n, &phases.powered)),
        ),
        clause("within_lead", "It runs no further than its lead until its brake acts.", travel.at_most(lead(k, n))),
    ]
}

/// Follows `arrive` and a look ahead in the same instant, and gives the train its motion.
fn set_off() -> Transition {
    let (k, n) = (&stock(it()), &entry(it()));
    let grant = Grant::new(choice("speed", REAL), choice("time", REAL), choice("time_coasting", REAL));
    let (phases, behind_tail) = (&grant.phases, Formula::Set(choice("behind_tail", REAL)));
    let at_signal = own(here()) & junction(lane(here())) & authority(it()).equals(start(here()) + signal(lane(here())));
    let allowed = [&phases.speed, &phases.powered, &phases.coasting].map(|value| value.at_least(0));
    let allowed = Formula::And(allowed.into())
        & phases.powered.at_most(cutoff(k))
        & phases.coasting.at_most(reaction(k) - cutoff(k))
        & least_gain(k, n).at_most(&phases.driven)
        & grant.peak.at_most(arrival(k, n));
    let at_limits = CONTRACT.stays_under(&contract_curve(k, n), &start(p()), &approach_energy(lane(p())));
    let guard = vec![
        clause(
            "at_entry",
            "It is at its entry.",
            live(it()) & enters(it()) & open(n) & !permit(it()) & x(it()).equals(0),
        ),
        clause("allowed", "It stays under that limit even if it accelerates until its brake acts.", allowed),
        clause(
            "looked_ahead",
            "The way is clear for its room, or up to a signal, or up to a tail behind which it was handed over.",
            room(k, n).at_most(authority(it())) | at_signal | behind_tail.clone(),
        ),
        clause(
            "limits_of_stop",
            "The table of each lane within its room has the height of the contract's curve there.",
            (own(p()) & start(p()).below(room(k, n))).implies(at_limits),
        ),
    ];
    let updates = vec![
        assign(number_of(trailing(i())), acting(), number_of(behind_tail)),
        switch(flat(i()), acting(), false),
        switch(on_curve(i()), acting(), false),
        assign(v(i()), acting(), &phases.speed),
        assign(target(i()), acting(), room(k, n)),
    ];
    let mut step = Transition {
        name: "set_off",
        meaning: "The train that has arrived is in any state that the entry's speed limit allows.",
        guard: [guard, grant.covers(&x(it()), &x(it()))].concat(),
        lemmas: within_lead(&grant, k, n),
        updates: [updates, grant.updates()].concat(),
        ..Transition::default()
    };
    take_contract(n, &phases.speed, &mut step);
    step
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

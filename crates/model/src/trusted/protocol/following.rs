//! Following, and the contract at each port.
//!
//! A train holds the track from the end of its buffer to the end of its authority. It is told of
//! signals and of its leader's tail, never of another train; that holdings stay disjoint is what is
//! proved. A look ahead over many lanes is as many steps in one instant.
//!
//! Each lane assumes that at most one train claims the port where it begins. What ends at that
//! port guarantees it: a single lane by disjoint holdings, a junction by its lock.

use trackproof_kernel::{Clause, Formula, System, Term, Transition};

use super::leader::{is_last_before, take_turn};
use super::route::{authority_in, disjoint, end, front_in, own, pending, rear_in};
use super::{acting, assign, claim, clause};
use crate::trusted::vocabulary::*;

/// The train holds the port where the passage begins.
pub(super) fn claims_port(p: Term) -> Formula {
    live(train(&p)) & rear_in(p.clone()).below(0) & (authority_in(p.clone()).above(0) | first(p))
}

/// A route takes in all the track under its train, as far back as there is any.
pub(super) fn route_reaches_back() -> Formula {
    (live(train(p())) & first(p()) & rear_in(p()).below(0)).implies(source(from(lane(p()))))
}

fn seen() -> Term {
    choice("seen", REAL)
}

/// The guard on an authority that grows, for a train that is told of one other.
fn way_is_clear(leader: Term) -> Vec<Clause> {
    let (seen, signal_at) = (seen(), start(p()) + signal(lane(p())));
    let tail = rear_in(leader.clone());
    let is_ahead = pending(leader.clone())
        & lane(leader).equals(lane(here()))
        & tail.at_least(0)
        & tail.at_least(front_in(here()));
    vec![
        clause(
            "one_lane",
            "The authority grows within one lane, or out of the layout.",
            live(it()) & own(here()) & authority(it()).below(&seen) & (seen.at_most(end(here())) | last(here())),
        ),
        clause(
            "behind_leader_tail",
            "It ends behind the buffer of its leader's tail, if that is ahead on the lane.",
            is_ahead.implies((&seen - start(here())).at_most(tail)),
        ),
        clause(
            "before_signals",
            "It passes no signal at danger.",
            (own(p())
                & junction(lane(p()))
                & locked(site(lane(p())))
                & authority(it()).at_most(&signal_at)
                & signal_at.below(&seen))
            .implies(granted(p())),
        ),
    ]
}

fn look_ahead() -> Transition {
    let begun = clause("on_lane", "Its authority has some of the lane.", start(here()).below(authority(it())));
    Transition {
        name: "look_ahead",
        meaning: "News of its leader shows a train that the way is clear further along a lane.",
        guard: [vec![begun], way_is_clear(leader(here()))].concat(),
        updates: vec![assign(authority(i()), acting(), seen())],
        ..Transition::default()
    }
}

fn join_lane() -> Transition {
    let ahead = choice("new_leader", PASSAGE);
    let guard = vec![
        clause("at_port", "Its authority ends where the lane begins.", start(here()).equals(authority(it()))),
        clause(
            "right_leader",
            "Of the trains on the lane, its leader is the one that came onto it last.",
            is_last_before(here(), &ahead, |_| Formula::TRUE),
        ),
    ];
    Transition {
        name: "join_lane",
        meaning: "A train's authority grows into its next lane, and it is told which train leads it there.",
        guard: [guard, way_is_clear(ahead.clone())].concat(),
        updates: [vec![assign(authority(i()), acting(), seen())], take_turn(p().equals(here()), &ahead)].concat(),
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let other = || feeder(to(l()));
    System {
        facts: vec![clause(
            "port_guarantee",
            "A lane is the only one that ends at its port, or all that do lie in one junction.",
            !source(to(l()))
                & (other().equals(l()) | (junction(l()) & junction(other()) & site(other()).equals(site(l())))),
        )],
        transitions: vec![join_lane(), look_ahead()],
        invariants: vec![
            clause("route_reaches_back", "A route takes in all the track under its train.", route_reaches_back()),
            clause(
                "port_assumption",
                "At most one train holds a port.",
                (claims_port(p()) & claims_port(q()) & from(lane(p())).equals(from(lane(q()))))
                    .implies(p().equals(q())),
            ),
        ],
        properties: vec![claim(
            "separation",
            "No front enters a train or the buffer behind its tail, not even its own.",
            disjoint(front_in),
        )],
        ..System::default()
    }
}

//! Following, and the contract at each port.
//!
//! A train holds the track from the end of its buffer to the end of its authority. It sees tails
//! and signals, never another train's authority; that holdings stay disjoint is what is proved.
//! A look ahead over many lanes is as many `look_ahead` steps in one instant.
//!
//! Each lane assumes that at most one train claims the port where it begins. What ends at that
//! port guarantees it: a single lane by disjoint holdings, a junction by its lock.

use trackproof_kernel::{Formula, System, Term, Transition};

use super::route::{authority_in, end, front_in, own, pending, rear_in};
use super::{acting, assign, clause, property};
use crate::vocabulary::*;

/// On any one lane, the stretches from each rear up to `position` do not overlap.
pub(super) fn disjoint(position: fn(Term) -> Term) -> Formula {
    let on_lane = |p: Term| pending(p.clone()) & position(p).above(0);
    (on_lane(p()) & on_lane(q()) & lane(p()).equals(lane(q())) & !p().equals(q()))
        .implies(position(p()).at_most(rear_in(q())) | position(q()).at_most(rear_in(p())))
}

/// The train holds the port where the passage begins.
pub(super) fn claims_port(p: Term) -> Formula {
    live(train(&p)) & rear_in(p.clone()).below(0) & (authority_in(p.clone()).above(0) | first(p))
}

/// A route takes in all the track under its train, as far back as there is any.
pub(super) fn route_reaches_back() -> Formula {
    (live(train(p())) & first(p()) & rear_in(p()).below(0)).implies(source(from(lane(p()))))
}

fn look_ahead() -> Transition {
    let seen = choice("seen", REAL);
    let signal_at = start(p()) + signal(lane(p()));
    let tail_ahead = pending(q())
        & lane(q()).equals(lane(here()))
        & rear_in(q()).at_least(0)
        & rear_in(q()).at_least(front_in(here()));
    Transition {
        name: "look_ahead",
        meaning: "News shows a train that the way is clear further along a lane.",
        guard: vec![
            clause(
                "one_lane",
                "The authority grows within one lane, or out of the layout.",
                live(it())
                    & own(here())
                    & start(here()).at_most(authority(it()))
                    & authority(it()).below(&seen)
                    & (seen.at_most(end(here())) | last(here())),
            ),
            clause(
                "behind_tails",
                "It ends behind the buffer of any tail ahead on that lane.",
                tail_ahead.implies((&seen - start(here())).at_most(rear_in(q()))),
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
        ],
        updates: vec![assign(authority(i()), acting(), seen)],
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
        transitions: vec![look_ahead()],
        invariants: vec![
            clause("route_reaches_back", "A route takes in all the track under its train.", route_reaches_back()),
            clause(
                "port_assumption",
                "At most one train holds a port.",
                (claims_port(p()) & claims_port(q()) & from(lane(p())).equals(from(lane(q()))))
                    .implies(p().equals(q())),
            ),
            clause("holdings_disjoint", "No two trains hold the same track of a lane.", disjoint(authority_in)),
        ],
        properties: vec![property(
            "separation",
            "No front enters a train or the buffer behind its tail, not even its own.",
            &[train(p()), train(q())],
            disjoint(front_in),
        )],
        ..System::default()
    }
}

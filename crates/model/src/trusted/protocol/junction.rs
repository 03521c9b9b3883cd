//! Junctions: request, move the points, grant, and release by the tail.
//!
//! A junction is a resource, not a leader to follow, which is why a merge needs no special case.

use trackproof_kernel::{Clause, Formula, System, Term, Transition};

use super::route::{authority_in, front_in, pending, rear_in};
use super::single_line::{may_hold, take};
use super::{assign, claim, clause, switch};
use crate::trusted::vocabulary::*;

/// `position`, on the passage's lane, is beyond its signal, and the train has not cleared the lane.
pub(super) fn past_signal(p: Term, position: Term) -> Formula {
    junction(lane(&p)) & pending(p.clone()) & position.above(signal(lane(p)))
}

/// What it means for the grants of junctions to obey `lock`.
pub(super) fn obey_lock() -> Vec<Clause> {
    let at = |p| site(lane(p));
    vec![
        clause(
            "one_movement",
            "A junction is granted to one movement at a time.",
            (granted(p()) & granted(q()) & at(p()).equals(at(q()))).implies(p().equals(q())),
        ),
        clause(
            "points_lie_right",
            "A junction is held by a train on the layout, and its points lie for that train.",
            granted(p()).implies(junction(lane(p())) & live(train(p())) & lie(at(p())).equals(lane(p()))),
        ),
        clause(
            "run_beyond",
            "A train that holds a junction holds any run beyond it.",
            (granted(p()) & pending(p()) & two_way(to(lane(p())))).implies(held(after(p()))),
        ),
    ]
}

fn nobody_holds(junction: Term) -> Clause {
    clause(
        "free",
        "Nobody holds the junction.",
        (locked(&junction) & granted(q())).implies(!site(lane(q())).equals(junction)),
    )
}

fn transitions() -> Vec<Transition> {
    let (this, wanted) = (|| p().equals(here()), choice("wanted", LANE));
    let (movement, beyond) = (|| lane(here()), to(lane(here())));
    let request = Transition {
        name: "request",
        meaning: "A train asks for a junction on its route.",
        guard: vec![clause("on_route", "The passage leads through a junction.", junction(movement()))],
        updates: vec![switch(requested(p()), this(), true)],
        ..Transition::default()
    };
    let move_points = Transition {
        name: "move_points",
        meaning: "A junction's points move.",
        guard: vec![nobody_holds(site(&wanted))],
        updates: vec![assign(lie(g()), g().equals(site(&wanted)), &wanted)],
        ..Transition::default()
    };
    let ready =
        junction(movement()) & requested(here()) & live(train(here())) & lie(site(movement())).equals(movement());
    let grant = Transition {
        name: "grant",
        meaning: "A signal clears: the train gets the junction, and any run beyond it.",
        guard: [
            vec![clause("ready", "It has asked, and the points lie for it.", ready), nobody_holds(site(movement()))],
            may_hold(&beyond),
        ]
        .concat(),
        updates: vec![switch(granted(p()), this(), true), take(after(here()), &beyond)],
        ..Transition::default()
    };
    let release = Transition {
        name: "release_junction",
        meaning: "A train gives a junction back.",
        guard: vec![clause(
            "cleared",
            "Its tail and buffer have left the junction.",
            rear_in(here()).at_least(length(movement())),
        )],
        updates: vec![switch(granted(p()), this(), false)],
        ..Transition::default()
    };
    vec![request, move_points, grant, release]
}

pub(super) fn part() -> System {
    let fouling = |p: Term| junction(lane(&p)) & pending(p.clone()) & front_in(p.clone()).above(foul(lane(p)));
    let mut invariants = obey_lock();
    invariants.push(clause(
        "authority_by_grant",
        "An authority passes a signal only with a grant.",
        past_signal(p(), authority_in(p())).implies(granted(p())),
    ));
    System {
        facts: vec![
            clause("junction_locked", "The junction's protection is lock.", junction(l()).implies(locked(site(l())))),
            clause(
                "signal_clear",
                "The signal stands outside the fouling distance.",
                junction(l()).implies(signal(l()).at_most(foul(l()))),
            ),
        ],
        transitions: transitions(),
        invariants,
        properties: vec![
            claim(
                "stop.signal",
                "No front passes a signal at danger.",
                past_signal(p(), front_in(p())).implies(granted(p())),
            ),
            claim(
                "junction",
                "No two trains foul one junction.",
                (fouling(p()) & fouling(q()) & site(lane(p())).equals(site(lane(q())))).implies(p().equals(q())),
            ),
            claim(
                "points",
                "Points lie for a train from when its authority, and so its stopping distance, passes their signal until it has cleared them.",
                (past_signal(p(), front_in(p())) | past_signal(p(), authority_in(p())))
                    .implies(lie(site(lane(p()))).equals(lane(p()))),
            ),
        ],
        ..System::default()
    }
}

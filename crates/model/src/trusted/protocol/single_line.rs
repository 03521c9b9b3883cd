//! Runs of two-way track: set a direction, hold the run, and release it by the tail.

use trackproof_kernel::{Clause, Formula, System, Term, Transition, Update};
use trackproof_layout::{Flow, Kind};

use super::route::{authority_in, front_in, pending, rear_in};
use super::{assign, claim, clause, switch};
use crate::trusted::vocabulary::*;

pub(super) fn applies_to(kind: Kind) -> bool {
    kind.ports().iter().any(|port| port.flow == Flow::Both)
}

/// The guard on taking the run, if any, on which a joint lies.
pub(super) fn may_hold(joint: &Term) -> Vec<Clause> {
    let guarded = || two_way(joint) & protected(run(joint));
    vec![
        clause(
            "direction_set",
            "The run is set for this direction.",
            guarded().implies(direction(run(joint)).equals(heading(joint))),
        ),
        clause(
            "terminus_free",
            "If the run ends in a terminus, nobody holds it.",
            (guarded() & exclusive(run(joint)) & held(s())).implies(!stay_run(s()).equals(run(joint))),
        ),
    ]
}

pub(super) fn take(stay: Term, joint: &Term) -> Update {
    switch(held(s()), two_way(joint) & s().equals(stay), true)
}

/// Up to `position` on its lane, the train has some of the run that the lane begins on.
fn on_near_run(p: Term, position: Term) -> Formula {
    live(train(&p))
        & two_way(from(lane(&p)))
        & (position.above(0) | first(&p))
        & rear_in(p.clone()).below(meet(lane(p)))
}

/// Up to `position` on its lane, the train has some of the run that the lane ends on.
fn on_far_run(p: Term, position: Term) -> Formula {
    pending(p.clone()) & two_way(to(lane(&p))) & position.above(meet(lane(p)))
}

/// The train holds every run that it has some of, up to `position`.
pub(super) fn covered(position: Term) -> Formula {
    on_near_run(p(), position.clone()).implies(held(before(p()))) & on_far_run(p(), position).implies(held(after(p())))
}

/// What it means for the grants of runs to obey `lock`.
pub(super) fn obey_lock() -> Vec<Clause> {
    vec![
        clause(
            "one_direction",
            "A run is held only in the direction for which it is set.",
            held(s()).implies(direction(stay_run(s())).equals(stay_heading(s()))),
        ),
        clause(
            "one_in_terminus",
            "A run that ends in a terminus is held by one train at a time.",
            (held(s()) & held(t()) & stay_run(s()).equals(stay_run(t())) & exclusive(stay_run(s())))
                .implies(s().equals(t())),
        ),
    ]
}

fn transitions() -> Vec<Transition> {
    let (line, way) = (choice("line", RUN), choice("way", REAL));
    let set_direction = Transition {
        name: "set_direction",
        meaning: "A run is set for a direction.",
        guard: vec![clause(
            "free",
            "Nobody holds the run.",
            (protected(&line) & held(s())).implies(!stay_run(s()).equals(&line)),
        )],
        updates: vec![assign(direction(u()), u().equals(&line), way)],
        ..Transition::default()
    };
    let cleared = before(p()).equals(visit()).implies(rear_in(p()).at_least(meet(lane(p()))))
        & after(p()).equals(visit()).implies(rear_in(p()).at_least(length(lane(p()))));
    let release = Transition {
        name: "release_run",
        meaning: "A train gives a run back.",
        guard: vec![clause("cleared", "Its tail and buffer have left all of the run.", cleared)],
        updates: vec![switch(held(s()), s().equals(visit()), false)],
        ..Transition::default()
    };
    vec![set_direction, release]
}

fn axioms() -> Vec<Clause> {
    let lies_on = |stay: Term, joint: Term| {
        owner(&stay).equals(train(p()))
            & two_way(&joint).implies(stay_run(&stay).equals(run(&joint)) & stay_heading(stay).equals(heading(joint)))
    };
    vec![clause(
        "stays",
        "A stay is one train's, on one run in one direction, and lasts until a meeting point.",
        lies_on(before(p()), from(lane(p())))
            & lies_on(after(p()), to(lane(p())))
            & (junction(lane(p())) | before(p()).equals(after(p()))),
    )]
}

fn facts() -> Vec<Clause> {
    let (begin, end) = (|| from(l()), || to(l()));
    let same_run =
        two_way(begin()) & two_way(end()) & run(begin()).equals(run(end())) & heading(begin()).equals(heading(end()));
    vec![
        clause("run_protected", "The run's protection is lock.", protected(u())),
        clause(
            "run_unbroken",
            "A lane with no meeting point lies on one run from end to end, or on none.",
            junction(l()) | same_run | (!two_way(begin()) & !two_way(end())),
        ),
        clause(
            "run_reversed",
            "The two ways through a port lie on one run, in opposite directions.",
            two_way(j()).implies(
                two_way(reverse(j()))
                    & run(reverse(j())).equals(run(j()))
                    & !heading(reverse(j())).equals(heading(j())),
            ),
        ),
    ]
}

pub(super) fn part() -> System {
    let beside = |p: Term, joint: Term| {
        let front = front_in(p.clone());
        (joint.equals(from(lane(&p))) & on_near_run(p.clone(), front.clone()))
            | (joint.equals(to(lane(&p))) & on_far_run(p, front))
    };
    let both = || beside(p(), j()) & beside(q(), m());
    let mut invariants = obey_lock();
    invariants.push(clause(
        "authority_by_run",
        "A train holds each run within its authority.",
        covered(authority_in(p())),
    ));
    System {
        axioms: axioms(),
        facts: facts(),
        transitions: transitions(),
        invariants,
        properties: vec![
            claim(
                "head_on",
                "All trains on one run head the same way.",
                (both() & run(j()).equals(run(m()))).implies(heading(j()).equals(heading(m()))),
            ),
            claim(
                "separation.opposed",
                "No two trains are on one piece of track in opposite directions.",
                both().implies(!m().equals(reverse(j()))),
            ),
        ],
        ..System::default()
    }
}

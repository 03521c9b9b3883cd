//! Reversal. The train leaves the model, and comes back at once as one that faces the other way.

use trackproof_kernel::{Formula, System, Term, Transition};

use super::leader::{is_last_before, take_turn};
use super::route::{end, front_in, pending};
use super::station::must_stop;
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

fn reverse_train() -> Transition {
    let (turned, front) = (choice("turned", TRAIN), choice("front", REAL));
    let line = run(from(lane(here())));
    let its = |p: Term| train(p).equals(&turned);
    let front_of = |p: Term| &front - start(p);
    let rear_of = |p: Term| &front - train_length(stock(&turned)) - buffer() - start(p);
    let lies_on = |p: Term| -> Formula {
        its(p.clone()) & (front_of(p.clone()).above(0) | first(&p)) & rear_of(p.clone()).below(length(lane(p)))
    };
    let at_end = train(here()).equals(it()) & buffer_stop(lane(here())) & last(here());
    let in_terminus = at_end & front_in(here()).above(0) & pending(here());
    let ahead = choice_for("leader_after_turning", PASSAGE, p());
    let is_turned = || i().equals(&turned);
    Transition {
        name: "reverse",
        meaning: "A train reverses in a terminus.",
        guard: vec![
            clause(
                "at_rest",
                "It stands in the terminus with its brake acting.",
                in_terminus & v(it()).equals(0) & permit(it()).implies(r(it()).equals(0) & coasting(it()).equals(0)),
            ),
            clause(
                "same_run",
                "Turned round, it begins a new stay on the same run.",
                !live(&turned) & owner(visit()).equals(&turned) & stay_run(visit()).equals(&line),
            ),
            clause(
                "inside_run",
                "It is wholly inside the run, behind its exit signal.",
                lies_on(p()).implies(
                    two_way(from(lane(p())))
                        & before(p()).equals(visit())
                        & junction(lane(p())).implies(front_of(p()).at_most(signal(lane(p())))),
                ),
            ),
            clause(
                "lies_straight",
                "It lies on each lane once.",
                (lies_on(p()) & lies_on(q()) & from(lane(p())).equals(from(lane(q())))).implies(p().equals(q())),
            ),
            clause(
                "new_route",
                "Its new route takes in all the track under it, and marks behind its front count as served.",
                its(p()).implies(
                    (first(p()) & rear_of(p()).below(0)).implies(source(from(lane(p()))))
                        & must_stop(p()).implies(front.at_most(end(p()))),
                ),
            ),
            clause(
                "right_leaders",
                "On each of its lanes, its leader is the last other train to have come onto that.",
                its(p()).implies(is_last_before(p(), &ahead, |q| !train(q).equals(it()))),
            ),
        ],
        updates: vec![
            switch(live(i()), acting(), false),
            switch(live(i()), is_turned(), true),
            switch(permit(i()), is_turned(), false),
            assign(x(i()), is_turned(), &front),
            assign(v(i()), is_turned(), 0),
            assign(authority(i()), is_turned(), &front),
            switch(granted(p()), train(p()).equals(it()), false),
            switch(held(s()), owner(s()).equals(it()), false),
            switch(held(s()), s().equals(visit()), true),
            assign(direction(u()), u().equals(&line), stay_heading(visit())),
        ]
        .into_iter()
        .chain(take_turn(its(p()), &ahead))
        .collect(),
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let alone = !junction(l()) & two_way(from(l())) & exclusive(run(from(l())));
    System {
        facts: vec![clause(
            "terminus_exclusive",
            "A terminus lies on a run that takes one train at a time.",
            buffer_stop(l()).implies(alone),
        )],
        transitions: vec![reverse_train()],
        ..System::default()
    }
}

//! How trains come to be on a route: put on at the start, by an entry, or by reversing.

use trackproof_kernel::{Clause, Formula, System, Term, Transition, Update};

use super::claims::{claims, given_up, leads_to, occupies, used};
use super::vocabulary::*;
use crate::trusted::protocol::{assign, before_its_marks, clause, switch};
use crate::trusted::vocabulary::*;

/// A train is at rest on the route of `this`, which begins at `origin`, and takes the exit to be at danger.
fn appear(train: &Term, origin: Term, front: Term) -> Vec<Update> {
    let (is_it, is_this) = (|| i().equals(train), || c().equals(this()));
    vec![
        switch(live(i()), is_it(), true),
        switch(permit(i()), is_it(), false),
        switch(overran(i()), is_it(), false),
        assign(v(i()), is_it(), 0),
        assign(watch(i()), is_it(), &front - 1),
        assign(x(i()), is_it(), front),
        assign(authority(i()), is_it(), &origin + span(row(this()))),
        assign(head(i()), is_it(), this()),
        switch(promised(c()), is_this(), true),
        assign(user(c()), is_this(), train),
        assign(base(c()), is_this(), origin),
    ]
}

/// Its front is on the route, and no mark at which it must stop is behind that.
fn placed(train: &Term, origin: &Term, front: &Term) -> Vec<Clause> {
    let is_on_route = (front - origin).above(0) & (front - origin).at_most(span(row(this())));
    vec![
        clause("placed", "The train's front is on the route.", !live(train) & is_on_route),
        clause("marks_served", "Marks behind that count as served.", before_its_marks(train, front)),
    ]
}

fn is_unused_route() -> Formula {
    is_set(this()) & is_route(row(this())) & !promised(this())
}

fn put_on() -> Transition {
    let (origin, front, h) = (choice("origin_at", REAL), choice("front", REAL), &h());
    let is_passed = !tracked(h) | (!overlap(lock_cell(h)) & enter(lock_cell(h)).below(&front - &origin));
    let may_overrun = claims(&c(), &y()) & overlap(y()) & leads_to(&row(c()), &row(this()));
    let guard = vec![
        clause("route_set", "A route has just been set.", is_unused_route()),
        clause("could_have_run", "No train waits at its signal with an overlap.", !may_overrun),
    ];
    let passed = switch(touched(h), lock_row(h).equals(row(this())) & is_passed, true);
    Transition {
        name: "put_on",
        meaning: "A train is put on a route, as if it had run it.",
        guard: [guard, placed(&it(), &origin, &front)].concat(),
        updates: [appear(&it(), origin, front), vec![passed]].concat(),
        ..Transition::default()
    }
}

fn arrive() -> Transition {
    Transition {
        name: "arrive",
        meaning: "A train's front comes to an entry.",
        guard: vec![
            clause("outside", "The train is due at an entry.", !live(it()) & enters(it())),
            clause(
                "route_set",
                "A route from there is set, and not used.",
                is_unused_route() & !from_signal(row(this())),
            ),
        ],
        updates: appear(&it(), 0.into(), 0.into()),
        ..Transition::default()
    }
}

/// The train leaves the model, and comes back at once as one that faces the other way.
fn reverse_train() -> Transition {
    let (turned, origin, front) = (choice("turned", TRAIN), choice("origin_at", REAL), choice("front", REAL));
    let is_in_section = occupies(&that(), &this_cell())
        & user(that()).equals(it())
        & counted(this_cell())
        & !overlap(this_cell())
        & section(this_cell()).equals(section(last_cell(row(this()))));
    let is_turned = is_turn(row(this())) & !is_set(this()) & (&front - &origin).above(enter(last_cell(row(this()))));
    let guard = vec![
        clause("in_section", "The train is wholly in one section.", is_in_section),
        clause("signal_ahead", "Turned round, it has a signal ahead in that section.", is_turned),
    ];
    let (is_this, is_its) = (|| c().equals(this()), || promised(c()) & user(c()).equals(it()));
    let left_behind = vec![
        switch(is_set(c()), is_this(), true),
        switch(stood(c()), is_this(), true),
        switch(live(i()), i().equals(it()), false),
        switch(is_set(c()), used(&c()) & user(c()).equals(it()), false),
        switch(promised(c()), is_its(), false),
        switch(onward(c()), is_its(), false),
        switch(stood(c()), is_its(), false),
    ];
    Transition {
        name: "reverse",
        meaning: "A train at rest reverses, and so has stood at its new signal.",
        guard: [guard, placed(&turned, &origin, &front)].concat(),
        lemmas: vec![
            clause(
                "turn_is_clear",
                "Nobody else claims what clashes with the train's section.",
                (claims(&c(), &y()) & clash(last_cell(row(this())), y())).implies(c().equals(that()) & used(&that())),
            ),
            clause(
                "not_yet_used",
                "It has given up nothing of a route that it has not used.",
                (promised(c()) & !used(&c())).implies(!given_up(&c())),
            ),
        ],
        updates: [appear(&turned, origin, front), left_behind].concat(),
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let (c, h) = (&c(), &h());
    let w = &w();
    System {
        facts: vec![clause(
            "arrival_stops",
            "A train that arrives can stop at its first signal.",
            (is_route(w) & !from_signal(w) & !leads_out(w)).implies(room(k(), way_in(w)).at_most(span(w))),
        )],
        start: vec![
            clause("empty", "The layout is empty.", !live(i())),
            clause("no_route_set", "No route is set.", !is_set(c) & !promised(c) & !onward(c) & !stood(c)),
            clause("no_lock_held", "No lock is held.", !is_held(h)),
        ],
        example: vec![clause("has_a_route", "The table has a row.", is_route(row(this())))],
        transitions: vec![put_on(), arrive(), reverse_train()],
        ..System::default()
    }
}

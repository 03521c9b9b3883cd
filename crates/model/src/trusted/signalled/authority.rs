//! A train's authority: the routes that are set before it, up to the first signal at danger.
//!
//! The authority is what the signals truly show, and grows as they clear. What the train knows is no more than that.

use trackproof_kernel::{Clause, System, Term, Transition};

use super::claims::{front, leads_to, rear, used};
use super::vocabulary::*;
use crate::trusted::protocol::{acting, assign, claim, clause, switch};
use crate::trusted::vocabulary::*;

/// The exit of a setting's row, on its train's odometer.
pub(super) fn exit_of(c: &Term) -> Term {
    base(c) + span(row(c))
}

fn extend() -> Transition {
    let (last, next) = (&head(it()), &this());
    let shows_proceed = is_set(next) & !used(next) & leads_to(&row(last), &row(next));
    let is_next = || c().equals(next);
    Transition {
        name: "extend",
        meaning: "The signal at the end of a train's authority shows proceed, and the authority takes in its route.",
        guard: vec![
            clause(
                "before_signal",
                "The train has not passed that signal.",
                live(it()) & !overran(it()) & !onward(last),
            ),
            clause("proceed", "A route from the signal is set, and no train has used it.", shows_proceed),
        ],
        lemmas: vec![clause("nobody_elses", "No other train's authority takes in that route.", !promised(next))],
        updates: vec![
            switch(promised(c()), is_next(), true),
            assign(user(c()), is_next(), it()),
            assign(base(c()), is_next(), exit_of(last)),
            assign(prior(c()), is_next(), last),
            switch(onward(c()), c().equals(last), true),
            assign(head(i()), acting(), next),
            assign(authority(i()), acting(), exit_of(last) + span(row(next))),
        ],
        ..Transition::default()
    }
}

fn run_out() -> Transition {
    let (last, far, clear_to) = (&head(it()), choice("far", REAL), choice("clear_to", REAL));
    let contract = &overrun(row(last));
    let is_far_enough = authority(it()).at_most(&far)
        & watch(it()).at_most(&clear_to)
        & (&clear_to + room(stock(it()), contract)).at_most(&far);
    Transition {
        name: "run_out",
        meaning: "A train's route leads out of the layout, where nothing is at danger.",
        guard: vec![
            clause("leaving", "Its last route ends at the edge.", live(it()) & !overran(it()) & leads_out(row(last))),
            clause("far_enough", "Its authority grows by any distance.", is_far_enough),
        ],
        updates: vec![
            switch(onward(c()), c().equals(last), true),
            assign(authority(i()), acting(), far),
            assign(watch(i()), acting(), clear_to),
            assign(warning(i()), acting(), contract),
        ],
        ..Transition::default()
    }
}

/// A train that has stood at a signal at danger does not pass it, so no permit that would take it past is left.
fn stand() -> Transition {
    let (c0, cell) = (&this(), &last_cell(row(this())));
    let is_there = promised(c0) & user(c0).equals(it()) & front(c0).above(enter(cell)) & front(c0).at_most(leave(cell));
    let might_pass = || acting() & head(it()).equals(c0) & (creeping(it()) | overran(it()));
    Transition {
        name: "stand",
        meaning: "A train comes to rest with its front in the section of its route's exit.",
        guard: vec![clause("at_rest", "It is at rest there.", is_there & v(it()).equals(0))],
        updates: vec![
            switch(stood(c()), c().equals(c0), true),
            switch(permit(i()), might_pass(), false),
            switch(creeping(i()), might_pass(), false),
            assign(authority(i()), acting() & head(it()).equals(c0) & overran(it()), x(it())),
        ],
        ..Transition::default()
    }
}

fn invariants() -> Vec<Clause> {
    let (c, i) = (&c(), &i());
    let (last, earlier) = (&head(i), &prior(c));
    let exit = &exit_of(last);
    let overrun_ends = exit + room(stock(i), overrun(row(last)));
    let has_overrun = !onward(last) & exit.at_most(x(i)) & authority(i).at_most(overrun_ends) & watch(i).below(x(i));
    let comes_by = promised(earlier)
        & user(earlier).equals(user(c))
        & onward(earlier)
        & ends(row(earlier)).equals(begins(row(c)))
        & exit_of(earlier).equals(base(c));
    vec![
        clause(
            "settings_in_turn",
            "A route is set before an authority takes it in, and that before the train stands or goes on.",
            (onward(c) | stood(c)).implies(promised(c))
                & promised(c).implies(is_set(c) & live(user(c)) & (onward(c) | head(user(c)).equals(c))),
        ),
        clause(
            "authority_to_exit",
            "An authority ends at the exit of its last route, unless that leads out or the train has overrun.",
            live(i).implies(
                promised(last)
                    & user(last).equals(i)
                    & exit.at_most(authority(i))
                    & (onward(last) | overran(i) | authority(i).at_most(exit))
                    & overran(i).implies(has_overrun),
            ),
        ),
        clause(
            "stood_there",
            "A train that has stood at an exit has entered its section, and at danger it stays in that.",
            stood(c).implies(
                front(c).above(enter(last_cell(row(c))))
                    & (onward(c) | (authority(user(c)) - base(c)).at_most(leave(last_cell(row(c))))),
            ),
        ),
        clause(
            "comes_by_route",
            "A train comes to a signal by a route that ends there.",
            (promised(c) & !used(c)).implies(comes_by),
        ),
    ]
}

pub(super) fn part() -> System {
    let (c, k, w) = (&c(), &k(), &w());
    let its_room = &room(k, overrun(w));
    let covers = open_end(w) | (span(w) + its_room).at_most(leave(final_cell(w)));
    let is_within = open_end(row(c)) | front(c).at_most(leave(final_cell(row(c))));
    let at_danger = || promised(c) & !onward(c);
    System {
        facts: vec![
            clause("overlap_covers", "The overlap takes in all the track that an overrun can reach.", covers),
            clause(
                "tail_within_reach",
                "No overrun takes a tail beyond its reach.",
                (its_room - train_length(k)).at_most(tail_reach(w)),
            ),
            clause("room_ahead", "No train stops behind where it is.", room(k, n()).at_least(0)),
        ],
        transitions: vec![extend(), run_out(), stand()],
        invariants: invariants(),
        lemmas: vec![claim(
            "tail_within",
            "The tail of a train that has not passed its exit at proceed is within the reach of an overrun.",
            (promised(c) & (!onward(c) | front(c).at_most(span(row(c)))))
                .implies(rear(c).at_most(span(row(c)) + tail_reach(row(c)))),
        )],
        properties: vec![claim(
            "stop.overlap",
            "No front gets further beyond a signal at danger than the track that its route claims for an overrun.",
            at_danger().implies(is_within),
        )],
        ..System::default()
    }
}

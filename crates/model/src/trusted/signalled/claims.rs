//! What a setting claims, and that claims never clash.
//!
//! A setting claims all its cells until it is used, and then those that the tail has not left. It gives up its
//! overlap once the train has stood at the exit, or has passed that at proceed.

use trackproof_kernel::{Clause, Formula, System, Term};

use super::vocabulary::*;
use crate::trusted::protocol::{claim, clause};
use crate::trusted::vocabulary::{k, stock, train_length, x};

/// The front of the setting's train, measured from where its row begins.
pub(super) fn front(c: &Term) -> Term {
    x(user(c)) - base(c)
}

pub(super) fn rear(c: &Term) -> Term {
    front(c) - train_length(stock(user(c)))
}

/// Its train has passed its signal, or has arrived.
pub(super) fn used(c: &Term) -> Formula {
    promised(c) & (front(c).above(0) | !from_signal(row(c)))
}

pub(super) fn given_up(c: &Term) -> Formula {
    stood(c) | (onward(c) & front(c).above(span(row(c))))
}

/// It is set, and no tail has got as far as `place` on it.
pub(super) fn is_before(c: &Term, place: Term) -> Formula {
    is_set(c) & (!used(c) | rear(c).below(place))
}

pub(super) fn claims(c: &Term, y: &Term) -> Formula {
    cell_row(y).equals(row(c)) & is_before(c, leave(y)) & !(overlap(y) & given_up(c))
}

/// Some of its train is in the cell. A train that goes on by another route is in that one's cells.
pub(super) fn occupies(c: &Term, y: &Term) -> Formula {
    let is_within = front(c).above(enter(y)) & rear(c).below(leave(y));
    promised(c) & cell_row(y).equals(row(c)) & is_within & !(overlap(y) & onward(c))
}

pub(super) fn is_vacant(wanted: Term) -> Formula {
    occupies(&c(), &y()).implies(!section(y()).equals(wanted))
}

pub(super) fn leads_to(approach: &Term, next: &Term) -> Formula {
    from_signal(next) & ends(approach).equals(begins(next))
}

/// While the onward route is not used, it may share the overlap.
pub(super) fn may_share(c: &Term, y: &Term, e: &Term) -> Formula {
    overlap(y) & leads_to(&row(c), &row(e)) & !used(e)
}

/// What the tables mean. They are built so that these hold, which no sparse fact could show.
fn axioms() -> Vec<Clause> {
    let (y, z) = (&y(), &z());
    let same_section = || counted(y) & counted(z) & section(y).equals(section(z));
    let same_exit = overlap(y) & z.equals(last_cell(cell_row(z))) & ends(cell_row(y)).equals(ends(cell_row(z)));
    let turns_in = |turn: Term| is_turn(cell_row(&turn)) & section(&turn).equals(section(y)) & clash(turn, z);
    vec![
        clause(
            "clash_both_ways",
            "If one cell clashes with another, so does that with it.",
            clash(y, z).implies(clash(z, y)),
        ),
        clause("clash_in_section", "Cells in one section clash.", same_section().implies(clash(y, z))),
        clause("clash_by_fouling", "So do cells that foul.", fouls(y, z).implies(clash(y, z))),
        clause("clash_at_exit", "So does an overlap with any route to its signal.", same_exit.implies(clash(y, z))),
        clause(
            "clash_on_turning",
            "A cell in which a train may reverse clashes with all that it then would.",
            (counted(y) & !overlap(y) & turns_in(last_cell(w()))).implies(clash(y, z)),
        ),
        clause(
            "one_cell_a_section",
            "A whole row has one cell in a section.",
            (same_section() & cell_row(y).equals(cell_row(z)) & is_whole(cell_row(y))).implies(y.equals(z)),
        ),
    ]
}

fn facts() -> Vec<Clause> {
    let (w, y) = (&w(), &y());
    let (its, last) = (&cell_row(y), &last_cell(cell_row(y)));
    let is_own_way = |cell: Term| cell_row(&cell).equals(w) & counted(&cell) & !overlap(cell);
    let in_way = enter(y).at_most(enter(last)) & leave(y).at_most(leave(last));
    let in_overlap = counted(y) & leave(last).at_most(enter(y)) & leave(y).at_most(leave(final_cell(its)));
    vec![
        clause("row_whole", "The row's points lead to its exit, and it comes to no section twice.", is_whole(w)),
        clause("row_plain", "No points lie between a signal and the detector beyond it.", is_plain(w)),
        clause(
            "row_sections",
            "The row enters a section after its signal's own, and ends in the section of its exit.",
            is_own_way(first_cell(w))
                & is_own_way(last_cell(w))
                & section(last_cell(w)).equals(section_before(ends(w)))
                & is_route(w).implies(section(first_cell(w)).equals(section_beyond(begins(w))))
                & from_signal(w).implies(is_route(w) & !begins(w).equals(ends(w)))
                & !(is_route(w) & is_turn(w)),
        ),
        clause(
            "row_span",
            "Its exit lies in its last cell.",
            enter(last_cell(w)).at_most(span(w)) & span(w).at_most(leave(last_cell(w))),
        ),
        clause(
            "cells_in_order",
            "Its way comes before its overlap.",
            enter(y).at_least(0)
                & overlap(y).implies(in_overlap)
                & (overlap(y) | in_way)
                & is_turn(its).implies(y.equals(last)),
        ),
        clause("shortest_train", "No train is shorter than the shortest.", shortest().at_most(train_length(k()))),
    ]
}

pub(super) fn part() -> System {
    let (c, e, y, z) = (&c(), &e(), &y(), &z());
    let apart = c.equals(e) | may_share(c, y, e) | may_share(e, z, c);
    let never_both = |related: Formula| (occupies(c, y) & occupies(e, z) & related).implies(c.equals(e));
    let awaits = |c: &Term| is_set(c) & is_route(row(c)) & !used(c);
    System {
        axioms: axioms(),
        facts: facts(),
        invariants: vec![clause(
            "claims_disjoint",
            "No two settings claim cells that clash, but that the onward route may share an overlap.",
            (claims(c, y) & claims(e, z) & clash(y, z)).implies(apart),
        )],
        lemmas: vec![
            claim(
                "within_claims",
                "A train claims each cell that it is in.",
                occupies(c, y).implies(claims(c, y) & used(c)),
            ),
            claim(
                "shared_by_own_train",
                "A route that shares an overlap is taken only by the train whose overlap that is.",
                (claims(c, y) & may_share(c, y, e) & promised(e)).implies(c.equals(prior(e))),
            ),
        ],
        properties: vec![
            claim(
                "block",
                "No two trains are in one section.",
                never_both(counted(y) & counted(z) & section(y).equals(section(z))),
            ),
            claim("junction", "No two trains are where they obstruct each other.", never_both(fouls(y, z))),
            claim(
                "points.route",
                "No two routes from one signal or entry are set at once, so a train has one way to go.",
                (awaits(c) & awaits(e) & begins(row(c)).equals(begins(row(e)))).implies(c.equals(e)),
            ),
        ],
        ..System::default()
    }
}

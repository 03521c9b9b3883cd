//! Route locks and the locks of points: how long each is sure to be held, and what moves points.

use trackproof_kernel::{Clause, Formula, System, Term, Transition};

use super::claims::{claims, front, given_up, is_before, is_vacant, occupies, rear, used};
use super::vocabulary::*;
use crate::trusted::protocol::{assign, claim, clause, switch};
use crate::trusted::vocabulary::{REAL, SEGMENT, choice, g};

/// Another train may release the lock once the overlap is given up.
pub(super) fn ends_with_overlap(h: &Term) -> Formula {
    on_standing(h) | overlap(lock_cell(h))
}

/// The lock cannot have fallen yet.
fn is_sure(c: &Term, h: &Term) -> Formula {
    let is_not_reached = tracked(h) & rear(c).below(lasts(h)) & !(ends_with_overlap(h) & given_up(c));
    is_set(c) & lock_row(h).equals(row(c)) & (!used(c) | is_not_reached)
}

fn row_is_used() -> Clause {
    let its = &lock_row(this_lock());
    let last = &latest(its);
    clause(
        "row_used",
        "Its row has been used since it was last set.",
        !is_set(last) | !row(last).equals(its) | used(last),
    )
}

fn transitions() -> Vec<Transition> {
    let (this_one, its_section) = (|| h().equals(this_lock()), || lock_section(this_lock()));
    let is_occupied =
        || occupies(&this(), &this_cell()) & counted(this_cell()) & section(this_cell()).equals(its_section());
    let has_stood = this_cell().equals(last_cell(row(this()))).implies(stood(this()));
    let (points, position) = (choice("points", SEGMENT), choice("position", REAL));
    let step = |name, meaning, guard, update| Transition {
        name,
        meaning,
        guard,
        updates: vec![update],
        ..Transition::default()
    };
    vec![
        step(
            "occupy",
            "The interlocking sees a train in the section that releases a lock.",
            vec![row_is_used(), clause("occupied", "Any train is in that section.", is_occupied())],
            switch(touched(h()), this_one(), true),
        ),
        step(
            "release_on_vacating",
            "A lock falls, as its section has been vacated.",
            vec![
                row_is_used(),
                clause("was_occupied", "The section has been occupied since.", touched(this_lock())),
                clause("vacant", "No train is in it now.", is_vacant(its_section())),
            ],
            switch(is_held(h()), this_one(), false),
        ),
        step(
            "release_on_standing",
            "A lock falls, as a train has stood at its row's exit.",
            vec![
                row_is_used(),
                clause("occupied", "Any train is in the section there.", on_standing(this_lock()) & is_occupied()),
                clause("has_stood", "If that is the exit of its own route, it has stood.", has_stood),
            ],
            switch(is_held(h()), this_one(), false),
        ),
        step(
            "move_points",
            "Points move.",
            vec![
                clause(
                    "unlocked",
                    "No route locks them.",
                    (is_held(h()) & locks_points(h())).implies(!lock_points(h()).equals(&points)),
                ),
                clause("vacant", "No train is in their section.", is_vacant(points_section(&points))),
            ],
            assign(lying(g()), g().equals(&points), position),
        ),
    ]
}

fn facts() -> Vec<Clause> {
    let (h, f) = (&h(), &f());
    let (its, cell) = (&lock_row(h), &lock_cell(h));
    let is_at_once = |cell: &Term| from_signal(cell_row(cell)) & enter(cell).at_most(0);
    let is_on_row = cell_row(cell).equals(its)
        & section(cell).equals(lock_section(h))
        & (counted(cell) | is_at_once(cell))
        & lasts(h).at_most(leave(cell))
        & lasts(h).at_most(leave(last_cell(its)))
        & on_standing(h).implies(cell.equals(last_cell(its)));
    let (lock, cell) = (&passing_lock(f), &passing_cell(f));
    let is_listed = lock_row(lock).equals(cell_row(cell))
        & locks_points(lock)
        & lock_points(lock).equals(passing_points(f))
        & lock_position(lock).equals(passing_position(f));
    let outlasts_overrun = overlap(cell) & (span(cell_row(cell)) + tail_reach(cell_row(cell))).below(lasts(lock));
    let lasts_until_reached = tracked(lock) & (enter(cell).below(lasts(lock) + shortest()) | outlasts_overrun);
    vec![
        clause(
            "lock_on_row",
            "A lock lasts no longer than its section is ahead.",
            !is_turn(its) & tracked(h).implies(is_on_row),
        ),
        clause("points_listed", "The row lists the points that it passes, as it needs them.", is_listed),
        clause(
            "points_held",
            "It holds them until the train is in their section.",
            points_section(passing_points(f)).equals(section(cell)) & (is_at_once(cell) | lasts_until_reached),
        ),
    ]
}

pub(super) fn part() -> System {
    let (c, h, f) = (&c(), &h(), &f());
    let cell = &lock_cell(h);
    let is_reached = used(c) & ((overlap(cell) & given_up(c)) | front(c).above(enter(cell)));
    let lie_right = claims(c, &passing_cell(f)).implies(lying(passing_points(f)).equals(passing_position(f)));
    System {
        facts: facts(),
        transitions: transitions(),
        invariants: vec![
            clause(
                "latest_setting",
                "A row is not set again until its train has left it.",
                (is_before(c, leave(last_cell(row(c)))) & !is_turn(row(c))).implies(latest(row(c)).equals(c)),
            ),
            clause(
                "touched_by_own_train",
                "Only its own train begins to release a lock.",
                (is_before(c, lasts(h)) & lock_row(h).equals(row(c)) & tracked(h) & touched(h)).implies(is_reached),
            ),
            clause(
                "locks_last",
                "A lock is held until its own train has passed or stood.",
                is_sure(c, h).implies(is_held(h)),
            ),
            clause(
                "locked_as_listed",
                "Locked points lie as their row lists them.",
                (is_held(h) & locks_points(h)).implies(lying(lock_points(h)).equals(lock_position(h))),
            ),
            clause("claimed_points", "Points lie right for as long as they are claimed.", lie_right.clone()),
        ],
        properties: vec![claim(
            "points.lie",
            "Points lie for a train from when its route is set until it has cleared them, or can no longer overrun them.",
            lie_right,
        )],
        ..System::default()
    }
}

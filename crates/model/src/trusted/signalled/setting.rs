//! Setting a route, which the interlocking does just as its table says, and the bars that make that safe.
//!
//! At each stage of a setting, each row that would take claimed track must be barred: by a lock that it lists among
//! its conflicts or holds itself, by points that are held the other way, or by a section in its `clear` that the
//! train must be occupying. The tables name the bar for each such pair, so the cost is linear in those pairs.

use trackproof_kernel::{Clause, Formula, Role, Symbol, System, Term, Transition};

use super::claims::{claims, given_up, is_before, is_vacant, leads_to, occupies, rear, used};
use super::locks::ends_with_overlap;
use super::vocabulary::*;
use crate::trusted::protocol::{assign, clause, switch};

fn holds(stage: &Term, lock: &Term) -> Formula {
    let is_not_reached =
        tracked(lock) & until(stage).at_most(lasts(lock)) & !(ends_with_overlap(lock) & gave_up(stage));
    lock_row(lock).equals(stage_row(stage)) & (waiting(stage) | is_not_reached)
}

fn keeps(stage: &Term, cell: &Term) -> Formula {
    let is_ahead = until(stage).at_most(leave(cell)) & !(overlap(cell) & gave_up(stage));
    cell_row(cell).equals(stage_row(stage)) & (waiting(stage) | is_ahead)
}

fn fills(stage: &Term, cell: &Term) -> Formula {
    let has_entered = enter(cell).below(since(stage) + shortest())
        | (from_signal(stage_row(stage)) & enter(cell).at_most(0))
        | (gave_up(stage)
            & enter(cell).at_most(span(stage_row(stage)))
            & enter(cell).at_most(enter(last_cell(stage_row(stage)))));
    !waiting(stage) & keeps(stage, cell) & has_entered
}

/// No overrun takes a tail as far.
fn is_out_of_reach(stage: &Term) -> Formula {
    !waiting(stage) & !gave_up(stage) & (span(stage_row(stage)) + tail_reach(stage_row(stage))).below(since(stage))
}

fn barred() -> Clause {
    let (stage, taker, lock) = (&bar_stage(bar()), &taker(bar()), &bar_lock(bar()));
    let (listed, passing, cell) = (&bar_points(bar()), &bar_passing(bar()), &bar_cell(bar()));
    let (conflict, vacancy) = (&bar_conflict(bar()), &bar_vacancy(bar()));
    let is_listed = conflict_row(conflict).equals(taker) & conflict_lock(conflict).equals(lock);
    let by_lock = (is_listed | lock_row(lock).equals(taker)) & holds(stage, lock);
    let by_section =
        vacancy_row(vacancy).equals(taker) & vacancy_section(vacancy).equals(section(cell)) & fills(stage, cell);
    let differs =
        |points: Term, position: Term| lock_points(listed).equals(points) & !lock_position(listed).equals(position);
    let by_locked_points = locks_points(lock) & differs(lock_points(lock), lock_position(lock)) & holds(stage, lock);
    let by_claimed_points =
        differs(passing_points(passing), passing_position(passing)) & keeps(stage, &passing_cell(passing));
    let by_points = lock_row(listed).equals(taker) & locks_points(listed) & (by_locked_points | by_claimed_points);
    clause(
        "barred",
        "A row that would take claimed track is barred by a lock, by a train in a section or by points.",
        by_lock | by_section | by_points | is_out_of_reach(stage),
    )
}

/// A stage's row claims `y`, and setting the row of `z` is not allowed for.
pub(super) fn is_threat(stage: &Term, y: &Term, z: &Term) -> Formula {
    let is_claimed = (waiting(stage) | since(stage).below(leave(y))) & !(overlap(y) & gave_up(stage) & !waiting(stage));
    let may_share = (overlap(y) & leads_to(&cell_row(y), &cell_row(z)))
        | (overlap(z) & leads_to(&cell_row(z), &cell_row(y)) & waiting(stage));
    cell_row(y).equals(stage_row(stage)) & is_route(cell_row(z)) & clash(y, z) & is_claimed & !may_share
}

fn every_pair() -> Clause {
    let pair = &bar_for(stage(), cell_row(z()));
    clause(
        "every_pair",
        "The tables have a pair for each stage and each row that would take track which is then claimed.",
        is_threat(&stage(), &y(), &z()).implies(bar_stage(pair).equals(stage()) & taker(pair).equals(cell_row(z()))),
    )
}

fn guard() -> Vec<Clause> {
    let (wanted, h) = (&row(this()), &h());
    let listed_points = lock_row(h).equals(wanted) & locks_points(h);
    vec![
        clause("new_setting", "The row is one of the table's.", is_route(wanted) & !is_set(this())),
        clause("holds_no_lock", "It holds no lock.", lock_row(h).equals(wanted).implies(!is_held(h))),
        clause(
            "sections_clear",
            "Its `clear` sections are vacant.",
            vacancy_row(vacancy()).equals(wanted).implies(is_vacant(vacancy_section(vacancy()))),
        ),
        clause(
            "points_lie",
            "Its points lie as listed.",
            listed_points.implies(lying(lock_points(h)).equals(lock_position(h))),
        ),
        clause(
            "no_conflict",
            "No row in its `conflicts` holds its route lock.",
            conflict_row(conflict()).equals(wanted).implies(!is_held(conflict_lock(conflict()))),
        ),
    ]
}

fn set_route() -> Transition {
    let (c, y, z, wanted) = (&c(), &y(), &z(), &row(this()));
    let now = &Symbol::new("stage_of", &[SETTING], STAGE, Role::Choice).apply([c.clone()]);
    let is_active =
        || is_before(c, leave(last_cell(row(c)))) | (is_before(c, leave(final_cell(row(c)))) & !given_up(c));
    let same = |a: Formula, b: Formula| a.clone().implies(b.clone()) & b.implies(a);
    let is_placed = same(gave_up(now), given_up(c)) & since(now).at_most(rear(c)) & rear(c).below(until(now));
    let is_in_stage = stage_row(now).equals(row(c)) & same(waiting(now), !used(c)) & used(c).implies(is_placed);
    let stages = clause(
        "in_a_stage",
        "Each setting that claims anything is in one of its stages.",
        is_active().implies(is_in_stage),
    );
    let lemma = |name, meaning, premise: Formula, conclusion| {
        clause(name, meaning, (is_active() & premise).implies(conclusion))
    };
    let may_share = (overlap(y) & leads_to(&row(c), wanted)) | (overlap(z) & leads_to(wanted, &row(c)) & !used(c));
    Transition {
        name: "set_route",
        meaning: "A route is set, and takes its route lock and the locks of its points.",
        guard: [guard(), vec![stages]].concat(),
        lemmas: vec![
            lemma("stage_holds", "The locks of its stage are held.", holds(now, &h()), is_held(h())),
            lemma("stage_keeps", "The cells of its stage are claimed.", keeps(now, y), claims(c, y)),
            lemma("stage_fills", "Its train is where its stage says.", fills(now, y), occupies(c, y)),
            lemma("stage_reached", "Its stage is one that a train can reach.", Formula::TRUE, !is_out_of_reach(now)),
            lemma(
                "not_barred",
                "No setting is in a stage that bars the row.",
                bar_stage(bar()).equals(now),
                !taker(bar()).equals(wanted),
            ),
            clause(
                "takes_no_claim",
                "The row clashes with no claim, but where an overlap may be shared.",
                (claims(c, y) & cell_row(z).equals(wanted) & clash(y, z)).implies(may_share),
            ),
        ],
        updates: vec![
            switch(is_set(c), c.equals(this()), true),
            assign(latest(w()), w().equals(wanted), this()),
            switch(is_held(h()), lock_row(h()).equals(wanted), true),
            switch(touched(h()), lock_row(h()).equals(wanted), false),
        ],
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    System { axioms: vec![every_pair()], facts: vec![barred()], transitions: vec![set_route()], ..System::default() }
}

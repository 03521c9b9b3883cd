//! Setting a route, which the interlocking does just as its table says, and the bars that make that safe.
//!
//! At each stage of a setting, each row that would take claimed track must be barred: by a lock that it lists among
//! its conflicts or holds itself, by points that are held the other way, or by a section in its `clear` that the
//! train must be occupying. The tables name a bar for each such pair and each run of stages, so the cost is linear in
//! those pairs.

use trackproof_kernel::{Clause, Formula, Role, Symbol, System, Term, Transition};

use super::claims::{claims, given_up, is_before, is_vacant, leads_to, rear, used};
use super::locks::ends_with_overlap;
use super::vocabulary::*;
use crate::trusted::protocol::{assign, clause, switch};

/// Some stages of one row, one after another.
struct Period {
    row: Term,
    waiting: Formula,
    gave_up: Formula,
    since: Term,
    until: Term,
}

impl Period {
    fn new(first: &Term, last: &Term) -> Self {
        let (row, since, until) = (stage_row(first), since(first), until(last));
        Self { row, waiting: waiting(first), gave_up: gave_up(first), since, until }
    }

    fn of_bar(bar: &Term) -> Self {
        Self::new(&bar_stage(bar), &bar_end(bar))
    }

    fn takes_in(&self, stage: &Term) -> Formula {
        self.row.equals(stage_row(stage))
            & same(self.waiting.clone(), waiting(stage))
            & same(self.gave_up.clone(), gave_up(stage))
            & self.since.at_most(since(stage))
            & until(stage).at_most(&self.until)
    }

    fn is_now(&self, c: &Term) -> Formula {
        let is_placed =
            same(self.gave_up.clone(), given_up(c)) & self.since.at_most(rear(c)) & rear(c).below(&self.until);
        self.row.equals(row(c)) & same(self.waiting.clone(), !used(c)) & used(c).implies(is_placed)
    }

    fn holds(&self, lock: &Term) -> Formula {
        let ends_early = ends_with_overlap(lock) & self.gave_up.clone();
        let is_not_reached = tracked(lock) & self.until.at_most(lasts(lock)) & !ends_early;
        lock_row(lock).equals(&self.row) & (self.waiting.clone() | is_not_reached)
    }

    fn keeps(&self, cell: &Term) -> Formula {
        let is_ahead = self.until.at_most(leave(cell)) & !(overlap(cell) & self.gave_up.clone());
        cell_row(cell).equals(&self.row) & (self.waiting.clone() | is_ahead)
    }

    fn fills(&self, cell: &Term) -> Formula {
        let is_on_way = enter(cell).at_most(span(&self.row)) & enter(cell).at_most(enter(last_cell(&self.row)));
        let has_entered = enter(cell).below(&self.since + shortest())
            | (from_signal(&self.row) & enter(cell).at_most(0))
            | (self.gave_up.clone() & is_on_way);
        !self.waiting.clone() & self.keeps(cell) & has_entered
    }

    /// No overrun takes a tail as far.
    fn is_out_of_reach(&self) -> Formula {
        !self.waiting.clone() & !self.gave_up.clone() & (span(&self.row) + tail_reach(&self.row)).below(&self.since)
    }
}

fn same(one: Formula, other: Formula) -> Formula {
    one.clone().implies(other.clone()) & other.implies(one)
}

/// Each way in which a bar may hold, with the name and the words of the lemma that the row is then not set.
fn ways_to_bar() -> [(&'static str, &'static str, Formula); 5] {
    let (period, taker, lock) = (&Period::of_bar(&bar()), &taker(bar()), &bar_lock(bar()));
    let (listed, passing, cell) = (&bar_points(bar()), &bar_passing(bar()), &bar_cell(bar()));
    let (conflict, vacancy) = (&bar_conflict(bar()), &bar_vacancy(bar()));
    let is_listed = conflict_row(conflict).equals(taker) & conflict_lock(conflict).equals(lock);
    let by_lock = (is_listed | lock_row(lock).equals(taker)) & period.holds(lock);
    let by_section =
        vacancy_row(vacancy).equals(taker) & vacancy_section(vacancy).equals(section(cell)) & period.fills(cell);
    let differs =
        |points: Term, position: Term| lock_points(listed).equals(points) & !lock_position(listed).equals(position);
    let by_locked_points = locks_points(lock) & differs(lock_points(lock), lock_position(lock)) & period.holds(lock);
    let by_claimed_points =
        differs(passing_points(passing), passing_position(passing)) & period.keeps(&passing_cell(passing));
    let is_takers = || lock_row(listed).equals(taker) & locks_points(listed);
    [
        ("no_lock_bars", "No lock that is held bars the row.", by_lock),
        ("no_train_bars", "No train in a section does.", by_section),
        ("no_locked_points_bar", "No points that are locked the other way do.", is_takers() & by_locked_points),
        ("no_claimed_points_bar", "No points that are claimed the other way do.", is_takers() & by_claimed_points),
        ("stage_reached", "No train is in a stage that none can reach.", period.is_out_of_reach()),
    ]
}

fn barred() -> Clause {
    clause(
        "barred",
        "A row that would take claimed track is barred by a lock, by a train in a section or by points.",
        Formula::Or(ways_to_bar().map(|(.., holds)| holds).into()),
    )
}

/// A stage's row claims `y`, and setting the row of `z` is not allowed for.
fn is_threat(stage: &Term, y: &Term, z: &Term) -> Formula {
    let is_claimed = (waiting(stage) | since(stage).below(leave(y))) & !(overlap(y) & gave_up(stage) & !waiting(stage));
    let may_share = (overlap(y) & leads_to(&cell_row(y), &cell_row(z)))
        | (overlap(z) & leads_to(&cell_row(z), &cell_row(y)) & waiting(stage));
    cell_row(y).equals(stage_row(stage)) & is_route(cell_row(z)) & clash(y, z) & is_claimed & !may_share
}

fn every_pair() -> Clause {
    let pair = &bar_for(stage(), cell_row(z()));
    clause(
        "every_pair",
        "The tables have a bar for each stage and each row that would take track which is then claimed.",
        is_threat(&stage(), &y(), &z())
            .implies(Period::of_bar(pair).takes_in(&stage()) & taker(pair).equals(cell_row(z()))),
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
    let stages = clause(
        "in_a_stage",
        "Each setting that claims anything is in one of its stages.",
        is_active().implies(Period::new(now, now).is_now(c)),
    );
    let is_in_force = || is_set(c) & Period::of_bar(&bar()).is_now(c) & taker(bar()).equals(wanted);
    let mut lemmas =
        Vec::from(ways_to_bar().map(|(name, meaning, holds)| clause(name, meaning, is_in_force().implies(!holds))));
    let may_share = (overlap(y) & leads_to(&row(c), wanted)) | (overlap(z) & leads_to(wanted, &row(c)) & !used(c));
    lemmas.extend([
        clause("not_barred", "No setting is in a stage that bars the row.", !is_in_force()),
        clause(
            "takes_no_claim",
            "The row clashes with no claim, but where an overlap may be shared.",
            (claims(c, y) & cell_row(z).equals(wanted) & clash(y, z)).implies(may_share),
        ),
    ]);
    Transition {
        name: "set_route",
        meaning: "A route is set, and takes its route lock and the locks of its points.",
        guard: [guard(), vec![stages]].concat(),
        lemmas,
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

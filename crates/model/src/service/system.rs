//! The steps of a service, and the argument that bounds its lateness.

use trackproof_kernel::{Claim, Clause, Formula, Gate, System, Term, Test, Transition};

use super::vocabulary::*;
use crate::trusted::protocol::{assign, claim, clause, switch};

fn room_for(room: Term, speed: Term) -> Term {
    constant(&room) + linear(&room) * &speed + square(room) * speed.pow(2)
}

fn is_running(train: Term) -> Formula {
    !passed(train).equals(last())
}

fn has_passed(train: Term, point: Term) -> Formula {
    order(point).at_most(order(passed(train)))
}

fn step_from(point: Term) -> Term {
    plan(next(&point)) - plan(point)
}

fn is_max(value: Term, a: Term, b: Term) -> Formula {
    value.at_least(&a) & value.at_least(&b) & (value.equals(a) | value.equals(b))
}

fn acting() -> Formula {
    i().equals(it())
}

fn facts_of_order() -> Vec<Clause> {
    let apart = |a: Term, b: Term| (number(a) + 1).at_most(number(b));
    let chained = (order(previous(p())) + 1).equals(order(p())) & next(previous(p())).equals(p());
    vec![
        clause(
            "trains_in_order",
            "No two trains have one number.",
            i().equals(j()) | apart(i(), j()) | apart(j(), i()),
        ),
        clause(
            "trains_in_turn",
            "Trains are numbered from 0, each behind its leader.",
            number(i()).at_least(0)
                & number(first()).equals(0)
                & (i().equals(first()) | (number(leader(i())) + 1).equals(number(i()))),
        ),
        clause(
            "points_from_origin",
            "Points are numbered from the origin to the last.",
            order(origin()).equals(0) & order(p()).at_least(0) & order(p()).at_most(order(last())),
        ),
        clause("point_before", "Each point but the origin follows another.", p().equals(origin()) | chained),
        clause(
            "point_after",
            "Each point but the last is followed by another.",
            p().equals(last()) | order(next(p())).equals(order(p()) + 1),
        ),
        clause("no_call_at_ends", "Nothing is counted off the line.", !calls(origin()) & !counts(last())),
        clause("arrivals_call", "Every arrival begins a dwell.", counts(p()).implies(calls(p()))),
    ]
}

fn facts_of_motion() -> Vec<Clause> {
    let end_of_room = reach(p()) + error(b()) + room_for(b(), fastest(p()) + speed_error());
    let nearest = behind(needed(r(), p()), kind(b())) + offset(r());
    let is_left = end_of_room.at_most(&nearest) | horizon(p(), kind(b())).at_most(nearest);
    vec![
        clause("news_takes_time", "News has an age.", age().above(0)),
        clause("room_grows", "More speed needs no less room.", linear(b()).at_least(0) & square(b()).at_least(0)),
        clause(
            "speed_covered",
            "The rooms hold up to every speed of the run.",
            (fastest(p()) + speed_error()).at_most(top_speed()),
        ),
        clause(
            "room_is_left",
            "Once the train ahead has passed the needed point, it leaves room for every test.",
            tested(p()).implies(is_left | end_of_room.at_most(band_begins(p(), b()))),
        ),
    ]
}

fn facts_of_time() -> Vec<Clause> {
    let (due_next, point) = (due(i(), next(p())), needed(rank(i()), p()));
    let cleared = due(leader(i()), &point) + age();
    let may_catch_up = tested(p()) & !point.equals(origin()) & (start(i()) + plan(p())).below(&cleared);
    let allows = |time: Term| (time + max_delay()).at_most(&due_next);
    vec![
        clause("time_goes_on", "No step or dwell is negative.", step_from(p()).at_least(0) & dwell(p()).at_least(0)),
        clause(
            "due_at_start",
            "No train is due before its time.",
            (start(i()) + plan(origin())).at_most(due(i(), origin())),
        ),
        clause("due_in_order", "No point is due before the one before it.", due(i(), p()).at_most(&due_next)),
        clause(
            "due_on_the_way",
            "The run takes its time.",
            calls(p()) | (due(i(), p()) + step_from(p())).at_most(&due_next),
        ),
        clause(
            "due_after_call",
            "A departure allows for the dwell, the timetable and a hold.",
            calls(p()).implies(allows(due(i(), p()) + dwell(p())) & allows(start(i()) + plan(next(p())))),
        ),
        clause(
            "due_after_hindrance",
            "A train that may catch up is exposed, and allows for the train ahead and a fresh start.",
            may_catch_up.implies(exposed(i()) & (cleared + step_from(p()) + restart(p())).at_most(&due_next)),
        ),
    ]
}

fn facts_of_bounds() -> Vec<Clause> {
    let (before, after) = (station(p()), station(next(p())));
    let adds_up = (bound_so_far(i(), &before) + bound(i(), &after)).at_most(bound_so_far(i(), &after));
    let worst = due(i(), p()) - start(i()) - plan(p()) - recovery();
    vec![
        clause(
            "bound_covers_arrival",
            "The bound at a station allows for the latest arrival.",
            counts(p()).implies(worst.at_most(bound(i(), station(p())))),
        ),
        clause(
            "stations_add_up",
            "Each arrival adds its bound to the train's.",
            counts(next(p())).implies(adds_up) & (counts(next(p())) | after.equals(before)),
        ),
        clause(
            "bounds_within_train",
            "No bound is negative, and their sum is within the train's.",
            bound(i(), s()).at_least(0)
                & bound_so_far(i(), s()).at_least(0)
                & bound_so_far(i(), s()).at_most(train_bound(i())),
        ),
        clause(
            "trains_add_up",
            "Each train adds its bound to those before it.",
            train_bound(first()).at_most(trains_bound(first()))
                & (i().equals(first()) | (trains_bound(leader(i())) + train_bound(i())).at_most(trains_bound(i()))),
        ),
        clause("total_covers_trains", "The total allows for all trains.", trains_bound(i()).at_most(total_bound())),
    ]
}

fn wait() -> Transition {
    let keeps_time = now().at_most(later()) & is_running(i()).implies(later().at_most(deadline(i())));
    Transition {
        name: "wait",
        meaning: "Time passes.",
        guard: vec![clause("keeps_time", "No train falls behind its run unless it is held or hindered.", keeps_time)],
        updates: vec![assign(now(), Formula::TRUE, later())],
        ..Transition::default()
    }
}

/// A train reaches its next point, and is then due at the one after by `due_next`.
fn advance(name: &'static str, meaning: &'static str, condition: Clause, due_next: Term) -> Transition {
    let is_next = is_running(it()) & here().equals(next(passed(it())));
    Transition {
        name,
        meaning,
        guard: vec![clause("next_point", "It takes the points in turn.", is_next), condition],
        updates: vec![
            assign(passed(i()), acting(), here()),
            assign(passed_at(i(), p()), acting() & p().equals(here()), now()),
            assign(deadline(i()), acting(), due_next),
        ],
        ..Transition::default()
    }
}

fn pass() -> Transition {
    let condition = clause("on_the_way", "It does not call here.", !calls(here()));
    advance("pass", "A train passes a point of its run.", condition, deadline(it()) + step_from(here()))
}

fn call() -> Transition {
    let is_ready = is_max(ready(), now() + dwell(here()), start(it()) + plan(next(here())));
    let meaning = "It leaves after its dwell, not before its time, and is held for at most max_delay more.";
    let condition =
        clause("held", meaning, calls(here()) & is_ready & hold().at_least(0) & hold().at_most(max_delay()));
    let mut call = advance("call", "A train calls at a station.", condition, ready() + hold());
    let is_late = is_max(lateness(), 0.into(), now() - start(it()) - plan(here()) - recovery());
    call.guard.push(clause("lateness", "It is late by what it arrives after its time.", is_late));
    call.updates.extend([
        assign(late(i(), s()), counts(here()) & acting() & s().equals(station(here())), lateness()),
        assign(late_sum(i()), counts(here()) & acting(), late_sum(it()) + lateness()),
        assign(late_total(i()), counts(here()) & number(it()).at_most(number(i())), late_total(i()) + lateness()),
    ]);
    call
}

fn hinder() -> Transition {
    let has_heard = |point: Term| {
        let is_old = (passed_at(leader(it()), &point) + age()).at_most(now());
        point.equals(origin()) | (has_passed(leader(it()), point) & is_old)
    };
    let awaited = needed(rank(it()), here());
    let is_measured = speed_read().at_least(0)
        & speed_read().at_most(fastest(here()) + speed_error())
        & distance_read().at_least(place() - reach(here()) - error(room()));
    let fresh_start = now() + step_from(here()) + restart(here());
    Transition {
        name: "hinder",
        meaning: "The test fails for the tail of the train ahead, or for a signal that it keeps at danger.",
        guard: vec![
            clause(
                "under_way",
                "The train needs a test.",
                is_running(it()) & here().equals(passed(it())) & tested(here()),
            ),
            clause("not_early", "No train is ahead of its timetabled run.", now().at_least(start(it()) + plan(here()))),
            clause(
                "news",
                "The place is no nearer than the train ahead had left it, an age of news ago.",
                has_heard(q()).implies(place().at_least(behind(q(), kind(room())) + offset(rank(it())))),
            ),
            clause(
                "slope",
                "The test allows only for slopes up to the place.",
                place().at_least(band_begins(here(), room())),
            ),
            clause(
                "in_view",
                "A signal beyond the next stop mark does not count yet.",
                place().below(horizon(here(), kind(room()))),
            ),
            clause("measured", "The train is no further or faster than its run, but for its sensors.", is_measured),
        ],
        tests: vec![Test {
            gate: "test_fails",
            when: Formula::TRUE,
            arguments: vec![room(), speed_read(), distance_read()],
        }],
        lemmas: vec![
            clause(
                "too_near",
                "The place is within the room for the highest speed.",
                distance_read().below(room_for(room(), fastest(here()) + speed_error())),
            ),
            clause(
                "no_news_yet",
                "The train has not heard that the needed point is passed.",
                !has_heard(awaited.clone()),
            ),
            clause(
                "soon_clear",
                "It will have by the time that is due.",
                now().below(due(leader(it()), awaited) + age()),
            ),
        ],
        updates: vec![
            assign(deadline(i()), acting() & deadline(it()).below(&fresh_start), fresh_start),
            switch(hindered(i()), acting(), true),
        ],
        ..Transition::default()
    }
}

fn invariants() -> Vec<Clause> {
    let is_in_time = now().at_most(deadline(i())) & deadline(i()).at_most(due(i(), next(passed(i()))));
    let is_sum = |earlier: Term| late_total(i()).equals(earlier + late_sum(i()));
    vec![
        clause("in_time", "Each train will pass its next point when it is due.", is_running(i()).implies(is_in_time)),
        clause(
            "was_in_time",
            "Each train passed each point when it was due.",
            (has_passed(i(), p()) & !p().equals(origin())).implies(passed_at(i(), p()).at_most(due(i(), p()))),
        ),
        clause("only_if_exposed", "Only an exposed train is hindered.", hindered(i()).implies(exposed(i()))),
        clause("late_within_bound", "No arrival is later than its bound.", late(i(), s()).at_most(bound(i(), s()))),
        clause(
            "stations_so_far",
            "A train's lateness is within the bounds of the stations that it has passed.",
            late_sum(i()).at_most(bound_so_far(i(), station(passed(i())))),
        ),
        clause(
            "total_is_sum",
            "The total is the sum over the trains.",
            i().equals(first()).implies(is_sum(0.into())) & (i().equals(first()) | is_sum(late_total(leader(i())))),
        ),
    ]
}

fn lemmas() -> Vec<Claim> {
    let not_after = |a: Term, b: Term| order(a).below(order(b) + 1);
    let same = (not_after(p(), q()) & not_after(q(), p())).implies(p().equals(q()));
    let rising = not_after(p(), q()).implies(due(i(), p()).at_most(due(i(), q())));
    vec![
        Claim { clause: clause("one_point_a_number", "No two points have one number.", same), ranks: vec![order(p())] },
        Claim {
            clause: clause("due_rises", "No point is due before an earlier one.", rising),
            ranks: vec![order(q())],
        },
    ]
}

fn properties() -> Vec<Claim> {
    let total = late_total(i()).at_most(trains_bound(i())) & late_total(i()).at_most(total_bound());
    vec![
        claim("lateness", "No train arrives later than its bound.", late(i(), s()).at_most(bound(i(), s()))),
        claim(
            "train_lateness",
            "A train's lateness adds up to at most its bound.",
            late_sum(i()).at_most(train_bound(i())),
        ),
        Claim {
            clause: clause("total_lateness", "The lateness of all trains adds up to at most the total bound.", total),
            ranks: vec![number(i())],
        },
        claim("unhindered", "The test never fails for a train that is not exposed.", exposed(i()) | !hindered(i())),
    ]
}

/// Any number of trains, on any run of which the facts hold.
pub fn system() -> System {
    let in_range = speed().at_least(0) & speed().at_most(top_speed());
    let too_near = in_range.implies(distance().below(room_for(b(), speed())));
    let is_waiting = passed(i()).equals(origin())
        & deadline(i()).equals(start(i()) + plan(next(origin())))
        & now().at_most(deadline(i()));
    let is_clean = !hindered(i()) & late_sum(i()).equals(0) & late_total(i()).equals(0);
    System {
        facts: [facts_of_order(), facts_of_motion(), facts_of_time(), facts_of_bounds()].concat(),
        gates: vec![Gate {
            ensures: clause("test_fails", "A test fails only for a place within its room.", too_near),
            parameters: vec![b(), speed(), distance()],
        }],
        lemmas: lemmas(),
        start: vec![
            clause("waiting", "Every train is ready to be put on the line at its time.", is_waiting),
            clause("clean_slate", "No train has been late or hindered.", is_clean),
            clause("no_arrivals", "None has arrived anywhere.", late(i(), s()).equals(0)),
        ],
        example: vec![clause("has_a_run", "There is somewhere to go.", !origin().equals(last()))],
        transitions: vec![wait(), pass(), call(), hinder()],
        invariants: invariants(),
        properties: properties(),
        ..System::default()
    }
}

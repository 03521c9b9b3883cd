//! The start: any number of trains, anywhere, each able to meet every place and limit.

use trackproof_kernel::{Clause, Formula, System, Transition};

use super::braking::under;
use super::following::route_reaches_back;
use super::route::{disjoint, end, front_in, own, rear_in};
use super::station::{before_marks, must_stop};
use super::{acting, assign, clause, junction, single_line};
use crate::trusted::vocabulary::*;

fn assumptions() -> Vec<Clause> {
    let outside = |p: trackproof_kernel::Term| live(train(&p)) & first(&p) & rear_in(p).below(0);
    let placed = [
        clause(
            "no_news_yet",
            "No train has looked ahead or passed its guard yet.",
            live(i()).implies(!permit(i()) & authority(i()).equals(x(i()))),
        ),
        clause("apart", "No train is in another, or in its buffer.", disjoint(front_in)),
        clause(
            "apart_outside",
            "Nor are two that reach out of the layout at one port.",
            (outside(p()) & outside(q()) & from(lane(p())).equals(from(lane(q())))).implies(p().equals(q())),
        ),
        clause("on_route", "Each route takes in all the track under its train.", route_reaches_back()),
        clause(
            "at_speed",
            "No train is above its greatest speed.",
            live(i()).implies(v(i()).at_least(0) & v(i()).at_most(max_speed(stock(i())))),
        ),
        clause(
            "at_limits",
            "None is above a limit under it.",
            (live(train(p())) & under(p())).implies(v(train(p())).at_most(limit(lane(p())))),
        ),
        clause("marks_served", "Marks behind a front count as served.", before_marks()),
        clause(
            "junctions_covered",
            "A train past a signal holds the junction.",
            junction::past_signal(p(), front_in(p())).implies(granted(p())),
        ),
        clause("runs_covered", "A train on a run holds it.", single_line::covered(front_in(p()))),
    ];
    [placed.into(), junction::obey_lock(), single_line::obey_lock()].concat()
}

/// The start assumes that trains meet every place and limit until their guard first takes over.
/// Saying just that covers every such state, on any gradients.
fn carry_on() -> Transition {
    let (front, speed) = (choice("front", REAL), choice("speed", REAL));
    let is_under = start(p()).below(&front) & (&front - train_length(stock(it()))).below(end(p()));
    Transition {
        name: "carry_on",
        meaning: "A train that was there at the start moves on, before it has first passed its guard.",
        guard: vec![
            clause("from_the_start", "It has had no permit yet.", live(it()) & initial(it()) & !permit(it())),
            clause(
                "meets_places",
                "As the start assumes, it stays behind the tail ahead and any signal at danger, within its greatest speed.",
                x(it()).at_most(&front)
                    & front.at_most(authority(it()))
                    & speed.at_least(0)
                    & speed.at_most(max_speed(stock(it()))),
            ),
            clause(
                "meets_marks",
                "As the start assumes, it meets every mark and limit.",
                own(p()).implies(
                    must_stop(p()).implies(front.at_most(end(p()))) & is_under.implies(speed.at_most(limit(lane(p())))),
                ),
            ),
        ],
        updates: vec![assign(x(i()), acting(), front), assign(v(i()), acting(), speed)],
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let (ahead, behind) = (choice("ahead", PASSAGE), choice("behind", PASSAGE));
    let running = |p: &trackproof_kernel::Term| live(train(p)) & under(p.clone()) & v(train(p)).above(0);
    let two_trains: Formula =
        running(&ahead) & running(&behind) & lane(&ahead).equals(lane(&behind)) & !train(ahead).equals(train(behind));
    System {
        start: assumptions(),
        example: vec![clause("two_trains", "Two trains run on one lane.", two_trains)],
        transitions: vec![carry_on()],
        ..System::default()
    }
}

//! The differential equations of a train.
//!
//! No equation couples two trains, so a run in which all move at once passes only through states
//! that are also reached by moving them in turn. A train with `r = 0` and `v = 0` stands: time
//! passes and nothing changes, which needs no transition.

use trackproof_kernel::{Clause, Flow, Formula, Monotone, Rate, Role, Symbol, System, Term, Transition};

use super::braking::{Surge, permitted};
use super::route::{ahead_of_tail, own};
use super::{acting, assign, clause};
use crate::trusted::vocabulary::*;

pub(crate) fn now(name: &str) -> Term {
    Symbol::new(name, &[], REAL, Role::Flowing).apply([])
}

/// The acceleration: any function of time within its bound.
fn a() -> Term {
    Symbol::new("a", &[], REAL, Role::Input).apply([])
}

/// g times the steepest downhill under the train. A motion is cut wherever that changes.
fn gravity() -> Term {
    choice("gravity", REAL)
}

fn steepest_is_here() -> Formula {
    own(here()) & ahead_of_tail(here()) & start(here()).at_most(x(it())) & gravity().equals(down(lane(here())))
}

fn rising(name: &'static str, meaning: &'static str, when: Formula, term: Term) -> Monotone {
    Monotone { name, meaning, when, term }
}

/// What the two modes share. `time` is the rest of the permit as the motion goes on.
fn moving(time: Term, bound: Formula, limit_applies: Formula) -> (Vec<Clause>, Flow) {
    let guard = vec![
        clause("has_permit", "The train moves under a permit.", permitted(it())),
        clause(
            "steepest",
            "The steepest track under it is level, or is one of its lanes.",
            gravity().equals(0) | steepest_is_here(),
        ),
    ];
    let surge = |accel| Surge { speed: now("v_now"), time: time.clone(), accel };
    let to_target = surge(stop_accel(it())).slack(stop_brake(it()), target(it()) - now("x_now"), None);
    let to_limit = surge(limit_accel(p())).slack(limit_brake(p()), start(p()) - now("x_now"), Some(limit(lane(p()))));
    let flow = Flow {
        rates: vec![
            Rate { now: now("x_now"), initial: x(it()), rate: now("v_now") },
            Rate { now: now("v_now"), initial: v(it()), rate: a() },
        ],
        // The last part is the neighbouring system's promise at an entry, not the train's doing.
        domain: now("v_now").at_least(0) & bound & trailing(it()).implies(now("x_now").at_most(authority(it()))),
        monotone: vec![
            rising("advances", "The train never rolls back.", Formula::TRUE, now("x_now")),
            rising("stop_slack", "The distance to spare before the target does not shrink.", Formula::TRUE, to_target),
            rising("limit_slack", "Nor does that before a limit.", own(p()) & limit_applies, to_limit),
            rising(
                "peak_falls",
                "The speed that it may yet reach does not rise.",
                Formula::TRUE,
                -surge(reach_accel(it())).peak(),
            ),
        ],
    };
    (guard, flow)
}

fn arrive_at_end() -> Vec<trackproof_kernel::Update> {
    vec![assign(x(i()), acting(), now("x_now")), assign(v(i()), acting(), now("v_now"))]
}

fn before_target() -> Clause {
    clause("before_target", "It has not reached its target.", x(it()).below(target(it())))
}

fn drive() -> Transition {
    let bound = now("r_now").at_least(0) & a().at_most(accel(stock(it())) + gravity());
    let (mut guard, mut flow) = moving(now("r_now"), bound, Formula::TRUE);
    guard.push(clause("time_left", "Its brake need not act yet.", r(it()).above(0)));
    flow.rates.push(Rate { now: now("r_now"), initial: r(it()), rate: (-1).into() });
    let surge = Surge { speed: now("v_now"), time: now("r_now"), accel: reach_accel(it()) };
    let spare = reach(it()) - now("x_now") - surge.travel();
    flow.monotone.push(rising(
        "reach_slack",
        "The distance to spare before its reach does not shrink.",
        Formula::TRUE,
        spare,
    ));
    let worst = accel(stock(it())) + gravity();
    Transition {
        name: "drive",
        meaning: "A train moves while its permit lasts, accelerating as it likes up to its bound.",
        guard,
        lemmas: vec![
            before_target(),
            clause("before_reach", "It has not come to its reach.", x(it()).below(reach(it()))),
            clause(
                "slope_allowed_for",
                "Its permit allows for the slope under it.",
                worst.at_most(stop_accel(it())) & worst.at_most(reach_accel(it())),
            ),
        ],
        flow: Some(flow),
        updates: [arrive_at_end(), vec![assign(r(i()), acting(), now("r_now"))]].concat(),
        ..Transition::default()
    }
}

fn slow() -> Transition {
    let worst = brake(stock(it())) - gravity();
    let limit_ahead = x(it()).below(start(p()));
    let (mut guard, flow) = moving(r(it()), (a() + &worst).at_most(0), limit_ahead.clone());
    guard.push(clause(
        "expired",
        "Its permit has run out, and it is still moving.",
        r(it()).equals(0) & v(it()).above(0),
    ));
    Transition {
        name: "brake",
        meaning: "A train whose permit has run out slows by at least its brake, less the slope.",
        guard,
        lemmas: vec![
            before_target(),
            clause("slope_allowed_for", "Its permit allows for the slope under it.", stop_brake(it()).at_most(&worst)),
            clause(
                "slope_allowed_for_limits",
                "So it does for each limit ahead.",
                (own(p()) & limit_ahead).implies(limit_brake(p()).at_most(&worst)),
            ),
        ],
        flow: Some(flow),
        updates: arrive_at_end(),
        ..Transition::default()
    }
}

pub(super) fn part() -> System {
    let stop_dead = Transition {
        name: "stop_dead",
        meaning: "A train stops at once.",
        guard: vec![clause("present", "It is on the layout.", live(it()))],
        updates: vec![assign(v(i()), acting(), 0)],
        ..Transition::default()
    };
    System { transitions: vec![drive(), slow(), stop_dead], ..System::default() }
}

//! The differential equations of a train: under power, coasting, and braking.
//!
//! No equation couples two trains, so a run in which all move at once passes only through states
//! that are also reached by moving them in turn. A train whose permit has run out and whose speed is 0 stands: time
//! passes and nothing changes, which needs no transition. A motion is cut wherever the slope that counts changes, the
//! speed comes to another step, or a span of a curve ends; in each case another motion can begin there.

use trackproof_kernel::{Flow, Formula, Monotone, Rate, Role, Symbol, System, Term, Transition};

use super::braking::{energy_to_spare, must_slow};
use super::curve::{CONTRACT, Curve, OWN};
use super::route::{ahead_of_tail, end, own, tail};
use super::surge::{Phases, permitted};
use super::{acting, assign, clause};
use crate::trusted::vocabulary::*;

pub(crate) fn now(name: &str) -> Term {
    Symbol::new(name, &[], REAL, Role::Flowing).apply([])
}

/// The acceleration: any function of time within its bound.
fn a() -> Term {
    Symbol::new("a", &[], REAL, Role::Input).apply([])
}

/// The pull of the lowest gradient under the train.
fn gravity() -> Term {
    choice("gravity", REAL)
}

/// The step that its speed is in.
fn in_step() -> Term {
    choice("in_step", STEP)
}

/// The least that it slows once its brake acts.
pub(crate) fn deceleration() -> Term {
    step_brake(in_step()) - gravity()
}

fn is_in_step(speed: Term) -> Formula {
    step_from(in_step()).at_most(&speed) & (topmost(in_step()) | speed.at_most(step_to(in_step())))
}

fn lowest_is_here() -> Formula {
    let is_on_lane = ahead_of_tail(here()) & start(here()).at_most(x(it()));
    let is_outside = (first(here()) & tail(it()).below(start(here()))) | (last(here()) & end(here()).at_most(x(it())));
    own(here())
        & ((is_on_lane & gravity().equals(grade(stock(it()), lane(here())))) | (is_outside & gravity().equals(0)))
}

pub(crate) fn rising(name: &'static str, meaning: &'static str, when: Formula, term: Term) -> Monotone {
    Monotone { name, meaning, when, term }
}

/// What it takes for a motion whose acceleration is at most `bound` to stay under a curve.
fn follow(curve: &Curve, name: &'static str, bound: &Term, otherwise: Formula, step: &mut Transition) {
    let (span, base, holds) = (&(curve.current)(it()), &(curve.base)(it()), || curve.holds(&it()));
    let (span_end, goes_on) = (base + (curve.end)(span.clone()), || !(curve.rests)(span.clone()));
    let is_covered = bound.at_most((curve.gain)(span.clone()));
    let is_cut = (holds() & goes_on()).implies(x(it()).below(&span_end));
    step.guard.push(curve.clause("cut", "It is not at the end of a span that has another after it.", is_cut));
    step.lemmas.extend([
        curve.clause("goes_on", "It has not come to the end of its curve.", holds().implies(goes_on())),
        curve.clause("in_step", "Its step is not above its span.", holds().implies(!curve.is_under(span, &in_step()))),
        curve.clause(
            "allows",
            "The span allows for what it does, unless that cannot take it up to the span.",
            holds().implies(is_covered.clone() | curve.is_over(span, &in_step()) | otherwise),
        ),
    ]);
    let Some(flow) = &mut step.flow else { return };
    flow.domain = flow.domain.clone() & (holds() & goes_on()).implies(now("x_now").at_most(span_end));
    let spare = curve.at(span, now("x_now") - base) - now("v_now").pow(2);
    flow.monotone.push(rising(name, "The train does not gain on its curve.", is_covered, spare));
}

/// What the three modes share. `own` has the rest of the guard, and the first lemmas.
fn moving(bound: Term, is_braking: bool, mut own: Transition) -> Transition {
    let shared = [
        clause("has_permit", "The train moves under a permit.", permitted(it())),
        clause("steepest", "The lowest gradient under it is that of one of its lanes, or outside.", lowest_is_here()),
        clause(
            "in_step",
            "Its speed is in one of its steps.",
            step_stock(in_step()).equals(stock(it())) & is_in_step(v(it())),
        ),
    ];
    own.guard.splice(0..0, shared);
    // A climb that is too steep for it brings it to rest, but does not roll it back.
    let obeys =
        if is_braking { a().at_most(&bound) } else { a().at_most(&bound) | (now("v_now").at_most(0) & a().at_most(0)) };
    own.flow = Some(Flow {
        rates: vec![
            Rate { now: now("x_now"), initial: x(it()), rate: now("v_now") },
            Rate { now: now("v_now"), initial: v(it()), rate: a() },
        ],
        // The last part is the neighbouring system's promise at an entry, not the train's doing.
        domain: now("v_now").at_least(0)
            & is_in_step(now("v_now"))
            & obeys
            & trailing(it()).implies(now("x_now").at_most(authority(it()))),
        monotone: vec![rising("advances", "The train never rolls back.", Formula::TRUE, now("x_now"))],
    });
    own.updates.extend([assign(x(i()), acting(), now("x_now")), assign(v(i()), acting(), now("v_now"))]);
    let is_level =
        ramp_gain(current_ramp(it())).at_least(0) & top(it()).pow(2).at_most(ramp_energy(current_ramp(it())));
    follow(&OWN, "curve_slack", &bound, Formula::FALSE, &mut own);
    follow(&CONTRACT, "contract_slack", &bound, if is_braking { Formula::FALSE } else { is_level }, &mut own);
    own
}

/// The bounds of a permit are not used up faster than its time, which `rest` has as the motion goes on.
fn keeps_bounds(names: [&'static str; 3], when: &Formula, rest: &Phases) -> [Monotone; 3] {
    let spare = |travel: Term| -(now("x_now") + travel);
    [
        rising(names[0], "The speed that it may yet reach does not rise.", when.clone(), -rest.peak()),
        rising(names[1], "Nor does the place where its brake acts move on.", when.clone(), spare(rest.travel())),
        rising(names[2], "Nor does that where its traction is off.", when.clone(), spare(rest.powered_travel())),
    ]
}

/// A motion before the brake acts, in which `time` runs down.
fn surging(bound: Term, time: fn(Term) -> Term, time_now: &Term, mut own: Transition) -> Transition {
    let at_own_speed = Phases { speed: v(it()), ..Phases::remaining(&it()) };
    let is_short = x(it()).below(reach(it())) & r(it()).above(0).implies(x(it()).below(powered_reach(it())));
    let is_no_further = (x(it()) + at_own_speed.travel()).at_most(reach(it()))
        & r(it()).above(0).implies((x(it()) + at_own_speed.powered_travel()).at_most(powered_reach(it())));
    let is_level = top(it()).pow(2).at_most(contract_speed(CONTRACT.under(&it())).pow(2));
    let lemmas = [
        clause("under_level", "Its top speed is within that of any contract.", CONTRACT.holds(&it()).implies(is_level)),
        clause("before_reach", "It has not come to its reach.", is_short),
        clause("below_top", "It has not come to its top speed.", v(it()).below(top(it()))),
        clause("at_own_speed", "From its own speed it gets no further than its permit says.", is_no_further),
    ];
    own.lemmas.splice(0..0, lemmas);
    own.updates.push(assign(time(i()), acting(), time_now));
    let mut step = moving(bound, false, own);
    if let Some(flow) = &mut step.flow {
        flow.rates.push(Rate { now: time_now.clone(), initial: time(it()), rate: (-1).into() });
        flow.domain = flow.domain.clone() & time_now.at_least(0);
    }
    step
}

fn with_monotone(mut step: Transition, monotone: impl IntoIterator<Item = Monotone>) -> Transition {
    if let Some(flow) = &mut step.flow {
        flow.monotone.extend(monotone);
    }
    step
}

/// In a step under the floor the traction may be stronger than the permit allows for, but the train is then slower
/// than the permit's pace, and stays so.
fn drive() -> Transition {
    let (bound, is_high) = (step_accel(in_step()) + gravity(), floor(it()).at_most(step_from(in_step())));
    let is_low = !topmost(in_step()) & step_to(in_step()).at_most(pace(it()));
    let allowed = is_high.clone().implies(bound.at_most(driven(it()))) & (is_high.clone() | is_low);
    let own = Transition {
        name: "drive",
        meaning: "A train moves while its traction may be on, accelerating as it likes up to its bound.",
        guard: vec![clause("time_left", "Its traction need not be off yet.", r(it()).above(0))],
        lemmas: vec![clause("slope_allowed_for", "Its permit allows for the step and the slope.", allowed)],
        updates: vec![assign(pace(i()), acting() & is_high.clone(), now("v_now"))],
        ..Transition::default()
    };
    let rest = Phases { powered: now("r_now"), ..Phases::remaining(&it()) };
    let fast = keeps_bounds(
        ["peak_falls", "reach_slack", "cutoff_slack"],
        &is_high,
        &Phases { speed: now("v_now"), ..rest.clone() },
    );
    let slow = keeps_bounds(["slow_peak_falls", "slow_reach_slack", "slow_cutoff_slack"], &!is_high, &rest);
    with_monotone(surging(bound, r, &now("r_now"), own), fast.into_iter().chain(slow))
}

fn coast() -> Transition {
    let is_coasting = r(it()).equals(0) & coasting(it()).above(0);
    let own = Transition {
        name: "coast",
        meaning: "A train whose traction is off, and whose brake need not act yet, is driven only by gravity.",
        guard: vec![clause("time_left", "Its traction is off, but its brake need not act yet.", is_coasting)],
        lemmas: vec![clause("slope_allowed_for", "Its permit allows for the slope.", gravity().at_most(rolling(it())))],
        updates: vec![assign(pace(i()), acting(), now("v_now"))],
        ..Transition::default()
    };
    let rest = Phases { speed: now("v_now"), coasting: now("coasting_now"), ..Phases::remaining(&it()) };
    let kept = keeps_bounds(["peak_falls", "reach_slack", "cutoff_slack"], &Formula::TRUE, &rest);
    with_monotone(surging(gravity(), coasting, &now("coasting_now"), own), kept.into_iter().take(2))
}

/// A flat permit's deceleration on the way to a place is kept to, when `applies`.
pub(crate) struct Slowing {
    pub name: &'static str,
    pub applies: Formula,
    pub braking: Term,
    pub place: Term,
    pub limit: Option<Term>,
}

impl Slowing {
    pub(crate) fn add_to(self, step: &mut Transition) {
        let Self { name, applies, braking, place, limit } = self;
        let spare = |speed: Term, from: Term| energy_to_spare(&speed, &from, &braking, &place, limit.as_ref());
        let lemma =
            |part: &str, meaning, body| clause(&format!("{name}_{part}"), meaning, applies.clone().implies(body));
        step.lemmas.extend([
            lemma(
                "ahead",
                "It can slow in time from where it is.",
                spare(v(it()), x(it())).at_least(0) & x(it()).at_most(&place),
            ),
            lemma("short", "It has not come to the place.", x(it()).below(&place)),
            lemma("allows", "Its permit allows for the step and the slope.", braking.at_most(deceleration())),
        ]);
        let kept = rising(name, "The distance to spare does not shrink.", applies, spare(now("v_now"), now("x_now")));
        step.flow.iter_mut().for_each(|flow| flow.monotone.push(kept.clone()));
    }
}

fn slow() -> Transition {
    let has_expired = r(it()).equals(0) & coasting(it()).equals(0) & v(it()).above(step_from(in_step()));
    let holds =
        deceleration().above(0) & v(it()).above(0) & (gravity().at_most(0) | gravity().at_most(down(lane(here()))));
    let own = Transition {
        name: "brake",
        meaning: "A train whose permit has run out slows by at least its brake, less the slope.",
        guard: vec![clause("expired", "Its permit has run out, and it is above the foot of its step.", has_expired)],
        lemmas: vec![clause("holds", "Its brake slows it on the slope.", holds)],
        // Its permit has no time left, so the bounds of that are where it is.
        updates: [(pace(i()), "v_now"), (top(i()), "v_now"), (reach(i()), "x_now")]
            .map(|(bound, value)| assign(bound, acting(), now(value)))
            .into(),
        ..Transition::default()
    };
    let slows = rising("slows", "Its speed does not rise.", Formula::TRUE, -now("v_now"));
    let mut step = with_monotone(moving(-deceleration(), true, own), [slows]);
    let (applies, limit) = (flat(it()) & super::route::own(p()) & must_slow(), Some(limit(lane(p()))));
    Slowing { name: "stop_slack", applies: flat(it()), braking: stop_brake(it()), place: target(it()), limit: None }
        .add_to(&mut step);
    Slowing { name: "limit_slack", applies, braking: limit_brake(p()), place: start(p()), limit }.add_to(&mut step);
    step
}

pub(super) fn part() -> System {
    let stop_dead = Transition {
        name: "stop_dead",
        meaning: "A train stops at once.",
        guard: vec![clause("present", "It is on the layout.", live(it()))],
        updates: vec![assign(v(i()), acting(), 0)],
        ..Transition::default()
    };
    System { transitions: vec![drive(), coast(), slow(), stop_dead], ..System::default() }
}

//! The control step: a train that passes every test gets a new permit.
//!
//! A decision to brake changes nothing, since the old permit runs out by itself. That also covers
//! late and lost messages, and clocks that are out of step. The tests are gates: here stands what
//! each must ensure, and in `onboard` what a layout's trains really compute.

use trackproof_kernel::{Clause, Formula, Gate, System, Term, Test, Transition};

use super::braking::Surge;
use super::route::{ahead_of_tail, end, own, tail};
use super::station::must_stop;
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

/// The worst that a reading of the speed allows, over one reaction time.
fn worst_surge() -> Surge {
    Surge { speed: v_read() + speed_error(), time: reaction(k()), accel: accel(k()) + pull() }
}

fn gate(name: &str, meaning: &'static str, own_parameters: &[Term], ensures: Formula) -> Gate {
    let possible = least(b()).at_most(pull()) & pull().at_most(most(b())) & worst_surge().speed.at_least(0);
    let parameters = [&[k(), b(), pull(), v_read()], own_parameters].concat();
    Gate { ensures: clause(name, meaning, possible.implies(ensures)), parameters }
}

fn gates() -> Vec<Gate> {
    let can_slow = |gap, limit| worst_surge().slack(brake(k()) - pull(), gap, limit).at_least(0);
    let stays_under = |limit| worst_surge().peak().at_most(limit);
    let restrictive = || slowest().at_most(d()) & d().below(top_speed(k()));
    vec![
        gate(
            "behind_train",
            "The guard lets a train go only if it can stop the buffer short of the tail ahead.",
            &[x_read()],
            can_slow(x_read() - position_error() * 2 - buffer(), None),
        ),
        gate(
            "before_mark",
            "The guard lets a train go only if it can stop at a signal, stop mark or buffer stop.",
            &[x_read()],
            can_slow(x_read() - position_error(), None),
        ),
        gate("under_top_speed", "The speed test keeps a train under its top speed.", &[], stays_under(top_speed(k()))),
        gate(
            "under_limit",
            "The speed test keeps a train under a limit until its tail has truly left it.",
            &[x_read(), d()],
            (restrictive() & (x_read() + position_error()).above(0)).implies(stays_under(d())),
        ),
        gate(
            "before_limit",
            "The speed test lets a train go only if it can slow to a limit ahead in time.",
            &[x_read(), d()],
            restrictive().implies(stays_under(d()) | can_slow(x_read() - position_error(), Some(d()))),
        ),
    ]
}

pub(crate) fn within(reading: Term, truth: Term, error: Term) -> Formula {
    (&truth - &error).at_most(&reading) & reading.at_most(truth + error)
}

/// No lane of the acting train, from its tail up to `place`, is steeper than `steepest`.
pub(crate) fn steepest_until(place: Term, steepest: Term) -> Formula {
    (own(q()) & ahead_of_tail(q()) & start(q()).below(place)).implies(down(lane(q())).at_most(down(steepest)))
}

/// The choices of a decision.
struct Decision {
    /// The nearest place at which the train must stop, less the buffer if it is a tail.
    place: Term,
    is_tail: Formula,
    is_mark: Formula,
    horizon: Term,
    speed_read: Term,
    place_read: Term,
    /// The steepest lane up to the place, up to the horizon, and up to each limit.
    to_place: Term,
    to_horizon: Term,
    to_limit: Term,
    /// Whether a limit is tested by the braking curve, and what is measured for its test.
    by_curve: Formula,
    limit_read: Term,
}

impl Decision {
    fn new() -> Self {
        Self {
            place: choice("place", REAL),
            is_tail: Formula::Set(choice("place_is_tail", REAL)),
            is_mark: Formula::Set(choice("place_is_mark", REAL)),
            horizon: choice("horizon", REAL),
            speed_read: choice("speed_read", REAL),
            place_read: choice("place_read", REAL),
            to_place: choice("steepest_to_place", LANE),
            to_horizon: choice("steepest_to_horizon", LANE),
            to_limit: choice_for("steepest_to_limit", LANE, p()),
            by_curve: Formula::Set(choice_for("by_curve", REAL, p())),
            limit_read: choice_for("limit_read", REAL, p()),
        }
    }

    fn surge(steepest: &Term) -> Surge {
        Surge { speed: v(it()), time: reaction(stock(it())), accel: accel(stock(it())) + down(steepest) }
    }

    fn braking(steepest: &Term) -> Term {
        brake(stock(it())) - down(steepest)
    }

    fn can_stop(&self) -> Formula {
        Self::surge(&self.to_place).slack(Self::braking(&self.to_place), &self.place - x(it()), None).at_least(0)
    }

    fn guard(&self) -> Vec<Clause> {
        let gap = || &self.place - x(it());
        let (is_tail, is_mark) = (|| self.is_tail.clone(), || self.is_mark.clone());
        let limit_read = |truth| within(self.limit_read.clone(), truth, position_error());
        vec![
            clause("present", "The train is on the layout.", live(it())),
            clause(
                "news_is_old",
                "The nearest tail or signal at danger is taken from news of any age, so lies within the authority.",
                self.place.at_most(authority(it())),
            ),
            clause(
                "marks_are_known",
                "No mark at which it must stop is nearer than the place that it tests.",
                (own(p()) & must_stop(p())).implies(self.place.at_most(end(p()))),
            ),
            clause(
                "open_line",
                "With no place ahead at all, the target is any point far enough outside the layout.",
                is_tail() | is_mark() | self.can_stop(),
            ),
            clause(
                "sensors",
                "Speed and distance are measured within their errors; a tail has an error of its own.",
                within(self.speed_read.clone(), v(it()), speed_error())
                    & is_tail().implies(within(self.place_read.clone(), gap() + buffer(), position_error() * 2))
                    & is_mark().implies(within(self.place_read.clone(), gap(), position_error())),
            ),
            clause(
                "limit_sensors",
                "So is the distance from the front to a limit ahead, or from the tail to the end of one in force.",
                own(p()).implies(
                    self.by_curve.clone().implies(limit_read(start(p()) - x(it())))
                        & (self.by_curve.clone() | limit_read(end(p()) - tail(it()))),
                ),
            ),
            clause(
                "horizon",
                "The horizon is as far as it can run in one reaction time.",
                (x(it()) + Self::surge(&self.to_horizon).travel()).at_most(&self.horizon),
            ),
            clause(
                "slopes_to_place",
                "The worst case covers the track from its tail to the place.",
                steepest_until(self.place.clone(), self.to_place.clone()),
            ),
            clause(
                "slopes_to_horizon",
                "For a limit in force, it covers the track from its tail to the horizon.",
                steepest_until(self.horizon.clone(), self.to_horizon.clone()),
            ),
            clause(
                "slopes_to_limit",
                "For a limit ahead, it covers that and the track up to the limit.",
                own(p()).implies(
                    down(&self.to_horizon).at_most(down(&self.to_limit))
                        & steepest_until(start(p()), self.to_limit.clone()),
                ),
            ),
        ]
    }

    /// Nothing that begins at the place or beyond is tested. A limit at or above the top speed is,
    /// but the proof has no need of that.
    fn restrictive(&self) -> Formula {
        let is_in_view = own(p()) & ahead_of_tail(p()) & start(p()).below(&self.place);
        is_in_view & limit(lane(p())).below(top_speed(stock(it())))
    }

    /// From what the tests ensure of the readings, to what holds of the true speed and distance.
    fn lemmas(&self) -> Vec<Clause> {
        let (to_limit, to_horizon) = (Self::surge(&self.to_limit), Self::surge(&self.to_horizon));
        let (limit, braking) = (limit(lane(p())), Self::braking(&self.to_limit));
        let curve = to_limit.slack(braking.clone(), start(p()) - x(it()), Some(limit.clone())).at_least(0);
        let moves = v(it()).at_least(0) & to_limit.time.above(0) & to_limit.accel.above(0) & braking.above(0);
        vec![
            clause("signs", "Speed, time, acceleration and braking have their proper signs.", moves),
            clause(
                "slows_in_time",
                "A train that passes the braking curve on its readings truly meets the limit.",
                (self.restrictive() & self.by_curve.clone()).implies(to_limit.peak().at_most(limit) | curve),
            ),
            clause(
                "peak_no_higher",
                "It gains no more speed up to the horizon than it allows for up to a limit.",
                own(p()).implies(to_horizon.peak().at_most(to_limit.peak())),
            ),
        ]
    }

    fn tests(&self) -> Vec<Test> {
        let test = |gate, when, steepest: &Term, own_arguments: &[Term]| {
            let shared = [stock(it()), band(steepest), down(steepest), self.speed_read.clone()];
            Test { gate, when, arguments: [&shared, own_arguments].concat() }
        };
        let (place, limit) = ([self.place_read.clone()], [self.limit_read.clone(), limit(lane(p()))]);
        vec![
            test("behind_train", self.is_tail.clone(), &self.to_place, &place),
            test("before_mark", self.is_mark.clone(), &self.to_place, &place),
            test("under_top_speed", Formula::TRUE, &self.to_horizon, &[]),
            test("under_limit", self.restrictive() & !self.by_curve.clone(), &self.to_horizon, &limit),
            test("before_limit", self.restrictive() & self.by_curve.clone(), &self.to_limit, &limit),
        ]
    }
}

pub(super) fn part() -> System {
    let decision = Decision::new();
    let Decision { place, horizon, to_place, to_horizon, to_limit, .. } = &decision;
    let decide = Transition {
        name: "decide",
        meaning: "A train passes its guard and its speed tests, and may leave its brake off for one reaction time.",
        guard: decision.guard(),
        tests: decision.tests(),
        lemmas: decision.lemmas(),
        flow: None,
        updates: vec![
            switch(permit(i()), acting(), true),
            switch(trailing(i()), acting(), false),
            assign(r(i()), acting(), reaction(stock(it()))),
            assign(target(i()), acting(), place),
            assign(stop_accel(i()), acting(), Decision::surge(to_place).accel),
            assign(stop_brake(i()), acting(), Decision::braking(to_place)),
            assign(reach(i()), acting(), horizon),
            assign(reach_accel(i()), acting(), Decision::surge(to_horizon).accel),
            assign(limit_accel(p()), own(p()), Decision::surge(to_limit).accel),
            assign(limit_brake(p()), own(p()), Decision::braking(to_limit)),
        ],
    };
    let banded = least(band(l())).at_most(down(l())) & down(l()).at_most(most(band(l())));
    System {
        facts: vec![clause("slope_covered", "The tests are proved for a band that holds the lane's slope.", banded)],
        gates: gates(),
        transitions: vec![decide],
        ..System::default()
    }
}

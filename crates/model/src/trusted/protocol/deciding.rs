//! The flat test: a train that passes its guard and its speed tests, with one worst case for each, gets a new permit.
//!
//! A decision to brake changes nothing, since the old permit runs out by itself. That also covers
//! late and lost messages, and clocks that are out of step. The tests are gates: here stands what
//! each must ensure, and in `onboard` what a layout's trains really compute.

use trackproof_kernel::{Clause, Formula, System, Term, Test, Transition};

use super::braking::slows;
use super::gates::{Steady, gates};
use super::outlook::{Outlook, within};
use super::route::{ahead_of_tail, end, own, tail};
use super::surge::{Grant, Phases};
use super::{acting, assign, clause};
use crate::trusted::vocabulary::*;

/// No lane of the acting train, from its tail up to `place`, is steeper than `steepest`.
pub(crate) fn steepest_until(place: Term, steepest: Term) -> Formula {
    (own(q()) & ahead_of_tail(q()) & start(q()).below(place)).implies(down(lane(q())).at_most(down(steepest)))
}

/// The choices of a decision by the flat test.
pub(crate) struct Decision {
    pub outlook: Outlook,
    pub grant: Grant,
    /// The highest step that the worst case allows for.
    step: Term,
    horizon: Term,
    /// The steepest lane up to the place, up to the horizon, and up to each limit.
    to_place: Term,
    pub to_horizon: Term,
    to_limit: Term,
    /// Of the first two, the one that is less steep. It is steep enough for all that comes before the brake acts.
    gentler: Term,
    /// Whether a limit is tested by the braking curve, and what is measured for its test.
    by_curve: Formula,
    limit_read: Term,
}

impl Decision {
    pub(crate) fn new() -> Self {
        let (k, step, gentler) = (&stock(it()), choice("highest_step", STEP), choice("gentler", LANE));
        let (grant, accel) =
            (Grant::new(v(it()), cutoff(k), reaction(k) - cutoff(k)), worst_accel(&step) + down(&gentler));
        let phases = Phases { driven: accel.clone(), rolling: accel, ..grant.phases };
        let (floor, thrust, powered_travel) = (0.into(), worst_accel(&step), grant.travel.clone());
        Self {
            outlook: Outlook::new(),
            grant: Grant { phases, floor, thrust, powered_travel, ..grant },
            step,
            horizon: choice("horizon", REAL),
            to_place: choice("steepest_to_place", LANE),
            to_horizon: choice("steepest_to_horizon", LANE),
            to_limit: choice_for("steepest_to_limit", LANE, p()),
            gentler,
            by_curve: Formula::Set(choice_for("by_curve", REAL, p())),
            limit_read: choice_for("limit_read", REAL, p()),
        }
    }

    fn surge(&self, steepest: &Term) -> Steady {
        Steady { speed: v(it()), time: reaction(stock(it())), accel: worst_accel(&self.step) + down(steepest) }
    }

    pub(crate) fn braking(&self, steepest: &Term) -> Term {
        worst_brake(&self.step) - down(steepest)
    }

    /// What the test for a place ensures of the true speed and distance.
    pub(crate) fn can_slow(&self, steepest: &Term, place: &Term, limit: Option<Term>) -> Formula {
        let (surge, is_under) = (self.surge(steepest), |limit| self.surge(steepest).peak().at_most(limit));
        let slows = surge.slack(self.braking(steepest), place - x(it()), limit.clone()).at_least(0);
        limit.map_or(slows.clone(), |limit| is_under(limit) | slows)
    }

    /// The worst case on a slope is no better than the permit's.
    pub(crate) fn covers(&self, steepest: &Term) -> Formula {
        let surge = self.surge(steepest);
        self.grant.peak.at_most(surge.peak())
            & self.grant.travel.at_most(surge.travel())
            & self.braking(steepest).above(0)
    }

    /// The same as [`Self::can_slow`], of the permit.
    pub(crate) fn permit_slows(&self, steepest: &Term, place: &Term, limit: Option<&Term>) -> Formula {
        slows(&self.grant.peak, &(x(it()) + &self.grant.travel), &self.braking(steepest), place, limit)
    }

    pub(crate) fn test(&self, gate: &'static str, when: Formula, steepest: &Term, own_arguments: &[Term]) -> Test {
        let shared = [self.step.clone(), band(steepest), down(steepest), self.outlook.speed_read.clone()];
        Test { gate, when, arguments: [&shared, own_arguments].concat() }
    }

    fn guard(&self) -> Vec<Clause> {
        let limit_read = |truth| within(self.limit_read.clone(), truth, self.outlook.error());
        let is_gentler = |lane: &Term| down(&self.gentler).at_most(down(lane));
        let own_guard = vec![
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
                (x(it()) + self.surge(&self.to_horizon).travel()).at_most(&self.horizon),
            ),
            clause(
                "slopes_to_place",
                "The worst case covers the track from its tail to the place.",
                steepest_until(self.outlook.place.clone(), self.to_place.clone()),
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
            clause(
                "gentler_slope",
                "The permit is for the gentler of the slopes to the place and to the horizon.",
                (self.gentler.equals(&self.to_place) | self.gentler.equals(&self.to_horizon))
                    & is_gentler(&self.to_place)
                    & is_gentler(&self.to_horizon),
            ),
            self.grant.definition(),
            clause(
                "steps_covered",
                "The worst case covers every step up to the highest speed that the train can reach.",
                step_stock(&self.step).equals(stock(it()))
                    & (topmost(&self.step) | self.grant.peak.at_most(step_to(&self.step))),
            ),
        ];
        [self.outlook.guard(self.can_slow(&self.to_place, &self.outlook.place, None)), own_guard].concat()
    }

    /// Nothing that begins at the place or beyond is tested. A limit at or above the top speed is,
    /// but the proof has no need of that.
    fn restrictive(&self) -> Formula {
        let is_in_view = own(p()) & ahead_of_tail(p()) & start(p()).below(&self.outlook.place);
        is_in_view & limit(lane(p())).below(top_speed(stock(it())))
    }

    /// From what the tests ensure of the readings, to what holds of the permit.
    fn lemmas(&self) -> Vec<Clause> {
        let (place, most, Grant { phases, travel, peak, .. }) = (&self.outlook.place, &limit(lane(p())), &self.grant);
        let by_curve = || self.restrictive() & self.by_curve.clone();
        let has_signs =
            v(it()).at_least(0) & phases.powered.above(0) & phases.coasting.at_least(0) & phases.driven.above(0);
        vec![
            clause("signs", "Speed, time and acceleration have their proper signs.", has_signs),
            self.grant.gains(),
            clause(
                "cut_off_first",
                "It runs no further under power than in all.",
                phases.powered_travel().at_most(travel),
            ),
            clause(
                "covers_place",
                "The worst case for the place is no better than the permit's.",
                self.covers(&self.to_place),
            ),
            clause("covers_horizon", "Nor is that for the horizon.", self.covers(&self.to_horizon)),
            clause("covers_limits", "Nor is that for a limit.", own(p()).implies(self.covers(&self.to_limit))),
            clause(
                "stops_in_time",
                "A train that passes the guard on its readings can truly stop at the place.",
                self.can_slow(&self.to_place, place, None),
            ),
            clause(
                "permit_stops",
                "So its permit has it stop there.",
                self.permit_slows(&self.to_place, place, None) & (x(it()) + travel).at_most(place),
            ),
            clause(
                "slows_in_time",
                "A train that passes the braking curve on its readings truly meets the limit.",
                by_curve().implies(self.can_slow(&self.to_limit, &start(p()), Some(most.clone()))),
            ),
            clause(
                "permit_slows",
                "So its permit has it meet that.",
                (by_curve() & most.below(peak)).implies(self.permit_slows(&self.to_limit, &start(p()), Some(most))),
            ),
        ]
    }

    fn tests(&self) -> Vec<Test> {
        let Outlook { is_tail, is_mark, place_read, run, other_run, .. } = &self.outlook;
        let limit = [self.limit_read.clone(), run.clone(), limit(lane(p()))];
        vec![
            self.test("behind_train", is_tail.clone(), &self.to_place, &[place_read, run, other_run].map(Term::clone)),
            self.test("before_mark", is_mark.clone(), &self.to_place, &[place_read, run].map(Term::clone)),
            self.test("under_top_speed", Formula::TRUE, &self.to_horizon, &[]),
            self.test("under_limit", self.restrictive() & !self.by_curve.clone(), &self.to_horizon, &limit),
            self.test("before_limit", self.restrictive() & self.by_curve.clone(), &self.to_limit, &limit),
        ]
    }
}

fn facts() -> Vec<Clause> {
    let (step, other) = (&gear(), &other_gear());
    let is_no_higher =
        step_stock(other).equals(step_stock(step)) & (topmost(step) | step_from(other).below(step_to(step)));
    let banded = least(band(l())).at_most(down(l())) & down(l()).at_most(most(band(l())));
    vec![
        clause("slope_covered", "The tests are proved for a band that holds the lane's slope.", banded),
        clause(
            "worst_shape",
            "The worst case up to a step can accelerate, and brakes no worse than its train ever does.",
            worst_accel(step).above(0) & brake(step_stock(step)).at_most(worst_brake(step)),
        ),
        clause(
            "worst_of_steps",
            "It is the worst of that step and all below it.",
            is_no_higher
                .implies(step_accel(other).at_most(worst_accel(step)) & worst_brake(step).at_most(step_brake(other))),
        ),
    ]
}

pub(super) fn part() -> System {
    let decision = Decision::new();
    let rates = vec![
        assign(grip(i()), acting(), worst_brake(&decision.step)),
        assign(stop_brake(i()), acting(), decision.braking(&decision.to_place)),
        assign(limit_brake(p()), own(p()), decision.braking(&decision.to_limit)),
    ];
    let decide = Transition {
        name: "decide",
        meaning: "A train passes its guard and its speed tests, and may leave its brake off for one reaction time.",
        guard: decision.guard(),
        tests: decision.tests(),
        lemmas: decision.lemmas(),
        flow: None,
        updates: [decision.outlook.updates(true), decision.grant.updates(), rates].concat(),
    };
    System { facts: facts(), gates: gates(), transitions: vec![decide], ..System::default() }
}

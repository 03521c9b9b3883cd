//! One train until its brake acts: the invariants of a permit that expires.
//!
//! A permit keeps the worst accelerations for which it was given, and with them bounds on the speed and the place at
//! which the traction goes off and the brake acts.

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Formula, System, Term, Update};

use super::route::{end, own, tail};
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

/// A train at `speed` that accelerates by `driven` while it is `powered`, and then by `rolling` while it is `coasting`.
#[derive(Clone)]
pub(crate) struct Phases {
    pub speed: Term,
    pub powered: Term,
    pub coasting: Term,
    pub driven: Term,
    pub rolling: Term,
}

impl Phases {
    /// The rest of a train's permit.
    pub(super) fn remaining(i: &Term) -> Self {
        Self { speed: pace(i), powered: r(i), coasting: coasting(i), driven: driven(i), rolling: rolling(i) }
    }

    /// Its speed at the end.
    pub(crate) fn peak(&self) -> Term {
        &self.speed + &self.driven * &self.powered + &self.rolling * &self.coasting
    }

    /// How far it runs while it is powered.
    pub(super) fn powered_travel(&self) -> Term {
        &self.powered * &self.speed + self.powered.pow(2) * &self.driven * Rational::new(1, 2)
    }

    /// How far it runs in all.
    pub(crate) fn travel(&self) -> Term {
        let at_cutoff = &self.speed + &self.driven * &self.powered;
        self.powered_travel() + &self.coasting * at_cutoff + self.coasting.pow(2) * &self.rolling * Rational::new(1, 2)
    }
}

pub(crate) fn permitted(i: Term) -> Formula {
    live(&i) & permit(i)
}

/// Its brake need not act yet.
pub(crate) fn surging(i: &Term) -> Formula {
    (r(i) + coasting(i)).above(0)
}

/// No track between `behind` and `ahead` pulls the train of `q` by more than `most`. Outside the layout it is level.
pub(super) fn pulls_at_most(q: &Term, behind: &Term, ahead: &Term, most: Term) -> Formula {
    let is_between = start(q).below(ahead) & behind.below(end(q.clone()));
    let is_outside = (first(q) & behind.below(start(q))) | (last(q) & end(q.clone()).below(ahead));
    is_between.implies(grade(stock(train(q)), lane(q)).at_most(&most)) & is_outside.implies(most.at_least(0))
}

/// No step begins below `floor` and ends above it, and `thrust` covers each from there that begins below `top`.
fn thrust_covers(floor: &Term, top: &Term, thrust: &Term) -> Formula {
    let is_covered =
        floor.at_most(step_from(gear())) & (top.at_most(step_from(gear())) | step_accel(gear()).at_most(thrust));
    is_covered | (!topmost(gear()) & step_to(gear()).at_most(floor))
}

/// The surge that a new permit is given for, as the choices of a step.
pub(crate) struct Grant {
    pub phases: Phases,
    pub floor: Term,
    pub thrust: Term,
    /// Names for the peak and the travel of `phases`.
    pub peak: Term,
    pub travel: Term,
    /// No less than its travel while it is powered.
    pub powered_travel: Term,
}

impl Grant {
    pub(super) fn new(speed: Term, powered: Term, coasting: Term) -> Self {
        let [driven, rolling, floor, thrust, peak, travel, powered_travel] =
            ["new_driven", "new_rolling", "new_floor", "new_thrust", "peak", "travel", "powered_travel"]
                .map(|name| choice(name, REAL));
        let phases = Phases { speed, powered, coasting, driven, rolling };
        Self { phases, floor, thrust, peak, travel, powered_travel }
    }

    pub(super) fn definition(&self) -> Clause {
        clause(
            "worst_case",
            "The peak and the travel are those of a train that accelerates all it can until its brake acts.",
            self.peak.equals(self.phases.peak()) & self.travel.equals(self.phases.travel()),
        )
    }

    /// That its rates cover the steps and slopes, for a train whose front is somewhere from `behind` to `ahead`.
    pub(super) fn covers(&self, behind: &Term, ahead: &Term) -> Vec<Clause> {
        let Phases { speed, driven, rolling, .. } = &self.phases;
        let rear = &(behind - train_length(stock(it())));
        let slopes = pulls_at_most(&q(), rear, &(ahead + &self.powered_travel), driven - &self.thrust)
            & pulls_at_most(&q(), rear, &(ahead + &self.travel), rolling.clone());
        let is_own_step = step_stock(gear()).equals(stock(it()));
        vec![
            self.definition(),
            clause(
                "rates",
                "It allows for some acceleration, with the traction on and off.",
                driven.above(0) & rolling.above(0) & self.phases.powered_travel().at_most(&self.powered_travel),
            ),
            clause(
                "steps_reached",
                "It allows for the traction in each step from its speed to its peak.",
                self.floor.at_most(speed) & is_own_step.implies(thrust_covers(&self.floor, &self.peak, &self.thrust)),
            ),
            clause("slopes_reached", "It allows for every slope from its tail to its reach.", own(q()).implies(slopes)),
        ]
    }

    pub(super) fn gains(&self) -> Clause {
        let Self { peak, travel, .. } = self;
        clause("gains", "The worst case is no slower than the train.", v(it()).at_most(peak) & travel.at_least(0))
    }

    pub(super) fn updates(&self) -> Vec<Update> {
        let Phases { speed, powered, coasting: coast, driven: drive, rolling: roll } = &self.phases;
        let values = [
            (pace(i()), speed.clone()),
            (r(i()), powered.clone()),
            (coasting(i()), coast.clone()),
            (driven(i()), drive.clone()),
            (rolling(i()), roll.clone()),
            (floor(i()), self.floor.clone()),
            (thrust(i()), self.thrust.clone()),
            (top(i()), self.peak.clone()),
            (reach(i()), x(it()) + &self.travel),
            (powered_reach(i()), x(it()) + &self.powered_travel),
        ];
        let assigned = values.into_iter().map(|(target, value)| assign(target, acting(), value));
        assigned.chain([switch(permit(i()), acting(), true)]).collect()
    }
}

fn facts() -> Vec<Clause> {
    let (step, k) = (&gear(), &k());
    vec![
        clause(
            "step_shape",
            "A step has some speeds, and its train can accelerate and brake in it.",
            step_from(step).at_least(0)
                & (topmost(step) | step_from(step).below(step_to(step)))
                & step_accel(step).above(0)
                & brake(step_stock(step)).at_most(step_brake(step)),
        ),
        clause(
            "cutoff_in_time",
            "A train's traction is off by the time that its brake acts.",
            cutoff(k).above(0) & cutoff(k).at_most(reaction(k)),
        ),
    ]
}

fn invariants() -> Vec<Clause> {
    let (i, its) = (&i(), &train(q()));
    let (rest, given) = (Phases::remaining(i), || permitted(i.clone()));
    let has_signs = r(i).at_least(0) & coasting(i).at_least(0) & driven(i).above(0) & rolling(i).above(0);
    let slopes = |until: Term, most| pulls_at_most(&q(), &tail(its.clone()), &until, most);
    vec![
        clause(
            "permit_bounds",
            "A permit has some time left or none, allows for some acceleration, and for the train's speed.",
            given().implies(has_signs & v(i).at_least(0) & v(i).at_most(pace(i))),
        ),
        clause(
            "peak_bound",
            "A train stays within its permit's top speed even if it accelerates until its brake acts.",
            given().implies(rest.peak().at_most(top(i))),
        ),
        clause(
            "reach_bound",
            "Its brake acts before it is beyond its reach.",
            given().implies((x(i) + rest.travel()).at_most(reach(i))),
        ),
        clause(
            "cutoff_bound",
            "Its traction is off before it is beyond its reach under power.",
            (given() & r(i).above(0)).implies((x(i) + rest.powered_travel()).at_most(powered_reach(i))),
        ),
        clause(
            "within_permit",
            "So it is within that speed and that reach, and the speed is within its greatest.",
            given().implies(v(i).at_most(top(i)) & x(i).at_most(reach(i)) & top(i).at_most(max_speed(stock(i)))),
        ),
        clause(
            "thrust_steps",
            "The permit allows for the traction in every step in which the train can gain on its worst case.",
            (given() & r(i).above(0)).implies(
                floor(i).at_most(pace(i))
                    & step_stock(gear()).equals(stock(i)).implies(thrust_covers(&floor(i), &top(i), &thrust(i))),
            ),
        ),
        clause(
            "powered_slopes",
            "The permit allows for every slope from the tail to the reach under power.",
            (permitted(its.clone()) & r(its).above(0)).implies(slopes(powered_reach(its), driven(its) - thrust(its))),
        ),
        clause(
            "reach_slopes",
            "The permit allows for every slope from the tail to the reach.",
            (permitted(its.clone()) & surging(its)).implies(slopes(reach(its), rolling(its))),
        ),
    ]
}

pub(super) fn part() -> System {
    let helps = clause(
        "climbs_help",
        "A slope pulls a train by g times its downhill gradient, and a climb holds it back.",
        grade(k(), l()).at_most(down(l())),
    );
    System { axioms: vec![helps], facts: facts(), invariants: invariants(), ..System::default() }
}

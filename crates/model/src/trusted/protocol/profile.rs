//! The default test: a train works out a braking curve over its steps and the gradient's profile, and gets a permit if
//! that meets its place and its limits.
//!
//! It is stated on what the train measures. Any valid curve will do, so a unit may round up, or allow for more.

use trackproof_kernel::{Clause, System, Term, Transition};

use super::braking::curve_slows;
use super::curve::OWN;
use super::outlook::{Outlook, error_after, within};
use super::route::{end, own};
use super::surge::Grant;
use super::{acting, assign, clause};
use crate::trusted::vocabulary::*;

/// The choices of a decision by the default test.
pub(crate) struct Decision {
    pub outlook: Outlook,
    pub grant: Grant,
    pub curve: Term,
    /// The furthest back and the furthest on that the train takes its front to be.
    least_front: Term,
    pub safe_front: Term,
}

impl Decision {
    pub(crate) fn new() -> Self {
        let k = &stock(it());
        let grant = Grant::new(choice("safe_speed", REAL), cutoff(k), reaction(k) - cutoff(k));
        let (read, allowance) = (choice("front_read", REAL), choice("allowance", REAL));
        let (least_front, safe_front) = (&read - &allowance, read + allowance);
        Self { outlook: Outlook::new(), grant, curve: choice("new_curve", ARC), least_front, safe_front }
    }

    fn allowances(&self) -> Vec<Clause> {
        let Outlook { is_tail, is_mark, speed_read, place_read, other_run, .. } = &self.outlook;
        let [allowance, other_allowance] = ["allowance", "leader_allowance"].map(|name| choice(name, REAL));
        let stops_at = &allowance + curve_stop(&self.curve);
        vec![
            clause(
                "front_sensor",
                "It knows where it is on the gradient's profile, and among the limits, within its error.",
                within(choice("front_read", REAL), x(it()), self.outlook.error()),
            ),
            clause(
                "allowances",
                "It allows for no less than the true errors: its own, and that of the train ahead.",
                (speed_read + speed_error()).at_most(&self.grant.phases.speed)
                    & self.outlook.error().at_most(&allowance)
                    & error_after(other_run).at_most(&other_allowance),
            ),
            clause(
                "stop_test",
                "The curve ends before the mark, or the buffer short of the tail.",
                is_mark.clone().implies(stops_at.at_most(place_read))
                    & is_tail.clone().implies((stops_at + other_allowance + buffer()).at_most(place_read)),
            ),
        ]
    }

    fn curve(&self) -> Vec<Clause> {
        let (k, curve, Grant { phases, peak, travel, powered_travel, .. }) = (&stock(it()), &self.curve, &self.grant);
        let is_in_view = own(p())
            & (&self.least_front - train_length(k)).below(end(p()))
            & start(p()).below(&self.outlook.place)
            & limit(lane(p())).below(peak);
        vec![
            clause(
                "curve_begins",
                "The curve begins at its speed, and allows for traction and for coasting as far as they can last.",
                OWN.begins(curve, k, &phases.speed)
                    & powered_travel.at_most(curve_cutoff(curve))
                    & travel.at_most(curve_braking(curve)),
            ),
            clause(
                "follows_profile",
                "Each span allows for every slope that may be under the train there.",
                own(q()).implies(OWN.allows_for_slopes(curve, &self.least_front, &self.safe_front)),
            ),
            clause("top_speed_test", "Its peak is within its greatest speed.", peak.at_most(max_speed(k))),
            clause(
                "speed_test",
                "It is within each limit, unless the curve slows to that in time.",
                is_in_view.implies(curve_slows(curve, &(start(p()) - &self.safe_front), &limit(lane(p())))),
            ),
        ]
    }
}

pub(super) fn part() -> System {
    let decision = Decision::new();
    let Decision { outlook, grant, curve, least_front, safe_front: front } = &decision;
    let can_stop = (x(it()) + curve_stop(curve)).at_most(&outlook.place);
    let decide = Transition {
        name: "decide_on_profile",
        meaning: "A train passes the default test, and may leave its brake off for one reaction time.",
        guard: [outlook.guard(can_stop), decision.allowances(), grant.covers(least_front, front), decision.curve()]
            .concat(),
        lemmas: vec![
            clause(
                "no_slower",
                "It allows for its true speed.",
                v(it()).at_least(0) & v(it()).at_most(&grant.phases.speed),
            ),
            grant.gains(),
            clause("starts_under", "It is under its new curve.", v(it()).pow(2).at_most(OWN.at(curve, 0.into()))),
        ],
        updates: [
            outlook.updates(false),
            grant.updates(),
            OWN.take(curve),
            vec![assign(safe_front(i()), acting(), front)],
        ]
        .concat(),
        ..Transition::default()
    };
    System { transitions: vec![decide], ..System::default() }
}

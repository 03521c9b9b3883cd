//! Rates that change with speed, as `brake` and `accel` may.

use trackproof_exact::Rational;

use super::keys::{Fields, Form, checked, list, list_or, mapping};
use super::values::Dimension::{self, Acceleration, Speed};
use super::values::{non_negative, positive};
use crate::diagnostics::Fault;

/// The most steps that one list may have. A data sheet has up to seven.
pub const MAX_STEPS: usize = 32;

/// A range of speeds in which a train has one acceleration and one deceleration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpeedStep {
    /// It covers the speeds above this; the first covers 0 too.
    pub from: Rational,
    /// It covers the speeds up to this; the last has no end.
    pub to: Option<Rational>,
    /// The greatest acceleration on level track; above 0.
    pub accel: Rational,
    /// The least deceleration on level track; above 0.
    pub brake: Rational,
}

/// Each speed from which a rate holds, and that rate. The speeds rise from 0.
pub(crate) type Rates = Vec<(Rational, Rational)>;

/// One rate, or a list of steps.
pub(crate) fn rates() -> impl Form<Value = Rates> {
    rates_from(positive)
}

/// The same, where `range` says which rates there may be.
pub(crate) fn rates_from<F: Form<Value = Rational>>(range: fn(Dimension) -> F) -> impl Form<Value = Rates> {
    let single = checked(range(Acceleration), |rate, _, _| Some(vec![(Rational::ZERO, rate)]));
    list_or(in_steps(mapping("a step", move |fields| step(fields, range(Acceleration)))), single)
}

/// A list of steps that begins at 0 and rises.
pub(crate) fn in_steps<T>(step: impl Form<Value = (Rational, T)>) -> impl Form<Value = Vec<(Rational, T)>> {
    checked(list(step).at_most(MAX_STEPS, "join steps, and give each the worst of its values"), |steps, _, report| {
        let errors = report.error_count();
        for (index, ((from, _), at)) in steps.values.iter().zip(&steps.places).enumerate().filter(|_| steps.is_whole) {
            if index == 0 && from.is_positive() {
                report.error(*at, Fault::new("the first step does not begin at rest", "give it `from: 0 km/h`"));
            } else if index > 0 && *from <= steps.values[index - 1].0 {
                let remedy = "list the steps by rising speed, each speed once";
                report.error(*at, Fault::new("the step does not begin above the one before", remedy));
            }
        }
        (steps.is_whole && report.error_count() == errors).then_some(steps.values)
    })
}

fn step(fields: &mut Fields, rate: impl Form<Value = Rational>) -> Option<(Rational, Rational)> {
    let from = fields.required("from", non_negative(Speed), "The speed above which it holds.");
    let rate = fields.required("rate", rate, "The rate, up to the next step.");
    Some((from?, rate?))
}

/// The steps of both lists that begin below `max_speed`.
pub(super) fn merged(accel: &Rates, brake: &Rates, max_speed: &Rational) -> Vec<SpeedStep> {
    let mut speeds = Vec::from_iter(accel.iter().chain(brake).map(|(from, _)| from));
    speeds.sort_unstable();
    let mut steps: Vec<SpeedStep> = Vec::new();
    for from in speeds.into_iter().filter(|from| from.is_zero() || *from < max_speed) {
        let rate = |rates: &Rates| rates.iter().rfind(|step| step.0 <= *from).map(|step| step.1.clone());
        let (accel, brake) = (rate(accel).unwrap_or_default(), rate(brake).unwrap_or_default());
        if steps.last().is_none_or(|last| last.accel != accel || last.brake != brake) {
            steps.last_mut().into_iter().for_each(|last| last.to = Some(from.clone()));
            steps.push(SpeedStep { from: from.clone(), to: None, accel, brake });
        }
    }
    steps
}

//! What is proved: the conditions under which the layout's theorem covers a curve, and the test of each target on it.
//!
//! The code shows its surge, its first point and each span in notes. A span is the straight line between two points.
//! It rises by no less than `gain`, so what holds of `gain` holds of it.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Term};

use super::path::{Named, Path, symbol};
use super::premises::{AnyStep, AnyTarget, energy_of, real, spot};

/// The ranges that the controller's documentation promises, in its units.
const STATED: [(&[&str], i64, i64); 9] = [
    (&["speed", "speed_error", "max_speed", "any_accel.key", "any_brake.key"], 0, 200_000),
    (&["any_accel.value", "any_brake.value"], 0, 10_000_000),
    (&["climb"], 0, 9_810_000),
    (&["cycle", "traction", "build_up", "age"], 0, 60_000),
    (&["length"], 1, 10_000_000),
    (&["buffer", "position_error", "fixed"], 0, 10_000_000),
    (&["share"], 0, 999_999),
    (&["begins", "any_stretches.key"], -1_000_000_000, 1_000_000_000),
    (&["any_stretches.value"], -250_000, 250_000),
];

/// That a value is in the range stated for an input.
pub(super) fn is_stated(input: &str, value: &Term) -> Formula {
    let range = STATED.iter().find(|(inputs, ..)| inputs.contains(&input));
    range.map_or(Formula::FALSE, |(_, least, most)| value.at_least(*least) & value.at_most(*most))
}

/// A value by its name. One that the code has not shown is any number.
pub(super) fn get(values: &Named, name: &str) -> Term {
    values.get(name).cloned().unwrap_or_else(|| symbol(&format!("missing.{name}")))
}

pub(super) struct Surge {
    pub speed: Term,
    pub driven: Term,
    pub rolling: Term,
    pub at_cutoff: Term,
    pub top: Term,
    pub cutoff_at: Term,
    pub braking_at: Term,
}

impl Surge {
    pub(super) fn of(values: &Named, prefix: &str) -> Self {
        let [speed, driven, rolling, at_cutoff, top, cutoff_at, braking_at] =
            ["speed", "driven", "rolling", "at_cutoff", "top", "cutoff_at", "braking_at"]
                .map(|field| get(values, &format!("{prefix}.{field}")));
        Self { speed, driven, rolling, at_cutoff, top, cutoff_at, braking_at }
    }

    /// Its rates are above 0, and no less than those of each step and slope within its own bounds.
    pub(super) fn covers_its_reach(&self) -> Formula {
        let step = AnyStep::of("accel");
        let is_reached = self.speed.below(&step.to) & (step.from.at_most(&self.speed) | step.from.below(&self.top));
        self.driven.above(0)
            & self.rolling.above(0)
            & (is_reached & spot::front().at_most(&self.cutoff_at))
                .implies((step.rate + spot::pull()).at_most(&self.driven))
            & spot::front().at_most(&self.braking_at).implies(spot::pull().at_most(&self.rolling))
    }
}

/// Takes in that `low[0]·low[1] ≤ high[0]·high[1]`, if the factors are in that order and not below 0.
fn compare_products(path: &mut Path, low: [&Term; 2], high: [&Term; 2]) {
    path.scale(low[1], low[0], high[0]);
    path.scale(high[0], low[1], high[1]);
}

fn surge(path: &mut Path) {
    let is_first = path.loops.is_empty() && path.drawing.surge.replace(path.notes.clone()).is_none();
    path.claim("there is one surge", if is_first { Formula::TRUE } else { Formula::FALSE });
    let it = Surge::of(&path.notes, "surge");
    path.claim("the speed is not underestimated", (real("speed") + real("speed_error")).at_most(&it.speed));
    path.claim("the surge allows for each step and slope in its reach", it.covers_its_reach());

    let (powered, coasting) = (real("traction") + real("age"), real("build_up"));
    let (whole_powered, whole_coasting) = (symbol("traction") + symbol("age"), symbol("build_up"));
    let at_cutoff = &it.speed + &it.driven * &powered * Rational::new(1, 1_000_000);
    let top = &at_cutoff + &it.rolling * &coasting * Rational::new(1, 1_000_000);
    for (rate, time, whole) in [(&it.driven, &powered, &whole_powered), (&it.rolling, &coasting, &whole_coasting)] {
        path.scale(rate, time, whole);
        path.scale(rate, &0.into(), time);
    }
    let sums = [&it.speed + &at_cutoff, &at_cutoff + &top];
    compare_products(path, [&sums[0], &powered], [&(&it.speed + &it.at_cutoff), &whole_powered]);
    compare_products(path, [&sums[1], &coasting], [&(&it.at_cutoff + &it.top), &whole_coasting]);
    let (driven_way, coasted_way) = (&sums[0] * powered, &sums[1] * coasting);
    path.claim("the top speed is not underestimated", top.at_most(&it.top));
    let ways =
        driven_way.at_most(&it.cutoff_at * 2_000) & coasted_way.at_most((&it.braking_at - &it.cutoff_at) * 2_000);
    path.claim("the ways until the cut-off and the brake are not underestimated", ways);
}

fn start(path: &mut Path) {
    let [at, energy] = ["start.at", "start.energy"].map(|name| get(&path.notes, name));
    let is_first = path.loops.is_empty() && path.drawing.point.replace([at.clone(), energy.clone()]).is_none();
    let surge = path.drawing.surge.as_ref().filter(|_| is_first).map(|notes| Surge::of(notes, "surge"));
    let goal = surge.map_or(Formula::FALSE, |surge| at.equals(0) & energy_of(&surge.speed).at_most(energy));
    path.claim("the curve begins at the train, with its speed", goal);
}

/// The surge and the last point, if the code may draw or allow here.
fn drawn(path: &mut Path, may: bool, claim: &str) -> Option<(Surge, [Term; 2])> {
    let surge = path.drawing.surge.as_ref().map(|notes| Surge::of(notes, "surge"));
    let drawn = surge.zip(path.drawing.point.clone()).filter(|_| may);
    if drawn.is_none() {
        path.claim(claim, Formula::FALSE);
    }
    drawn
}

fn span(path: &mut Path) {
    let is_followed = !path.loops.contains(&false);
    let Some((surge, [begin, opening])) = drawn(path, is_followed, "a span goes on from the last") else { return };
    let [end, closing, gain] = ["span.to.at", "span.to.energy", "span.gain"].map(|name| get(&path.notes, name));
    path.drawing.point = Some([end.clone(), closing.clone()]);
    let rises = (&opening + &gain * (&end - &begin)).at_most(&closing);
    path.claim("a span rises by no less than its gain", begin.at_most(&end) & rises & closing.at_least(0));

    let is_on_it = begin.at_most(spot::front()) & spot::front().below(&end);
    let (accel, brake) = (AnyStep::of("accel"), AnyStep::of("brake"));
    let is_below = |step: &AnyStep| energy_of(&step.to).at_most(&opening) & energy_of(&step.to).at_most(&closing);
    let is_above = |step: &AnyStep| opening.at_most(energy_of(&step.from)) & closing.at_most(energy_of(&step.from));
    let is_passed_over = is_below(&accel) | is_above(&accel) & opening.below(energy_of(&accel.from));
    let (is_driven, is_braked) = (begin.below(&surge.cutoff_at), surge.braking_at.at_most(&begin));
    let driven = is_passed_over | (&accel.rate + spot::pull()).at_most(&gain);
    let braked = is_below(&brake) | is_above(&brake) | (spot::pull() - &brake.rate).at_most(&gain);
    let by_phase = is_driven.clone().implies(driven)
        & (!is_driven.clone() & !is_braked.clone()).implies(spot::pull().at_most(&gain))
        & is_braked.implies(braked);
    path.claim("a span allows for each step and slope that it may meet", is_on_it.implies(by_phase));
    path.claim("a span allows for the proposal", is_driven.implies(symbol("proposed").at_most(gain)));

    let target = AnyTarget::new();
    let is_short = end.at_most(&surge.braking_at) | end.at_most(&target.gap);
    let is_slow = target.allows(&opening) & target.allows(&closing);
    path.claim("a span past a target keeps to it", target.is_harmless(&surge.top) | is_short | is_slow);
}

/// A step on the way, so that the invariants can speak of slopes alone.
fn pull(path: &mut Path) {
    let [slope, pull] = ["pull.slope", "pull.pull"].map(|name| get(&path.notes, name));
    path.scale(&-spot::slope(), &symbol("climb"), &real("climb"));
    path.scale(&symbol("climb"), &spot::slope(), &slope);
    path.show(
        "the pull of a slope is not underestimated",
        spot::slope().at_most(slope).implies(spot::pull().at_most(pull)),
    );
}

pub(super) fn note(path: &mut Path, name: &str) {
    match name {
        "surge" => surge(path),
        "start" => start(path),
        "span" => span(path),
        "pull" => pull(path),
        _ => {}
    }
}

pub(super) fn allowed(path: &mut Path, allowed: &Term) {
    let is_outside_loops = path.loops.is_empty();
    let Some((surge, [stop_at, energy])) = drawn(path, is_outside_loops, "it allows only on a whole curve") else {
        return;
    };
    let target = AnyTarget::new();
    let stated = STATED.iter().flat_map(|(inputs, ..)| *inputs).map(|input| is_stated(input, &symbol(input)));
    let is_bound = symbol("fixed").at_most(symbol("position_error"));
    let targets = target.is_absent() | target.is_in_range.clone();
    path.claim("what is out of range is refused", Formula::And(stated.collect()) & is_bound & targets);
    path.claim("a stale measurement is refused", symbol("age").at_most(symbol("cycle")));
    path.claim(
        "it allows the proposal, within its bound",
        allowed.equals(symbol("proposed")) & allowed.at_most(&surge.driven),
    );
    path.claim("the greatest speed is kept", surge.top.at_most(real("max_speed")));
    path.claim("the curve ends at rest, once the brake acts", energy.at_most(0) & surge.braking_at.at_most(&stop_at));
    let is_met = surge.braking_at.at_most(&target.gap) & (target.is_limit.clone() | stop_at.at_most(&target.gap));
    path.claim("every target is met", target.is_harmless(&surge.top) | is_met);
}

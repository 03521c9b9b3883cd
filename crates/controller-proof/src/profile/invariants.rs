//! Why each loop is right. These are hints: each is shown before it is relied on.

use trackproof_kernel::{Formula, Term};

use super::claims::{Surge, get};
use super::path::{Named, symbol};
use super::premises::{AnyStep, AnyTarget, MAX_COUNT, energy_of, spot};

/// Formulas, each with the claim that it makes.
pub(super) type Parts = Vec<(&'static str, Formula)>;

/// What holds before each round, and what holds once the loop is done.
#[derive(Default)]
pub(super) struct Loop {
    pub invariant: Parts,
    pub outcome: Parts,
}

impl Loop {
    fn keeps(invariant: Parts, claim: &'static str, at_the_end: Formula) -> Self {
        Self { outcome: [invariant.clone(), vec![(claim, at_the_end)]].concat(), invariant }
    }
}

/// The range of each value that a loop keeps, by the end of its name. The first that fits counts.
const RANGES: [(&[&str], [i64; 2]); 12] = [
    (&[".next", ".index"], [0, MAX_COUNT]),
    (&[".step"], [-1, MAX_COUNT]),
    (&[".seen.ends", ".heir.ends", ".begins"], [-1_000_000_000, 1_000_000_000]),
    (&[".ends"], [-2_000_000_000, 2_000_000_000]),
    (&[".slope", ".steepest"], [-250_000, 250_000]),
    (&[".pull"], [-2_500_000, 2_500_000]),
    (&[".strongest"], [0, 10_000_000]),
    (&[".speed"], [0, 400_000]),
    (&[".at_cutoff"], [-10, 3_000_000]),
    (&[".cutoff_at", ".braking_at"], [-10, 1_000_000_000]),
    (&[".at", ".due"], [0, 2_000_000_000]),
    (&[".energy"], [0, 100_000_000_000_000_000]),
];

pub(super) fn ranges(state: &Named) -> Vec<(Term, [i64; 2])> {
    let mut names = Vec::from_iter(state.keys());
    names.sort_unstable();
    let range = |name: &str| RANGES.iter().find(|(ends, _)| ends.iter().any(|end| name.ends_with(end)));
    names.into_iter().filter_map(|name| Some((state[name].clone(), range(name)?.1))).collect()
}

fn fields<const COUNT: usize>(values: &Named, prefix: &str, names: [&str; COUNT]) -> [Term; COUNT] {
    names.map(|name| get(values, &format!("{prefix}.{name}")))
}

/// The spot is on a stretch that has been taken in, or lies beyond them.
fn reach(state: &Named, prefix: &str) -> Formula {
    let [next, begins, steepest] = fields(state, prefix, ["next", "begins", "steepest"]);
    (spot::index() + 1).at_most(&next) & spot::slope().at_most(steepest)
        | next.at_most(spot::index()) & (begins - 1).below(spot::place())
}

/// The step has been taken in, lies below the speed, or is still to come.
fn thrust(state: &Named, prefix: &str, notes: &Named) -> Formula {
    let ([next, strongest], step) = (fields(state, prefix, ["next", "strongest"]), AnyStep::of("accel"));
    next.at_most(&step.index) | step.to.at_most(get(notes, "speed")) | step.rate.at_most(strongest)
}

/// The bounds follow from the rates.
fn follows(surge: &Surge) -> Formula {
    let run = |from: &Term, rate: &Term, time: Term, to: &Term, way: Term| {
        rate.at_least(1)
            & (rate * &time).at_most((to - from) * 1_000_000)
            & way.at_least(0)
            & ((from + to) * time).at_most(way * 2_000)
    };
    let coasted = &surge.braking_at - &surge.cutoff_at;
    run(&surge.speed, &surge.driven, symbol("traction") + symbol("age"), &surge.at_cutoff, surge.cutoff_at.clone())
        & run(&surge.at_cutoff, &surge.rolling, symbol("build_up"), &surge.top, coasted)
}

fn estimate(state: &Named, notes: &Named) -> Loop {
    let surge = Surge::of(state, ".surge");
    let speed = ("the surge begins at the speed", surge.speed.equals(get(notes, "speed")));
    let claim = "the bounds of the surge follow from its rates";
    Loop {
        invariant: vec![
            speed.clone(),
            (claim, surge.driven.at_most(0) | follows(&surge)),
            ("each step in reach is taken in", thrust(state, ".thrust", notes)),
            ("each slope in reach is taken in", reach(state, ".powered") & reach(state, ".unbraked")),
        ],
        outcome: vec![
            speed,
            (claim, follows(&surge)),
            ("the surge allows for each step and slope in its reach", surge.covers_its_reach()),
        ],
    }
}

/// A stretch has the end that the profile has at its place.
fn is_read(state: &Named, prefix: &str) -> Formula {
    let [index, ends] = fields(state, prefix, ["index", "ends"]);
    spot::index().at_most(&index) & spot::place().at_most(&ends)
        | (index + 1).at_most(spot::index()) & (ends - 1).below(spot::place())
}

/// Beyond a piece, no stretch up to its heir is steeper than that and still under the train.
fn inherits(state: &Named, prefix: &str, at: &Term) -> Formula {
    let [ends, index, slope] = fields(state, prefix, ["ends", "heir.index", "heir.slope"]);
    let is_before = spot::front().below(at) | spot::front().below(ends);
    is_read(state, &format!("{prefix}.heir"))
        & (is_before | (index + 1).at_most(spot::index()) | spot::slope().at_most(slope))
}

fn piece(state: &Named, prefix: &str, at: &Term) -> (&'static str, Formula) {
    let [ends, pull] = fields(state, prefix, ["ends", "pull"]);
    let covers = spot::front().below(at) | ends.at_most(spot::front()) | spot::pull().at_most(pull);
    ("a piece allows for each slope under the train", covers & inherits(state, prefix, at))
}

fn search(state: &Named, notes: &Named) -> Loop {
    let ([own_index, own_slope], at) = (fields(notes, "own", ["index", "slope"]), get(notes, "at"));
    let [ends, seen, heir_index, heir_slope] = fields(state, "", ["ends", "seen.index", "heir.index", "heir.slope"]);
    let (is_unseen, is_covered) =
        ((&seen + 1).at_most(spot::index()), spot::front().below(&at) | spot::slope().at_most(own_slope));
    let is_outdone = spot::index().at_most(own_index) | spot::slope().at_most(heir_slope);
    let seen_so_far = is_read(state, ".seen") & is_read(state, ".heir") & heir_index.at_most(seen);
    let claim = "a piece allows for each slope under the train";
    Loop {
        invariant: vec![(claim, seen_so_far & (is_unseen | is_covered.clone() & is_outdone))],
        outcome: vec![(claim, (ends.at_most(spot::front()) | is_covered) & inherits(state, "", &at))],
    }
}

/// The target is met from a point on, or lies no nearer than the next that is due.
fn is_tested(surge: &Surge, at: &Term, energy: &Term, due: &Term, also: Formula) -> Formula {
    let target = AnyTarget::new();
    let is_slow = target.allows(energy) | energy.at_most(0) & also;
    let is_met = surge.braking_at.at_most(&target.gap) & is_slow | at.at_most(&target.gap) & due.at_most(&target.gap);
    (target.is_absent() | target.is_in_range.clone()) & (target.is_harmless(&surge.top) | is_met)
}

fn targets(state: &Named, notes: &Named) -> Loop {
    let ([next, due], [at, energy]) = (fields(state, "", ["next", "due"]), fields(notes, "point", ["at", "energy"]));
    let is_tested = is_tested(&Surge::of(notes, "surge"), &at, &energy, &due, Formula::TRUE);
    let claim = "every target is tested";
    Loop {
        invariant: vec![(claim, next.at_most(AnyTarget::new().index) | is_tested.clone())],
        outcome: vec![(claim, is_tested)],
    }
}

fn walk(name: &str, state: &Named, notes: &Named) -> Loop {
    let [at, energy, step, due] = fields(state, "", ["point.at", "point.energy", "step", "due"]);
    let (surge, ground) = (Surge::of(notes, "surge"), piece(state, ".piece", &at));
    let (in_step, phase) = ("the curve is in the step that it reads", "each phase runs to its end");
    match name {
        "driven" => {
            let any = AnyStep::of("accel");
            let is_in_step = step.at_least(0) & (energy_of(&any.to).at_most(energy) | step.at_most(any.index));
            let invariant = vec![ground, (in_step, is_in_step), (phase, at.at_most(&surge.cutoff_at))];
            Loop::keeps(invariant, phase, surge.cutoff_at.at_most(at))
        }
        "coasting" => {
            let is_within = surge.cutoff_at.at_most(&at) & at.at_most(&surge.braking_at);
            Loop::keeps(vec![ground, (phase, is_within)], phase, surge.braking_at.at_most(at))
        }
        _ => {
            let any = AnyStep::of("brake");
            let is_in_step = energy.at_most(energy_of(&any.from)) | any.index.at_most(step);
            let is_tested = is_tested(&surge, &at, &energy, &due, at.at_most(AnyTarget::new().gap));
            let invariant = vec![
                ground,
                (in_step, is_in_step),
                (phase, surge.braking_at.at_most(at)),
                ("every target is tested", is_tested),
            ];
            Loop::keeps(invariant, phase, energy.at_most(0))
        }
    }
}

/// For a loop by its name, its state, and the notes before it. Nothing is known of one that has another name.
pub(super) fn of(name: &str, state: &Named, notes: &Named) -> Loop {
    match name {
        "reach" => {
            let is_covered = get(notes, "until").below(spot::front()) | spot::slope().at_most(get(state, ".steepest"));
            let claim = "each slope in reach is taken in";
            Loop::keeps(vec![(claim, reach(state, ""))], claim, is_covered)
        }
        "thrust" => {
            let (step, speed, claim) = (AnyStep::of("accel"), get(notes, "speed"), "each step in reach is taken in");
            let is_beyond = speed.below(&step.from) & get(notes, "top").at_most(&step.from);
            let is_covered = is_beyond | step.to.at_most(speed) | step.rate.at_most(get(state, ".strongest"));
            Loop::keeps(vec![(claim, thrust(state, "", notes))], claim, is_covered)
        }
        "estimate" => estimate(state, notes),
        "search" => search(state, notes),
        "piece" => {
            let at = get(notes, "at");
            Loop::keeps(vec![piece(state, "", &at)], "a piece reaches past the train", at.below(get(state, ".ends")))
        }
        "targets" => targets(state, notes),
        "driven" | "coasting" | "braked" => walk(name, state, notes),
        _ => Loop::default(),
    }
}

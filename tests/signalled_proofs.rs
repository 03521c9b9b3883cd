//! The signalled proof, held against a search of states and against the simulator on random networks.
//! `PROPTEST_CASES` asks for more networks, and `TRACKPROOF_FIRST_SEED` for others.

mod bodies;
mod faults;
mod search;
mod world;

use std::collections::BTreeMap;
use std::io::Write;

use fastrand::Rng;
use trackproof_model::signalled::flaws;
use trackproof_model::{Network, Scheme};

use crate::random_signalling::Plan;
use crate::signalled_campaign;
use crate::support::{judge, seeded};
use search::{Bounds, Finding, search};

const CASES: u32 = 48;

/// Mostly two trains; else three, with a route set early. A longer run searches further.
fn bounds(seed: u64) -> Bounds {
    let (is_crowded, states) = (seed % 5 == 3, (80 * seeded(CASES).cases as usize).min(30_000));
    Bounds { trains: 2 + usize::from(is_crowded), early_routes: usize::from(is_crowded), states }
}

fn seeds(count: u32) -> std::ops::Range<u64> {
    let first = std::env::var("TRACKPROOF_FIRST_SEED").map_or(0, |text| text.parse().unwrap());
    first..first + u64::from(count)
}

/// Past the test harness, which would hide it.
fn tell(figures: &str) {
    drop(writeln!(std::io::stderr(), "{figures}"));
}

/// Gives the steps in which a train moved.
fn simulate_safely(text: &str, seed: u64, runs: u64) -> u64 {
    let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
    let moving_steps = |run| {
        let summary = signalled_campaign::run(&layout, run, 1200.0);
        assert_eq!(summary.violations, [], "proved, but not in run {run}:\n{text}");
        summary.moving_steps
    };
    (runs * seed..runs * (seed + 1)).map(moving_steps).sum()
}

#[test]
fn derived_tables_are_proved_and_run_with_no_violation() {
    let (networks, mut moving_steps) = (seeded(CASES).cases.div_ceil(3), 0);
    for seed in seeds(networks) {
        let plan = Plan::new(seed, 1 + seed as usize % 12);
        for text in [plan.to_string(), plan.with_table().to_string()] {
            assert_eq!(judge(&text).verdict.name(), "proved", "seed {seed}:\n{text}");
            moving_steps += simulate_safely(&text, seed, 2);
        }
    }
    assert!(moving_steps > 4_000 * u64::from(networks), "trains moved in only {moving_steps} steps");
}

#[test]
fn the_search_finds_a_whole_table_safe_but_not_with_gross_faults() {
    let bounds = Bounds { states: usize::MAX, ..bounds(0) };
    for seed in 0..6 {
        let mut plan = Plan::new(seed, 1).with_table();
        assert_eq!(search(&plan, bounds), Some(Finding::Safe), "{plan}");
        let mut fouled = plan.clone();
        let tracks = Vec::from_iter((0..plan.elements.len()).filter(|&it| !plan.elements[it].kind.is_edge()));
        fouled.fouls.push([tracks[0], tracks[tracks.len() - 1]]);
        assert!(matches!(search(&fouled, bounds), Some(Finding::Hazard("junction", _))), "{fouled}");
        plan.rows.iter_mut().flatten().for_each(|row| row.clear.clear());
        assert!(matches!(search(&plan, bounds), Some(Finding::Hazard("block", _))), "{plan}");
    }
}

#[test]
fn no_plan_with_a_hazard_is_proved() {
    let (networks, mut tally) = (seeded(CASES).cases, BTreeMap::<_, u32>::new());
    let mut met_in_simulation = 0;
    for seed in seeds(networks) {
        let mut plan = Plan::new(seed, 1 + seed as usize % 2).with_table();
        let faults = faults::plant(&mut plan, &mut Rng::with_seed(seed));
        let Some(finding) = search(&plan, bounds(seed)) else { continue };
        let (text, found) =
            (plan.to_string(), if let Finding::Hazard(property, _) = finding { property } else { "none" });
        let verdict = judge(&text).verdict;
        let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
        for finding in verdict.findings() {
            let seen = trackproof_sim::replay(&layout, &finding.counterexample, None).map(|run| run.violations);
            let is_shown = seen.iter().flatten().any(|violation| violation.property == finding.property);
            assert!(is_shown, "seed {seed}: the simulator sees {seen:?} for {:?} in\n{text}", finding.property);
        }
        let verdict = verdict.name();
        if verdict == "proved" {
            assert_eq!(found, "none", "seed {seed} is proved with {faults:?}, but {finding:?} in\n{text}");
            simulate_safely(&text, seed, 2);
        } else if found != "none" {
            let is_violated = |run| !signalled_campaign::run(&layout, 8 * seed + run, 1200.0).violations.is_empty();
            met_in_simulation += u32::from((0..8).any(is_violated));
        }
        *tally.entry((found, verdict)).or_default() += 1;
    }
    let met = format!("the simulator met {met_in_simulation} of the hazards");
    tell(&format!("planted faults, by the hazard found and the verdict: {tally:?}; {met}"));
    assert!(met_in_simulation >= networks / 12, "{met}");
    let count = |key| tally.get(&key).copied().unwrap_or(0);
    assert!(count(("none", "proved")) >= networks / 10, "{tally:?}");
    assert!(["block", "points"].iter().all(|&it| count((it, "refuted")) >= networks / 30), "{tally:?}");
}

/// Only a guide to the edge of what is proved: the verdict is the checker's.
fn meets_the_conditions(plan: &Plan) -> bool {
    let layout = trackproof_layout::read(plan.to_string().as_bytes()).unwrap().layout;
    Scheme::new(&Network::new(&layout)).and_then(|scheme| flaws(&scheme)).is_ok_and(|flaws| flaws.is_empty())
}

/// Faults that are harmless alone can be unsafe together.
#[test]
fn a_plan_that_is_weakened_for_as_long_as_it_is_proved_stays_safe() {
    let (networks, mut kept, mut searched_whole) = (seeded(CASES).cases.div_ceil(8), 0, 0);
    for seed in seeds(networks) {
        let mut plan = Plan::new(seed, 1 + usize::from(seed % 7 == 6)).with_table();
        kept += faults::erode(&mut plan, 200, &mut Rng::with_seed(seed), meets_the_conditions);
        let (text, finding) = (plan.to_string(), search(&plan, bounds(seed)));
        assert_eq!(judge(&text).verdict.name(), "proved", "seed {seed}:\n{text}");
        assert!(!matches!(finding, Some(Finding::Hazard(..))), "seed {seed} is proved, but {finding:?} in\n{text}");
        simulate_safely(&text, seed, 12);
        searched_whole += u32::from(finding == Some(Finding::Safe));
    }
    tell(&format!("weakened plans: {networks}, by {kept} faults; every state was searched in {searched_whole}"));
    assert!(kept > 20 * networks as usize, "only {kept} faults were harmless");
}

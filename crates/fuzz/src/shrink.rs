//! Makes a failing scenario plain and short. A scenario is kept only once it has been seen to fail.

use proptest::strategy::ValueTree;

use crate::record::{Decision, Record};
use crate::scenario::tidy;
use crate::{Controller, Leader, Scenario, World};

const MAX_SIMPLIFICATIONS: usize = 300;
const MAX_LATER_STARTS: usize = 40;

/// The rest of a scenario, from one of its decisions on.
fn starting_at(scenario: &Scenario, index: usize, decision: &Decision) -> Scenario {
    let seen = &decision.seen;
    let left = |time: f64| tidy((time - seen.time).max(0.0));
    let mut steps = scenario.steps.clone();
    steps.rotate_left(index % scenario.steps.len());
    Scenario {
        front_m: tidy(decision.front),
        speed_mps: tidy(decision.speed),
        is_braking: decision.is_brake_acting,
        leader: scenario.leader.map(|leader| Leader {
            tail_m: tidy(leader.tail_at(seen.time)),
            stops_s: left(leader.stops_s),
            ..leader
        }),
        signals_clear_s: left(scenario.signals_clear_s),
        steps,
        ..scenario.clone()
    }
}

/// The last lawful start is the decision at which the train could still have been saved.
fn started_later(world: &World, best: Record, failing: impl FnMut(&Scenario) -> Option<Record>) -> Record {
    let later = best.decisions.iter().enumerate().rev().map(|(index, at)| starting_at(&best.scenario, index, at));
    let lawful = Vec::from_iter(later.filter(|scenario| world.allows(scenario).is_ok()).take(MAX_LATER_STARTS));
    lawful.iter().find_map(failing).unwrap_or(best)
}

pub(crate) fn shrink(
    world: &World,
    controller: &mut dyn Controller,
    mut tree: impl ValueTree<Value = Scenario>,
    mut best: Record,
) -> Record {
    // A controller that breaks down meanwhile must not hide the failure already found.
    let mut failing =
        |scenario: &Scenario| world.record(scenario, controller).ok().filter(|run| run.violation.is_some());
    let mut has_next = tree.simplify();
    for _ in 0..MAX_SIMPLIFICATIONS {
        if !has_next {
            break;
        }
        let candidate = tree.current();
        has_next = if candidate == best.scenario {
            tree.simplify()
        } else if let Some(record) = failing(&candidate) {
            best = record;
            tree.simplify()
        } else {
            tree.complicate()
        };
    }
    let mut best = started_later(world, best, &mut failing);
    let plainer: [fn(&mut Scenario); 6] = [
        |scenario| scenario.leader = None,
        |scenario| scenario.signals_clear_s = 0.0,
        |scenario| scenario.steps.truncate(1),
        |scenario| scenario.steps.iter_mut().for_each(|step| step.position_error_m = 0.0),
        |scenario| scenario.steps.iter_mut().for_each(|step| step.speed_error_mps = 0.0),
        |scenario| scenario.steps.iter_mut().for_each(|step| step.tail_error_m = 0.0),
    ];
    for change in plainer {
        let mut candidate = best.scenario.clone();
        change(&mut candidate);
        best = failing(&candidate).filter(|run| run.decisions.len() <= best.decisions.len()).unwrap_or(best);
    }
    // A plainer story may fail from a later start.
    started_later(world, best, &mut failing)
}

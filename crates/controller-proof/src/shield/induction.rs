//! The induction on the targets. Its invariant: while the loop goes on, the test of the greatest speed and the
//! bound have passed, and so has every target that the list has had so far.
//!
//! The shield cannot tell one target or position from another but by the answer of `permits`. So its runs on one
//! target say what its step does on any, and what it returns after the loop has stopped at any.

use trackproof_kernel::Formula;

use super::CASE;
use super::stand_ins::{Loop, Run, Shield, every_run};
use crate::argument::{Argument, Unproved};
use crate::program::unknown;

fn flag(name: &str) -> Formula {
    Formula::Set(unknown(name))
}

fn has_value(flag: &Formula, value: bool) -> Formula {
    if value { flag.clone() } else { !flag.clone() }
}

/// The condition on which one of some runs happens. `picks` chooses them, and gives what else is true in each.
fn any_of(runs: &[Run], picks: impl Fn(&Run) -> Option<Formula>) -> Formula {
    let mut conditions = Vec::new();
    for run in runs {
        let answers = has_value(&flag("passes_max_speed"), run.passes_max_speed)
            & has_value(&flag("is_within_bound"), run.is_within_bound);
        let condition = picks(run).map(|rest| answers & rest);
        conditions.extend(condition.filter(|condition| !conditions.contains(condition)));
    }
    Formula::Or(conditions)
}

pub(super) fn show(argument: &mut Argument, shield: Shield) -> Result<(), Unproved> {
    let runs = every_run(shield);
    let [going, going_next, is_permitted, all_so_far] =
        ["going", "going_next", "is_permitted", "all_so_far_are_permitted"].map(flag);
    let passed = |targets: Formula| flag("passes_max_speed") & flag("is_within_bound") & targets;

    let begins = any_of(&runs, |run| (run.progress != Loop::NotBegun).then_some(Formula::TRUE));
    let goes_on = any_of(&runs, |run| {
        run.is_permitted.filter(|_| run.progress == Loop::RanToItsEnd).map(|answer| has_value(&is_permitted, answer))
    });
    let allows = any_of(&runs, |run| run.allows.then(|| has_value(&going, run.progress == Loop::RanToItsEnd)));

    let invariant = going.clone().implies(passed(all_so_far.clone()));
    let parts = [
        (
            "its loop begins only once the greatest speed and the proposal have passed",
            vec![going.clone().implies(begins)],
            going.clone().implies(passed(Formula::TRUE)),
        ),
        (
            "its loop goes on past one more target only if that is permitted too",
            vec![invariant.clone(), going_next.clone().implies(going & goes_on)],
            going_next.implies(passed(all_so_far.clone() & is_permitted)),
        ),
        ("it allows only after its loop has passed every target", vec![invariant], allows.implies(passed(all_so_far))),
    ];
    for (claim, premises, goal) in parts {
        argument.begin(CASE.to_owned(), premises.clone());
        argument.show(claim, premises, goal)?;
    }
    Ok(())
}

//! Runs that break a signalled layout, and its warnings.
//!
//! The false conditions of the proof are gathered into faults, each with a cure. A search near each fault finds moves
//! that go wrong, a driver gives them speeds, and the checker replays the result. Only that last step is trusted.

mod atlas;
mod basis;
mod blame;
mod cast;
mod caution;
mod charge;
mod dare;
mod driver;
mod edit;
mod finding;
mod fouling;
mod hunt;
mod pace;
mod perform;
mod position;
mod search;
mod story;
mod stride;
mod trial;
mod warnings;

use trackproof_check::{Action, Interlocking};
use trackproof_layout::Post;
use trackproof_model::{Flaw, Row, Scheme};
use trackproof_prover::Deadline;
use trackproof_table::SectionNames;

use crate::{Doubt, Finding};
use atlas::Atlas;
use blame::Culprit;
use charge::{Charge, Clerk};
use driver::Driver;
use hunt::Hunt;
use story::Teller;
pub(crate) use warnings::{masked_entries, warnings};

fn doubt(Charge { condition, subject, line, file, cause, cure }: Charge, hunt: &Hunt) -> Doubt {
    let search = match hunt.deadline.has_passed() {
        true => "the time limit passed before a run was found",
        false if hunt.has_done_enough() => "among so many faults the search ended before a run was found",
        false => "no run was found",
    };
    let cure = if cure.is_empty() { cure } else { format!(". For a proof, {cure}") };
    let reason = format!("see {subject}: {cause}, but {search} that goes wrong{cure}");
    Doubt { line: Some(line), file, ..Doubt::new(condition, None, reason) }
}

/// A finding for each fault that a run shows, and a doubt for each other.
pub(crate) fn diagnose(
    scheme: &Scheme,
    fingerprint: &str,
    flaws: &[Flaw],
    deadline: Deadline,
) -> (Vec<Finding>, Vec<Doubt>) {
    if flaws.is_empty() {
        return Default::default();
    }
    let (atlas, names) = (&Atlas::new(scheme), &SectionNames::new(scheme));
    let (mut faults, unexamined) = blame::faults(atlas, flaws, deadline);
    // Where a brake does not hold, no braking curve means anything.
    if faults.iter().any(|fault| matches!(fault.culprit, Culprit::Slope(_))) {
        faults.retain(|it| {
            matches!(it.culprit, Culprit::Slope(_) | Culprit::Row(_) | Culprit::Fouling(_) | Culprit::PointsAt(_))
        });
    }
    let (work, has_a_run) = Default::default();
    let hunt = Hunt { atlas, start: Interlocking::start(scheme), faults: &faults, deadline, work, has_a_run };
    let runs: Vec<_> = (0..faults.len()).map(|index| hunt.alone(index)).collect();
    let is_shown: Vec<bool> = runs.iter().map(Option::is_some).collect();
    let (mut findings, mut doubts) = (Vec::new(), Vec::new());
    for (index, run) in runs.into_iter().enumerate() {
        let Some(charge) = Clerk { atlas, names }.charge(&faults[index]) else { continue };
        let run = run.or_else(|| hunt.together(index, &is_shown));
        let (teller, mut grounds) = (Teller { scheme, names }, basis::grounds(atlas, &faults[index]));
        match run.and_then(|run| teller.confirm(&hunt.start, fingerprint, run, &charge, grounds.clone())) {
            Some(finding) => findings.push(finding),
            None => {
                basis::exits(scheme, &faults[index]).into_iter().for_each(|signal| grounds.overrun(scheme, signal));
                doubts.push(doubt(charge, &hunt).resting_on(grounds));
            }
        }
    }
    findings.sort_by(|one, other| (&one.file, one.line).cmp(&(&other.file, other.line)));
    let rest =
        format!("{unexamined} further conditions of the proof are false; they are examined once the others hold");
    doubts.extend((unexamined > 0).then(|| Doubt::new("further conditions", None, rest)));
    (findings, doubts)
}

/// A short run that is lawful and safe, and ends with a train on the layout.
pub(crate) fn witness(scheme: &Scheme) -> Option<Vec<Action>> {
    let start = Interlocking::start(scheme);
    let run = |row: &Row, stock, is_put_on: bool| {
        let mut driver = Driver::new(&start, &|_, _| true);
        match row.from {
            _ if is_put_on => driver.put_on(row, stock, &[]),
            Post::Segment(entry) => driver.set(row).and_then(|()| driver.arrive(entry, stock, Default::default(), &[])),
            Post::Signal(_) => None,
        }?;
        driver.shown().is_none().then_some(driver.actions)
    };
    let shortest = scheme.layout().stock().iter().min_by_key(|stock| &stock.length)?;
    [true, false].into_iter().find_map(|is_put_on| scheme.rows().iter().find_map(|row| run(row, shortest, is_put_on)))
}

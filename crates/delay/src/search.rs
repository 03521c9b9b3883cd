//! The steps of an analysis, in order.

use std::time::Duration;

use trackproof_check::{DelayCertificate, fingerprint};
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_model::service::{Deadlines, Line, Needs, Schedule, Timetable};
use trackproof_prover::Deadline;
use trackproof_sim::Railway;

use crate::adversary::Trial;
use crate::certify::certify;
use crate::figures::Figures;
use crate::{Analysis, Failure, rooms};

/// Of trains times samples. A longer service is sampled more coarsely, which loosens its bounds.
const SAMPLES: usize = 1_000_000;
const MOST_SAMPLES_OF_A_RUN: usize = 100_000;

/// How hard to try.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The limit on the search for proofs about the guard.
    pub timeout: Duration,
    /// A limit on the counted work for each of those proofs, for a caller that can do without the bounds.
    pub work: Option<u32>,
    /// Decides the simulator's holds and news.
    pub seed: u64,
    /// How many runs the simulator makes; by default 200, or fewer of a long service.
    pub runs: Option<u64>,
}

impl Settings {
    /// Seed 0, and the default number of runs.
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, work: None, seed: 0, runs: None }
    }
}

/// Proves bounds for the layout's service, and has the simulator try to break them. `progress` is
/// told each step as it begins.
pub fn analyse(layout: &Layout, settings: &Settings, mut progress: impl FnMut(&str)) -> Result<Analysis, Failure> {
    let network = Network::new(layout);
    let line = Line::new(&network).map_err(Failure::BadService)?;
    let no_run = |error: trackproof_sim::Error| Failure::Unknown(error.to_string());
    progress("driving the unhindered run");
    let railway = Railway::new(&line).map_err(no_run)?;
    let run = railway.unhindered_run((SAMPLES / line.service.trains).min(MOST_SAMPLES_OF_A_RUN)).map_err(no_run)?;
    let timetable = Timetable::new(&line, &run)?;

    progress("proving");
    let deadline = Deadline::after(settings.timeout);
    let (rooms, proofs) = rooms::search(&timetable, settings.work.map_or(deadline, |work| deadline.with_work(work)))?;
    let needs = Needs::new(&timetable, &rooms)?;
    let mut certificate = DelayCertificate::new(fingerprint(layout), run, rooms.clone());
    certificate.proofs = proofs;
    let claimed = certify(&needs, &mut certificate)?;

    let trial = Trial::new(&railway, &timetable, &Schedule::stated(&line), &claimed.deadlines);
    let worst = trial.attack(settings.runs, settings.seed, &mut progress);
    progress("bisecting for the least headway");
    let pair = Schedule { trains: 2, ..claimed.least.schedule.clone() };
    let headway = Trial::new(&railway, &timetable, &pair, &Deadlines::new(&needs, &pair)?).least_headway(settings.seed);
    Ok(Figures { timetable: &timetable, claimed, worst, headway }.into_analysis(certificate))
}

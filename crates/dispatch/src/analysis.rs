//! The whole job: find a strategy or take the user's, have it checked, and measure it.

use serde::Serialize;
use trackproof_check::Rejection;
use trackproof_check::dispatch::{Loss, Strategy, Winning};
use trackproof_layout::Refusal;

use crate::exact::both;
use crate::plan::search_plan;
use crate::{Defeat, Ending, Evaluation, Game, Policy, Progress, Runs, Size, Station, evaluate};

/// Limits and choices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The bytes that the states may take.
    pub memory: u64,
    /// Whether to go through every state, if they fit.
    pub tries_exact: bool,
    /// How many rollouts to make if not; `None` gives up instead.
    pub rollouts: Option<usize>,
    /// How many runs to sample.
    pub runs: usize,
    /// Decides runs and rollouts.
    pub seed: u64,
    /// Whether to write out the most permissive winning strategy too.
    pub wants_permissive: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            memory: 4_000_000_000,
            tries_exact: true,
            rollouts: Some(300),
            runs: 2_000,
            seed: 0,
            wants_permissive: false,
        }
    }
}

/// Where a strategy comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// It is the best, by a solution over every state.
    Exact,
    /// It is the best that rollouts found.
    Rollouts,
    /// It is the user's.
    Given,
}

/// Whether all trains get through.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// The checker accepted the strategy.
    Winning(Winning),
    /// No strategy wins, or the given one does not, and the checker accepted the evidence of that.
    Lost(Defeat),
    /// Neither is known, for this reason.
    Unknown(String),
}

/// A strategy, and how it does.
#[non_exhaustive]
pub struct Performance {
    /// The strategy.
    pub policy: Policy<'static>,
    /// Where it comes from.
    pub method: Method,
    /// Whether fractions confirmed that it is the best. If not, an exact solution is in floats.
    pub is_in_fractions: bool,
    /// The same as a file, if that fits.
    pub file: Option<Strategy>,
    /// Over all its states, if they fit.
    pub evaluation: Option<Evaluation>,
    /// Random runs under it.
    pub runs: Runs,
    /// Random runs that take any winning choice; or, if those are not known, under the first plan found.
    pub unoptimised: Runs,
}

/// What was found.
#[non_exhaustive]
pub struct Analysis {
    /// The verdict.
    pub verdict: Verdict,
    /// The game's states, if they fit.
    pub size: Option<Size>,
    /// Why the exact solution was given up.
    pub fallback: Option<String>,
    /// If there is a strategy.
    pub performance: Option<Performance>,
    /// If it was asked for, exists and fits.
    pub permissive: Option<Strategy>,
}

fn confirmed(station: &Station, defeat: Defeat, memory: u64) -> Verdict {
    match defeat.evidence.check(station.layout, memory) {
        Ok(_) => Verdict::Lost(defeat),
        Err(cause) => Verdict::Unknown(format!("{}, but the checker did not confirm that: {cause}", defeat.message)),
    }
}

/// A defeat that needs no ranked states: that of a given strategy, or of a train with no way.
fn plain_defeat(station: &Station, ending: Ending, message: String, strategy: Option<Strategy>) -> Defeat {
    let mut evidence = Box::new(Loss::new(ending.fate(), station.train_ids()));
    evidence.strategy = strategy;
    Defeat { ending, message, run: Vec::new(), evidence }
}

fn verdict(
    station: &Station,
    memory: u64,
    performance: &Performance,
    checked: Option<Result<Winning, Rejection>>,
) -> Verdict {
    let Performance { evaluation, runs, file, .. } = performance;
    let cause = match checked {
        Some(Ok(winning)) => return Verdict::Winning(winning),
        Some(Err(rejection)) => rejection.to_string(),
        None => "the strategy reaches too many states to be checked".to_owned(),
    };
    let lost = |ending, message| match file {
        Some(file) => confirmed(station, plain_defeat(station, ending, message, Some(file.clone())), memory),
        None => Verdict::Unknown(format!("{message}, but the strategy reaches too many states to be checked")),
    };
    match evaluation {
        _ if performance.method != Method::Given => Verdict::Unknown(cause),
        Some(evaluation) if evaluation.can_crash => lost(Ending::Crash, cause),
        Some(evaluation) if evaluation.expected_time_s.is_none() => lost(Ending::Deadlock, cause),
        None if runs.crashed > 0 => lost(Ending::Crash, format!("{} sampled runs crashed", runs.crashed)),
        _ => Verdict::Unknown(cause),
    }
}

/// Solves the game, or evaluates the `given` strategy. That is refused if it leaves a choice open.
pub fn analyse(
    station: &Station,
    given: Option<Policy<'static>>,
    settings: &Settings,
    progress: Progress,
) -> Result<Analysis, Refusal> {
    let &Settings { memory, runs, seed, .. } = settings;
    let game = settings.tries_exact.then(|| Game::build(station, memory, progress));
    let (size, mut fallback) = match &game {
        Some(Err(cause)) => (None, Some(cause.to_string())),
        _ => (game.iter().flatten().next().map(Game::size), None),
    };
    let bare = |verdict, fallback| Analysis { verdict, size, fallback, performance: None, permissive: None };
    let game = match game.and_then(Result::ok) {
        Some(game) if given.is_none() => match game.won(progress) {
            Ok(game) => Some(game),
            Err(defeat) => return Ok(bare(confirmed(station, defeat, memory), None)),
        },
        game => game,
    };
    if let Some(train) = station.trains.iter().find(|train| given.is_none() && !train.can_arrive_from(train.start)) {
        let message = format!("{} has no way to its target", train.id);
        return Ok(bare(confirmed(station, plain_defeat(station, Ending::Deadlock, message, None), memory), fallback));
    }
    let mut is_in_fractions = false;
    let optimum = || {
        let optimum = game.as_ref()?.optimum(progress)?.map_err(|cause| fallback = Some(cause.to_string())).ok()?;
        is_in_fractions = optimum.is_in_fractions;
        Some((optimum.policy, Method::Exact))
    };
    let planned = || Some((search_plan(station, settings.rollouts?, seed, progress)?, Method::Rollouts));
    let Some((policy, method)) = given.map(|policy| (policy, Method::Given)).or_else(optimum).or_else(planned) else {
        let reason = if settings.rollouts.is_some() { "rollouts found no safe plan" } else { "the game is too large" };
        return Ok(bare(Verdict::Unknown(format!("{reason}, which does not show that it is lost")), fallback));
    };
    progress("checking and evaluating the strategy");
    let file = policy.to_file(station, memory).ok();
    let check = || file.as_ref().map(|file| file.check_within(station.layout, memory));
    let (checked, evaluation) = both(check, || evaluate(station, &policy, memory).ok());
    if let Some(gap) = evaluation.as_ref().and_then(|evaluation| evaluation.gap.as_ref()) {
        let message = format!("the strategy has no choice that is possible with {gap}");
        return Err(Refusal::new(None, message, "give that state a rule; it must send on a train that has no light"));
    }
    let permissive = game.as_ref().and_then(Game::permissive);
    let first_plan = game.is_none().then(|| search_plan(station, 0, seed, progress)).flatten();
    let sample = |policy: &Policy| Runs::of(station, policy, runs, seed);
    let unoptimised = permissive.as_ref().or(first_plan.as_ref()).map(sample).unwrap_or_default();
    let permissive = permissive.filter(|_| settings.wants_permissive).and_then(|it| it.to_file(station, memory).ok());
    let performance =
        Performance { runs: sample(&policy), policy, method, is_in_fractions, file, evaluation, unoptimised };
    Ok(Analysis {
        verdict: verdict(station, memory, &performance, checked),
        size,
        fallback,
        performance: Some(performance),
        permissive,
    })
}

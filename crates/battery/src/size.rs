//! Sizing. A larger battery or allowance changes the dwells, and can do harm, so values are tried in turn and never bisected.

use trackproof_exact::Rational;
use trackproof_layout::Refusal;

use crate::decide::{Goal, decide_for};
use crate::{Network, Progress, Property};

const MAX_TRIALS: i64 = 100_000;

/// One value that was tried.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// In metres or minutes.
    pub value: Rational,
    /// Whether every required property holds; `None` if the memory did not suffice to tell.
    pub holds: Option<bool>,
    /// One that fails.
    pub fails: Option<Property>,
}

fn trial(network: &Network, value: Rational, memory: u64, progress: Progress) -> Result<Trial, Refusal> {
    let decision = decide_for(network, Goal::Verdict, memory, &|told| progress(&format!("trying {value}; {told}")))?;
    let fails = Property::ALL.into_iter().find(|property| decision.holds(*property) == Some(false));
    Ok(Trial { holds: decision.verdict(), fails, value })
}

/// Tries each allowance from 0 to `most` minutes.
pub fn allowances(network: &Network, most: u32, memory: u64, progress: Progress) -> Result<Vec<Trial>, Refusal> {
    let mut network = network.clone();
    let each = |minutes: u32| {
        progress(&format!("trying {minutes} min"));
        network.battery.allowance = minutes;
        trial(&network, i64::from(minutes).into(), memory, progress)
    };
    (0..=most).map(each).collect()
}

/// Gives one train, or all, each multiple of `step` metres as its capacity, until everything holds. It begins
/// at the least that could cover every leg, and ends at `most`, or else at three times that or the present capacity.
pub fn smallest_battery(
    network: &Network,
    train: Option<usize>,
    step: &Rational,
    most: Option<&Rational>,
    memory: u64,
    progress: Progress,
) -> Result<Vec<Trial>, Refusal> {
    let trains: Vec<usize> =
        (0..network.battery.trains.len()).filter(|it| train.is_none_or(|train| train == *it)).collect();
    let needs = trains.iter().flat_map(|&train| {
        let used = move |leg| &network.train(train).discharge * 60 * network.travel_minutes(train, leg);
        network.legs(train).iter().map(move |leg| used(leg).max(leg.distance.clone()))
    });
    let least = needs.max().unwrap_or_default();
    let largest = trains.iter().map(|train| &network.train(*train).capacity).fold(&least, Ord::max);
    let most = most.cloned().unwrap_or(largest * 3);
    if !step.is_positive() || (&most - &least) / step > MAX_TRIALS.into() {
        return Err(Refusal::new(
            None,
            format!("that would take more than the limit of {MAX_TRIALS} trials"),
            "take a longer step",
        ));
    }
    let (mut capacity, mut trials) = ((&least / step).round_up(0) * step, Vec::<Trial>::new());
    if capacity > most {
        let message = format!("no multiple of {step} m lies between the {least} m that a leg needs and {most} m");
        return Err(Refusal::new(None, message, "take a shorter step, or go further"));
    }
    while capacity <= most && trials.last().is_none_or(|last| last.holds != Some(true)) {
        progress(&format!("trying {capacity} m"));
        let mut sized = network.clone();
        for &train in &trains {
            let train = &mut sized.battery.trains[train];
            (train.capacity, train.charge) = (capacity.clone(), train.charge.take().map(|it| it.min(capacity.clone())));
        }
        trials.push(trial(&sized, capacity.clone(), memory, progress)?);
        capacity = capacity + step;
    }
    Ok(trials)
}

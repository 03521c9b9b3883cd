//! The search for an order of moves that brings given trains to their targets, or for traps that show there is none.

mod guide;
mod known;
mod path;
mod search;
mod standstill;
mod subsets;
mod widen;

use std::collections::HashMap;
use std::time::Instant;

use trackproof_check::situation::{ARRIVED, Answer, Deadlock, Move, Order, Situation, Trap, Trapped};

use known::{Known, ranges};
use search::Search;
pub use standstill::{Standing, Standstill, Wait};
use subsets::{Settled, cut_down, settle};

/// A train, and the index of a way from where it is.
type Turn = (usize, usize);

/// Limits on a search, and who is told how it goes.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// When to give up.
    pub deadline: Option<Instant>,
    /// Is given a few words now and then.
    pub progress: &'a dyn Fn(&str),
}

/// An answer that the checker has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// The evidence.
    pub answer: Answer,
    /// What the checker says that it shows.
    pub message: String,
    /// For `live`: the route or segment where each move ends, unless its train has arrived.
    pub stops: Vec<Option<usize>>,
    /// For `deadlock`: how the trains that matter end up if they just go ahead.
    pub standstill: Option<Standstill>,
    /// For `deadlock`: whether those trains could all arrive if any one of them were gone.
    pub is_minimal: bool,
}

fn order(situation: &Situation, turns: &[Turn]) -> (Order, Vec<Option<usize>>) {
    let mut at: Vec<u32> = situation.trains.iter().map(|train| train.start).collect();
    let (mut moves, mut stops) = (Vec::new(), Vec::new());
    for run in turns.chunk_by(|one, other| one.0 == other.0) {
        let (index, train) = (run[0].0, &situation.trains[run[0].0]);
        let through = run.iter().map(|(_, way)| {
            at[index] = train.place(at[index]).ways[*way].to;
            train.place(at[index]).name.clone()
        });
        moves.push(Move { train: train.id.clone(), through: through.collect() });
        stops.push((at[index] != ARRIVED).then(|| train.place(at[index]).front));
    }
    (Order { moves }, stops)
}

/// The traps that `first` leads to, with only the trains and the places that they name.
fn deadlock(situation: &Situation, known: &Known, first: usize) -> Deadlock {
    let (mut kept, mut numbers, mut done) = (vec![first], HashMap::from([(first, 0)]), 0);
    while let Some(&trap) = kept.get(done) {
        for &next in &known.traps[trap].then {
            numbers.entry(next).or_insert_with(|| {
                kept.push(next);
                kept.len() - 1
            });
        }
        done += 1;
    }
    let mut is_used: Vec<Vec<bool>> = situation.trains.iter().map(|train| vec![false; train.places.len()]).collect();
    for (train, places) in kept.iter().flat_map(|trap| &known.traps[*trap].within) {
        places.0.iter().for_each(|range| is_used[*train][range.0 as usize..=range.1 as usize].fill(true));
    }
    let used = |train: usize| (0..).zip(&is_used[train]).filter_map(|(place, is_used)| is_used.then_some(place));
    let listed: Vec<(usize, Vec<u32>)> =
        known.traps[first].within.iter().map(|(train, _)| (*train, used(*train).collect())).collect();
    let renumbered = |trap: &usize| {
        let Trap { within, then } = &known.traps[*trap];
        let within = within.iter().map(|(train, places)| {
            let index = listed.partition_point(|other| other.0 < *train);
            let number = |place: u32| listed[index].1.partition_point(|other| *other < place) as u32;
            (index, ranges(places.0.iter().map(|range| (number(range.0), number(range.1)))))
        });
        Trap { within: within.collect(), then: then.iter().map(|next| numbers[next]).collect() }
    };
    let trapped = |(train, places): &(usize, Vec<u32>)| {
        let train = &situation.trains[*train];
        Trapped { id: train.id.clone(), places: places.iter().map(|it| train.place(*it).name.clone()).collect() }
    };
    Deadlock { trains: listed.iter().map(trapped).collect(), traps: kept.iter().map(renumbered).collect() }
}

/// What the search finds, before any check.
pub(crate) fn find(situation: &Situation, effort: Effort) -> Result<Decision, String> {
    let mut search = Search::new(situation, effort);
    let message = String::new();
    Ok(match settle(&mut search)? {
        Settled::Order(turns) => {
            let (order, stops) = order(situation, &turns);
            Decision { answer: Answer::Live(order), message, stops, standstill: None, is_minimal: false }
        }
        Settled::Trap(mut trap) => {
            let is_minimal = cut_down(&mut search, &mut trap);
            let trains: Vec<usize> = search.known.trains_of(trap);
            let standstill = Some(Standstill::of(situation, &search.guides, &trains));
            let answer = Answer::Deadlock(deadlock(situation, &search.known, trap));
            Decision { answer, message, stops: Vec::new(), standstill, is_minimal }
        }
    })
}

impl Decision {
    pub(crate) fn checked(mut self, situation: &Situation, effort: Effort) -> Result<Self, String> {
        (effort.progress)("checking the evidence");
        self.message =
            self.answer.check(situation).map_err(|cause| format!("the checker refused the evidence: {cause}"))?;
        Ok(self)
    }
}

/// Decides an exact situation, such as an instance's, or says why it could not.
pub fn decide(situation: &Situation, effort: Effort) -> Result<Decision, String> {
    find(situation, effort)?.checked(situation, effort)
}

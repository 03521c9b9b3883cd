//! What each train could meet at the very worst, found one train at a time.
//!
//! A train is refused only while others fill the station, and each of those stays no longer than its longest
//! dwell and comes back no sooner than its quickest trip. That bounds the refusals in a row, which bounds the
//! dwells in turn. Bounds that confirm each other hold in every run, by induction on time. What is
//! impossible within them need not be searched for, and a search that reaches them can stop.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;

use crate::stage::{Stages, Stop};
use crate::{Network, Property};

/// So many refusals in a row count as no bound.
const ENDLESS: u32 = 200;
const MAX_BYTES: u64 = 100_000_000;

/// The worst that one train meets.
#[derive(Clone, PartialEq)]
pub(crate) struct Worst {
    pub charge: Rational,
    pub late: u32,
}

impl Worst {
    pub(crate) fn new(network: &Network, train: usize) -> Self {
        let it = network.train(train);
        Self { charge: it.charge.clone().unwrap_or(it.capacity.clone()), late: 0 }
    }

    pub(crate) fn note(&mut self, stages: &Stages, stage: u32) {
        let stage = stages.get(stage);
        self.charge = (&self.charge).min(&stage.last_charge).clone();
        self.late = self.late.max(stage.key.late);
    }
}

pub(crate) struct Bound {
    pub worst: Worst,
    pub may_break: BTreeSet<Property>,
    /// For each leg, the shortest and the longest dwell before it, and its travel time.
    legs: Vec<[u32; 3]>,
}

/// With `refusals` at the end of each leg.
fn bound(stages: &mut Stages, train: usize, refusals: &[u32], memory: u64) -> Result<Bound, Stop> {
    let (worst, legs) = (Worst::new(stages.network, train), vec![[u32::MAX, 0, 0]; refusals.len()]);
    let mut bound = Bound { worst, may_break: BTreeSet::new(), legs };
    let (mut open, mut seen) = (vec![stages.first(train)?.0], HashSet::new());
    while let Some(mut number) = open.pop() {
        let (stage, leg) = (stages.get(number), stages.get(number).key.leg);
        let [shortest, longest, _] = bound.legs[leg];
        bound.legs[leg] =
            [shortest.min(stage.key.dwell), longest.max(stage.key.dwell), stage.minutes - stage.key.dwell];
        for refused in 0.. {
            bound.worst.note(stages, number);
            bound.may_break.extend(stages.get(number).faults.iter().map(|fault| fault.0));
            open.extend(Some(stages.next(number, true)?).filter(|next| seen.insert(*next)));
            if stages.bytes() > memory.min(MAX_BYTES) {
                return Err(Stop::TooLarge);
            }
            if refusals[leg] < ENDLESS && refused == refusals[leg] {
                break;
            }
            let next = stages.next(number, false)?;
            // With no bound, a wait that has been met has been followed to its end.
            if refusals[leg] == ENDLESS && !seen.insert(next) {
                break;
            }
            number = next;
        }
    }
    Ok(bound)
}

/// The most minutes for which one call of a train blocks a track, and the fewest between two calls.
fn calls(network: &Network, train: usize, bound: &Bound, station: usize) -> Option<(u32, u32)> {
    let legs = network.legs(train);
    let leaving = || (0..legs.len()).filter(|leg| legs[*leg].from == station);
    let away = |first: usize| {
        let later =
            (1..legs.len()).map(|step| (first + step) % legs.len()).take_while(|leg| legs[*leg].from != station);
        later.chain([first]).map(|leg| bound.legs[leg][0] + bound.legs[leg][2]).sum()
    };
    Some((leaving().map(|leg| bound.legs[leg][1] + 1).max()?, leaving().map(away).min()?))
}

/// The most refusals in a row for a train that asks every `retry` minutes.
fn most_refusals(tracks: usize, retry: u32, others: &[(u32, u32)]) -> u32 {
    let is_possible = |refusals: &u32| {
        let covered = |(stay, away): &(u32, u32)| {
            ((((refusals - 1) * retry + stay) / away + 1) * (stay / retry + 1)).min(*refusals)
        };
        others.iter().map(covered).sum::<u32>() >= tracks as u32 * refusals
    };
    (1..=ENDLESS).take_while(is_possible).count() as u32
}

/// For each train; `None` if even one train at a time has too many stages.
pub(crate) fn bounds(network: &Network, memory: u64) -> Option<Vec<Bound>> {
    let (mut stages, trains) = (Stages::new(network), 0..network.battery.trains.len());
    let mut refusals: Vec<Vec<u32>> = trains.clone().map(|train| vec![0; network.legs(train).len()]).collect();
    loop {
        let bounds: Vec<Bound> =
            trains.clone().map(|it| bound(&mut stages, it, &refusals[it], memory).ok()).collect::<Option<_>>()?;
        let at_station =
            |station| trains.clone().map(|it| calls(network, it, &bounds[it], station)).collect::<Vec<_>>();
        let calls: Vec<_> = (0..network.battery.stations.len()).map(at_station).collect();
        let most = |train: usize, station: usize| {
            let others: Vec<_> = trains.clone().filter(|it| *it != train).filter_map(|it| calls[station][it]).collect();
            most_refusals(network.battery.stations[station].tracks, network.train(train).retry, &others)
        };
        let wider: Vec<Vec<u32>> =
            trains.clone().map(|it| network.legs(it).iter().map(|leg| most(it, leg.to)).collect()).collect();
        if wider == refusals {
            return Some(bounds);
        }
        refusals = wider;
    }
}

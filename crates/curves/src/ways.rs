//! The ways that lead to a mark, as far back as a stop can begin.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;
use trackproof_model::{Network, Stretch};

use crate::profile::{Profile, Runs};
use crate::test::Test;

/// Beyond so many ways that differ, or so many lanes on all ways together, one worst case stands for them all.
const MOST_WAYS: usize = 64;
const MOST_STEPS: usize = 200_000;

/// One way to the mark, which is at 0. It stands for all that are alike to the test.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Way {
    /// Each segment, as an index into the layout's, and where it ends. Empty if this is the worst case of many ways:
    /// at each distance, the lowest gradient that any has there or nearer the mark.
    pub segments: Vec<(usize, Rational)>,
    pub(crate) profile: Profile,
}

/// Each pull that is met within `extent`, with the least distance from which it may be under a front.
fn pulls_within(network: &Network, marks: &[(usize, Rational)], extent: &Rational) -> Vec<(Rational, Rational)> {
    let lanes = network.lanes();
    let mut waiting = BTreeSet::from_iter(marks.iter().map(|(lane, at)| (at - &lanes[*lane].length, *lane)));
    let (mut seen, mut pulls) = (HashSet::new(), Vec::new());
    while let Some((distance, lane)) = waiting.pop_first().filter(|(distance, _)| distance < extent) {
        if seen.insert(lane) {
            let (begin, mut feeders) = (&distance + &lanes[lane].length, network.feeders(lanes[lane].from).peekable());
            pulls.push((distance.max(Rational::ZERO), lanes[lane].pull.clone()));
            pulls.extend(feeders.peek().is_none().then(|| (begin.clone(), Rational::ZERO)));
            waiting.extend(feeders.map(|feeder| (begin.clone(), feeder)));
        }
    }
    pulls.sort_unstable();
    pulls
}

fn worst_case(network: &Network, pulls: &[(Rational, Rational)], extent: &Rational) -> Way {
    let mut steps: Vec<&(Rational, Rational)> = Vec::new();
    for step in pulls.iter().filter(|step| step.0 < *extent) {
        steps.extend(steps.last().is_none_or(|last| last.1 < step.1).then_some(step));
    }
    let runs = vec![(-extent, network.layout().control().longest_run.clone())];
    let (mut profile, mut begin) = (Profile { stretches: Vec::new(), runs }, -extent);
    for (distance, pull) in steps.into_iter().rev() {
        let end = -distance;
        if begin < end {
            profile.extend(Stretch { begin, end: end.clone(), pull: pull.clone() });
        }
        begin = end;
    }
    Way { segments: Vec::new(), profile }
}

fn each_way(network: &Network, marks: &[(usize, Rational)], extent: &Rational) -> Option<Vec<Way>> {
    let (lanes, mut ways, mut runs, mut steps) = (network.lanes(), Vec::<Way>::new(), Runs::default(), 0);
    // From the mark backwards: each lane, and where it begins.
    let mut path: Vec<(usize, Rational)> = Vec::new();
    let mut waiting = Vec::from_iter(marks.iter().rev().map(|(lane, at)| (0, *lane, -at)));
    while let Some((depth, lane, begin)) = waiting.pop() {
        path.truncate(depth);
        path.push((lane, begin.clone()));
        let feeders = Vec::from_iter(network.feeders(lanes[lane].from).filter(|_| -&begin < *extent));
        steps += if feeders.is_empty() { path.len() } else { 1 };
        if steps > MOST_STEPS || ways.len() > MOST_WAYS {
            return None;
        }
        waiting.extend(feeders.iter().rev().map(|&feeder| (depth + 1, feeder, &begin - &lanes[feeder].length)));
        if feeders.is_empty() {
            let order = Vec::from_iter(path.iter().rev().map(|(lane, _)| *lane));
            let profile = Profile::sharing(network, &order, &begin, &mut runs).between(&-extent, &Rational::ZERO);
            if ways.iter().all(|way| way.profile != profile) {
                let ends = path.iter().rev().map(|(lane, begin)| (lanes[*lane].segment, begin + &lanes[*lane].length));
                ways.push(Way { segments: ends.collect(), profile });
            }
        }
    }
    Some(ways).filter(|ways| ways.len() <= MOST_WAYS)
}

/// The ways, and a distance within which the train can stop on each.
pub(crate) fn ways(network: &Network, test: &Test, marks: &[(usize, Rational)]) -> (Vec<Way>, Rational) {
    let mut steepest = Rational::ZERO;
    // A steeper slope makes a longer stop, which may begin on a yet steeper one.
    loop {
        let range = test.range(&steepest);
        let extent = &range + &test.stock.length + test.most_doubt() + 1;
        let pulls = pulls_within(network, marks, &extent);
        match pulls.iter().map(|(_, pull)| pull).max().filter(|pull| **pull > steepest) {
            Some(pull) => steepest = pull.clone(),
            None => {
                let ways = each_way(network, marks, &extent);
                return (ways.unwrap_or_else(|| vec![worst_case(network, &pulls, &extent)]), range);
            }
        }
    }
}

//! Which trains to search among. A few that are stuck by themselves are far quicker to find without the rest.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Turn;
use super::search::{Found, Search};

/// In states. Each round has twice that of the one before.
const FIRST_BUDGET: u64 = 10_000;

pub(super) enum Settled {
    Order(Vec<Turn>),
    Trap(usize),
}

/// All pairs of numbers below `count`, then all triples, and so on; of each size, those of low numbers first.
fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    let next = move |last: &Vec<usize>| {
        let has_room = |index: &usize| last[*index] + 1 < last.get(index + 1).copied().unwrap_or(count);
        Some(match (0..last.len()).find(has_room) {
            Some(index) => (0..index).chain([last[index] + 1]).chain(last[index + 1..].iter().copied()).collect(),
            None => (0..=last.len()).collect(),
        })
    };
    std::iter::successors(Some(vec![0, 1]), next).take_while(move |subset| subset.len() < count)
}

/// Takes turns between all trains and small sets of them, beginning with those that dead ends have named most.
pub(super) fn settle(search: &mut Search) -> Result<Settled, String> {
    let (mut trains, mut live, mut budget) = (Vec::from_iter(0..search.guides.len()), HashSet::new(), FIRST_BUDGET);
    let all = trains.clone();
    loop {
        match search.run(&all, if all.len() > 2 { budget } else { u64::MAX })? {
            Found::Order(turns) => return Ok(Settled::Order(turns)),
            Found::Trap(trap) => return Ok(Settled::Trap(trap)),
            Found::Nothing => {}
        }
        trains.sort_by_cached_key(|train| Reverse(search.known.mentions(*train)));
        let end = search.visits.saturating_add(budget);
        for subset in subsets(all.len()) {
            let mut few = Vec::from_iter(subset.into_iter().map(|index| trains[index]));
            few.sort_unstable();
            if search.visits >= end {
                break;
            } else if !live.contains(&few) {
                match search.run(&few, budget / 2)? {
                    Found::Trap(trap) => return Ok(Settled::Trap(trap)),
                    Found::Order(_) => _ = live.insert(few),
                    Found::Nothing => {}
                }
            }
        }
        budget = budget.saturating_mul(2);
    }
}

/// Leaves out each train in turn, and keeps it out if the rest are still stuck. Tells whether every try ended.
pub(super) fn cut_down(search: &mut Search, trap: &mut usize) -> bool {
    let (budget, mut is_minimal) = (2 * (FIRST_BUDGET + search.visits), true);
    for train in search.known.trains_of(*trap) {
        let mut rest = search.known.trains_of(*trap);
        let Ok(index) = rest.binary_search(&train) else { continue };
        rest.remove(index);
        match search.run(&rest, budget) {
            Ok(Found::Trap(smaller)) => *trap = smaller,
            Ok(Found::Order(_)) => {}
            Ok(Found::Nothing) | Err(_) => is_minimal = false,
        }
    }
    is_minimal
}

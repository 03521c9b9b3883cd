//! The benchmark's rules. A train holds a chain of routes, and a move adds one to it.

use std::collections::{HashMap, HashSet};

use super::{Place, Situation, Way};
use crate::Rejection;

/// A route, as one train sees it.
#[derive(Clone, Debug)]
pub(super) struct Route {
    pub train_length: u64,
    /// With the points behind it.
    pub length: u64,
    pub berth: u64,
    pub conflicts: Vec<u32>,
    /// What is barred while the train is too long for the berth and what it holds beyond.
    pub overhung: Vec<u32>,
    /// `None` for an exit.
    pub next: Option<Vec<u32>>,
}

#[derive(Clone, Debug)]
pub(super) struct Runner {
    id: String,
    routes: HashMap<u32, Route>,
    /// From the tail to the front.
    start: Vec<u32>,
}

/// Nobody else may take the route.
fn barred(route: u32) -> u32 {
    2 * route
}

/// Nobody else may take a route that lists it as a conflict.
fn held(route: u32) -> u32 {
    2 * route + 1
}

impl Runner {
    /// `None` unless the initial routes, which may come in any order, follow one another.
    pub(super) fn new(id: &str, routes: HashMap<u32, Route>, mut start: Vec<u32>) -> Option<Self> {
        let mut all = HashSet::new();
        start.retain(|route| all.insert(*route));
        let next = |route: &u32| routes[route].next.iter().flatten().copied().filter(|next| all.contains(next));
        let is_chain = |chain: &[u32]| chain.windows(2).all(|pair| next(&pair[0]).any(|it| it == pair[1]));
        if !is_chain(&start) {
            let later: HashSet<u32> = start.iter().flat_map(next).collect();
            let tail = start.iter().copied().find(|route| !later.contains(route));
            start = std::iter::successors(tail, |route| next(route).next()).take(all.len()).collect();
        }
        let is_whole = !all.is_empty() && start.iter().collect::<HashSet<_>>().len() == all.len();
        is_whole.then(|| Self { id: id.to_owned(), routes, start })
    }

    /// From the front back, each route with the length of those beyond it. Those that are freed are `None`.
    fn standing_on<'a>(&'a self, chain: &'a [u32]) -> impl Iterator<Item = Option<(u32, &'a Route, u64)>> {
        chain.iter().rev().enumerate().scan(0_u64, |sum, (index, &number)| {
            let (route, beyond) = (&self.routes[&number], *sum);
            *sum = sum.saturating_add(route.length);
            Some((index == 0 || beyond < route.train_length).then_some((number, route, beyond)))
        })
    }

    /// The chain without the routes that are freed behind, or `None` once it has an exit.
    fn settled(&self, mut chain: Vec<u32>) -> Option<Vec<u32>> {
        let kept = self.standing_on(&chain).zip(1..).filter_map(|(route, count)| route.map(|_| count)).last()?;
        chain.drain(..chain.len() - kept);
        chain.iter().all(|route| self.routes[route].next.is_some()).then_some(chain)
    }

    pub(super) fn add_to(&self, situation: &mut Situation, names: &[String]) -> Result<(), Rejection> {
        situation.add(&self.id, self.settled(self.start.clone()), |chain, numbering| {
            let mut bars = Vec::new();
            for (number, route, beyond) in self.standing_on(chain).flatten() {
                let overhangs = beyond.saturating_add(route.berth) < route.train_length;
                let overhung = route.overhung.iter().filter(|_| overhangs);
                bars.extend(route.conflicts.iter().chain(overhung).map(|other| barred(*other)));
                bars.extend([barred(number), held(number)]);
            }
            let front = chain[chain.len() - 1];
            let ways = self.routes[&front].next.iter().flatten().map(|&next| Way {
                to: numbering.of(self.settled([chain, &[next][..]].concat())),
                onto: next as usize,
                needs: self.routes[&next].conflicts.iter().map(|other| held(*other)).chain([barred(next)]).collect(),
            });
            let name = chain.iter().map(|route| names[*route as usize].as_str()).collect::<Vec<_>>().join(" > ");
            Place { name, front: front as usize, bars, ways: ways.collect() }
        })
    }
}

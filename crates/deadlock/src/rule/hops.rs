//! Finds hops for each type of train: enough to join all berths, to use every step, and to leave trains a choice.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;
use trackproof_check::liveness::Hop;
use trackproof_model::traffic::{GateKind, Trail};

use super::graph::{Graph, components};

/// From each berth, the hops to this many of the nearest are added, as far as they are found among so many gates.
const CHOICES: usize = 12;
const NEAR: usize = 300;
/// The most steps that are tried where the best way on would have a train lock itself out.
const DETOUR: usize = 300;

/// For each gate that has been reached, how far it is in metres, and by which step.
type Tree = FxHashMap<usize, (u64, Option<usize>)>;

struct Finder<'f> {
    graph: &'f Graph<'f>,
    slots: &'f [usize],
    stock: usize,
}

impl Finder<'_> {
    fn is_end(&self, gate: usize) -> bool {
        self.slots[gate] > 0 || matches!(self.graph.traffic.gates[gate].kind, GateKind::Entry | GateKind::Exit)
    }

    /// The shortest ways from some gates, or to them. It goes on from a gate only if `visit` says so.
    fn tree(&self, sources: &[usize], is_onward: bool, mut visit: impl FnMut(usize) -> bool) -> Tree {
        let (mut tree, steps) = (Tree::default(), &self.graph.traffic.steps);
        let mut pending = BinaryHeap::from_iter(sources.iter().map(|&gate| Reverse((0, gate, None))));
        while let Some(Reverse((distance, gate, by))) = pending.pop() {
            if tree.contains_key(&gate) {
                continue;
            }
            tree.insert(gate, (distance, by));
            if by.is_none() || visit(gate) {
                let next =
                    |step: usize, gate| Reverse((distance + 1 + steps[step].length.to_f64() as u64, gate, Some(step)));
                match is_onward {
                    true => pending.extend(self.graph.out_of(self.stock, gate).map(|step| next(step, steps[step].to))),
                    false => {
                        pending.extend(self.graph.leading_to(self.stock, gate).map(|step| next(step, steps[step].from)))
                    }
                }
            }
        }
        tree
    }

    /// The steps from the last berth or entry on a tree's way, ending with this one.
    fn way_to(&self, last: usize, tree: &Tree) -> Vec<usize> {
        let before = |&step: &usize| {
            Some(self.graph.traffic.steps[step].from).filter(|&it| !self.is_end(it)).and_then(|it| tree.get(&it)?.1)
        };
        let mut way = Vec::from_iter(std::iter::successors(Some(last), before));
        way.reverse();
        way
    }

    /// What the train holds after a step, unless it cannot take that.
    fn after(&self, trail: &Trail, before: Option<usize>, step: usize) -> Option<Trail> {
        let steps = &self.graph.traffic.steps;
        let fit = steps[step].fits[self.stock].as_ref().ok().filter(|_| trail.obstacle(&steps[step]).is_none())?;
        Some(
            before.into_iter().map(|it| &steps[it]).fold(trail.clone(), Trail::passing).after(&steps[step], &fit.first),
        )
    }

    /// Carries a way on to a berth or an exit, as near to the tree's own as the train can run.
    fn completed(&self, mut way: Vec<usize>, home: &Tree) -> Option<Vec<usize>> {
        let (steps, mut trail) = (&self.graph.traffic.steps, Trail::default());
        for (place, &step) in way.iter().enumerate() {
            trail = self.after(&trail, place.checked_sub(1).map(|before| way[before]), step)?;
        }
        let choices = |last: usize| {
            let left = |&step: &usize| {
                home.get(&steps[step].to).map_or(u64::MAX, |it| it.0 + steps[step].length.to_f64() as u64)
            };
            let mut choices = Vec::from_iter(self.graph.out_of(self.stock, steps[last].to));
            choices.sort_by_key(|step| {
                Reverse((home.get(&steps[last].to).is_none_or(|it| it.1 != Some(*step)), left(step)))
            });
            choices
        };
        let (mut open, mut strays) = (vec![(trail, choices(*way.last()?))], 0);
        while !self.is_end(steps[*way.last()?].to) && strays < DETOUR {
            let (last, (trail, left)) = (*way.last()?, open.last_mut()?);
            let Some(step) = left.pop() else {
                way.pop();
                open.pop();
                continue;
            };
            strays += usize::from(home.get(&steps[last].to).is_none_or(|it| it.1 != Some(step)));
            if let Some(trail) = self.after(trail, Some(last), step) {
                way.push(step);
                open.push((trail, choices(step)));
            }
        }
        Some(way).filter(|way| self.is_end(steps[way[0]].from) && self.is_end(steps[way[way.len() - 1]].to))
    }

    /// In each closed part, the berth that most types of train come to.
    fn roots(&self) -> Vec<usize> {
        let numbers = components(self.graph.traffic, |step| self.graph.is_alive[self.stock][step]);
        let mut berths = Vec::from_iter(
            (0..self.slots.len()).filter(|&gate| self.slots[gate] > 0 && self.graph.passes(self.stock, gate)),
        );
        berths.retain(|&gate| numbers[gate] != numbers[self.slots.len()]);
        let types = |gate: usize| self.graph.types().filter(|&stock| self.graph.passes(stock, gate)).count();
        berths.sort_by_key(|&gate| (numbers[gate], Reverse(types(gate)), gate));
        berths.dedup_by_key(|gate| numbers[*gate]);
        berths
    }

    fn ways(&self) -> BTreeSet<Vec<usize>> {
        let (traffic, roots) = (self.graph.traffic, self.roots());
        let with_roots = |kind| {
            Vec::from_iter((0..self.slots.len()).filter(|&it| traffic.gates[it].kind == kind).chain(roots.clone()))
        };
        let (out, home) = (
            self.tree(&with_roots(GateKind::Entry), true, |_| true),
            self.tree(&with_roots(GateKind::Exit), false, |_| true),
        );
        let mut ways = BTreeSet::new();
        for gate in (0..self.slots.len()).filter(|&gate| self.is_end(gate)) {
            let (mut ends, mut seen) = (Vec::new(), 0);
            let near = self.tree(&[gate], true, |next| {
                seen += 1;
                ends.extend(Some(next).filter(|&next| self.is_end(next) && ends.len() < CHOICES));
                !self.is_end(next) && seen < NEAR && ends.len() < CHOICES
            });
            let nearest = ends.iter().filter_map(|end| Some(self.way_to(near[end].1?, &near)));
            let inward = out.get(&gate).and_then(|it| it.1).map(|step| self.way_to(step, &out));
            let outward = home.get(&gate).and_then(|it| it.1).map(|step| vec![step]);
            ways.extend(nearest.chain(inward).chain(outward).filter_map(|way| self.completed(way, &home)));
        }
        let mut is_used = vec![false; traffic.steps.len()];
        ways.iter().flatten().for_each(|&step| is_used[step] = true);
        for step in (0..traffic.steps.len()).filter(|&step| self.graph.is_alive[self.stock][step]) {
            // The shortest way there may leave the train in its own way, where another would not.
            let before = self
                .graph
                .leading_to(self.stock, traffic.steps[step].from)
                .filter(|_| !self.is_end(traffic.steps[step].from));
            let direct = std::iter::once_with(|| self.way_to(step, &out));
            let mut tries = direct.chain(before.map(|it| [self.way_to(it, &out), vec![step]].concat()));
            if let Some(way) = (!is_used[step]).then(|| tries.find_map(|way| self.completed(way, &home))).flatten() {
                way.iter().for_each(|&step| is_used[step] = true);
                ways.insert(way);
            }
        }
        ways
    }
}

/// `slots` is 0 at each gate that is no berth.
pub(super) fn all(graph: &Graph, slots: &[usize]) -> Vec<Hop> {
    let mut hops = BTreeMap::<Vec<usize>, Vec<usize>>::new();
    for stock in graph.types() {
        Finder { graph, slots, stock }.ways().into_iter().for_each(|way| hops.entry(way).or_default().push(stock));
    }
    hops.into_iter().map(|(steps, stock)| Hop { steps, stock }).collect()
}

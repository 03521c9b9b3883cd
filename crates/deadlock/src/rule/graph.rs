//! The steps that each type of train may still take: those on a circuit, or on a way from an entry to an exit.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;
use trackproof_model::traffic::{GateKind, Traffic, Trail};

/// The most gates that one search for a way round looks at, where trains come and go. A longer way would be no use.
const NEAR: usize = 400;
/// The most gates that all such searches look at together.
const WORK: usize = 30_000_000;

#[derive(Clone)]
pub(super) struct Graph<'t> {
    pub traffic: &'t Traffic<'t>,
    /// For each type of train and each step.
    pub is_alive: Vec<Vec<bool>>,
    /// For each gate, the steps that end there.
    pub into: Vec<Vec<usize>>,
    /// For each gate, whether trains pass it between an entry and an exit.
    is_open: Vec<bool>,
    /// For each segment, how many steps of how many types pass it; for a platform, of each type.
    users: BTreeMap<(usize, Option<usize>), usize>,
    work: usize,
}

/// A number for each gate, which is the same for gates on one circuit. The last is for the world outside.
pub(super) fn components(traffic: &Traffic, is_alive: impl Fn(usize) -> bool) -> Vec<usize> {
    let outside = traffic.gates.len();
    let steps =
        traffic.steps.iter().enumerate().filter(|(index, _)| is_alive(*index)).map(|(_, step)| (step.from, step.to));
    let edges = traffic.gates.iter().enumerate().filter_map(|(index, gate)| match gate.kind {
        GateKind::Entry => Some((outside, index)),
        GateKind::Exit => Some((index, outside)),
        _ => None,
    });
    let graph = DiGraph::<(), (), usize>::from_edges(steps.chain(edges).chain([(outside, outside)]));
    let mut numbers = vec![0; outside + 1];
    for (number, members) in kosaraju_scc(&graph).iter().enumerate() {
        members.iter().for_each(|gate| numbers[gate.index()] = number);
    }
    numbers
}

/// Steps that have been taken from the types of train, on trial.
pub(super) type Removed = Vec<(usize, usize)>;

impl<'t> Graph<'t> {
    pub(super) fn new(traffic: &'t Traffic<'t>) -> Self {
        let mut into = vec![Vec::new(); traffic.gates.len()];
        traffic.steps.iter().enumerate().for_each(|(index, step)| into[step.to].push(index));
        let is_usable = |stock: usize, index: usize| {
            let step = &traffic.steps[index];
            step.fits[stock].as_ref().is_ok_and(|fit| {
                let (trail, mut onward) =
                    (Trail::default().after(step, &fit.first), traffic.gates[step.to].steps.clone());
                onward.is_empty() || onward.any(|next| trail.obstacle(&traffic.steps[next]).is_none())
            })
        };
        let of_type = |stock| (0..traffic.steps.len()).map(|step| is_usable(stock, step)).collect();
        let is_alive = (0..traffic.layout.stock().len()).map(of_type).collect();
        let mut graph = Self { traffic, is_alive, into, is_open: Vec::new(), users: BTreeMap::new(), work: 0 };
        graph.keep_circuits();
        graph.drop_mirror_images();
        for (stock, step) in graph.types().flat_map(|stock| (0..traffic.steps.len()).map(move |step| (stock, step))) {
            if graph.is_alive[stock][step] {
                graph.users_of(stock, step).into_iter().for_each(|key| *graph.users.entry(key).or_default() += 1);
            }
        }
        graph
    }

    pub(super) fn types(&self) -> std::ops::Range<usize> {
        0..self.is_alive.len()
    }

    pub(super) fn is_used(&self, step: usize) -> bool {
        self.is_alive.iter().any(|is_alive| is_alive[step])
    }

    pub(super) fn out_of(&self, stock: usize, gate: usize) -> impl Iterator<Item = usize> {
        self.traffic.gates[gate].steps.clone().filter(move |&step| self.is_alive[stock][step])
    }

    pub(super) fn leading_to(&self, stock: usize, gate: usize) -> impl Iterator<Item = usize> {
        self.into[gate].iter().copied().filter(move |&step| self.is_alive[stock][step])
    }

    pub(super) fn keep_circuits(&mut self) {
        for is_alive in &mut self.is_alive {
            let numbers = components(self.traffic, |step| is_alive[step]);
            is_alive
                .iter_mut()
                .zip(&self.traffic.steps)
                .for_each(|(is, step)| *is &= numbers[step.from] == numbers[step.to]);
        }
    }

    /// Where no train can turn, a closed part is there once for each direction, and trains do best to keep to one.
    fn drop_mirror_images(&mut self) {
        let (steps, numbers) = (&self.traffic.steps, components(self.traffic, |step| self.is_used(step)));
        let outside = numbers[self.traffic.gates.len()];
        self.is_open = numbers.iter().map(|&number| number == outside).collect();
        let mut parts = BTreeMap::<usize, Vec<usize>>::new();
        (0..steps.len())
            .filter(|&it| self.is_used(it))
            .for_each(|it| parts.entry(numbers[steps[it].from]).or_default().push(it));
        let mut parts = Vec::from_iter(parts);
        parts.sort_by_key(|(number, own)| (*number != outside, std::cmp::Reverse(own.len()), own[0]));
        let mut covered = BTreeSet::new();
        for (number, own) in parts {
            let uses = own.iter().flat_map(|&step| self.types().map(move |stock| (stock, step)));
            let keys = uses
                .filter(|&(stock, step)| self.is_alive[stock][step])
                .flat_map(|(stock, step)| self.users_of(stock, step));
            let news = Vec::from_iter(keys).into_iter().filter(|&key| covered.insert(key)).count();
            if news == 0 && number != outside {
                self.is_alive.iter_mut().for_each(|is_alive| own.iter().for_each(|&step| is_alive[step] = false));
            }
        }
    }

    fn users_of(&self, stock: usize, step: usize) -> Vec<(usize, Option<usize>)> {
        let has_platform = |segment: usize| self.traffic.layout.segments()[segment].has_platform();
        self.traffic.steps[step]
            .segments
            .iter()
            .map(|&segment| (segment, has_platform(segment).then_some(stock)))
            .collect()
    }

    fn set(&mut self, (stock, step): (usize, usize), is_alive: bool) {
        self.is_alive[stock][step] = is_alive;
        for key in self.users_of(stock, step) {
            self.users.entry(key).and_modify(|count| *count = if is_alive { *count + 1 } else { *count - 1 });
        }
    }

    /// Removes these, and each step that then leads nowhere or that nothing leads to.
    pub(super) fn remove(&mut self, mut pending: Removed) -> Removed {
        let mut removed = Vec::new();
        while let Some((stock, step)) = pending.pop() {
            if self.is_alive[stock][step] {
                self.set((stock, step), false);
                removed.push((stock, step));
                let step = &self.traffic.steps[step];
                if self.out_of(stock, step.from).next().is_none() {
                    pending.extend(self.leading_to(stock, step.from).map(|step| (stock, step)));
                }
                if self.leading_to(stock, step.to).next().is_none() {
                    pending.extend(self.out_of(stock, step.to).map(|step| (stock, step)));
                }
            }
        }
        removed
    }

    pub(super) fn restore(&mut self, removed: Removed) {
        removed.into_iter().for_each(|step| self.set(step, true));
    }

    pub(super) fn passes(&self, stock: usize, gate: usize) -> bool {
        self.out_of(stock, gate).chain(self.leading_to(stock, gate)).next().is_some()
    }

    /// Whether a train can still get from a gate to each of some others.
    fn reaches(&mut self, stock: usize, from: usize, mut wanted: BTreeSet<usize>) -> bool {
        let most = if self.is_open[from] { NEAR } else { usize::MAX };
        let (mut pending, mut seen) = (VecDeque::from([from]), FxHashSet::default());
        while let Some(gate) =
            pending.pop_front().filter(|_| !wanted.is_empty() && seen.len() < most && self.work < WORK)
        {
            self.work += 1;
            for next in
                self.out_of(stock, gate).map(|step| self.traffic.steps[step].to).filter(|&next| seen.insert(next))
            {
                wanted.remove(&next);
                pending.push_back(next);
            }
        }
        wanted.is_empty()
    }

    /// Whether all track is still used without these steps, and each type still gets where it got by them.
    /// `must_stay` picks out the gates that no type may lose.
    pub(super) fn can_spare(&mut self, removed: &Removed, must_stay: impl Fn(usize) -> bool) -> bool {
        let (steps, gates) = (&self.traffic.steps, &self.traffic.gates);
        let is_lost = |&(stock, step): &(usize, usize)| {
            let is_needed =
                |gate: usize| must_stay(gate) || matches!(gates[gate].kind, GateKind::Entry | GateKind::Exit);
            self.users_of(stock, step).iter().any(|key| self.users[key] == 0)
                || [steps[step].from, steps[step].to]
                    .into_iter()
                    .any(|gate| is_needed(gate) && !self.passes(stock, gate))
        };
        if removed.iter().any(is_lost) {
            return false;
        }
        let mut onward = BTreeMap::<(usize, usize), Vec<usize>>::new();
        removed
            .iter()
            .for_each(|&(stock, step)| onward.entry((stock, steps[step].from)).or_default().push(steps[step].to));
        onward.keys().all(|&(stock, from)| {
            let (mut pending, mut seen) = (vec![from], BTreeSet::new());
            while let Some(gate) = pending.pop().filter(|_| self.passes(stock, from)) {
                let next = onward.get(&(stock, gate)).into_iter().flatten().filter(|&&next| seen.insert(next));
                pending.extend(next.filter(|&&next| !self.passes(stock, next)));
            }
            seen.retain(|&gate| self.passes(stock, gate));
            self.reaches(stock, from, seen)
        })
    }
}

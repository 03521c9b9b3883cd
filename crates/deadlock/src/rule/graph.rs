//! The steps that each type of train may still take: those on a circuit, or on a way from an entry to an exit.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Instant;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;
use trackproof_check::liveness::Runs;
use trackproof_model::traffic::{GateKind, Traffic};

/// The most gates that one search for a way round looks at, where trains come and go. A longer way would be no use.
const NEAR: usize = 400;
/// The steps that the trial of one berth may look at, besides those that it costs at once. Trials that need more
/// share the savings, which are so many and so many more for each step.
const ALLOWANCE: usize = 120;
const SAVINGS: usize = 300_000;
const SAVINGS_BY_STEP: usize = 30;

#[derive(Clone)]
pub(super) struct Graph<'t> {
    pub traffic: &'t Traffic<'t>,
    /// For each type of train.
    pub runs: &'t [Runs],
    /// Types of train, each with a step that it must keep.
    pub pinned: BTreeSet<(usize, usize)>,
    /// For each type of train and each step.
    pub is_alive: Vec<Vec<bool>>,
    /// For each gate, the steps that end there.
    pub into: Vec<Vec<usize>>,
    /// For each gate, whether trains pass it between an entry and an exit.
    is_open: Vec<bool>,
    /// For each segment, how many steps of how many types pass it; for a platform, of each type.
    users: Vec<u32>,
    /// How many more steps this trial may look at, and what is left for later ones.
    allowance: usize,
    savings: usize,
    end: Option<Instant>,
}

/// Steps that have been taken from the types of train, on trial.
pub(super) type Removed = Vec<(usize, usize)>;

impl<'t> Graph<'t> {
    pub(super) fn new(traffic: &'t Traffic<'t>, runs: &'t [Runs], end: Option<Instant>) -> Self {
        let mut into = vec![Vec::new(); traffic.gates.len()];
        traffic.steps.iter().enumerate().for_each(|(index, step)| into[step.to].push(index));
        let (is_alive, is_open, users) =
            (Vec::new(), Vec::new(), vec![0; traffic.layout.segments().len() * runs.len()]);
        let (pinned, savings) = (BTreeSet::new(), SAVINGS + SAVINGS_BY_STEP * traffic.steps.len() * runs.len());
        let mut graph = Self { traffic, runs, pinned, is_alive, into, is_open, users, allowance: 0, savings, end };
        for runs in runs {
            let numbers = graph.components(runs.states.len(), runs.all_moves().map(|[from, _, to]| [to, from]));
            let mut is_alive = vec![false; traffic.steps.len()];
            runs.all_moves().for_each(|[from, step, to]| is_alive[step] |= numbers[from] == numbers[to]);
            graph.is_alive.push(is_alive);
        }
        graph.drop_mirror_images();
        for (stock, step) in graph.types().flat_map(|stock| (0..traffic.steps.len()).map(move |step| (stock, step))) {
            if graph.is_alive[stock][step] {
                graph.set((stock, step), true);
            }
        }
        graph
    }

    /// Whether the time is up.
    pub(super) fn is_late(&self) -> bool {
        self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// A measure of the work of one round.
    pub(super) fn size(&self) -> usize {
        let steps = self.traffic.steps.iter().map(|step| 1 + step.segments.len() / 64);
        (steps.sum::<usize>() * self.runs.len()).max(1)
    }

    /// A number for each node, which is the same for those on one circuit. The first nodes are the gates, and one more
    /// is added last for the world outside. Each edge is its end and its start.
    pub(super) fn components(&self, nodes: usize, edges: impl Iterator<Item = [usize; 2]>) -> Vec<usize> {
        let outer = self.traffic.gates.iter().enumerate().filter_map(|(index, gate)| match gate.kind {
            GateKind::Entry => Some((nodes, index)),
            GateKind::Exit => Some((index, nodes)),
            _ => None,
        });
        let edges = edges.map(|[to, from]| (from, to)).chain(outer).chain([(nodes, nodes)]);
        let mut numbers = vec![0; nodes + 1];
        for (number, members) in kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges)).iter().enumerate() {
            members.iter().for_each(|node| numbers[node.index()] = number);
        }
        numbers
    }

    /// The same for the gates, and some of the steps.
    pub(super) fn circuits(&self, is_alive: impl Fn(usize) -> bool) -> Vec<usize> {
        let steps = self.traffic.steps.iter().enumerate().filter(|(index, _)| is_alive(*index));
        self.components(self.traffic.gates.len(), steps.map(|(_, step)| [step.to, step.from]))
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
        for stock in self.types() {
            let numbers = self.circuits(|step| self.is_alive[stock][step]);
            self.is_alive[stock]
                .iter_mut()
                .zip(&self.traffic.steps)
                .for_each(|(is, step)| *is &= numbers[step.from] == numbers[step.to]);
        }
    }

    /// Where no train can turn, a closed part is there once for each direction, and trains do best to keep to one.
    fn drop_mirror_images(&mut self) {
        let (steps, numbers) = (&self.traffic.steps, self.circuits(|step| self.is_used(step)));
        let outside = numbers[self.traffic.gates.len()];
        self.is_open = numbers.iter().map(|&number| number == outside).collect();
        let mut parts = BTreeMap::<usize, Vec<usize>>::new();
        (0..steps.len())
            .filter(|&it| self.is_used(it))
            .for_each(|it| parts.entry(numbers[steps[it].from]).or_default().push(it));
        let mut parts = Vec::from_iter(parts);
        parts.sort_by_key(|(number, own)| (*number != outside, std::cmp::Reverse(own.len()), own[0]));
        let mut is_covered = vec![false; self.users.len()];
        for (number, own) in parts {
            let uses = own.iter().flat_map(|&step| self.types().map(move |stock| (stock, step)));
            let keys = uses
                .filter(|&(stock, step)| self.is_alive[stock][step])
                .flat_map(|(stock, step)| self.users_of(stock, step));
            let news = keys.filter(|&key| !std::mem::replace(&mut is_covered[key], true)).count();
            if news == 0 && number != outside {
                self.is_alive.iter_mut().for_each(|is_alive| own.iter().for_each(|&step| is_alive[step] = false));
            }
        }
    }

    /// Indices into `users`.
    fn users_of(&self, stock: usize, step: usize) -> impl Iterator<Item = usize> + use<'t> {
        let (segments, types) = (self.traffic.layout.segments(), self.runs.len());
        let user = move |&it: &usize| it * types + if segments[it].has_platform() { stock } else { 0 };
        self.traffic.steps[step].segments.iter().map(user)
    }

    fn set(&mut self, (stock, step): (usize, usize), is_alive: bool) {
        self.is_alive[stock][step] = is_alive;
        for key in self.users_of(stock, step) {
            self.users[key] = if is_alive { self.users[key] + 1 } else { self.users[key] - 1 };
        }
    }

    /// Whether the trial may look at so many more steps.
    fn spend(&mut self, steps: usize) -> bool {
        let purse = if self.allowance >= steps { &mut self.allowance } else { &mut self.savings };
        purse.checked_sub(steps).map(|left| *purse = left).is_some()
    }

    /// Begins a trial. Removes these, and each step that then leads nowhere or that nothing leads to. If some track is then not used, it
    /// stops and puts all back: going on could unravel a whole line for each berth that is tried.
    pub(super) fn remove(&mut self, mut pending: Removed) -> Option<Removed> {
        let mut removed = Vec::new();
        self.allowance = ALLOWANCE * self.runs.len() + 4 * pending.len();
        while let Some((stock, step)) = pending.pop() {
            if self.is_alive[stock][step] {
                self.set((stock, step), false);
                removed.push((stock, step));
                let is_lost = self.users_of(stock, step).any(|key| self.users[key] == 0);
                if is_lost || self.pinned.contains(&(stock, step)) || !self.spend(1) {
                    self.restore(removed);
                    return None;
                }
                let step = &self.traffic.steps[step];
                if self.out_of(stock, step.from).next().is_none() {
                    pending.extend(self.leading_to(stock, step.from).map(|step| (stock, step)));
                }
                if self.leading_to(stock, step.to).next().is_none() {
                    pending.extend(self.out_of(stock, step.to).map(|step| (stock, step)));
                }
            }
        }
        Some(removed)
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
        while let Some(gate) = pending
            .pop_front()
            .filter(|&gate| !wanted.is_empty() && seen.len() < most && self.spend(self.traffic.gates[gate].steps.len()))
        {
            for next in
                self.out_of(stock, gate).map(|step| self.traffic.steps[step].to).filter(|&next| seen.insert(next))
            {
                wanted.remove(&next);
                pending.push_back(next);
            }
        }
        wanted.is_empty()
    }

    /// Whether each type still gets where it got by these steps, now that they are removed.
    /// `must_stay` picks out the gates that no type may lose.
    pub(super) fn can_spare(&mut self, removed: &Removed, must_stay: impl Fn(usize) -> bool) -> bool {
        let (steps, gates) = (&self.traffic.steps, &self.traffic.gates);
        let is_lost = |&(stock, step): &(usize, usize)| {
            let is_needed =
                |gate: usize| must_stay(gate) || matches!(gates[gate].kind, GateKind::Entry | GateKind::Exit);
            [steps[step].from, steps[step].to].into_iter().any(|gate| is_needed(gate) && !self.passes(stock, gate))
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

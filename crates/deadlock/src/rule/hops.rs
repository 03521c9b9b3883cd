//! Finds hops for each type of train: enough to join all berths, to use every step, and to leave trains a choice.
//! They follow a lone train's states, so none has it wait for itself.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;
use trackproof_check::liveness::Hop;
use trackproof_model::traffic::GateKind;

use super::graph::{Graph, Removed};

/// From each berth, the hops to this many of the nearest are added, as far as they are found among so many states.
const CHOICES: usize = 12;
const NEAR: usize = 300;
/// The hops of one type have at most this many steps together, and so many more for each step of the layout.
const MOST_STEPS: usize = 200_000;
const MOST_BY_STEP: usize = 16;
/// In metres, a way round that is rather taken than a step that a berth is in the way of.
const PENALTY: u64 = 1 << 24;

/// The two directions of a search, as indices.
const ONWARD: usize = 0;
const BACK: usize = 1;

/// For each state that has been reached, how far it is in metres, and by which move.
type Tree = FxHashMap<usize, (u64, Option<usize>)>;

struct Move {
    step: usize,
    /// The state at its end, and that at its start.
    beyond: [usize; 2],
    cost: u64,
}

struct Finder<'f> {
    graph: &'f Graph<'f>,
    slots: &'f [usize],
    stock: usize,
    moves: Vec<Move>,
    /// In each direction, the moves from each state.
    next: [Vec<Vec<usize>>; 2],
    is_used: Vec<bool>,
    /// How many more steps its hops may have.
    room: usize,
}

impl<'f> Finder<'f> {
    /// Over the steps that `allowed` has. Where hops end, all of a gate's states are one, which has the gate's number.
    fn new(graph: &'f Graph, allowed: &Graph, slots: &'f [usize], stock: usize) -> Self {
        let (runs, steps) = (&graph.runs[stock], &graph.traffic.steps);
        let next = [ONWARD, BACK].map(|_| vec![Vec::new(); runs.states.len()]);
        let (is_used, room) = (vec![false; steps.len()], MOST_STEPS + MOST_BY_STEP * steps.len());
        let mut finder = Self { graph, slots, stock, moves: Vec::new(), next, is_used, room };
        for [from, step, to] in runs.all_moves().filter(|&[_, step, _]| allowed.is_alive[stock][step]) {
            let merged = |state: usize| Some(runs.states[state].gate).filter(|&it| finder.is_end(it)).unwrap_or(state);
            if merged(from) == from && !runs.states[to].is_locked_out {
                let (to, penalty) = (merged(to), if graph.is_alive[stock][step] { 0 } else { PENALTY });
                let cost = 1 + (steps[step].length.to_f64() as u64).min(PENALTY) + penalty;
                finder.next[ONWARD][from].push(finder.moves.len());
                finder.next[BACK][to].push(finder.moves.len());
                finder.moves.push(Move { step, beyond: [to, from], cost });
            }
        }
        finder
    }

    fn is_end(&self, state: usize) -> bool {
        let is_edge = |kind| matches!(kind, GateKind::Entry | GateKind::Exit);
        self.graph.traffic.gates.get(state).is_some_and(|gate| self.slots[state] > 0 || is_edge(gate.kind))
    }

    /// The shortest ways from some gates, or to them. It goes on from a state only if `visit` says so.
    fn tree(&self, sources: &[usize], direction: usize, mut visit: impl FnMut(usize) -> Option<bool>) -> Tree {
        let mut tree = Tree::default();
        let mut pending = BinaryHeap::from_iter(sources.iter().map(|&gate| Reverse((0, gate, None))));
        while let Some(Reverse((distance, state, by))) = pending.pop() {
            if tree.contains_key(&state) {
                continue;
            }
            tree.insert(state, (distance, by));
            let Some(goes_on) = by.map_or(Some(true), |_| visit(state)) else { break };
            let next = self.next[direction][state].iter().filter(|_| goes_on).map(|&it| (it, &self.moves[it]));
            pending.extend(next.map(|(index, it)| Reverse((distance + it.cost, it.beyond[direction], Some(index)))));
        }
        tree
    }

    /// The tree from the entries, and that to the exits. In a closed part, the berth that most types come to is both.
    fn trees(&self) -> [Tree; 2] {
        let (graph, gates) = (self.graph, 0..self.slots.len());
        let numbers = graph.components(self.next[ONWARD].len(), self.moves.iter().map(|it| it.beyond));
        let outside = numbers[numbers.len() - 1];
        let goes_round = |gate: usize| {
            self.next[ONWARD][gate].iter().any(|&it| numbers[self.moves[it].beyond[ONWARD]] == numbers[gate])
        };
        let mut roots =
            Vec::from_iter(gates.clone().filter(|&it| self.slots[it] > 0 && numbers[it] != outside && goes_round(it)));
        let types = |gate: usize| graph.types().filter(|&stock| graph.passes(stock, gate)).count();
        roots.sort_by_cached_key(|&gate| (numbers[gate], Reverse(types(gate)), gate));
        roots.dedup_by_key(|gate| numbers[*gate]);
        [(GateKind::Entry, ONWARD), (GateKind::Exit, BACK)].map(|(kind, direction)| {
            let edges = gates.clone().filter(|&gate| graph.traffic.gates[gate].kind == kind);
            let sources = Vec::from_iter(edges.chain(roots.iter().copied()));
            self.tree(&sources, direction, |_| Some(true))
        })
    }

    /// The steps from a state towards a tree's source, as far as the first berth. With `is_greedy`, a step that no hop
    /// has yet is taken wherever it leads nearer, so that a long line needs few hops.
    fn follow(&self, mut state: usize, tree: &Tree, direction: usize, is_greedy: bool) -> Option<Vec<usize>> {
        let mut way = Vec::new();
        while !self.is_end(state) {
            let &(distance, by) = tree.get(&state)?;
            let is_new = |&it: &usize| {
                let Move { step, beyond, .. } = self.moves[it];
                !self.is_used[step] && tree.get(&beyond[direction]).is_some_and(|next| next.0 < distance)
            };
            let new = is_greedy.then(|| self.next[direction][state].iter().copied().find(is_new)).flatten();
            let taken = &self.moves[new.or(by)?];
            way.push(taken.step);
            state = taken.beyond[direction];
        }
        Some(way)
    }

    /// The hop that has a move, and else keeps to the trees.
    fn through(&mut self, index: usize, [out, home]: [&Tree; 2], is_greedy: bool) -> Option<Vec<usize>> {
        let Move { step, beyond: [to, from], .. } = self.moves[index];
        if self.room == 0 || !out.contains_key(&from) || !home.contains_key(&to) {
            return None;
        }
        let (before, after) = (self.follow(from, out, BACK, is_greedy)?, self.follow(to, home, ONWARD, is_greedy)?);
        let way = Vec::from_iter(before.into_iter().rev().chain([step]).chain(after));
        way.iter().for_each(|&step| self.is_used[step] = true);
        self.room = self.room.saturating_sub(way.len());
        Some(way)
    }

    /// The last move of the way to each of the nearest berths and exits, and the tree of those ways.
    fn nearest(&self, gate: usize) -> (Vec<usize>, Tree) {
        let (mut ends, mut seen) = (Vec::new(), 0);
        let near = self.tree(&[gate], ONWARD, |state| {
            seen += self.next[ONWARD][state].len().div_ceil(4);
            ends.extend(Some(state).filter(|&state| self.is_end(state)));
            (seen < NEAR && ends.len() < CHOICES).then(|| !self.is_end(state))
        });
        (ends.iter().filter_map(|end| near[end].1).collect(), near)
    }

    fn ways(&mut self) -> BTreeSet<Vec<usize>> {
        let ([out, home], mut ways) = (self.trees(), BTreeSet::new());
        let ends = Vec::from_iter((0..self.slots.len()).filter(|&gate| self.is_end(gate)));
        for gate in &ends {
            let moves = [&out, &home].into_iter().filter_map(|tree| tree.get(gate)?.1);
            ways.extend(moves.filter_map(|index| self.through(index, [&out, &home], false)));
        }
        // Each berth's nearest come before the rest of the track, as they cover most of it with short hops.
        let kept = self.room / 2;
        for &gate in ends.iter().filter(|gate| out.contains_key(gate)) {
            if self.room <= kept || self.graph.is_late() {
                break;
            }
            let (moves, near) = self.nearest(gate);
            ways.extend(moves.into_iter().filter_map(|index| self.through(index, [&near, &home], false)));
        }
        for index in self.by_cost([&out, &home]) {
            if !self.is_used[self.moves[index].step] {
                ways.extend(self.through(index, [&out, &home], true));
            }
        }
        ways
    }

    /// The moves that the trees lead to and from, those on the shortest ways first.
    fn by_cost(&self, [out, home]: [&Tree; 2]) -> Vec<usize> {
        let cost = |it: &Move| Some(out.get(&it.beyond[BACK])?.0 + it.cost + home.get(&it.beyond[ONWARD])?.0);
        let mut moves = Vec::from_iter(self.moves.iter().zip(0..).filter_map(|(it, index)| Some((cost(it)?, index))));
        moves.sort_unstable();
        moves.into_iter().map(|(_, index)| index).collect()
    }

    /// The steps of hops that lead over the missed segments, past as few berths as can be.
    fn wanted(&mut self, is_missed: &mut [bool]) -> Removed {
        let ([out, home], steps, mut wanted) = (self.trees(), &self.graph.traffic.steps, Vec::new());
        for index in self.by_cost([&out, &home]) {
            if steps[self.moves[index].step].segments.iter().any(|&segment| is_missed[segment]) {
                for step in self.through(index, [&out, &home], false).unwrap_or_default() {
                    steps[step].segments.iter().for_each(|&segment| is_missed[segment] = false);
                    wanted.push((self.stock, step));
                }
            }
        }
        wanted
    }
}

/// `slots` is 0 at each gate that is no berth.
pub(super) fn all(graph: &Graph, slots: &[usize]) -> Vec<Hop> {
    let mut hops = BTreeMap::<Vec<usize>, Vec<usize>>::new();
    for stock in graph.types() {
        let ways = Finder::new(graph, graph, slots, stock).ways();
        ways.into_iter().for_each(|way| hops.entry(way).or_default().push(stock));
    }
    hops.into_iter().map(|(steps, stock)| Hop { steps, stock }).collect()
}

/// The steps of `usable` that no berth should take from the graph, if the missed segments are to be served.
pub(super) fn wanted(graph: &Graph, usable: &Graph, slots: &[usize], mut is_missed: Vec<bool>) -> Removed {
    graph.types().flat_map(|stock| Finder::new(graph, usable, slots, stock).wanted(&mut is_missed)).collect()
}

//! Makes a rule of some hops: gives up those after which a train would have no way down, and ranks what is left.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use trackproof_check::liveness::{Berth, Hop, Rule};
use trackproof_model::traffic::{GateKind, Traffic};

/// Hops between nodes: each berth's gate, and one more for the world outside.
struct Net<'n> {
    hops: &'n [Hop],
    ends: Vec<[usize; 2]>,
    into: Vec<Vec<usize>>,
    /// For each node, the types that come to it.
    admitted: Vec<BTreeSet<usize>>,
    parts: Vec<usize>,
    outside: usize,
}

impl<'n> Net<'n> {
    fn new(traffic: &Traffic, slots: &[usize], hops: &'n [Hop]) -> Self {
        let outside = slots.len();
        let ends = Vec::from_iter(
            hops.iter().map(|hop| hop.ends(traffic).map(|gate| if slots[gate] > 0 { gate } else { outside })),
        );
        let (mut into, mut admitted) = (vec![Vec::new(); outside + 1], vec![BTreeSet::new(); outside + 1]);
        let mut parts = UnionFind::new(outside + 1);
        for (index, (hop, &[from, to])) in hops.iter().zip(&ends).enumerate() {
            into[to].push(index);
            admitted[to].extend(hop.stock.iter().copied());
            parts.union(from, to);
        }
        Self { hops, ends, into, admitted, parts: parts.into_labeling(), outside }
    }

    /// The world outside, and in each other part the berth that most types come to.
    fn roots(&self) -> Vec<usize> {
        let mut nodes = Vec::from_iter((0..=self.outside).filter(|&node| !self.admitted[node].is_empty()));
        nodes.sort_by_key(|&node| (self.parts[node], node != self.outside, Reverse(self.admitted[node].len()), node));
        nodes.dedup_by_key(|node| self.parts[*node]);
        nodes.retain(|&node| node == self.outside || self.parts[node] != self.parts[self.outside]);
        nodes
    }

    /// The rank of each node that has one, and the types that have a way down from it. Where types would each need the
    /// other's berth to be lower, one berth gives up the types that it cannot send on.
    fn ranks(&self) -> (Vec<Option<usize>>, Vec<BTreeSet<usize>>) {
        let (mut ranks, mut served) = (vec![None; self.outside + 1], vec![BTreeSet::<usize>::new(); self.outside + 1]);
        let (mut ready, mut partly, mut count) = (VecDeque::new(), VecDeque::new(), 0);
        for root in self.roots() {
            ranks[root] = Some(0);
            ready.push_back(root);
        }
        for (hop, &[from, to]) in self.hops.iter().zip(&self.ends) {
            served[from].extend(hop.stock.iter().filter(|_| ranks[from].is_some()));
            served[to].extend(hop.stock.iter().filter(|_| to == self.outside));
        }
        while let Some(node) = ready
            .pop_front()
            .or_else(|| std::iter::from_fn(|| partly.pop_front()).find(|&it: &usize| ranks[it].is_none()))
        {
            count += 1;
            ranks[node].get_or_insert(count);
            for &hop in &self.into[node] {
                let (from, stock) = (
                    self.ends[hop][0],
                    Vec::from_iter(self.hops[hop].stock.iter().filter(|it| served[node].contains(*it)).copied()),
                );
                if ranks[from].is_none() && !stock.is_empty() {
                    let was_ready = !served[from].is_empty() && self.admitted[from].is_subset(&served[from]);
                    served[from].extend(stock);
                    let is_ready = self.admitted[from].is_subset(&served[from]);
                    if !was_ready {
                        if is_ready { &mut ready } else { &mut partly }.push_back(from);
                    }
                }
            }
        }
        (ranks, served)
    }

    /// How many hops each node is from its root, by hops that every type in the berth before may take.
    fn depths(&self) -> BTreeMap<usize, usize> {
        let mut between = BTreeMap::<[usize; 2], BTreeSet<usize>>::new();
        self.hops.iter().zip(&self.ends).for_each(|(hop, ends)| between.entry(*ends).or_default().extend(&hop.stock));
        let mut pending = VecDeque::from_iter(self.roots().into_iter().filter(|&root| root != self.outside));
        let mut depths = BTreeMap::from_iter(pending.iter().map(|&root| (root, 0)));
        while let Some(from) = pending.pop_front() {
            for (&[_, to], stock) in between.range([from, 0]..[from + 1, 0]) {
                if self.admitted[from].is_subset(stock) && !depths.contains_key(&to) {
                    depths.insert(to, depths[&from] + 1);
                    pending.push_back(to);
                }
            }
        }
        depths
    }

    fn rule(&self, traffic: &Traffic, slots: &[usize], ranks: &[Option<usize>]) -> Rule {
        let (roots, depths) = (self.roots(), self.depths());
        let numbers = BTreeMap::from_iter(roots.iter().map(|&root| self.parts[root]).zip(0..));
        let berth = |gate: usize| {
            let (part, depth) = (*numbers.get(&self.parts[gate])?, depths.get(&gate).copied());
            Some(Berth { gate, slots: slots[gate], part, rank: ranks[gate]?, depth })
        };
        let mut berths =
            Vec::from_iter((0..self.outside).filter(|&gate| !self.admitted[gate].is_empty()).filter_map(berth));
        let mut cores = vec![0; roots.len()];
        berths.iter().filter(|berth| berth.depth.is_some()).for_each(|berth| cores[berth.part] += berth.slots);
        // A queue that is the whole core frees a place at its tail as its first train leaves.
        for berth in berths.iter_mut().filter(|it| it.slots > 1 && it.rank == 0 && it.slots == cores[it.part]) {
            if traffic.gates[berth.gate].kind != GateKind::Ring {
                berth.slots += 1;
            }
        }
        berths.iter().filter(|it| it.rank == 0).for_each(|it| cores[it.part] += it.slots - slots[it.gate]);
        let fleet = |(&root, slots): (&usize, usize)| {
            Some(if traffic.gates.get(root)?.kind == GateKind::Ring { slots } else { (slots - 1).max(1) })
        };
        Rule { fleets: roots.iter().zip(cores).map(fleet).collect(), berths, hops: self.hops.to_vec() }
    }
}

/// Takes each type off the hops from a berth that it never comes to, and so on down the line.
fn drop_unreached(traffic: &Traffic, slots: &[usize], hops: &mut [Hop]) {
    let (mut arrivals, mut leaving) = (FxHashMap::<(usize, usize), usize>::default(), vec![Vec::new(); slots.len()]);
    for (index, hop) in hops.iter().enumerate() {
        let [from, to] = hop.ends(traffic);
        hop.stock.iter().for_each(|&stock| *arrivals.entry((to, stock)).or_default() += 1);
        leaving[from].push(index);
    }
    let starts = hops.iter().flat_map(|hop| hop.stock.iter().map(|&stock| (hop.ends(traffic)[0], stock)));
    let mut pending = BTreeSet::from_iter(starts.filter(|start| slots[start.0] > 0 && !arrivals.contains_key(start)));
    while let Some((gate, stock)) = pending.pop_first() {
        for &index in &leaving[gate] {
            let Some(place) = hops[index].stock.iter().position(|&own| own == stock) else { continue };
            hops[index].stock.remove(place);
            let end = (hops[index].ends(traffic)[1], stock);
            arrivals.entry(end).and_modify(|count| *count -= 1);
            pending.extend((arrivals[&end] == 0).then_some(end));
        }
    }
}

/// `None` if no hop is left.
pub(super) fn rule(traffic: &Traffic, slots: &[usize], mut hops: Vec<Hop>) -> Option<Rule> {
    loop {
        drop_unreached(traffic, slots, &mut hops);
        hops.retain(|hop| !hop.stock.is_empty());
        let net = Net::new(traffic, slots, Some(&hops).filter(|hops| !hops.is_empty())?);
        let (ranks, served) = net.ranks();
        let reversing = Hop::only_reversing(&hops, traffic);
        let goes_on = |to: usize, stock: &usize| {
            ranks[to].is_some() && served[to].contains(stock) && !reversing.contains(&(to, *stock))
        };
        if hops.iter().zip(&net.ends).all(|(hop, &[_, to])| hop.stock.iter().all(|stock| goes_on(to, stock))) {
            return Some(net.rule(traffic, slots, &ranks));
        }
        let ends = net.ends;
        hops.iter_mut().zip(ends).for_each(|(hop, [_, to])| hop.stock.retain(|stock| goes_on(to, stock)));
    }
}

//! Chooses the berths. Each takes from the graph the steps that its trains would be in the way of, so a gate becomes
//! one only if all track can still be reached without those.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_model::traffic::{Fit, GateKind, Hold, Trail};

use super::graph::{Graph, components};

/// A berth is not tried if its trains may lie on more ways than this, or would be in the way of more steps.
const MOST_WAYS: usize = 64;
const MOST_IN_THE_WAY: usize = 2_000;
const MOST_SLOTS: i64 = 1_000_000;

/// A berth on trial.
#[derive(Clone)]
struct Candidate {
    gate: usize,
    slots: usize,
    stock: Vec<usize>,
    /// From its gate to the end of the buffer of its last train.
    room: Rational,
}

pub(super) struct Berths {
    /// For each gate, its slots; 0 if it is no berth.
    pub slots: Vec<usize>,
    /// For each gate, whether it lies within a berth, so that all trains from there go on to that.
    is_within: Vec<bool>,
    /// For each resource, the steps that want it.
    wanted_by: Vec<Vec<usize>>,
}

/// How much of the track before a gate holds no lock but that of the track itself, by every way in.
fn clear_length(graph: &Graph, gate: usize) -> Option<Rational> {
    let steps = graph.into[gate].iter().filter(|&&step| graph.is_used(step)).map(|&step| &graph.traffic.steps[step]);
    let clear = steps.map(|step| {
        let falls = step.holds.iter().map(|hold| &hold.until).filter(|until| **until < step.length).max();
        &step.length - falls.unwrap_or(&Rational::ZERO)
    });
    clear.min()
}

/// The ways to make a berth of a gate, the best first.
fn candidates(graph: &Graph, gate: usize) -> Vec<Candidate> {
    let (traffic, Some(clear)) = (graph.traffic, clear_length(graph, gate)) else { return Vec::new() };
    let fits =
        |stock| graph.leading_to(stock, gate).filter_map(move |step| traffic.steps[step].fits[stock].as_ref().ok());
    let rooms =
        |stock: &[usize], of: fn(&Fit) -> &Rational| stock.iter().flat_map(|&it| fits(it)).map(of).max().cloned();
    let all = Vec::from_iter(graph.types().filter(|&stock| fits(stock).next().is_some()));
    let short = Vec::from_iter(all.iter().copied().filter(|&stock| fits(stock).all(|fit| fit.first <= clear)));
    let is_straight = graph.into[gate].iter().all(|&step| traffic.steps[step].reversal.is_none());
    let may_queue =
        traffic.layout.signalling().is_none() && is_straight && traffic.gates[gate].kind != GateKind::BufferStop;
    let mut found = Vec::new();
    for stock in [Some(all.clone()), (short != all).then_some(short)].into_iter().flatten() {
        let (Some(first), Some(follower)) = (rooms(&stock, |fit| &fit.first), rooms(&stock, |fit| &fit.follower))
        else {
            continue;
        };
        let first = if traffic.gates[gate].kind == GateKind::Ring { first.max(follower.clone()) } else { first };
        let followers = ((&clear - &first) / &follower).floor().min(MOST_SLOTS.into()).to_i64().unwrap_or(0);
        let counts = Some(followers).filter(|&count| may_queue && count > 0).into_iter().chain([0]);
        let candidate = |count: i64| Candidate {
            gate,
            slots: count as usize + 1,
            stock: stock.clone(),
            room: &first + &follower * count,
        };
        found.extend(counts.map(candidate));
    }
    found
}

/// Each way that the trains of a berth may lie on, as its steps from the gate back.
fn ways_under(graph: &Graph, candidate: &Candidate) -> Option<Vec<Vec<usize>>> {
    let (steps, mut found) = (&graph.traffic.steps, Vec::new());
    let mut pending = vec![(Vec::<usize>::new(), candidate.room.clone())];
    while let Some((way, left)) = pending.pop() {
        // A train that has reversed lies on the one step before that, and no further back.
        let has_turned = way.iter().rev().nth(1).is_some_and(|&step| steps[step].reversal.is_some());
        let must_turn = way.last().is_some_and(|&step| steps[step].reversal.is_some());
        if has_turned || (!left.is_positive() && !must_turn) {
            found.push(way);
            continue;
        }
        let gate = way.last().map_or(candidate.gate, |&step| steps[step].from);
        if graph.traffic.gates[gate].kind == GateKind::Entry
            || way.len() > MOST_WAYS
            || found.len() + pending.len() > MOST_WAYS
        {
            return None;
        }
        let before =
            graph.into[gate].iter().filter(|&&step| candidate.stock.iter().any(|&stock| graph.is_alive[stock][step]));
        pending.extend(before.map(|&step| ([&way[..], &[step]].concat(), &left - &steps[step].length)));
    }
    Some(found)
}

impl Berths {
    fn in_the_way(&self, graph: &Graph, ways: &[Vec<usize>], room: &Rational) -> BTreeSet<usize> {
        let steps = &graph.traffic.steps;
        let held = |way: &Vec<usize>| {
            let pairs = way.iter().enumerate().rev().map(|(place, &step)| (&steps[step], way.get(place + 1)));
            let follow = |trail, (step, before): (_, Option<&usize>)| {
                before.into_iter().map(|&it| &steps[it]).fold(trail, Trail::passing).after(step, room)
            };
            pairs.fold(Trail::default(), follow).holds
        };
        let holds: BTreeSet<Hold> = ways.iter().flat_map(held).collect();
        let barred = holds.iter().flat_map(|hold| {
            self.wanted_by[hold.resource]
                .iter()
                .filter(|&&step| steps[step].wants.iter().any(|want| want.is_barred_by(hold)))
        });
        barred.copied().filter(|&step| graph.is_used(step)).collect()
    }

    /// Makes it a berth, if the graph can spare what that costs. With `grows`, a step that leads up to the berth and
    /// wants some of it, as for an overlap, becomes part of the way in.
    fn try_add(&mut self, graph: &mut Graph, candidate: &Candidate, grows: bool) -> Option<()> {
        let (gate, steps) = (candidate.gate, &graph.traffic.steps);
        let ways = ways_under(graph, candidate)?;
        let mut barred =
            Some(self.in_the_way(graph, &ways, &candidate.room)).filter(|it| it.len() <= MOST_IN_THE_WAY)?;
        let mut inward = BTreeSet::from_iter(ways.iter().flatten().copied());
        let mut within = BTreeSet::from_iter(ways.iter().flat_map(|way| &way[1..]).map(|&step| steps[step].to));
        let leads_up = |inward: &BTreeSet<usize>, step: usize| {
            !inward.contains(&step)
                && steps[step].to != gate
                && inward.iter().any(|&next| steps[next].from == steps[step].to)
        };
        while let Some(step) = barred.iter().copied().find(|&step| grows && leads_up(&inward, step)) {
            inward.insert(step);
            within.insert(steps[step].to);
        }
        let is_queue = candidate.slots > 1;
        if (is_queue && !barred.is_disjoint(&inward))
            || within.iter().any(|&it| it == gate || self.slots[it] > 0 || self.is_within[it])
        {
            return None;
        }
        barred.retain(|&step| !inward.contains(&step) && (is_queue || steps[step].from != gate));
        barred.extend(
            within.iter().flat_map(|&it| graph.traffic.gates[it].steps.clone()).filter(|step| !inward.contains(step)),
        );
        let too_long = graph.types().filter(|stock| !candidate.stock.contains(stock));
        let too_long = too_long.flat_map(|stock| inward.iter().map(move |&step| (stock, step)));
        let lost = Vec::from_iter(
            graph.types().flat_map(|stock| barred.iter().map(move |&step| (stock, step))).chain(too_long),
        );
        let removed = graph.remove(lost);
        let keeps_its_trains = candidate.stock.iter().all(|&stock| graph.passes(stock, gate));
        if !keeps_its_trains || !graph.can_spare(&removed, |it| self.slots[it] > 0) {
            graph.restore(removed);
            return None;
        }
        self.slots[gate] = candidate.slots;
        within.into_iter().for_each(|it| self.is_within[it] = true);
        Some(())
    }

    /// Gives each closed part that has no berth one, whatever it is in the way of: a lone train needs no more.
    fn add_roots(&mut self, graph: &Graph, banned: &BTreeSet<usize>) {
        for stock in graph.types() {
            let numbers = components(graph.traffic, |step| graph.is_alive[stock][step]);
            let mut parts = BTreeMap::<usize, Vec<usize>>::new();
            let closed = (0..self.slots.len())
                .filter(|&gate| graph.passes(stock, gate) && numbers[gate] != numbers[self.slots.len()]);
            closed.for_each(|gate| parts.entry(numbers[gate]).or_default().push(gate));
            for gates in
                parts.values().filter(|gates| gates.iter().all(|&gate| self.slots[gate] == 0)).collect::<Vec<_>>()
            {
                let best = gates
                    .iter()
                    .max_by_key(|&&gate| (!banned.contains(&gate), clear_length(graph, gate), std::cmp::Reverse(gate)));
                best.into_iter().for_each(|&gate| self.slots[gate] = 1);
            }
        }
    }

    pub(super) fn choose(graph: &mut Graph, banned: &BTreeSet<usize>) -> Self {
        let (traffic, gates) = (graph.traffic, graph.traffic.gates.len());
        let mut wanted_by = vec![Vec::new(); traffic.resources];
        for (index, step) in traffic.steps.iter().enumerate().filter(|(index, _)| graph.is_used(*index)) {
            step.wants.iter().for_each(|want| wanted_by[want.resource].push(index));
        }
        let mut berths = Self { slots: vec![0; gates], is_within: vec![false; gates], wanted_by };
        let can_hold = |gate: &usize| {
            !matches!(traffic.gates[*gate].kind, GateKind::Entry | GateKind::Exit) && !banned.contains(gate)
        };
        let mut order = Vec::from_iter(
            (0..gates).filter(can_hold).filter_map(|gate| Some((candidates(graph, gate).first()?.slots, gate))),
        );
        // In a terminus a train waits best at its signal for the way back.
        order.sort_by_key(|&(slots, gate)| {
            (std::cmp::Reverse(slots), traffic.gates[gate].kind == GateKind::BufferStop, gate)
        });
        for (_, gate) in order.into_iter() {
            let tries = candidates(graph, gate).into_iter().flat_map(|it| [(it.clone(), false), (it, true)]);
            let mut tries =
                tries.filter(|(it, grows)| !grows || (it.slots == 1 && traffic.layout.signalling().is_some()));
            if !berths.is_within[gate] {
                tries.find_map(|(candidate, grows)| berths.try_add(graph, &candidate, grows));
            }
        }
        graph.keep_circuits();
        berths.add_roots(graph, banned);
        berths
    }
}

//! Chooses the berths. Each takes from the graph the steps that its trains would be in the way of, so a gate becomes
//! one only if all track can still be reached without those.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_model::traffic::{GateKind, Hold, Trail};

use super::candidates::{Candidate, candidates, clear_length, ways_under};
use super::graph::Graph;

/// A berth is not tried if its trains hold what more steps than this want.
const MOST_IN_THE_WAY: usize = 4_000;

pub(super) struct Berths {
    /// For each gate, its slots; 0 if it is no berth.
    pub slots: Vec<usize>,
    /// For each gate, whether it lies within a berth, so that all trains from there go on to that.
    is_within: Vec<bool>,
    /// For each resource, the steps that want it.
    wanted_by: Vec<Vec<usize>>,
}

impl Berths {
    fn in_the_way(&self, graph: &Graph, ways: &[Vec<usize>], room: &Rational) -> Option<BTreeSet<usize>> {
        let steps = &graph.traffic.steps;
        let held = |way: &Vec<usize>| {
            let pairs = way.iter().enumerate().rev().map(|(place, &step)| (&steps[step], way.get(place + 1)));
            let follow = |trail, (step, before): (_, Option<&usize>)| {
                before.into_iter().map(|&it| &steps[it]).fold(trail, Trail::passing).after(step, room)
            };
            pairs.fold(Trail::default(), follow).holds
        };
        let holds = BTreeSet::from_iter(ways.iter().flat_map(held).map(|hold| Hold { until: Rational::ZERO, ..hold }));
        if holds.iter().any(|hold| self.wanted_by[hold.resource].len() > MOST_IN_THE_WAY) {
            return None;
        }
        let barred = holds.iter().flat_map(|hold| {
            self.wanted_by[hold.resource]
                .iter()
                .filter(|&&step| steps[step].wants.iter().any(|want| want.is_barred_by(hold)))
        });
        Some(barred.copied().filter(|&step| graph.is_used(step)).collect())
    }

    /// Makes it a berth, if the graph can spare what that costs. With `grows`, a step that leads up to the berth and
    /// wants some of it, as for an overlap, becomes part of the way in.
    fn try_add(&mut self, graph: &mut Graph, candidate: &Candidate, grows: bool) -> Option<()> {
        let (gate, steps) = (candidate.gate, &graph.traffic.steps);
        let ways = ways_under(graph, candidate)?;
        let mut barred = self.in_the_way(graph, &ways, &candidate.room)?;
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
        let removed = graph.remove(lost)?;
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
            let numbers = graph.circuits(|step| graph.is_alive[stock][step]);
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

    /// With the seed 0 the berths with most slots are tried first, and with any other that order is shaken.
    pub(super) fn choose(graph: &mut Graph, banned: &BTreeSet<usize>, seed: u64) -> Self {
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
        if seed > 0 {
            let mut random = fastrand::Rng::with_seed(seed);
            order.sort_by_cached_key(|&(slots, _)| std::cmp::Reverse(slots as u64 * random.u64(..1 << 16)));
        }
        for (_, gate) in order {
            if graph.is_late() {
                break;
            }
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

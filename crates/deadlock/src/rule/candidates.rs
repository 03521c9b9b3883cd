//! The ways to make a berth of a gate, and the track that its trains would lie on.

use trackproof_exact::Rational;
use trackproof_model::traffic::{Fit, GateKind};

use super::graph::Graph;

/// A berth is not tried if its trains may lie on more ways than this.
const MOST_WAYS: usize = 64;
const MOST_SLOTS: i64 = 1_000_000;

/// A berth on trial.
#[derive(Clone)]
pub(super) struct Candidate {
    pub gate: usize,
    pub slots: usize,
    pub stock: Vec<usize>,
    /// From its gate to the end of the buffer of its last train.
    pub room: Rational,
}

/// How much of the track before a gate holds no lock but that of the track itself, by every way in.
pub(super) fn clear_length(graph: &Graph, gate: usize) -> Option<Rational> {
    let steps = graph.into[gate].iter().filter(|&&step| graph.is_used(step)).map(|&step| &graph.traffic.steps[step]);
    let clear = steps.map(|step| {
        let falls = step.holds.iter().map(|hold| &hold.until).filter(|until| **until < step.length).max();
        &step.length - falls.unwrap_or(&Rational::ZERO)
    });
    clear.min()
}

/// The ways to make a berth of a gate, the best first.
pub(super) fn candidates(graph: &Graph, gate: usize) -> Vec<Candidate> {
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
pub(super) fn ways_under(graph: &Graph, candidate: &Candidate) -> Option<Vec<Vec<usize>>> {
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

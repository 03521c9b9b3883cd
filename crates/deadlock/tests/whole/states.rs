//! Every state that trains can come to, and whether they keep moving in them.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::world::Train;

/// A layout with more is left out.
pub const MOST_STATES: usize = 3_000;

pub type State = Vec<Train>;

/// A next state, and the lane that a train leaves for it, if any does.
pub type Move = (State, Option<usize>);

/// States that can each be reached from every other.
#[derive(Default)]
pub struct Circuit {
    pub states: Vec<State>,
    /// The lanes that trains leave in it.
    pub left: BTreeSet<usize>,
    /// Whether no move leads out of it.
    pub is_final: bool,
}

impl Circuit {
    /// Trains leave a lane in order, so none stands for ever if each lane that has one is left.
    pub fn moves_all(&self) -> bool {
        self.states.iter().flatten().all(|train| self.left.contains(&train.lanes[0]))
    }
}

/// `None` if there are more than `most` states.
pub fn circuits(starts: Vec<State>, most: usize, moves: impl Fn(&State) -> Vec<Move>) -> Option<Vec<Circuit>> {
    let (mut graph, mut numbers) = (DiGraph::<State, Option<usize>>::new(), FxHashMap::default());
    let mut number = |graph: &mut DiGraph<_, _>, state: State| {
        *numbers.entry(state).or_insert_with_key(|state: &State| graph.add_node(state.clone()))
    };
    starts.into_iter().for_each(|state| _ = number(&mut graph, state));
    for index in 0..=most {
        let Some(from) = Some(NodeIndex::new(index)).filter(|_| (index + 1..=most).contains(&graph.node_count()))
        else {
            break;
        };
        for (state, lane) in moves(&graph[from]) {
            let to = number(&mut graph, state);
            graph.add_edge(from, to, lane);
        }
    }
    let components = (graph.node_count() <= most).then(|| kosaraju_scc(&graph))?;
    let (mut own, mut circuits) = (vec![0; graph.node_count()], Vec::new());
    for members in components {
        members.iter().for_each(|node| own[node.index()] = circuits.len());
        let states = members.iter().map(|&node| std::mem::take(&mut graph[node])).collect();
        circuits.push(Circuit { states, is_final: true, ..Circuit::default() });
    }
    for edge in graph.raw_edges() {
        let [from, to] = [edge.source(), edge.target()].map(|node| own[node.index()]);
        circuits[from].is_final &= from == to;
        circuits[from].left.extend(edge.weight.filter(|_| from == to));
    }
    Some(circuits)
}

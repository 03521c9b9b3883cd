//! Rules as a decision diagram, which asks where each train is in turn. Equal parts are kept once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::Station;
use crate::exact::graph::Graph;
use crate::position::{Choice, Position, running};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A train, and the next node for each of its positions, in their order.
    Ask(usize, Vec<(Position, u32)>),
    Allow(Vec<Choice>),
}

/// It begins at the last node.
pub(crate) struct Rules(pub Vec<Node>);

/// Trains wait at lights, and go on where they have no light and one way.
pub(crate) fn obvious(station: &Station, state: &[Position]) -> Option<Choice> {
    match station.passing(state).map(|(train, lane)| (train, station.onward(lane))) {
        Some((train, [only])) => Some(Choice::Release(train, *only)),
        Some(_) => None,
        None => running(state).next().map(|_| Choice::Wait),
    }
}

/// A state and its leaf, with room for the position by which it is being sorted.
type Case = (Position, u32, u32);

struct Builder<'a> {
    graph: &'a Graph,
    numbers: FxHashMap<Node, u32>,
}

impl Builder<'_> {
    fn number(&mut self, node: &Node) -> u32 {
        let next = self.numbers.len() as u32;
        self.numbers.get(node).copied().unwrap_or_else(|| *self.numbers.entry(node.clone()).or_insert(next))
    }

    /// It stops asking once the states that can occur agree.
    fn split(&mut self, cases: &mut [Case], train: usize) -> u32 {
        if cases.iter().all(|case| case.2 == cases[0].2) {
            return cases[0].2;
        }
        cases.iter_mut().for_each(|case| case.0 = self.graph.row(case.1)[train]);
        cases.sort_unstable_by_key(|case| case.0);
        let branches: Vec<_> =
            cases.chunk_by_mut(|a, b| a.0 == b.0).map(|it| (it[0].0, self.split(it, train + 1))).collect();
        if branches.iter().all(|branch| branch.1 == branches[0].1) {
            return branches[0].1;
        }
        self.number(&Node::Ask(train, branches))
    }
}

impl Rules {
    /// Rules that agree with `decide` on these states.
    pub(crate) fn of(graph: &Graph, states: impl Iterator<Item = u32>, decide: impl Fn(u32, &mut Vec<Choice>)) -> Self {
        let (mut builder, mut leaf) = (Builder { graph, numbers: FxHashMap::default() }, Node::Allow(Vec::new()));
        let case = |state| {
            if let Node::Allow(choices) = &mut leaf {
                choices.clear();
                decide(state, choices);
            }
            (Position::DONE, state, builder.number(&leaf))
        };
        let mut cases: Vec<Case> = states.map(case).collect();
        builder.split(&mut cases, 0);
        let ordered: BTreeMap<u32, Node> = builder.numbers.into_iter().map(|(node, number)| (number, node)).collect();
        Self(ordered.into_values().collect())
    }

    /// `None` if the rules do not have the state.
    pub(crate) fn allowed(&self, state: &[Position]) -> Option<&[Choice]> {
        let mut node = self.0.last()?;
        loop {
            match node {
                Node::Allow(choices) => return Some(choices),
                Node::Ask(train, cases) => {
                    let case = cases.binary_search_by_key(&state[*train], |case| case.0).ok()?;
                    node = &self.0[cases[case].1 as usize];
                }
            }
        }
    }
}

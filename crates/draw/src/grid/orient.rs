//! Decides which side of its node each port is on, so that as many joints as possible run straight on.

use std::collections::VecDeque;

use trackproof_layout::Kind;

use super::{End, Graph, Side};

pub(super) fn choose_sides(graph: &mut Graph) {
    let done = graph.nodes.iter().map(|node| vec![false; node.ports.len()]).collect();
    let mut search = Search { done, graph, crossed: VecDeque::new() };
    let nodes = 0..search.graph.nodes.len();
    let begins_line = |&node: &usize| matches!(search.graph.nodes[node].kind, Some(Kind::Entry | Kind::Terminus));
    let starts = nodes.clone().filter(begins_line).map(|node| (node, Side::East));
    let first_ports =
        starts.chain(nodes.map(|node| (node, Side::West))).map(|(node, side)| (End { node, port: 0 }, side));
    for (end, side) in first_ports.chain(search.graph.all_ends().map(|end| (end, Side::West))).collect::<Vec<_>>() {
        search.spread(end, side);
        while let Some(settled) = search.crossed.pop_front() {
            let (end, side) = search.other_track(settled);
            search.spread(end, side);
        }
    }
}

struct Search<'a> {
    graph: &'a mut Graph,
    /// For each track of each node. A crossing's two tracks may face either way, whatever the other does.
    done: Vec<Vec<bool>>,
    /// A port on each crossing track that has been settled.
    crossed: VecDeque<End>,
}

impl Search<'_> {
    /// Breadth first, so that a balloon loop turns round at its middle.
    fn spread(&mut self, start: End, side: Side) {
        let mut pending = VecDeque::from([(start, side)]);
        while let Some((entered, side)) = pending.pop_front() {
            let (track, face) = self.place(entered);
            if std::mem::replace(&mut self.done[entered.node][track], true) {
                continue;
            }
            for end in self.graph.ends(entered.node) {
                if self.place(end).0 == track {
                    self.graph[end].side = if self.place(end).1 == face { side } else { !side };
                    pending.push_back((self.graph[end].peer, !self.graph[end].side));
                }
            }
            if self.graph.nodes[entered.node].is_crossing() {
                self.crossed.push_back(entered);
            }
        }
    }

    /// A port's track within its node, and which end of that track it is.
    fn place(&self, end: End) -> (usize, bool) {
        match self.graph.nodes[end.node].kind {
            Some(Kind::Junction) => self.graph[end].place,
            Some(kind) if kind.has_points() => (0, kind.ports()[end.port].leg),
            _ => (end.port / 2, end.port % 2 == 1),
        }
    }

    /// In a double junction, the turnouts of both tracks lie on one side of the diamond.
    fn other_track(&self, settled: End) -> (End, Side) {
        let towards_turnout = |track: usize| {
            let ends = [0, 1].map(|offset| End { port: 2 * track + offset, ..settled });
            let meets_turnout = |end| self.graph.ahead(end).last().is_some_and(|far| self.graph.is_turnout_leg(far));
            ends.into_iter().find(|&end| meets_turnout(end)).unwrap_or(ends[0])
        };
        let track = settled.port / 2;
        (towards_turnout(1 - track), self.graph[towards_turnout(track)].side)
    }
}

//! Track cannot run east for ever: part of each ring is turned to run back west.

use super::{End, Graph, Side};

pub(super) fn turn_back(graph: &mut Graph) {
    for (closing, ring_size) in closing_ports(graph) {
        let behind = graph.ahead(graph[closing].peer).map(|end| end.node);
        let returning: Vec<usize> = behind.take(ring_size / 2).filter(|&node| graph.nodes[node].is_plain()).collect();
        if returning.is_empty() {
            graph.insert_filler(closing, Side::East);
        }
        for node in returning {
            graph.nodes[node].ports.iter_mut().for_each(|port| port.side = !port.side);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    OnPath { depth: usize },
    Finished,
}

/// The east ports that close a ring in a depth-first search, each with the number of nodes on its ring.
fn closing_ports(graph: &Graph) -> Vec<(End, usize)> {
    let mut roots: Vec<usize> = (0..graph.nodes.len()).collect();
    // Starting where a line begins or divides makes a ring close on its trunk, not within a passing loop.
    roots.sort_by_key(|&node| {
        let inward = graph.beyond(node, Side::West).count();
        (inward > 0, graph.nodes[node].is_plain(), inward)
    });
    let (mut visits, mut closing) = (vec![Visit::Unseen; graph.nodes.len()], vec![]);
    for root in roots {
        if visits[root] != Visit::Unseen {
            continue;
        }
        visits[root] = Visit::OnPath { depth: 0 };
        let mut path = vec![(root, graph.ends(root))];
        while let Some((node, ends)) = path.last_mut() {
            let Some(end) = ends.find(|&end| graph[end].side == Side::East && !graph.turns(end)) else {
                visits[*node] = Visit::Finished;
                path.pop();
                continue;
            };
            let next = graph[end].peer.node;
            match visits[next] {
                Visit::Unseen => {
                    visits[next] = Visit::OnPath { depth: path.len() };
                    path.push((next, graph.ends(next)));
                }
                Visit::OnPath { depth } => closing.push((end, path.len() - depth)),
                Visit::Finished => {}
            }
        }
    }
    closing
}

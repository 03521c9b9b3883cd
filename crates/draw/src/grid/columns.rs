//! Gives each node a column east of all that lead to it.

use std::ops::Range;

use super::{Graph, Side};

/// Returns the columns of each connected part.
pub(super) fn assign(graph: &mut Graph) -> Vec<Range<usize>> {
    let (mut columns, parts) = count_steps(graph);
    let order = west_to_east(graph);
    for &node in &order {
        columns[node] = graph.beyond(node, Side::West).map(|west| columns[west] + 1).fold(columns[node], i64::max);
    }
    // Pushing nodes east stretches the track behind them, so pull that after them.
    for &node in order.iter().rev() {
        columns[node] = graph.beyond(node, Side::East).map(|east| columns[east] - 1).min().unwrap_or(columns[node]);
    }
    share_slack(graph, &mut columns);

    let mut start = 0;
    let ranges = parts.into_iter().map(|part| {
        let least = part.iter().map(|&node| columns[node]).min().unwrap_or(0);
        let mut range = start..start;
        for node in part {
            graph.nodes[node].column = start + (columns[node] - least) as usize;
            range.end = range.end.max(graph.nodes[node].column + 1);
        }
        start = range.end + 1;
        range
    });
    ranges.collect()
}

/// A first guess at the columns, tight along a spanning tree, and the nodes of each connected part.
fn count_steps(graph: &Graph) -> (Vec<i64>, Vec<Vec<usize>>) {
    let (mut columns, mut seen, mut parts) = (vec![0; graph.nodes.len()], vec![false; graph.nodes.len()], vec![]);
    for root in 0..graph.nodes.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let (mut part, mut visited) = (vec![root], 0);
        while let Some(&node) = part.get(visited) {
            visited += 1;
            for end in graph.ends(node) {
                let next = graph[end].peer.node;
                if !std::mem::replace(&mut seen[next], true) {
                    columns[next] = columns[node] + if graph.turns(end) { 0 } else { graph[end].side.sign() as i64 };
                    part.push(next);
                }
            }
        }
        parts.push(part);
    }
    (columns, parts)
}

fn west_to_east(graph: &Graph) -> Vec<usize> {
    let nodes = 0..graph.nodes.len();
    let mut waiting: Vec<usize> = nodes.clone().map(|node| graph.beyond(node, Side::West).count()).collect();
    let mut ready: Vec<usize> = nodes.filter(|&node| waiting[node] == 0).collect();
    let mut order = vec![];
    while let Some(node) = ready.pop() {
        order.push(node);
        for east in graph.beyond(node, Side::East) {
            waiting[east] -= 1;
            if waiting[east] == 0 {
                ready.push(east);
            }
        }
    }
    order
}

/// Spaces the plain track between two junctions evenly.
fn share_slack(graph: &Graph, columns: &mut [i64]) {
    for start in graph.all_ends().filter(|&end| !graph.nodes[end.node].is_plain() && graph[end].side == Side::East) {
        let ahead: Vec<_> = graph.ahead(start).collect();
        if ahead.iter().all(|&entered| !graph.turns(entered)) {
            let (west, east) = (columns[start.node], columns[ahead[ahead.len() - 1].node]);
            for (step, entered) in (1..).zip(&ahead) {
                columns[entered.node] = west + (east - west) * step / ahead.len() as i64;
            }
        }
    }
}

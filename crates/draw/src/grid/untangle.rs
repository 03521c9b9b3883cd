//! Reorders strands so that fewer tracks cross on paper.

use std::collections::BTreeMap;

use super::{End, Graph, Side, Strand, rows};

/// Bounds the search, in rough steps. A large network gets few trials or none.
const EFFORT: usize = 4_000_000;

/// Assigns rows, moving one strand at a time in `order` while that removes a crossing.
pub(super) fn assign_rows(graph: &mut Graph, strands: &mut [Strand], mut order: Vec<(usize, bool)>) {
    let count = strands.len();
    let mut trials = EFFORT / (20 * graph.nodes.len() + count * count);
    let mut tangle_of = |order: &[(usize, bool)]| {
        rows::assign(graph, strands, order);
        tangle(graph, strands)
    };
    let mut least = if trials > 0 { tangle_of(&order) } else { (0, 0) };
    // An order without crossings is left alone, as it keeps `left` and `right` where the file has them.
    let mut improving = least.0 > 0;
    while std::mem::take(&mut improving) {
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).take(trials) {
            trials -= 1;
            let mut moved = order.clone();
            let strand = moved.remove(from);
            moved.insert(to, strand);
            let tangle = tangle_of(&moved);
            if tangle < least {
                (order, least, improving) = (moved, tangle, true);
            }
        }
    }
    rows::assign(graph, strands, &order);
}

/// The number of crossings on paper and legs that double back, and then of rows climbed.
///
/// Each track through a gutter joins two points on its rim, and two tracks cross if their points alternate round it.
fn tangle(graph: &Graph, strands: &[Strand]) -> (usize, usize) {
    let row = |end: End| graph.nodes[end.node].row;
    let port_on_rim = |end: End| {
        let port = &graph[end];
        on_rim(
            !port.side,
            row(end),
            if !port.diverges {
                0
            } else if port.rises {
                -1
            } else {
                1
            },
        )
    };
    let (mut gutters, mut climbed) = (BTreeMap::<usize, Vec<_>>::new(), 0);
    for end in graph.all_ends().filter(|&end| end < graph[end].peer) {
        if let Some(gutter) = graph.bend(end) {
            gutters.entry(gutter).or_default().push([end, graph[end].peer].map(port_on_rim));
            climbed += row(end).abs_diff(row(graph[end].peer));
        }
    }
    let mut crossings = graph.all_ends().filter(|&end| graph.doubles_back(end)).count();
    for (gutter, mut tracks) in gutters {
        let bends = tracks.len();
        let passing = strands.iter().filter(|strand| strand.west < gutter && gutter < strand.east);
        tracks.extend(passing.map(|strand| [Side::West, Side::East].map(|edge| on_rim(edge, strand.row, 0))));
        for (index, [a, b]) in tracks[..bends].iter().enumerate() {
            let inside = |point| (a.min(b)..a.max(b)).contains(&point);
            crossings += tracks[index + 1..].iter().filter(|[c, d]| inside(c) != inside(d)).count();
        }
    }
    (crossings, climbed)
}

/// Orders points down the west edge of a gutter and up its east edge.
fn on_rim(edge: Side, row: usize, offset: i64) -> (Side, i64) {
    let down = 3 * row as i64 + offset;
    (edge, if edge == Side::West { down } else { -down })
}

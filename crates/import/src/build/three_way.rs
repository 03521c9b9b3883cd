//! Three-way points as two sets of points at one place. As one junction, their trunk would foul their legs.

use super::zones::trunk;
use crate::equipment::Position;
use crate::railway::{Arm, Node, Railway, Shape, Track};

/// How one was split: the node of its second half, and for each of its old ways' legs, which of the three it is.
struct Halves {
    second: usize,
    legs: Vec<usize>,
}

fn split(railway: &mut Railway, index: usize) -> Option<Halves> {
    let node = railway.nodes[index].clone();
    let Shape::Junction { ways, fouling, limit } = &node.shape else { return None };
    let trunk = trunk(ways).filter(|_| (node.arms.len(), ways.len()) == (4, 3))?;
    let legs: Vec<usize> = ways.iter().map(|[a, b]| a + b - trunk).collect();
    let shape = Shape::Junction { ways: vec![[0, 1], [0, 2]], fouling: *fouling, limit: *limit };
    let [start, end] = [true, false].map(|is_start| Arm { track: railway.tracks.len(), is_start });
    railway.tracks.push(Track { source: node.source.clone(), ..Track::default() });
    let half = |arms| Node { arms, shape: shape.clone(), ..node.clone() };
    railway.nodes[index] = half(vec![node.arms[trunk], node.arms[legs[0]], start]);
    railway.nodes.push(half(vec![end, node.arms[legs[1]], node.arms[legs[2]]]));
    Some(Halves { second: railway.nodes.len() - 1, legs })
}

/// Gives how many there were.
pub(super) fn split_all(railway: &mut Railway) -> usize {
    let halves: Vec<Option<Halves>> = (0..railway.nodes.len()).map(|node| split(railway, node)).collect();
    let anew = |position: Position| {
        let Some(Halves { second, legs }) = &halves[position.node] else { return vec![position] };
        let lies = |node, leg| Position { node, ways: vec![[0, leg]] };
        match position.ways.first().and_then(|way| legs.iter().position(|leg| way.contains(leg))) {
            None => Vec::new(),
            Some(0) => vec![lies(position.node, 1)],
            Some(leg) => vec![lies(position.node, 2), lies(*second, leg)],
        }
    };
    for route in &mut railway.signalling.routes {
        for positions in route.overlaps.iter_mut().map(|overlap| &mut overlap.positions).chain([&mut route.positions]) {
            *positions = std::mem::take(positions).into_iter().flat_map(anew).collect();
        }
    }
    halves.iter().flatten().count()
}

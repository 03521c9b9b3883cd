//! Ways that cross on one level with no node in common. Only the mapper knows whether they meet.

use std::collections::BTreeSet;

use rstar::primitives::{GeomWithData, Line};
use rstar::{RTree, RTreeObject};

use super::elements::Way;
use super::vertices::Vertex;
use crate::{Notes, Place};

/// A step is compared with no more of its neighbours than this, as a file may heap them all in one place.
const MOST_NEIGHBOURS: usize = 500;

fn level(way: &Way) -> [Option<String>; 4] {
    ["layer", "level", "bridge", "tunnel"]
        .map(|key| way.head.tags.get(key).filter(|value| value != "0" && value != "no"))
}

fn straddles(line: &Line<[f64; 2]>, other: &Line<[f64; 2]>) -> bool {
    let ([x, y], [to_x, to_y]) = (line.from, line.to);
    let side = |point: [f64; 2]| (to_x - x) * (point[1] - y) - (to_y - y) * (point[0] - x);
    side(other.from) * side(other.to) < 0.0
}

pub(super) fn remark(ways: &[Way], paths: &[Vec<Option<usize>>], vertices: &[Vertex], notes: &mut Notes) {
    let steps = paths.iter().enumerate().flat_map(|(way, path)| {
        let step = move |pair: &[Option<usize>]| {
            Some(GeomWithData::new(Line::new(vertices[pair[0]?].point, vertices[pair[1]?].point), way))
        };
        path.windows(2).filter_map(step)
    });
    let (tree, levels): (_, Vec<_>) = (RTree::bulk_load(steps.collect()), ways.iter().map(level).collect());
    let mut pairs = BTreeSet::new();
    for step in &tree {
        let near = tree.locate_in_envelope_intersecting(&step.envelope()).take(MOST_NEIGHBOURS);
        let beside = near.filter(|other| step.data <= other.data && levels[step.data] == levels[other.data]);
        let across =
            beside.filter(|other| straddles(step.geom(), other.geom()) && straddles(other.geom(), step.geom()));
        pairs.extend(across.map(|other| [step.data, other.data]));
    }
    for [one, other] in pairs.into_iter().map(|pair| pair.map(|way| ways[way].place())) {
        let message = "ways cross on one level with no node in common, and are taken not to meet; if they do, no proof covers that";
        notes.fault(message, Place::new(one.line, format!("{} and {}", one.what, other.what)));
    }
}

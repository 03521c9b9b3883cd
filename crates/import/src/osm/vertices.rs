//! The places where track has a node. Nodes that follow one another on one spot are one vertex.

use std::collections::HashMap;

use super::earth;
use super::elements::{Mention, Tags};
use super::extract::Extract;
use super::kinds::WORKING;
use crate::railway::Arm;
use crate::{Notes, Place};

/// In metres: OpenStreetMap rounds points to about a centimetre.
const SAME_SPOT: f64 = 0.02;

#[derive(Default)]
pub(super) struct Vertex {
    pub place: Place,
    pub point: [f64; 2],
    pub tags: Tags,
    pub arms: Vec<Arm>,
    /// Whether a way goes on from here to a node that the file lacks.
    pub is_clipped: bool,
    /// Whether a working railway that is not taken has this node too.
    pub meets_other_railway: bool,
    /// Whether the outline of a turntable or traverser has it.
    pub is_on_rim: bool,
}

impl Vertex {
    /// Whether its tags say that track ends here for good.
    pub(super) fn is_closed(&self) -> bool {
        self.tags.has("railway", &["buffer_stop"])
            || (self.arms.len() == 1 && !self.is_clipped && self.tags.has("noexit", &["yes"]))
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Id(i64),
    Point([u64; 2]),
}

fn key(mention: &Mention) -> Option<Key> {
    mention.id.map(Key::Id).or(mention.point.map(|point| Key::Point(point.map(f64::to_bits))))
}

fn vertex(mention: &Mention, extract: &Extract) -> Option<Vertex> {
    let node = mention.id.and_then(|id| extract.nodes.get(&id));
    let point = node.and_then(|node| node.point).or(mention.point)?;
    let name = mention.id.map_or_else(|| format!("point {} {}", point[0], point[1]), |id| format!("node {id}"));
    let place = Place::new(node.and_then(|node| node.head.line), name);
    Some(Vertex {
        place,
        point,
        tags: node.map(|node| node.head.tags.clone()).unwrap_or_default(),
        ..Vertex::default()
    })
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}

/// The vertices, and each way as a path through them, with `None` where the file lacks a node.
pub(super) fn of(extract: &Extract, notes: &mut Notes) -> (Vec<Vertex>, Vec<Vec<Option<usize>>>) {
    let (mut vertices, mut indices) = (Vec::new(), HashMap::new());
    for mention in extract.ways.iter().flat_map(|way| &way.nodes) {
        let Some(key) = key(mention).filter(|key| !indices.contains_key(key)) else { continue };
        let Some(vertex) = vertex(mention, extract) else { continue };
        indices.insert(key, vertices.len());
        vertices.push(vertex);
    }
    let index = |mention: &Mention| indices.get(&key(mention)?).copied();
    let mut paths: Vec<Vec<_>> = extract.ways.iter().map(|way| way.nodes.iter().map(index).collect()).collect();
    let mut parents: Vec<usize> = (0..vertices.len()).collect();
    for (way, path) in extract.ways.iter().zip(&paths) {
        if way.nodes.iter().any(|mention| mention.id.is_none() && mention.point.is_some()) {
            notes.remark("ways that give points but no ids of nodes are joined where their points are the same", []);
        }
        for pair in path.windows(2) {
            let &[Some(a), Some(b)] = pair else { continue };
            if earth::distance(vertices[a].point, vertices[b].point) < SAME_SPOT {
                let place = Place::new(way.head.line, format!("{} at {}", way.place().what, vertices[b].place.what));
                notes.fault("a way has two nodes in a row on one spot, which are taken as one", place);
                let [a, b] = [a, b].map(|index| root(&mut parents, index));
                parents[a.max(b)] = a.min(b);
            }
        }
    }
    for index in 0..vertices.len() {
        let tags = std::mem::take(&mut vertices[index].tags);
        vertices[root(&mut parents, index)].tags.0.extend(tags.0);
    }
    paths.iter_mut().flatten().flatten().for_each(|index| *index = root(&mut parents, *index));
    for way in &extract.others {
        let [is_working, is_rim] =
            [&WORKING[..], &["turntable", "traverser"]].map(|kinds| way.head.tags.has("railway", kinds));
        for shared in way.nodes.iter().filter_map(index) {
            let vertex = &mut vertices[root(&mut parents, shared)];
            vertex.meets_other_railway |= is_working;
            vertex.is_on_rim |= is_rim;
        }
    }
    (vertices, paths)
}

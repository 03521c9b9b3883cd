//! Fouling distances, from clearance points.

use std::collections::{HashMap, VecDeque};

use super::index::{Index, id, refs};
use super::location::Courses;
use super::topology::Network;
use crate::railml::xml::Element;
use crate::railway::{Arm, Shape};
use crate::{Error, Notes};

/// In metres: no mark is further from its junction.
const FURTHEST: f64 = 500.0;
/// In metres: a mark that names no switch may belong to either of two that are this near.
const DOUBTFUL: f64 = 150.0;
/// Of the nodes around one mark.
const MOST_STEPS: usize = 200;

/// A junction whose leg leads to a mark.
struct Reached {
    node: usize,
    distance: f64,
    /// Whether no other junction lies between.
    is_next: bool,
}

pub(super) fn is_mark(element: Element) -> bool {
    matches!(element.text("type"), Some("clearancePoint" | "virtualClearancePoint"))
}

/// The nearest first.
fn around(network: &Network, track: usize, at: f64) -> Vec<Reached> {
    let ends = [(true, at), (false, network.tracks[track].length - at)];
    let mut open: VecDeque<_> = ends.map(|(is_start, distance)| (Arm { track, is_start }, distance, true)).into();
    let mut found = Vec::new();
    for _ in 0..MOST_STEPS {
        let Some((arm, distance, is_next)) = open.pop_front() else { break };
        let (node, number) = network.owner(arm);
        if distance > FURTHEST {
            continue;
        }
        if !network.is_trunk(node, number) {
            found.push(Reached { node, distance, is_next });
        }
        let is_joint = network.nodes[node].shape == Shape::Joint;
        for [a, b] in if is_joint { &[[0, 1]] } else { network.ways(node) }.iter().filter(|way| way.contains(&number)) {
            let Arm { track, is_start } = network.nodes[node].arms[a + b - number];
            let far = Arm { track, is_start: !is_start };
            open.push_back((far, distance + network.tracks[track].length, is_next && is_joint));
        }
    }
    found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    found
}

/// A junction takes the furthest of its marks.
pub(super) fn add(index: &Index, courses: &Courses, network: &mut Network, notes: &mut Notes) -> Result<(), Error> {
    let mut owners: HashMap<&str, Vec<usize>> = HashMap::new();
    for switch in index.all("switchIL").chain(index.all("movableCrossing")) {
        let node = refs(switch, "refersTo").find_map(|id| network.named.get(id));
        refs(switch, "hasGaugeClearanceMarker").for_each(|mark| owners.entry(mark).or_default().extend(node));
    }
    let (mut distances, mut doubtful) = (Vec::new(), Vec::new());
    let mut is_sure = vec![false; network.nodes.len()];
    for mark in index.all("trainDetectionElement").filter(|&it| is_mark(it) || owners.contains_key(id(it))) {
        let place = courses.spots(mark, notes)?.first().and_then(|spot| network.locate(spot.course, spot.at));
        let mut reached = place.map(|(track, at)| around(network, track, at)).unwrap_or_default();
        let named = owners.get(id(mark));
        reached.retain(|it| named.map_or(it.is_next, |nodes| nodes.contains(&it.node)));
        let Some(nearest) = reached.first().filter(|nearest| nearest.distance > 0.0) else {
            notes.fault("a clearance point on no leg of its junction is not used", mark.place());
            continue;
        };
        let mut seen = Vec::new();
        for each in &reached {
            if !seen.contains(&each.node) && (named.is_some() || each.node == nearest.node) {
                distances.push((each.node, each.distance));
                seen.push(each.node);
            }
        }
        match reached.get(1).filter(|other| named.is_none() && other.distance <= DOUBTFUL) {
            Some(other) => doubtful.push((other.node, other.distance)),
            None => seen.into_iter().for_each(|node| is_sure[node] = true),
        }
        if is_mark(mark) {
            notes.remark(
                "a clearance point detects no train, and gives its junction's fouling distance",
                [mark.place()],
            );
        }
    }
    for (node, distance) in distances.into_iter().chain(doubtful.into_iter().filter(|(node, _)| !is_sure[*node])) {
        if let Shape::Junction { fouling, .. } = &mut network.nodes[node].shape {
            *fouling = Some(fouling.map_or(distance, |known| known.max(distance)));
        }
    }
    Ok(())
}

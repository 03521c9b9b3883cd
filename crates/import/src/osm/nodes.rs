//! What each vertex is: an end, a joint or a junction, and perhaps a stop.

use std::collections::HashMap;

use super::junction::{self, is_diamond, is_switch};
use super::network::Network;
use super::vertices::Vertex;
use super::{audit, earth, limits, names};
use crate::railway::{Arm, Direction, Ending, Extent, Limit, Node, Shape, Stop, Track};
use crate::{Error, Notes};

/// More than the largest roundhouse has. Ways grow with the square of this.
const MOST_ARMS: usize = 100;
/// In metres: a switch's own limit need only touch its legs, as a junction takes the lowest of them.
const SWITCH_LIMIT_REACH: f64 = 0.5;

fn ending(vertex: &Vertex) -> Ending {
    if vertex.is_closed() {
        Ending::BufferStop
    } else if vertex.is_clipped || vertex.meets_other_railway || is_switch(&vertex.tags) || is_diamond(&vertex.tags) {
        Ending::Open
    } else {
        Ending::Unknown
    }
}

fn has_kink(network: &Network, arms: [Arm; 2]) -> bool {
    matches!(arms.map(|arm| network.bearing(arm)), [Some(a), Some(b)] if earth::turn(a, b).abs() < 90.0)
}

/// Everything in which a vertex is not what its tags or its neighbours suggest.
fn remark_on(network: &Network, vertex: &Vertex, notes: &mut Notes) {
    let (degree, is_switch, is_diamond) = (vertex.arms.len(), is_switch(&vertex.tags), is_diamond(&vertex.tags));
    let is_turntable = vertex.tags.has("railway", &["turntable", "traverser"]);
    let is_kink = matches!(vertex.arms[..], [a, b] if !vertex.is_closed() && has_kink(network, [a, b]));
    let remarks = [
        (degree < 3 && is_switch, "a tagged switch has fewer than three arms on the track taken, and is no junction"),
        (degree < 3 && is_diamond, "a tagged diamond has fewer than three arms on the track taken, and is no junction"),
        (degree > 2 && !is_switch && !is_diamond && !is_turntable, "tracks meet with no tag, and are a junction"),
        (degree == 2 && vertex.is_closed(), "a buffer stop in mid-track ends the track on both its sides"),
        (degree > 2 && vertex.is_closed(), "a buffer stop on a junction is left out"),
        (
            degree < 3 && vertex.tags.0.iter().any(|(key, _)| limits::is_limit(key)),
            "a limit on a node of plain track is not used",
        ),
        (is_kink, "track turns by more than a right angle, and is still taken to run through"),
        (
            vertex.meets_other_railway,
            "track meets or crosses a working railway that is left out, and no proof covers that railway's trains",
        ),
        (
            vertex.is_on_rim || (is_turntable && degree < 3),
            "a turntable or traverser joins only the tracks that are drawn across it",
        ),
    ];
    for (_, message) in remarks.into_iter().filter(|(applies, _)| *applies) {
        notes.remark(message, [vertex.place.clone()]);
    }
}

/// Nodes on one spot may be on different levels, so they are not joined; at an end, that is likely a slip of the hand.
fn remark_on_gaps(vertices: &[Vertex], notes: &mut Notes) {
    let (mut counts, spot) = (HashMap::<_, usize>::new(), |vertex: &Vertex| vertex.point.map(f64::to_bits));
    let drawn = || vertices.iter().filter(|vertex| !vertex.arms.is_empty() && !vertex.is_clipped);
    drawn().for_each(|vertex| *counts.entry(spot(vertex)).or_default() += 1);
    for vertex in drawn().filter(|vertex| vertex.arms.len() == 1 && counts[&spot(vertex)] > 1) {
        notes.fault("track ends on the spot of another node, and is not joined to it", vertex.place.clone());
    }
}

fn add_stop(vertex: &Vertex, tracks: &mut [Track]) {
    let (tags, arm) = (&vertex.tags, vertex.arms[0]);
    let is_for_buses = tags.has("bus", &["yes"])
        && !["train", "tram", "subway", "light_rail", "monorail", "funicular"]
            .iter()
            .any(|key| tags.has(key, &["yes"]));
    if tags.has("railway", &["stop", "halt", "station", "tram_stop"])
        || (tags.has("public_transport", &["stop_position"]) && !is_for_buses)
    {
        let track = &mut tracks[arm.track];
        track.stops.push(Stop {
            name: names::of_stop(tags),
            source: vertex.place.what.clone(),
            extent: Extent::At(if arm.is_start { 0.0 } else { track.length }),
        });
    }
}

fn add_switch_limit(vertex: &Vertex, ways: &[[usize; 2]], tracks: &mut [Track], notes: &mut Notes) {
    let speeds = limits::all(&vertex.tags, &vertex.place, notes).into_iter().filter_map(|(_, speed)| speed);
    let Some(speed) = speeds.map(|speed| speed.value).reduce(f64::min) else { return };
    notes.remark("the lower of a switch's own limits holds for all its ways", [vertex.place.clone()]);
    for (_, arm) in vertex.arms.iter().enumerate().filter(|(index, _)| !ways.iter().all(|way| way.contains(index))) {
        let track = &mut tracks[arm.track];
        let reach = SWITCH_LIMIT_REACH.min(track.length);
        let (from, to) = if arm.is_start { (0.0, reach) } else { (track.length - reach, track.length) };
        track.limits.push(Limit { from, to, speed, direction: Direction::Both, is_partial: true });
    }
}

pub(super) fn of(network: &mut Network, notes: &mut Notes) -> Result<Vec<Node>, Error> {
    remark_on_gaps(&network.vertices, notes);
    let mut nodes = Vec::new();
    for vertex in network.vertices.iter().filter(|vertex| !vertex.arms.is_empty()) {
        remark_on(network, vertex, notes);
        audit::node(vertex, notes);
        add_stop(vertex, &mut network.tracks);
        let (source, arms) = (&vertex.place.what, &vertex.arms);
        let node = |arms, shape| Node { source: source.clone(), name: names::of_node(&vertex.tags), arms, shape };
        match arms.len() {
            2 if !vertex.is_closed() => nodes.push(node(arms.clone(), Shape::Joint)),
            1 | 2 => nodes.extend(arms.iter().map(|&arm| node(vec![arm], Shape::End(ending(vertex))))),
            3..=MOST_ARMS => {
                let bearings: Vec<_> = arms.iter().map(|&arm| network.bearing(arm)).collect();
                let (ways, remark) = junction::ways(&bearings, &vertex.tags);
                remark.into_iter().for_each(|remark| notes.remark(remark, [vertex.place.clone()]));
                add_switch_limit(vertex, &ways, &mut network.tracks, notes);
                nodes.push(node(arms.clone(), Shape::Junction { ways, fouling: None, limit: None }));
            }
            count => {
                let message = format!("{count} tracks meet at {source}, and the limit is {MOST_ARMS}");
                return Err(Error::new(vertex.place.line, message, "correct the ways that use this node"));
            }
        }
    }
    Ok(nodes)
}

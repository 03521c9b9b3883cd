//! The line of the track from a node's hub to each of its joints.

use super::strip::is_straight;
use super::{KNEE, PITCH, Point, Strip};
use crate::grid::{End, Graph};

/// A leg runs level for this far before its joint, so that joints never lie on a corner.
const RUN_OUT: f64 = 8.0;
const CHAMFER: f64 = 24.0;

/// The corners of the track from the hub to the joint at `end`, where the peer's arm also finishes.
pub(crate) fn arm(graph: &Graph, strip: &Strip, end: End) -> Vec<Point> {
    let peer = graph[end].peer;
    let hub = strip.root(graph, end);
    match graph.bend(end) {
        None => vec![hub, Point { x: level_joint(graph, strip, end), ..hub }],
        Some(_) if graph[end].diverges => diagonal(graph, strip, end),
        Some(_) if graph[peer].diverges => [hub].into_iter().chain(diagonal(graph, strip, peer).pop()).collect(),
        Some(gutter) => half_turn(graph, strip, end, gutter),
    }
}

/// Spare length goes to plain track rather than to a junction.
fn level_joint(graph: &Graph, strip: &Strip, end: End) -> f64 {
    let peer = graph[end].peer;
    let past_gutter = |end| strip.gutter_edge(graph.gutter(end), graph[end].side);
    match (graph.nodes[end.node].is_plain(), graph.nodes[peer.node].is_plain()) {
        (false, true) => past_gutter(end),
        (true, false) => past_gutter(peer),
        _ => past_gutter(end).midpoint(past_gutter(peer)),
    }
}

fn diagonal(graph: &Graph, strip: &Strip, leg: End) -> Vec<Point> {
    let (peer, side) = (graph[leg].peer, graph[leg].side);
    let [hub, target] = [leg, peer].map(|end| strip.root(graph, end));
    let knee = |end: End, hub: Point| Point {
        x: strip.edge(&graph.nodes[end.node], graph[end].side),
        y: if graph.nodes[end.node].is_zone() {
            hub.y
        } else if graph[end].rises {
            hub.y - KNEE
        } else {
            hub.y + KNEE
        },
    };
    let (own_knee, straight) = (knee(leg, hub), is_straight(graph, leg));
    if graph[peer].diverges && straight {
        return vec![hub, hub.midway(target)];
    }
    if graph[peer].diverges {
        // Halfway, the joint might fall on a track that this one passes over.
        let knees = if leg < peer { [own_knee, knee(peer, target)] } else { [knee(peer, target), own_knee] };
        return vec![hub, own_knee, knees[0].towards(knees[1], RUN_OUT)];
    }
    let [west, east] = strip.gutters[graph.gutter(leg)];
    let run = if straight { (own_knee.x - hub.x).abs().max(PITCH - KNEE) } else { (target.y - own_knee.y).abs() };
    let landing = Point { x: own_knee.x + side.sign() * run.min(east - west), y: target.y };
    let joint = landing.moved(side.sign() * RUN_OUT, 0.0);
    if straight { vec![hub, landing, joint] } else { vec![hub, own_knee, landing, joint] }
}

fn half_turn(graph: &Graph, strip: &Strip, end: End, gutter: usize) -> Vec<Point> {
    let side = graph[end].side;
    let [hub, target] = [end, graph[end].peer].map(|end| strip.root(graph, end));
    let corner = Point { x: strip.gutter_edge(gutter, !side) + side.sign() * strip.turn_depth(graph, end), ..hub };
    let joint = Point { y: hub.y.min(target.y) + PITCH / 2.0, ..corner };
    vec![hub, corner.towards(hub, CHAMFER), corner.towards(joint, CHAMFER), joint]
}

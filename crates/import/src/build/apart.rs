//! Junctions at their true geometry: each is a segment of its own, whose fouling distance may run on beyond its legs.

use std::collections::HashMap;

use super::Builder;
use super::draft::{Form, Segment};
use super::junctions::count;
use super::links::Graph;
use super::profile::{Conditions, Piece, centimetres};
use super::zones::{STUB, owner, side, trunk, ways};
use crate::railway::{Arm, Direction, Extent, Limit, Node, Shape};
use crate::{Place, Settings};

fn fouling(node: &Node, settings: &Settings) -> f64 {
    if let Shape::Junction { fouling: Some(fouling), .. } = node.shape { fouling } else { settings.fouling }
}

/// The numbers of a node's arms that are legs. Only ordinary points have a trunk.
fn legs(graph: &Graph, node: usize) -> Vec<usize> {
    let (ways, arms) = (ways(graph, node), graph.nodes[node].arms.len());
    let trunk = trunk(ways).filter(|_| (arms, ways.len()) == (3, 2));
    (0..arms).filter(|&arm| !ways.is_empty() && Some(arm) != trunk).collect()
}

/// A junction's own limit holds as far as its fouling distance, however short its legs come out.
pub(super) fn spread_limits(graph: &mut Graph, settings: &Settings) {
    for node in 0..graph.nodes.len() {
        let Shape::Junction { limit: Some(speed), .. } = graph.nodes[node].shape else { continue };
        for leg in legs(graph, node) {
            let (arm, reach) = (graph.nodes[node].arms[leg], fouling(&graph.nodes[node], settings));
            let track = &mut graph.links[arm.track].track;
            let (from, to) = if arm.is_start { (0.0, reach) } else { ((track.length - reach).max(0.0), track.length) };
            track.limits.push(Limit { from, to, speed, direction: Direction::Both, is_partial: true });
        }
    }
}

impl Builder<'_> {
    /// The first piece of a link as a train leaves a junction by it.
    fn first_piece(&self, arm: Arm) -> Piece {
        let profile = &self.profiles[arm.track];
        let last = profile[profile.len() - 1];
        if arm.is_start { profile[0] } else { Piece { conditions: last.conditions.reversed(), ..last } }
    }

    /// How much of a link one leg may take: it keeps to one limit and gradient, and out of any platform.
    fn room(&self, arm: Arm) -> i64 {
        let (track, other) = (&self.graph.links[arm.track].track, owner(&self.graph, arm.far()));
        let (length, first) = (centimetres(track.length), self.first_piece(arm));
        let is_shared = other.is_some_and(|(node, number)| legs(&self.graph, node).contains(&number));
        let needs_track = track.allowed != Direction::Both || other.is_none_or(|it| ways(&self.graph, it.0).is_empty());
        let free = (length - if needs_track { STUB.min(length / 3) } else { 0 }) / if is_shared { 2 } else { 1 };
        let platforms = track.stops.iter().filter_map(|stop| match stop.extent {
            Extent::Between(from, _) if arm.is_start => Some(centimetres(from).max(STUB)),
            Extent::Between(_, to) => Some((length - centimetres(to)).max(STUB)),
            Extent::At(_) => None,
        });
        platforms.fold(free.min(first.to - first.from), i64::min)
    }

    /// Its form, and the name of each arm's port.
    fn form(&self, node: usize) -> (Form, Vec<String>) {
        let (ways, arms) = (ways(&self.graph, node), self.graph.nodes[node].arms.len());
        let mut names: Vec<String> = (1..=arms).map(|leg| leg.to_string()).collect();
        let (form, order) = match (arms, ways, trunk(ways)) {
            (3, &[[a, b], [c, d]], Some(trunk)) => {
                (Form::Points, vec![(trunk, "trunk"), (a + b - trunk, "left"), (c + d - trunk, "right")])
            }
            (4, &[[a, b], [c, d]], None) => (Form::Crossing, vec![(a, "a1"), (b, "b1"), (c, "a2"), (d, "b2")]),
            _ => {
                let mut ways: Vec<[usize; 2]> = ways.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
                ways.sort_unstable();
                ways.dedup();
                (Form::Junction(ways), Vec::new())
            }
        };
        order.into_iter().for_each(|(arm, name)| names[arm] = name.to_owned());
        (form, names)
    }

    /// The one gradient that a form can have for its legs, if that is true of them all.
    fn common_gradient(form: &Form, legs: &[(String, Conditions)]) -> Option<i64> {
        let along =
            |(name, leg): &(String, Conditions)| (leg.rise - leg.fall) * if name.starts_with('a') { -1 } else { 1 };
        let first = along(legs.first()?);
        let can_slope = matches!(form, Form::Points | Form::Crossing);
        (legs.iter().all(|leg| along(leg) == first) && (can_slope || first == 0)).then_some(first)
    }

    fn add_junction(&mut self, index: usize, ports: &mut HashMap<Arm, String>) {
        let (node, (form, names), numbers) =
            (self.graph.nodes[index].clone(), self.form(index), legs(&self.graph, index));
        let legs: Vec<_> =
            numbers.iter().map(|&leg| (names[leg].clone(), self.first_piece(node.arms[leg]).conditions)).collect();
        let (fouling, gradient) = (centimetres(fouling(&node, self.settings)), Self::common_gradient(&form, &legs));
        // Legs on different slopes are as short as can be, so that the track beyond has the true ones.
        let wanted = if gradient.is_some() { fouling } else { 1 };
        let room = numbers.iter().map(|&leg| self.room(node.arms[leg])).min().unwrap_or_default();
        if room < 1 {
            let message = "a junction with no track on one of its legs gets a centimetre there";
            self.notes.remark(message, [Place::new(None, &node.source)]);
        }
        let (length, gradient) = (wanted.min(room).max(1), gradient.unwrap_or(0));
        for arm in numbers.iter().map(|&leg| node.arms[leg]) {
            self.zones.cuts[arm.track].iter_mut().for_each(|cuts| cuts[side(arm)] = length);
        }
        let worst = legs.iter().fold(Conditions::default(), |worst, (_, leg)| worst.with(*leg));
        count(&mut self.summary.junctions, node.arms.len(), ways(&self.graph, index));
        self.summary.junctions.alone += 1;
        let id = self.draft.add(Segment {
            id: if node.name.is_empty() { &node.source } else { &node.name }.clone(),
            assumed: Vec::from_iter(matches!(node.shape, Shape::Junction { fouling: None, .. }).then_some("fouling")),
            sources: [node.source.clone()].into(),
            points: self.point_of(&node).into_iter().collect(),
            conditions: Conditions { rise: gradient.max(0), fall: (-gradient).max(0), ..worst },
            fouling: Some(fouling),
            is_two_way: true,
            form,
            length,
            legs,
            ..Segment::default()
        });
        ports.extend(node.arms.iter().zip(&names).map(|(&arm, name)| (arm, format!("{id}.{name}"))));
    }

    /// Adds every junction, and gives the port at which each link's end meets one.
    pub(super) fn add_junctions_apart(&mut self) -> HashMap<Arm, String> {
        let mut ports = HashMap::new();
        self.zones.cuts = vec![Some([0, 0]); self.graph.links.len()];
        for node in 0..self.graph.nodes.len() {
            if !ways(&self.graph, node).is_empty() {
                self.add_junction(node, &mut ports);
            }
        }
        ports
    }
}

//! Each zone as one segment: `points` or a `crossing` where it is just that, and else a `junction`.

use std::collections::HashMap;

use trackproof_layout::MAX_LEGS;

use super::Builder;
use super::draft::{Form, Segment};
use super::profile::{self, Conditions, between, centimetres};
use super::zones::{Zone, side, trunk, ways};
use crate::railway::{Arm, Node, Shape};
use crate::{Error, Junctions, Place};

/// A segment's form, its conditions, and the name of each of the zone's ports.
type Fit = (Form, Conditions, Vec<String>);

/// Adds a junction of the source to the count of its kind.
pub(super) fn count(counts: &mut Junctions, arms: usize, ways: &[[usize; 2]]) {
    *match (arms, ways.len(), trunk(ways)) {
        (3, 2, _) => &mut counts.points,
        (4, 2, _) => &mut counts.crossings,
        (4, 3, Some(_)) => &mut counts.three_way,
        (4, 3 | 4, None) => &mut counts.slips,
        _ => &mut counts.others,
    } += 1;
}

impl Builder<'_> {
    /// How much of a link belongs to the junction at one of its ends.
    fn cut(&self, arm: Arm) -> i64 {
        self.zones.cuts[arm.track].map_or(0, |cuts| cuts[side(arm)])
    }

    /// The worst conditions on that part, going away from the junction.
    pub(super) fn on_leg(&self, arm: Arm) -> Conditions {
        let length = centimetres(self.graph.links[arm.track].track.length);
        let (from, to) = if arm.is_start { (0, self.cut(arm)) } else { (length - self.cut(arm), length) };
        let pieces = between(&self.profiles[arm.track], from, to).filter(|piece| piece.from < piece.to);
        let worst = pieces.fold(Conditions::default(), |worst, piece| worst.with(piece.conditions));
        if arm.is_start { worst } else { worst.reversed() }
    }

    /// Ordinary points or a crossing, if all legs are as long and one gradient is safe for them.
    fn plain_fit(&self, zone: &Zone) -> Option<(i64, Fit)> {
        let (&[node], []) = (&zone.nodes[..], &zone.inner[..]) else { return None };
        let (arms, &[first, second]) = (&zone.ports, ways(&self.graph, node)) else { return None };
        let (form, order, conditions) = match (arms.len(), trunk(&[first, second])) {
            (3, Some(trunk)) => {
                let [left, right] = [first, second].map(|[a, b]| a + b - trunk);
                let order = vec![(trunk, "trunk"), (left, "left"), (right, "right")];
                (Form::Points, order, self.on_leg(arms[left]).with(self.on_leg(arms[right])))
            }
            (4, None) => {
                let along = |[a, b]: [usize; 2]| self.on_leg(arms[a]).reversed().with(self.on_leg(arms[b]));
                let [first, second] =
                    [first, second].map(|[a, b]| if along([a, b]).fall > 0 { [b, a] } else { [a, b] });
                let order = vec![(first[0], "a1"), (first[1], "b1"), (second[0], "a2"), (second[1], "b2")];
                (Form::Crossing, order, along(first).with(along(second)))
            }
            _ => return None,
        };
        let length = self.cut(arms[order[1].0]);
        let is_regular =
            order.iter().all(|&(arm, name)| self.cut(arms[arm]) == if name == "trunk" { 0 } else { length });
        let mut names = vec![String::new(); arms.len()];
        order.into_iter().for_each(|(arm, name)| names[arm] = name.to_owned());
        (is_regular && length > 0 && conditions.gradient().is_some()).then_some((length, (form, conditions, names)))
    }

    /// A `junction` with as much track as the zone, shared evenly among its legs.
    fn general_fit(&mut self, zone: &Zone, place: &Place) -> Result<(i64, Fit), Error> {
        let legs = zone.ports.len().max(2);
        if legs > MAX_LEGS {
            let message =
                format!("the junctions that foul {place} have {legs} legs together, and the limit is {MAX_LEGS}");
            return Err(Error::new(None, message, "give a smaller --fouling"));
        }
        let (turns, mut ways): (Vec<_>, Vec<_>) = zone.ways(&self.graph).into_iter().partition(|[from, to]| from == to);
        let unused: Vec<usize> = (0..legs).filter(|leg| !ways.iter().any(|way| way.contains(leg))).collect();
        if !turns.is_empty() || !unused.is_empty() {
            let message =
                "a loop on which trains turn within a junction is left out; a leg that led only there leads to another";
            self.notes.remark(message, [place.clone()]);
        }
        ways.extend(unused.into_iter().map(|leg| [0, leg.max(1)]));
        ways.sort_unstable();
        ways.dedup();
        let inner = || zone.inner.iter().flat_map(|&link| &self.profiles[link]).filter(|piece| piece.from < piece.to);
        let on_legs = zone.ports.iter().map(|&arm| self.on_leg(arm));
        let worst = on_legs.chain(inner().map(|piece| piece.conditions)).fold(Conditions::default(), Conditions::with);
        let total: i64 =
            zone.ports.iter().map(|&arm| self.cut(arm)).chain(inner().map(|piece| piece.to - piece.from)).sum();
        let conditions = Conditions { rise: worst.rise.max(worst.fall), fall: 0, gentlest: Some(0), ..worst };
        let names = (1..=legs).map(|leg| leg.to_string()).collect();
        Ok((((total + legs as i64 / 2) / legs as i64).max(1), (Form::Junction(ways), conditions, names)))
    }

    fn account_for(&mut self, zone: &Zone, form: Option<&Form>, place: Place) {
        let (counts, size) = (&mut self.summary.junctions, zone.nodes.len());
        zone.nodes.iter().for_each(|&node| count(counts, self.graph.nodes[node].arms.len(), ways(&self.graph, node)));
        let message = match form {
            None => {
                counts.dropped += size;
                "a knot of junctions with no way in or out is left out"
            }
            Some(_) if size > 1 => {
                (counts.merged, counts.merged_into) = (counts.merged + size, counts.merged_into + 1);
                "junctions within one another's fouling distance are one `junction`, which takes one train at a time; it has \
                 their routes, length of track, lowest limit and steepest gradient, but not their distances"
            }
            Some(Form::Junction(_)) => {
                counts.alone += 1;
                "a slip, three-way points, or a junction with uneven legs or slopes is a `junction`, which takes one train at \
                 a time; it has the lowest limit, and the steepest gradient downhill on every way"
            }
            Some(_) => {
                counts.alone += 1;
                "points and crossings have the lowest limit and the steepest gradient of their legs"
            }
        };
        self.notes.remark(message, [place]);
    }

    /// Adds every junction, and gives the port at which each link's end meets one.
    pub(super) fn add_junctions(&mut self, zones: &[Zone]) -> Result<HashMap<Arm, String>, Error> {
        let mut ports = HashMap::new();
        for zone in zones {
            let first = self.graph.nodes[zone.nodes[0]].clone();
            let place = Place::new(None, &first.source);
            if zone.ports.is_empty() {
                self.account_for(zone, None, place);
                continue;
            }
            let (length, (form, conditions, names)) =
                self.plain_fit(zone).map_or_else(|| self.general_fit(zone, &place), Ok)?;
            self.account_for(zone, Some(&form), place);
            let nodes = || zone.nodes.iter().map(|&node| &self.graph.nodes[node]);
            let own_limit = |node: &Node| {
                if let Shape::Junction { limit, .. } = node.shape { limit.map(profile::limit) } else { None }
            };
            let conditions =
                conditions.with(Conditions { limit: nodes().filter_map(own_limit).min(), ..Conditions::default() });
            let inner = zone.inner.iter().flat_map(|&link| &self.graph.links[link].sources).map(|(_, source)| source);
            let lacks_fouling = nodes().any(|node| matches!(node.shape, Shape::Junction { fouling: None, .. }));
            let points: Vec<[f64; 2]> = nodes().filter_map(|node| self.point_of(node)).collect();
            let middle = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
            let segment = Segment {
                id: if first.name.is_empty() { first.source } else { first.name },
                assumed: lacks_fouling
                    .then_some(if matches!(form, Form::Junction(_)) { "length" } else { "fouling" })
                    .into_iter()
                    .collect(),
                sources: nodes().map(|node| &node.source).chain(inner).cloned().collect(),
                points: (!points.is_empty()).then_some(middle).into_iter().collect(),
                form,
                length,
                conditions,
                is_two_way: true,
                ..Segment::default()
            };
            let id = self.draft.add(segment.clone());
            ports.extend(zone.ports.iter().zip(&names).map(|(&arm, name)| (arm, format!("{id}.{name}"))));
            if zone.ports.len() == 1 {
                let end = self.draft.add(Segment { form: Form::Terminus, length: 1, assumed: vec!["type"], ..segment });
                self.draft.chains.push(vec![format!("{id}.2"), end]);
            }
        }
        Ok(ports)
    }
}

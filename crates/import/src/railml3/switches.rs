//! Switches and crossings: the junction that each is, which way is left, and the speeds of their branches.

use std::collections::{HashMap, HashSet};

use super::index::{Index, id, label, refs, speed};
use super::location::Courses;
use super::topology::{Network, branches};
use crate::equipment::Position;
use crate::railml::xml::Element;
use crate::railway::{Direction, Limit, Shape};
use crate::{Error, Notes};

/// No switch has more.
const WAYS_OF_A_SLIP: usize = 4;

#[derive(Default)]
pub(super) struct Switches<'a> {
    /// Those of the infrastructure, each with its node.
    placed: Vec<(Element<'a>, usize)>,
    /// By the id of either layer: the node, and its arms to the left and to the right.
    sides: HashMap<&'a str, (usize, [usize; 2])>,
}

/// The two arms of a node that a branch joins.
fn way(branch: Element, node: usize, network: &Network) -> Option<[usize; 2]> {
    let [a, b] = network.joined.get(branch.text("netRelationRef")?)?.map(|arm| network.owner(arm));
    (a.0 == node && b.0 == node).then_some([a.1, b.1])
}

fn physical_sides(switch: Element, node: usize, network: &Network) -> Option<[usize; 2]> {
    let [left, right] = ["leftBranch", "rightBranch"].map(|kind| way(switch.first(kind)?, node, network));
    let (left, right) = (left?, right?);
    let toe = left.into_iter().find(|arm| right.contains(arm))?;
    Some([left, right].map(|[a, b]| a + b - toe)).filter(|[left, right]| left != right)
}

/// An interlocking names each branch by its `netElement` or its `track`.
fn logical_sides(switch: Element, node: usize, network: &Network, on: &HashSet<(&str, usize)>) -> Option<[usize; 2]> {
    let [left, right] = ["branchLeft", "branchRight"].map(|kind| {
        let (target, arms) = (refs(switch, kind).next()?, &network.nodes[node].arms);
        let is_named = |&arm: &usize| on.contains(&(target, network.courses[arms[arm].track]));
        let mut named = (0..arms.len()).filter(is_named).filter(|&arm| !network.is_trunk(node, arm));
        named.next().filter(|_| named.next().is_none())
    });
    Some([left?, right?]).filter(|[left, right]| left != right)
}

/// Each element under its own id, and under that of each `track` over it.
fn track_ids<'a>(index: &Index<'a>, courses: &Courses<'a>) -> HashSet<(&'a str, usize)> {
    let mut ids: HashSet<_> = courses.numbers.iter().map(|(&id, &course)| (id, course)).collect();
    for track in index.all("track") {
        let parts = track.within("linearLocation", "associatedNetElement");
        let (id, numbers) = (id(track), parts.filter_map(|part| courses.numbers.get(part.text("netElementRef")?)));
        ids.extend(numbers.map(|&course| (id, course)));
    }
    ids
}

impl<'a> Switches<'a> {
    pub(super) fn new(
        index: &Index<'a>,
        courses: &Courses<'a>,
        network: &mut Network<'a>,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let (mut switches, mut titled) = (Self::default(), HashSet::new());
        let mut elements: Vec<Element> = index.all("switchIS").chain(index.all("crossing")).collect();
        elements.sort_by_key(|element| element.text("type") == Some("switchCrossingPart"));
        for element in elements {
            let by_spot: Vec<_> =
                courses.spots(element, notes)?.into_iter().flat_map(|it| network.arms_at(it)).collect();
            let arms = branches(element).filter_map(|id| Some(network.joined.get(id)?[0])).chain(by_spot);
            let least_arms = if element.is("crossing") { 4 } else { 3 };
            let Some(node) =
                arms.map(|arm| network.owner(arm).0).find(|&it| network.nodes[it].arms.len() >= least_arms)
            else {
                let message = match least_arms {
                    4 => {
                        "the tracks of a `crossing` do not meet in the topology, and are taken to be clear of each other"
                    }
                    _ => "a switch that joins nothing is left out",
                };
                notes.fault(message, element.place());
                continue;
            };
            if titled.insert(node) {
                network.nodes[node].source = element.source();
                network.nodes[node].name = label(element).name;
            }
            network.named.insert(id(element), node);
            switches.placed.push((element, node));
            switches.sides.extend(physical_sides(element, node, network).map(|sides| (id(element), (node, sides))));
        }
        let track_ids = track_ids(index, courses);
        for switch in index.all("switchIL") {
            let physical = refs(switch, "refersTo").next().unwrap_or_default();
            let Some(&node) = network.named.get(physical) else { continue };
            let own = logical_sides(switch, node, network, &track_ids).map(|sides| (node, sides));
            let theirs = switches.sides.get(physical).copied();
            if own.zip(theirs).is_some_and(|(own, theirs)| own != theirs) {
                notes.fault(
                    "the two layers differ on a switch's left and right; routes follow `switchIL`",
                    switch.place(),
                );
            }
            switches.sides.extend(own.or(theirs).map(|sides| (id(switch), sides)));
            // A slip has a left and a right at each end.
            let is_plain = network.ways(node).len() == 2;
            switches.sides.extend(theirs.or(own).filter(|_| is_plain).map(|sides| (physical, sides)));
        }
        for &(element, node) in &switches.placed {
            let left = switches.sides.get(id(element)).map(|(_, [left, _])| left);
            match (left, &mut network.nodes[node].shape) {
                (Some(left), Shape::Junction { ways, .. }) => ways.sort_by_key(|way| !way.contains(left)),
                (None, Shape::Junction { ways, .. }) if ways.len() == 2 && element.is("switchIS") => {
                    notes.remark(
                        "a switch does not tell left from right, so its legs may be swapped",
                        [element.place()],
                    );
                }
                _ => {}
            }
        }
        Ok(switches)
    }

    /// The ways that are left open when a switch, or one half of a slip, lies to one side.
    pub(super) fn position(&self, switch: &str, side: &str, network: &Network) -> Option<Position> {
        let &(node, [left, right]) = self.sides.get(switch)?;
        let [taken, other] = match side {
            "left" => [left, right],
            "right" => [right, left],
            _ => return None,
        };
        let all = Some(network.ways(node)).filter(|ways| ways.len() <= WAYS_OF_A_SLIP)?;
        let has = |a: usize, b: usize| all.contains(&[a.min(b), a.max(b)]);
        let is_shut = |way: &[usize; 2]| way.contains(&other) && has(way[0] + way[1] - other, taken);
        Some(Position { node, ways: all.iter().filter(|way| !is_shut(way)).copied().collect() })
    }

    /// A branch of plain points keeps its speed as far as the fouling point. Elsewhere the least holds for all ways.
    pub(super) fn add_limits(&self, network: &mut Network, usual_fouling: f64, notes: &mut Notes) -> Result<(), Error> {
        for &(element, node) in &self.placed {
            let mut speeds = Vec::new();
            for branch in element.children() {
                let both = [speed(branch, "branchingSpeed")?, speed(branch, "joiningSpeed")?];
                if both.contains(&Some(0.0)) {
                    notes.fault("a branch has a limit of 0, which is left out", element.place());
                }
                let least = both.into_iter().flatten().filter(|&speed| speed > 0.0).reduce(f64::min);
                speeds.extend(least.map(|speed| (way(branch, node, network), speed)));
            }
            let is_even = speeds.len() == network.ways(node).len() && speeds.iter().all(|it| it.1 == speeds[0].1);
            for (way, speed) in speeds {
                let leg = way.filter(|way| way.iter().any(|&arm| network.is_trunk(node, arm)) && !is_even);
                let leg = leg.and_then(|way| way.into_iter().find(|&arm| !network.is_trunk(node, arm)));
                let arm =
                    leg.map(|leg| network.nodes[node].arms[leg]).filter(|it| network.tracks[it.track].length > 0.0);
                let Shape::Junction { fouling, limit, .. } = &mut network.nodes[node].shape else { continue };
                let Some(arm) = arm else {
                    *limit = Some(limit.map_or(speed, |limit| limit.min(speed)));
                    continue;
                };
                let track = &mut network.tracks[arm.track];
                let reach = fouling.unwrap_or(usual_fouling).max(1.0).min(track.length);
                let (from, to) = if arm.is_start { (0.0, reach) } else { (track.length - reach, track.length) };
                track.limits.push(Limit { from, to, speed, direction: Direction::Both, is_partial: true });
            }
        }
        Ok(())
    }
}

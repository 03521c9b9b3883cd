//! From elements and relations to tracks and nodes. An element is cut where a buffer stop or a crossing lies on it.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::course::SLACK;
use super::index::{Index, flag, id, label};
use super::location::{Courses, Spot};
use super::relations::{self, End, Relation};
use crate::railml::xml::Element;
use crate::railway::{Arm, Ending, Node, Shape, Track};
use crate::{Error, Notes};

/// At one point, which leaves room for a turntable.
const MOST_ARMS: usize = 64;

#[derive(Default)]
pub(super) struct Network<'a> {
    pub tracks: Vec<Track>,
    pub nodes: Vec<Node>,
    /// For each track, the element that it is part of.
    pub courses: Vec<usize>,
    /// The node of each buffer stop, border, switch and crossing that has one, by id.
    pub named: HashMap<&'a str, usize>,
    /// The arms that each relation joins, by id.
    pub joined: HashMap<&'a str, [Arm; 2]>,
    /// The node of each arm, and its number there.
    owners: HashMap<Arm, (usize, usize)>,
    /// For each element, its first track and the positions between which its tracks lie.
    bounds: Vec<(usize, Vec<f64>)>,
}

/// Arms that meet.
struct Meetings(Vec<usize>);

impl Meetings {
    fn find(&mut self, arm: Arm) -> usize {
        let mut slot = 2 * arm.track + usize::from(!arm.is_start);
        while self.0[slot] != slot {
            self.0[slot] = self.0[self.0[slot]];
            slot = self.0[slot];
        }
        slot
    }

    fn unite(&mut self, arms: &[Arm]) {
        for pair in arms.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|arm| self.find(arm));
            self.0[a.max(b)] = a.min(b);
        }
    }
}

type Placed<'a> = Vec<(Element<'a>, Vec<Spot>)>;

fn placed<'a>(
    elements: impl Iterator<Item = Element<'a>>,
    on: &Courses,
    notes: &mut Notes,
) -> Result<Placed<'a>, Error> {
    elements.map(|element| Ok((element, on.spots(element, notes)?))).collect()
}

/// The relations that a switch or a crossing names as its ways. Some tools write them as `external`.
pub(super) fn branches(element: Element<'_>) -> impl Iterator<Item = &str> {
    element.children().filter_map(|it| if it.is("external") { it.text("ref") } else { it.text("netRelationRef") })
}

/// Where an element begins, is cut and ends. What lies between a buffer stop and a loose end is not track.
fn bounds(length: f64, mut stops: Vec<f64>, crossings: &[f64], is_loose: [bool; 2]) -> Vec<f64> {
    stops.sort_by(f64::total_cmp);
    let low = stops.first().filter(|&&at| is_loose[0] && at < if is_loose[1] { length / 2.0 } else { length });
    let high = stops.last().filter(|&&at| is_loose[1] && at > if is_loose[0] { length / 2.0 } else { 0.0 });
    let (low, high) = (low.copied().unwrap_or(0.0), high.copied().unwrap_or(length));
    stops.extend(crossings.iter().filter(|&&at| low + SLACK < at && at < high - SLACK));
    stops.retain(|&at| low < at && at < high);
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    [low].into_iter().chain(stops).chain([high]).collect()
}

impl<'a> Network<'a> {
    pub(super) fn new(
        index: &Index<'a>,
        courses: &Courses,
        mut whole: Vec<Track>,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let relations = relations::all(index, courses, notes)?;
        relations::set_directions(&relations, &mut whole, notes);
        let known: HashSet<&str> = relations.iter().map(|relation| id(relation.element)).collect();
        let stops = placed(index.all("bufferStop"), courses, notes)?;
        let borders = placed(index.all("border"), courses, notes)?;
        let has_no_ways = |crossing: &Element| branches(*crossing).filter(|id| known.contains(id)).count() < 2;
        let crossings = placed(index.all("crossing").filter(has_no_ways), courses, notes)?;
        let mut network = Self::default();
        network.cut(whole, &relations, [&stops, &crossings], notes);

        let mut meetings = Meetings((0..2 * network.tracks.len()).collect());
        let mut ways: Vec<([Arm; 2], Element)> = Vec::new();
        for relation in &relations {
            let arms = relation.ends.map(|end| network.arm(end));
            meetings.unite(&arms);
            network.joined.insert(id(relation.element), arms);
            ways.extend(relation.is_navigable().then_some((arms, relation.element)));
        }
        for crossing in index.all("crossing").chain(index.all("switchIS")) {
            let arms = branches(crossing).filter_map(|id| network.joined.get(id)).flatten();
            meetings.unite(&arms.copied().collect::<Vec<_>>());
        }
        for (crossing, spots) in &crossings {
            let arms: Vec<Vec<Arm>> = spots.iter().map(|&spot| network.arms_at(spot)).collect();
            ways.extend(arms.iter().filter_map(|arms| Some((arms[..].try_into().ok()?, *crossing))));
            meetings.unite(&arms.concat());
        }
        network.join(&ways, &mut meetings, &stops)?;
        network.close(&stops, &borders, notes);
        for relation in relations.iter().filter(|relation| !relation.is_navigable()) {
            let is_loose = |&end: &End| network.node(network.arm(end)).shape == Shape::End(Ending::Unknown);
            if relation.ends.iter().any(is_loose) {
                notes.remark("track whose only relations are not navigable just ends", [relation.element.place()]);
            }
        }
        Ok(network)
    }

    fn cut(&mut self, whole: Vec<Track>, relations: &[Relation], at: [&Placed; 2], notes: &mut Notes) {
        let mut is_loose = vec![[true; 2]; whole.len()];
        relations.iter().flat_map(|relation| relation.ends).for_each(|(course, side)| is_loose[course][side] = false);
        let [stops, crossings] = at.map(|placed| {
            let mut positions = vec![Vec::new(); whole.len()];
            placed.iter().flat_map(|(_, spots)| spots).for_each(|spot| positions[spot.course].push(spot.at));
            positions
        });
        for (course, (track, stops)) in whole.into_iter().zip(stops).enumerate() {
            let bounds = bounds(track.length, stops, &crossings[course], is_loose[course]);
            let first = self.tracks.len();
            if bounds == [0.0, track.length] {
                self.tracks.push(track);
            } else {
                if bounds[0] > 0.0 || bounds[bounds.len() - 1] < track.length {
                    let place = crate::Place::new(None, &track.source);
                    notes.remark("the track behind a buffer stop leads nowhere, and is left out", [place]);
                }
                self.tracks.extend(track.cut(&bounds).into_iter().skip(1).take(bounds.len() - 1));
            }
            self.courses.resize(self.tracks.len(), course);
            self.bounds.push((first, bounds));
        }
    }

    /// Makes a node of each meeting, and of each arm that has no way. A buffer stop parts a plain joint.
    fn join(&mut self, ways: &[([Arm; 2], Element)], meetings: &mut Meetings, stops: &Placed) -> Result<(), Error> {
        let closed: HashSet<Arm> = stops.iter().flat_map(|(_, spots)| spots).flat_map(|&it| self.arms_on(it)).collect();
        let mut groups: BTreeMap<usize, Vec<([Arm; 2], Element)>> = BTreeMap::new();
        ways.iter().for_each(|&way| groups.entry(meetings.find(way.0[0])).or_default().push(way));
        for group in groups.into_values() {
            let mut arms: Vec<Arm> = group.iter().flat_map(|(arms, _)| *arms).collect();
            arms.sort_unstable();
            arms.dedup();
            if arms.len() > MOST_ARMS {
                let fault = format!("is part of a junction that is past the limit of {MOST_ARMS} legs");
                return Err(group[0].1.error(&fault, "check which ends its relations join"));
            }
            let number = |arm: Arm| arms.partition_point(|other| *other < arm);
            let mut ways: Vec<_> = group.iter().map(|&([a, b], _)| [number(a.min(b)), number(a.max(b))]).collect();
            ways.sort_unstable();
            ways.dedup();
            let shape = match arms[..] {
                [a, b] if closed.contains(&a) || closed.contains(&b) => {
                    [a, b].into_iter().for_each(|arm| self.add_end(arm, Ending::BufferStop));
                    continue;
                }
                [_, _] => Shape::Joint,
                _ => Shape::Junction { ways, fouling: None, limit: None },
            };
            self.add(Node { source: group[0].1.source(), name: String::new(), arms, shape });
        }
        for arm in (0..self.tracks.len()).flat_map(|track| [true, false].map(|is_start| Arm { track, is_start })) {
            if !self.owners.contains_key(&arm) {
                self.add_end(arm, if closed.contains(&arm) { Ending::BufferStop } else { Ending::Unknown });
            }
        }
        Ok(())
    }

    fn add(&mut self, node: Node) {
        self.owners.extend(node.arms.iter().enumerate().map(|(number, &arm)| (arm, (self.nodes.len(), number))));
        self.nodes.push(node);
    }

    fn add_end(&mut self, arm: Arm, ending: Ending) {
        let source = format!("{} {}", self.tracks[arm.track].source, if arm.is_start { "start" } else { "end" });
        self.add(Node { source, name: String::new(), arms: vec![arm], shape: Shape::End(ending) });
    }

    /// Names the ends after their buffer stops and borders.
    fn close(&mut self, stops: &Placed<'a>, borders: &Placed<'a>, notes: &mut Notes) {
        for &(element, ref spots) in stops.iter().chain(borders) {
            let (is_stop, is_open) = (element.is("bufferStop"), flag(element, "isOpenEnd") == Some(true));
            let mut nodes = spots.iter().flat_map(|&spot| self.arms_at(spot)).map(|arm| self.owner(arm).0);
            let Some(number) = nodes.find(|&node| matches!(self.nodes[node].shape, Shape::End(_))) else {
                if is_stop {
                    notes.fault("a buffer stop on a junction or off the track is left out", element.place());
                } else if is_open {
                    notes.remark("an open end that is not at an end of the track is not used", [element.place()]);
                }
                continue;
            };
            self.named.insert(id(element), number);
            let node = &mut self.nodes[number];
            if is_stop || (is_open && node.shape == Shape::End(Ending::Unknown)) {
                node.shape = Shape::End(if is_stop { Ending::BufferStop } else { Ending::Open });
                (node.source, node.name) = (element.source(), label(element).name);
            }
        }
    }

    fn arm(&self, (course, side): End) -> Arm {
        let (first, bounds) = &self.bounds[course];
        Arm { track: first + side * (bounds.len() - 2), is_start: side == 0 }
    }

    /// The arms that end at the bound nearest to a spot, if that is within a distance.
    fn arms_within(&self, spot: Spot, distance: f64) -> Vec<Arm> {
        let (first, bounds) = &self.bounds[spot.course];
        let after = bounds.partition_point(|&bound| bound < spot.at).clamp(1, bounds.len() - 1);
        let nearest = if spot.at - bounds[after - 1] <= bounds[after] - spot.at { after - 1 } else { after };
        let ending = nearest.checked_sub(1).map(|before| Arm { track: first + before, is_start: false });
        let starting = (nearest + 1 < bounds.len()).then_some(Arm { track: first + nearest, is_start: true });
        ending.into_iter().chain(starting).filter(|_| (bounds[nearest] - spot.at).abs() <= distance).collect()
    }

    fn arms_on(&self, spot: Spot) -> Vec<Arm> {
        self.arms_within(spot, 0.0)
    }

    pub(super) fn arms_at(&self, spot: Spot) -> Vec<Arm> {
        self.arms_within(spot, SLACK)
    }

    /// The track of a position on an element, and the position there.
    pub(super) fn locate(&self, course: usize, at: f64) -> Option<(usize, f64)> {
        let (first, bounds) = &self.bounds[course];
        let part = bounds[1..].partition_point(|&bound| bound < at).min(bounds.len() - 2);
        let inside = at.clamp(bounds[part], bounds[part + 1]);
        ((inside - at).abs() <= SLACK).then_some((first + part, inside - bounds[part]))
    }

    /// Its node, and its number there.
    pub(super) fn owner(&self, arm: Arm) -> (usize, usize) {
        self.owners[&arm]
    }

    pub(super) fn node(&self, arm: Arm) -> &Node {
        &self.nodes[self.owner(arm).0]
    }

    /// None unless it is a junction.
    pub(super) fn ways(&self, node: usize) -> &[[usize; 2]] {
        match &self.nodes[node].shape {
            Shape::Junction { ways, .. } => ways,
            _ => &[],
        }
    }

    /// Whether an arm is in every way of its junction.
    pub(super) fn is_trunk(&self, node: usize, arm: usize) -> bool {
        self.ways(node).iter().all(|way| way.contains(&arm))
    }
}

//! Signals, train detectors and balises, each at its place on a piece of track.

use std::collections::{HashMap, HashSet};

use super::course::Course;
use super::ids::Ids;
use super::junctions::Junction;
use super::supervision::is_marker_board;
use super::topology::Network;
use super::xml::Element;
use crate::equipment::{Fixture, Item, Point, Role, Signal, Signalling};
use crate::railway::Direction;
use crate::{Error, Notes};

/// What is placed here, and so gets its note here if it is not.
pub(super) const KINDS: [&str; 5] = ["signal", "trainDetector", "trackCircuitBorder", "balise", "baliseGroup"];

pub(super) struct Placer<'a, 'b> {
    pub network: &'b mut Network<'a>,
    pub ids: &'b Ids<'a>,
    pub notes: &'b mut Notes,
    pub signalling: Signalling,
    courses: &'b [Course<'a>],
    /// By the key of its `track`.
    course_of: HashMap<usize, usize>,
    /// By its element's key.
    items: HashMap<usize, Item>,
}

/// Where something was put, or else why it was not.
type Spot = Result<Fixture, &'static str>;

fn equipment<'a>(track: Element<'a>, group: &'static str) -> impl Iterator<Item = Element<'a>> {
    track.all("ocsElements").flat_map(move |each| each.all(group)).flat_map(Element::children)
}

/// What a signal is to the layout, and its aspects, or else why it is nothing.
fn role(signal: Element, begins_route: bool) -> Result<(Role, Option<usize>), &'static str> {
    let is_virtual = signal.truth("virtual") == Some(true);
    let function = signal.text("function");
    let is_stop_mark = begins_route || (is_marker_board(signal) && function != Some("other:end"));
    let has_main_function = matches!(function, Some("home" | "exit" | "blocking" | "intermediate"));
    match signal.text("type") {
        Some("shunting") => Err("only for shunting"),
        Some("repeater") => Err("a repeater"),
        _ if is_virtual && !is_stop_mark => Err("virtual, so it stops no train"),
        Some("distant") if !is_virtual => Ok((Role::Distant, None)),
        Some("combined") => Ok((Role::Main, Some(3))),
        Some("main") => Ok((Role::Main, (!is_marker_board(signal)).then_some(2))),
        None if has_main_function || begins_route => Ok((Role::Main, None)),
        _ => Err("a board, or of no type that gives trains their authority"),
    }
}

impl<'a, 'b> Placer<'a, 'b> {
    pub(super) fn new(
        network: &'b mut Network<'a>,
        courses: &'b [Course<'a>],
        ids: &'b Ids<'a>,
        notes: &'b mut Notes,
    ) -> Self {
        let course_of = courses.iter().enumerate().map(|(index, course)| (course.track.key(), index)).collect();
        Self { network, ids, notes, signalling: Signalling::default(), courses, course_of, items: HashMap::new() }
    }

    pub(super) fn leave_out(&mut self, element: Element, kind: &str, reason: &str) {
        self.notes.remark(&format!("a `{kind}` is {reason}, and is left out"), [element.place()]);
    }

    /// At the very place of a junction, a signal stands before it, and a detector on the side of its trunk.
    fn piece(&self, course: usize, at: f64, is_forward: bool, item: Item) -> usize {
        let junctions = &self.network.junctions_of[course];
        let is_passed = |junction: &Junction| match item {
            Item::Signal(_) | Item::Waypoint(_) => !is_forward,
            Item::Detector(_) | Item::Balise(_) => junction.leaving() < 0,
        };
        let passed = junctions.partition_point(|it| it.at < at || (it.at == at && is_passed(it)));
        self.network.pieces_of[course].start + passed
    }

    /// Puts an item where an element stands, or tells why it cannot.
    fn place(&mut self, element: Element<'a>, item: Item) -> Result<Spot, Error> {
        let track = element.ancestors().find(|each| each.is("track"));
        let Some(&index) = track.and_then(|track| self.course_of.get(&track.key())) else {
            return Ok(Err("on no track that is in service"));
        };
        let course = &self.courses[index];
        if !self.ids.is_used(element) {
            return Ok(Err("not in service"));
        } else if !course.can_place(element) {
            return Ok(Err("without a `pos`"));
        }
        let at = course.offset(element, self.notes)?;
        if !course.has(at) {
            return Ok(Err("off its track"));
        }
        let (at, is_forward) = (course.clamp(at), element.direction("dir") != Direction::Backward);
        let piece = self.piece(index, at, is_forward, item);
        let fixture = Fixture { at: at - self.network.pieces[piece].from, is_forward, item };
        self.network.tracks[piece].fixtures.push(fixture);
        self.items.insert(element.key(), item);
        Ok(Ok(fixture))
    }

    fn add_signal(&mut self, element: Element<'a>, begins_route: bool) -> Result<Result<(), &'static str>, Error> {
        let (role, aspects) = match role(element, begins_route) {
            Ok(_) if element.direction("dir") == Direction::Both => return Ok(Err("neither `up` nor `down`")),
            Ok(role) => role,
            Err(reason) => return Ok(Err(reason)),
        };
        let signal = Signal { label: self.ids.label(element), role, sighting: element.distance("sight")?, aspects };
        let index = self.signalling.signals.len();
        let spot = self.place(element, Item::Signal(index))?;
        let is_fixed = element.text("function") == Some("other:end") && !begins_route;
        self.signalling.fixed_stops.extend((spot.is_ok() && is_fixed).then_some(index));
        Ok(spot.map(|_| self.signalling.signals.push(signal)))
    }

    fn add_detector(&mut self, element: Element<'a>, is_border: bool) -> Result<Result<(), &'static str>, Error> {
        let is_other =
            element.truth("axleCounting") == Some(false) || element.text("detectionObject") == Some("obstacle");
        if is_other && !is_border {
            return Ok(Err("no axle counter, so it bounds no section"));
        }
        let spot = self.place(element, Item::Detector(self.signalling.detectors.len()))?;
        Ok(spot.map(|_| self.signalling.detectors.push(self.ids.label(element))))
    }

    /// A group stands at the first of its members that can be placed.
    fn add_balise(&mut self, element: Element<'a>, members: &[Element<'a>]) -> Result<Result<(), &'static str>, Error> {
        let mut reason =
            if self.ids.is_used(element) { "a group with no member" } else { return Ok(Err("not in service")) };
        for &member in members {
            match self.place(member, Item::Balise(self.signalling.balises.len()))? {
                Ok(_) => {
                    self.signalling.balises.push(self.ids.label(element));
                    return Ok(Ok(()));
                }
                Err(other) => reason = other,
            }
        }
        Ok(Err(reason))
    }

    /// All that stands on some tracks. `entries` and `borders` are the keys of what begins a route or bounds a section.
    pub(super) fn add(
        &mut self,
        tracks: &[Element<'a>],
        entries: &HashSet<usize>,
        borders: &HashSet<usize>,
    ) -> Result<(), Error> {
        let ids = self.ids;
        let all = |group| tracks.iter().flat_map(move |&track| equipment(track, group));
        let members = |group: Element<'a>| group.all("baliseRef").filter_map(|each| ids.named(each, "ref"));
        let members = |group| members(group).filter(|member| member.is("balise"));
        let grouped: HashSet<usize> = all("balises").flat_map(members).map(Element::key).collect();
        for element in ["signals", "trainDetectionElements", "balises"].into_iter().flat_map(all) {
            let Some(kind) = KINDS.into_iter().find(|kind| element.is(kind)) else { continue };
            let counted = &mut self.signalling.counted;
            let outcome = match kind {
                "signal" => {
                    counted.signals += 1;
                    self.add_signal(element, entries.contains(&element.key()))?
                }
                "trainDetector" | "trackCircuitBorder" => {
                    counted.detectors += 1;
                    self.add_detector(element, borders.contains(&element.key()))?
                }
                "balise" if grouped.contains(&element.key()) => continue,
                _ => {
                    counted.balises += 1;
                    let own = (kind == "balise").then_some(element);
                    self.add_balise(element, &own.into_iter().chain(members(element)).collect::<Vec<_>>())?
                }
            };
            if let Err(reason) = outcome {
                self.leave_out(element, kind.trim_end_matches("Group"), reason);
            }
        }
        Ok(())
    }

    /// What an element has become, if it is in the layout.
    pub(super) fn placed(&self, element: Element) -> Option<Point> {
        let node = || self.network.node_of.get(&element.key()).copied().map(Point::Node);
        self.items.get(&element.key()).copied().map(Point::Item).or_else(node)
    }

    /// The same, or else a waypoint where it stands.
    pub(super) fn point(&mut self, element: Element<'a>) -> Result<Option<Point>, Error> {
        if let Some(point) = self.placed(element) {
            return Ok(Some(point));
        }
        let spot = self.place(element, Item::Waypoint(self.signalling.waypoints.len()))?;
        self.signalling.waypoints.extend(spot.is_ok().then(|| self.ids.label(element)));
        Ok(spot.ok().map(|fixture| Point::Item(fixture.item)))
    }
}

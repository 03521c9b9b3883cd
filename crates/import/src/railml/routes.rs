//! Track sections and routes: those of version 2.5, and the Norwegian extension of 2.4 from which they come.

use std::collections::HashMap;

use super::fixtures::Placer;
use super::groups::speed;
use super::ids::Ids;
use super::xml::Element;
use crate::Error;
use crate::equipment::{Item, Overlap, Point, Position, Route, Section};
use crate::railway::{Direction, Shape};

/// The elements of a file's control table, whichever namespace they are in.
pub(super) struct Table<'a> {
    routes: Vec<Element<'a>>,
    sections: Vec<Element<'a>>,
}

/// Indices into the sections, by their elements' keys.
type Sections = HashMap<usize, usize>;

fn named<'a>(parent: Element<'a>, kinds: &'static [&str]) -> impl Iterator<Item = Element<'a>> {
    parent.children().filter(|child| kinds.contains(&child.kind()))
}

pub(super) fn is_section(element: Element) -> bool {
    matches!(element.kind(), "area" | "genericArea") && element.text("type") == Some("trackSection")
}

impl<'a> Table<'a> {
    pub(super) fn new(infrastructures: &[Element<'a>]) -> Self {
        let lists = |kinds| infrastructures.iter().flat_map(move |&each| named(each, kinds));
        Self {
            routes: lists(&["routes"]).flat_map(|list| named(list, &["route"])).collect(),
            sections: lists(&["areas", "genericAreas"])
                .flat_map(Element::children)
                .filter(|&it| is_section(it))
                .collect(),
        }
    }

    /// The keys of the elements at which a route begins.
    pub(super) fn entries(&self, ids: &Ids<'a>) -> impl Iterator<Item = usize> {
        let used = self.routes.iter().filter(|&&route| ids.is_used(route));
        used.filter_map(|&route| ids.named(route, "entryRef")).map(Element::key)
    }

    /// The keys of those that bound a section.
    pub(super) fn borders(&self, ids: &Ids<'a>) -> impl Iterator<Item = usize> {
        let limits = self.sections.iter().flat_map(|&section| named(section, &["isLimitedBy"]));
        limits.filter_map(|limit| ids.named(limit, "ref")).map(Element::key)
    }

    pub(super) fn add_to(&self, placer: &mut Placer<'a, '_>) -> Result<(), Error> {
        let (ids, mut sections) = (placer.ids, Sections::new());
        for &element in self.sections.iter().filter(|&&section| ids.is_used(section)) {
            let borders = placer.borders(element);
            if borders.is_empty() {
                placer.notes.fault("a track section has no border in the layout, and is left out", element.place());
                continue;
            }
            sections.insert(element.key(), placer.signalling.sections.len());
            placer.signalling.sections.push(Section { label: ids.label(element), borders });
        }
        placer.signalling.lists_trailing_points = true;
        placer.signalling.counted.routes = self.routes.len();
        for &element in &self.routes {
            match placer.route(element, &sections)? {
                Ok(route) => placer.signalling.routes.push(route),
                Err(reason) => placer.leave_out(element, "route", reason),
            }
        }
        Ok(())
    }
}

impl<'a> Placer<'a, '_> {
    fn borders(&mut self, section: Element<'a>) -> Vec<Point> {
        let mut borders = Vec::new();
        for limit in named(section, &["isLimitedBy"]) {
            match self.ids.named(limit, "ref").and_then(|border| self.placed(border)) {
                Some(point @ Point::Item(Item::Detector(_))) => borders.push(point),
                Some(point @ Point::Node(node)) if matches!(self.network.nodes[node].shape, Shape::End(_)) => {
                    borders.push(point);
                }
                _ => self.notes.fault(
                    "a track section is limited by something that is no detector or end of track, which does not count",
                    limit.place_of("ref"),
                ),
            }
        }
        borders
    }

    fn referred(&mut self, element: Element<'a>, attribute: &str) -> Result<Option<Point>, Error> {
        self.ids.named(element, attribute).map_or(Ok(None), |target| self.point(target))
    }

    fn positions(&mut self, route: Element<'a>, kinds: &'static [&str]) -> Vec<Position> {
        let mut positions = Vec::new();
        for each in named(route, kinds) {
            let Some((node, junction)) = self.ids.named(each, "switchRef").and_then(|it| self.network.junction(it))
            else {
                let message = "a route sets something that is no switch in the layout, and that entry is left out";
                self.notes.remark(message, [each.place_of("switchRef")]);
                continue;
            };
            let position = each.text("switchPosition").filter(|it| matches!(*it, "left" | "right" | "straight"));
            let ways = position.map(|position| junction.ways_at(position)).unwrap_or_default();
            if !junction.has_points() {
                continue;
            } else if ways.is_empty() {
                let message =
                    "a `switchPosition` is the course of none of its switch's ways, so the route does not lock it";
                self.notes.fault(message, each.place_of("switchRef"));
            } else {
                positions.push(Position { node, ways });
            }
        }
        positions
    }

    /// The sections of its release groups are also all that must be vacant.
    fn add_groups(&mut self, element: Element<'a>, sections: &Sections, route: &mut Route) {
        for group in named(element, &["releaseGroup"]) {
            let mut released = Vec::new();
            for each in named(group, &["trackSectionRef"]) {
                let section = self.ids.named(each, "ref").and_then(|target| sections.get(&target.key())).copied();
                if section.is_none() {
                    let message = "a route names something that is no track section, so it does not wait for that";
                    self.notes.fault(message, each.place_of("ref"));
                }
                route.clear.get_or_insert_default().extend(section);
                released.extend(section.filter(|_| each.truth("flankProtection") != Some(true)));
            }
            route.release_groups.extend((!released.is_empty()).then_some(released));
        }
    }

    fn overlap(&mut self, route: Element<'a>) -> Result<Option<Overlap>, Error> {
        let (end, positions) =
            (self.referred(route, "overlapEndRef")?, self.positions(route, &["overlapSwitchAndPosition"]));
        if end.is_none() && route.extended("overlapEndRef").is_some() {
            let message = "an `overlapEndRef` names nothing on the track, and that end is left out";
            self.notes.fault(message, route.place_of("overlapEndRef"));
        }
        Ok((end.is_some() || !positions.is_empty()).then(|| Overlap { end, positions, ..Overlap::default() }))
    }

    /// With an overlap, the trigger starts that one's timer. Without, it is where the route is released.
    fn add_trigger(&mut self, element: Element<'a>, route: &mut Route) {
        let has = |name| element.extended(name).is_some();
        if has("overlapValidityTime") || (has("releaseTriggerRef") && !route.overlaps.is_empty()) {
            let message = "an overlap's timer and its trigger are not imported: the layout holds the overlap until the \
                           train has stood, and does not check that the time is long enough";
            return self.notes.remark(message, [element.place()]);
        }
        match self.ids.named(element, "releaseTriggerRef").and_then(|trigger| self.placed(trigger)) {
            Some(Point::Item(Item::Detector(detector)))
                if route.release_groups.is_empty() && element.truth("releaseTriggerHead") != Some(true) =>
            {
                route.release_points.push(detector);
                route.is_released_at_once = true;
            }
            _ if has("releaseTriggerRef") => self.notes.remark(
                "a release trigger that is no detector, acts on a train's head or stands beside release groups is not imported",
                [element.place()],
            ),
            _ => {}
        }
    }

    /// Or else why it is left out.
    fn route(&mut self, element: Element<'a>, sections: &Sections) -> Result<Result<Route, &'static str>, Error> {
        let entry = self.ids.named(element, "entryRef");
        if !self.ids.is_used(element) {
            return Ok(Err("not in service"));
        } else if entry.is_some_and(|entry| entry.is("signal") && entry.text("type") == Some("shunting")) {
            return Ok(Err("only for shunting"));
        }
        let (Some(from), Some(to)) = (self.referred(element, "entryRef")?, self.referred(element, "exitRef")?) else {
            return Ok(Err("without an entry or an exit on the track"));
        };
        let mut route = Route::new(self.ids.label(element), from, to);
        let is_directed = entry.is_some_and(|entry| entry.is("signal") && entry.direction("dir") != Direction::Both);
        route.is_as_fixture = is_directed.then_some(true);
        route.positions = self.positions(element, &["switchAndPosition"]);
        self.add_groups(element, sections, &mut route);
        route.overlaps.extend(self.overlap(element)?);
        self.add_trigger(element, &mut route);
        // Unlike a limit, it may be 0.
        let is_zero = element.number("releaseSpeed")? == Some(0.0);
        route.release_speed = if is_zero { Some(0.0) } else { speed(element, "releaseSpeed")? };
        if element.extended("proceedSpeed").is_some() {
            let message =
                "a route has a `proceedSpeed`, but a layout has no limits by route, so the limit there is left out";
            self.notes.remark(message, [element.place_of("proceedSpeed")]);
        }
        Ok(Ok(route))
    }
}

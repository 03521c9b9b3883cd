//! The control table: routes with their relations, overlaps and conflicts.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::index::{amount, flag, id, label, refs, speed};
use super::points::Site;
use super::signals::is_for_trains;
use super::switches::Switches;
use crate::Error;
use crate::equipment::{Item, Overlap, Point, Position, Route};
use crate::railml::xml::Element;
use crate::railway::Direction;

const POSITIONS: [&str; 3] = ["facingSwitchInPosition", "trailingSwitchInPosition", "switchPositionInDepartureTrack"];
/// Routes share relations, groups and overlaps, and each gets a copy, so a small file could ask for any number.
const MOST_ENTRIES: usize = 2_000_000;

struct Table<'a, 's> {
    site: &'s mut Site<'a>,
    switches: &'s Switches<'a>,
    /// The overlaps that name a route, by its id.
    approached: HashMap<&'a str, Vec<Element<'a>>>,
    entries: usize,
}

impl<'a> Table<'a, '_> {
    /// The shared elements of one kind that something names.
    fn shared(&mut self, named: Vec<Element<'a>>, kind: &str) -> Result<Vec<Element<'a>>, Error> {
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        for element in named.into_iter().filter(|&it| it.is(kind) && seen.insert(id(it))) {
            self.entries += element.children().count();
            if self.entries > MOST_ENTRIES {
                let fault = format!("takes the control table past the limit of {MOST_ENTRIES} entries");
                return Err(element.error(&fault, "import a part of the network"));
            }
            found.push(element);
        }
        Ok(found)
    }

    fn sections(&self, element: Element<'a>, kind: &'static str) -> Vec<usize> {
        refs(element, kind).filter_map(|id| self.site.sections.get(id).copied()).collect()
    }

    fn position(&mut self, stated: Element<'a>, owner: Element) -> Option<Position> {
        let (switch, side) = (refs(stated, "refersToSwitch").next(), stated.text("inPosition"));
        let position = switch.zip(side).and_then(|(it, side)| self.switches.position(it, side, &self.site.network));
        if position.is_none() {
            self.site.notes.fault("a position is left out, as its switch or its side is not known", owner.place());
        }
        position
    }

    /// What the conditions of one kind are about, if the interlocking itself insists on them.
    fn binding(&mut self, owner: Element<'a>, kind: &'static str) -> Vec<Element<'a>> {
        let (binding, others): (Vec<_>, Vec<_>) = owner.all(kind).partition(|&condition| {
            condition.text("mustOrShould").is_none_or(|level| level == "must")
                && condition.text("proving") != Some("staffAcknowledged")
                && flag(condition, "isNegated") != Some(true)
                // Points that are proved once are not locked.
                && (condition.text("proving") != Some("oneOff") || kind == "requiredSectionState")
        });
        if !others.is_empty() {
            let message = "a condition that is optional, negated, left to staff or not kept up is not used";
            self.site.notes.remark(message, [owner.place()]);
        }
        binding.into_iter().flat_map(Element::children).filter(|it| it.kind().starts_with("related")).collect()
    }

    fn required_positions(&mut self, owner: Element<'a>, kind: &'static str) -> Vec<Position> {
        self.binding(owner, kind).into_iter().filter_map(|stated| self.position(stated, owner)).collect()
    }

    fn overlap(&mut self, element: Element<'a>) -> Result<Overlap, Error> {
        let (sections, limits) = (self.sections(element, "hasTvdSection"), refs(element, "isLimitedBy").count());
        let last = refs(element, "isLimitedBy").last().filter(|_| sections.is_empty());
        let end = last.map(|name| self.site.point(name)).transpose()?.flatten();
        if limits > 1 && end.is_some() {
            self.site.notes.remark("an overlap with several limits and no section ends at the last", [element.place()]);
        }
        let mut length = amount(element, "length")?;
        let states_extent = limits > 0 || element.first("hasTvdSection").is_some();
        if states_extent && end.is_none() && sections.is_empty() && length.is_none() {
            self.site.notes.fault("an overlap whose extent cannot be found holds no track", element.place());
            length = Some(0.0);
        }
        Ok(Overlap { end, length, sections, positions: self.required_positions(element, "requiresSwitchInPosition") })
    }

    fn add_relation(&mut self, route: &mut Route, relation: Element<'a>) {
        route.positions.extend(self.required_positions(relation, "requiredSwitchPosition"));
        for state in self.binding(relation, "requiredSectionState") {
            let sections = self.sections(state, "refersToSection");
            match route.clear.as_mut().filter(|_| state.text("inState") == Some("vacant") && !sections.is_empty()) {
                Some(clear) => clear.extend(sections),
                None => self.site.notes.remark(
                    "a section's state is not used, as it is not `vacant` or the route lists no section of its own",
                    [relation.place()],
                ),
            }
        }
    }

    fn route(&mut self, element: Element<'a>) -> Result<Option<Route>, Error> {
        let index = self.site.index;
        let [entry, exit] = ["routeEntry", "routeExit"].map(|kind| element.first(kind));
        let [first, last] = [entry, exit].map(|end| end.and_then(|it| refs(it, "refersTo").next()).unwrap_or_default());
        let (Some(from), Some(to), Some(exit)) = (self.site.point(first)?, self.site.point(last)?, exit) else {
            self.site.notes.fault("a `route` is left out, as an end of it has no place on the track", element.place());
            return Ok(None);
        };
        let mut route = Route::new(label(element), from, to);
        if let (Point::Item(Item::Waypoint(_)), Some(start)) = (from, index.layers(first).last()) {
            let is_directed = self.site.spot(start)?.is_some_and(|spot| spot.direction != Direction::Both);
            route.is_as_fixture = (is_directed && start.is("signalIS")).then_some(true);
        }
        let stated = POSITIONS.into_iter().flat_map(|kind| element.all(kind));
        route.positions = stated.filter_map(|stated| self.position(stated, element)).collect();
        route.clear = element.first("hasTvdSection").map(|_| self.sections(element, "hasTvdSection"));
        for relation in self.shared(index.targets(element, "additionalRelation").collect(), "routeRelation")? {
            self.add_relation(&mut route, relation);
        }
        let groups = self.shared(index.targets(element, "hasReleaseGroup").collect(), "routeReleaseGroupRear")?;
        let groups = groups.into_iter().map(|group| self.sections(group, "hasTvdSection"));
        route.release_groups = groups.filter(|group| !group.is_empty()).collect();
        let named = index.targets(exit, "hasOverlap").chain(self.approached.remove(id(element)).unwrap_or_default());
        let overlaps = self.shared(named.collect(), "overlap")?;
        route.overlaps = overlaps.iter().map(|&overlap| self.overlap(overlap)).collect::<Result<_, _>>()?;
        let givers = overlaps.into_iter().chain(index.targets(exit, "hasDangerPoint"));
        let speeds: Result<Vec<f64>, _> = givers.filter_map(|it| speed(it, "releaseSpeed").transpose()).collect();
        route.release_speed = speeds?.into_iter().reduce(f64::max);
        Ok(Some(route))
    }
}

/// A file that lists no pair twice means each both ways, as railML defines it. Otherwise each row stands by itself.
fn add_conflicts(site: &mut Site, numbers: &HashMap<&str, usize>) {
    let mut pairs = BTreeSet::new();
    for conflict in site.index.all("conflictingRoute") {
        site.signalling.lists_conflicts = true;
        let Some(&barred) = refs(conflict, "refersToRoute").next().and_then(|id| numbers.get(id)) else { continue };
        pairs.extend(refs(conflict, "conflictsWithRoute").filter_map(|id| Some((barred, *numbers.get(id)?))));
    }
    if !pairs.is_empty() && pairs.iter().all(|&(a, b)| a == b || !pairs.contains(&(b, a))) {
        site.notes.remark("each conflict is listed once, and bars both of its routes", []);
        pairs = pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    }
    pairs.into_iter().for_each(|(barred, by)| site.signalling.routes[barred].conflicts.push(by));
}

pub(super) fn add<'a>(site: &mut Site<'a>, switches: &Switches<'a>) -> Result<(), Error> {
    let (index, mut numbers) = (site.index, HashMap::new());
    let mut table = Table { site, switches, approached: HashMap::new(), entries: 0 };
    for overlap in index.all("overlap") {
        refs(overlap, "activeForApproachRoute").for_each(|id| table.approached.entry(id).or_default().push(overlap));
    }
    for element in index.all("route") {
        table.site.signalling.counted.routes += 1;
        if !is_for_trains(element, index) {
            table.site.notes.remark("a `route` is left out, as it is for shunting or calling on", [element.place()]);
        } else if let Some(route) = table.route(element)? {
            numbers.entry(id(element)).or_insert(table.site.signalling.routes.len());
            table.site.signalling.routes.push(route);
        }
    }
    site.signalling.lists_trailing_points = index.all("trailingSwitchInPosition").next().is_some();
    add_conflicts(site, &numbers);
    Ok(())
}

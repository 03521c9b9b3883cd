//! The signalling as far as it is read, and the places that its parts name.

use std::collections::HashMap;

use super::index::{Index, id, label};
use super::location::{Courses, Spot};
use super::topology::Network;
use crate::equipment::{Fixture, Item, Point, Signalling};
use crate::railml::xml::Element;
use crate::railway::Direction;
use crate::{Error, Notes};

pub(super) struct Site<'a> {
    pub index: &'a Index<'a>,
    pub courses: &'a Courses<'a>,
    pub network: Network<'a>,
    pub signalling: Signalling,
    pub notes: Notes,
    /// By the id of the thing at the track.
    pub points: HashMap<&'a str, Point>,
    /// Indices into the signalling's sections, by id.
    pub sections: HashMap<&'a str, usize>,
}

impl<'a> Site<'a> {
    pub(super) fn new(index: &'a Index<'a>, courses: &'a Courses<'a>, network: Network<'a>, notes: Notes) -> Self {
        let points = network.named.iter().map(|(&id, &node)| (id, Point::Node(node))).collect();
        Self { index, courses, network, signalling: Signalling::default(), notes, points, sections: HashMap::new() }
    }

    /// Where a thing stands, or else that of which it is a part.
    pub(super) fn spot(&mut self, element: Element<'a>) -> Result<Option<Spot>, Error> {
        let parent = element.text("belongsToParent").and_then(|id| self.index.get(id));
        let located = if element.first("spotLocation").is_some() { element } else { parent.unwrap_or(element) };
        let spots = self.courses.spots(located, &mut self.notes)?;
        // On two elements, a thing may stand where they meet.
        let nodes = |&spot: &Spot| self.network.arms_at(spot).first().map(|&arm| self.network.owner(arm).0);
        if spots.len() > 1 && (nodes(&spots[0]).is_none() || spots.iter().any(|it| nodes(it) != nodes(&spots[0]))) {
            self.notes.remark("of several places for one thing, all but the first are not used", [located.place()]);
        }
        Ok(spots.first().copied().filter(|spot| self.network.locate(spot.course, spot.at).is_some()))
    }

    pub(super) fn fix(&mut self, spot: Spot, item: Item) -> Point {
        if let Some((track, at)) = self.network.locate(spot.course, spot.at) {
            let is_forward = spot.direction != Direction::Backward;
            self.network.tracks[track].fixtures.push(Fixture { at, is_forward, item });
        }
        Point::Item(item)
    }

    /// The place of whatever an id names in either layer. What is not yet one becomes a waypoint.
    pub(super) fn point(&mut self, name: &str) -> Result<Option<Point>, Error> {
        let Some(element) = self.index.layers(name).last() else { return Ok(None) };
        if let Some(&known) = self.points.get(id(element)) {
            return Ok(Some(known));
        }
        let Some(spot) = self.spot(element)? else { return Ok(None) };
        let point = self.fix(spot, Item::Waypoint(self.signalling.waypoints.len()));
        self.signalling.waypoints.push(label(element));
        self.points.insert(id(element), point);
        Ok(Some(point))
    }
}

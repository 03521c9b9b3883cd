//! The rows of the control table. Only their ids are checked here: a wrong or missing entry is for the proof to judge.

use std::collections::HashMap;

use super::equipment::{CUT_THE_NETWORK, STOOD};
use super::lie::lie;
use super::parts::{Lie, Marker, PointsLock, Post, Release, Route, Signal};
use super::places::Places;
use crate::diagnostics::{Fault, Position, quoted};
use crate::provenance::{assumed_among, source};
use crate::trusted::keys::{Fields, Form, Items, Names, Report, around, by_id, checked, list, mapping, one_or_more};
use crate::trusted::text::same_word;
use crate::trusted::track::Kind;
use crate::trusted::values::{label, text};

/// The most rows that a control table may have.
pub const MAX_ROUTES: usize = 500_000;

/// What a row may list under `assumed`: a key, or the whole route.
const MAY_BE_ASSUMED: [&str; 6] = ["route", "points", "clear", "conflicts", "release", "points_release"];

/// What the rows may name.
pub(super) struct Named<'a, 's> {
    places: &'a Places<'s>,
    sections: Names<'a>,
    /// The ids of `posts`.
    ends: Names<'a>,
    posts: Vec<Post>,
}

/// A row, with the ids in its `conflicts`, which may be those of later rows.
type Unlinked = (Route, Vec<(String, Position)>);

impl<'a, 's> Named<'a, 's> {
    /// Sections or signals are `None` if they had errors.
    pub(super) fn new(places: &'a Places<'s>, sections: Option<&'a [Marker]>, signals: Option<&'a [Signal]>) -> Self {
        let edges = places.segments.iter().zip(0..).filter(|(it, _)| !it.kind.has_track() || it.kind == Kind::Terminus);
        let edges = edges.map(|(segment, index)| (segment.id.as_str(), Post::Segment(index)));
        let own =
            signals.into_iter().flatten().zip(0..).map(|(signal, index)| (signal.id.as_str(), Post::Signal(index)));
        let (ids, posts) = own.chain(edges).unzip();
        let ends = Names::of("signal, entry, exit or terminus", signals.map(|_| ids))
            .with_remedy("write an id exactly as the layout's `signals` or `segments` give it");
        let sections = Names::new("section", sections, |section| &section.id)
            .with_remedy("write an id from the layout's `sections`, or add one there, as in `{id: T1, track: w1}`");
        Self { places, sections, ends, posts }
    }

    pub(super) fn rows(&self) -> impl Form<Value = Vec<Route>> {
        let rows = list(mapping("a route", |fields| self.row(fields))).or_empty().at_most(MAX_ROUTES, CUT_THE_NETWORK);
        checked(rows.identified("routes", |(route, _)| &route.id), |rows, _, report| Some(link(rows, report)))
    }

    /// Whether the value of this key of a row can hold this id.
    pub(super) fn has(&self, key: &str, id: &str) -> bool {
        let (is_section, is_segment) = (self.sections.find(id).is_some(), self.places.names().find(id).is_some());
        match key {
            "from" | "to" => self.ends.find(id).is_some(),
            "points" => is_segment,
            "points_release" => is_segment || is_section,
            _ => is_section,
        }
    }

    fn row(&self, fields: &mut Fields) -> Option<Unlinked> {
        let id = fields.required("id", label(), "Its name.");
        let from = fields.required("from", text(|id| self.start(id)), "A signal or an entry.");
        let to = fields.required("to", text(|id| self.end(id)), "A signal, a terminus, an exit or an entry.");
        let errors = fields.report.error_count();
        let lies = fields.optional("points", self.lies(), "How each of the points that it locks must lie.");
        let lock = |(segment, lie)| PointsLock { segment, lie, release: None };
        let mut points: Vec<_> = lies.into_iter().flatten().map(lock).collect();
        let is_listing_sound = fields.report.error_count() == errors;
        let clear =
            fields.optional("clear", one_or_more(self.sections.reference()), "The sections that must be vacant.");
        let conflicts = one_or_more(checked(label(), |id, node, _| Some((id, node.at))));
        let conflicts = fields.optional("conflicts", conflicts, "The routes whose route locks bar it.");
        let about = "The section whose vacating frees its route lock, or `stood`.";
        let release = fields.optional("release", self.release(), about);
        let listed: HashMap<usize, usize> = points.iter().map(|points| points.segment).zip(0..).collect();
        let releases = by_id(|id| self.among(id, is_listing_sound.then_some(&listed)), self.release());
        let about = "For each of its points, the section whose vacating frees their lock, or `stood`.";
        for (index, release) in fields.optional("points_release", releases, about).into_iter().flatten() {
            points.get_mut(index).into_iter().for_each(|points| points.release = Some(release));
        }
        let (source, assumed) = (source(fields), assumed_among(fields, MAY_BE_ASSUMED));
        let [from, to] = [from, to].map(|post| post.unwrap_or(Post::Signal(0)));
        let (line, clear) = (fields.at.line(), clear.unwrap_or_default());
        let route = Route { id: id?, line, from, to, points, clear, conflicts: Vec::new(), release, source, assumed };
        Some((route, conflicts.unwrap_or_default()))
    }

    fn end(&self, id: &str) -> Result<Post, Fault> {
        if self.ends.find(id).is_none() && self.places.names().find(id).is_some() && self.ends.is_sound() {
            let message = format!("{} is a segment at which no route can begin or end", quoted(id));
            return Err(Fault::new(message, "name a signal, an entry, an exit or a terminus"));
        }
        let index = self.ends.index(id)?;
        Ok(if self.ends.is_sound() { self.posts[index] } else { Post::Signal(0) })
    }

    fn start(&self, id: &str) -> Result<Post, Fault> {
        match self.end(id)? {
            Post::Segment(segment) if self.places.segments[segment].kind != Kind::Entry => Err(Fault::new(
                format!("{} is neither a signal nor an entry", quoted(id)),
                "name one of those; trains leave a terminus by a signal in it",
            )),
            post => Ok(post),
        }
    }

    fn points(&self, id: &str) -> Result<usize, Fault> {
        let segment = self.places.names().index(id)?;
        if !self.places.segments[segment].kind.has_points() {
            return Err(Fault::new(format!("{} has no points", quoted(id)), "list only junctions whose points move"));
        }
        Ok(segment)
    }

    fn lies(&self) -> impl Form<Value = Vec<(usize, Lie)>> {
        let position = around(
            label(),
            |shape| shape,
            |_, id, node, fields| {
                let junction = &self.places.segments[self.places.names().find(id)?];
                fields.parsed(id, node, |text| lie(junction, text))
            },
        );
        by_id(|id| self.points(id), position)
    }

    /// The place of some points among those of a row, unless those had errors.
    fn among(&self, id: &str, listed: Option<&HashMap<usize, usize>>) -> Result<usize, Fault> {
        let segment = self.points(id)?;
        listed.map_or(Some(0), |listed| listed.get(&segment).copied()).ok_or_else(|| {
            let message = format!("`points_release` names {}, which is not in this route's `points`", quoted(id));
            Fault::new(message, "add it there, or remove it here")
        })
    }

    fn release(&self) -> impl Form<Value = Release> {
        text(|id| if same_word(id, STOOD) { Ok(Release::Stood) } else { self.sections.index(id).map(Release::Section) })
    }
}

fn link(rows: Items<Unlinked>, report: &mut Report) -> Vec<Route> {
    let names = Names::new("route", Some(&rows.values), |(route, _)| &route.id)
        .with_remedy("write the `id` of a row of this table exactly");
    let mut index = |(id, at): &(String, Position)| {
        let in_key = |fault: Fault| Fault { message: format!("`conflicts`: {}", fault.message), ..fault };
        names.index(id).map_err(|fault| report.error(*at, in_key(fault))).ok()
    };
    let conflicts = Vec::from_iter(rows.values.iter().map(|(_, ids)| ids.iter().filter_map(&mut index).collect()));
    rows.values.into_iter().zip(conflicts).map(|((route, _), conflicts)| Route { conflicts, ..route }).collect()
}

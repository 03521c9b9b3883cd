//! Cuts the source's routes at their signals, and gives each part what the route states of it.

mod overlap;

use std::collections::{HashMap, HashSet};

use trackproof_layout::{Lie, Post, Refusal};
use trackproof_model::Reach;

use super::Draft;
use super::atlas::Atlas;
use super::path::{Finder, Lies, lies};
use super::sections::Sections;
use crate::Notes;
use crate::equipment::{Item, Point, Route, Signalling};

/// Routes that end where no signal stands are joined to those that go on from there, in at most so many ways.
const MOST_JOINS: usize = 256;

/// A route on the track.
struct Laid<'a> {
    route: &'a Route,
    lies: Lies,
    from: Option<Post>,
    path: Vec<usize>,
}

/// Some of a route's pieces, with no signal inside.
#[derive(Clone)]
struct Part {
    route: usize,
    pieces: Vec<usize>,
}

struct Cutter<'a> {
    finder: Finder<'a>,
    source: &'a Signalling,
    sections: &'a Sections,
    laid: Vec<Option<Laid<'a>>>,
}

fn unique(sections: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = HashSet::new();
    sections.into_iter().filter(|&section| seen.insert(section)).collect()
}

impl Cutter<'_> {
    fn atlas(&self) -> &Atlas<'_> {
        self.finder.atlas
    }

    /// The points on some pieces, as they are stated. Those that are not, the format may leave to follow from the way.
    fn points_on(&self, way: &[usize], stated: &Lies, follows: bool) -> Vec<(usize, Lie)> {
        let pieces = self.atlas().pieces();
        let listed = |&piece: &usize| {
            let (segment, lie) = (pieces[piece].segment, pieces[piece].lie?);
            let is_trailed = pieces[piece].before.iter().all(|&before| pieces[before].onward.len() == 1);
            match stated.get(&segment) {
                Some(lies) => Some((segment, if lies.contains(&lie) { lie } else { lies[0] })),
                None => (follows || (is_trailed && !self.source.lists_trailing_points)).then_some((segment, lie)),
            }
        };
        way.iter().filter_map(listed).collect()
    }

    /// The section whose vacating frees one of a route's, if the route says. `own` is the sections of the row.
    fn releaser(&self, laid: &Laid, section: usize, own: &[usize]) -> Option<usize> {
        let (route, pieces) = (laid.route, self.atlas().pieces());
        let order = unique(laid.path.iter().map(|&piece| pieces[piece].section));
        let onward = &order[order.iter().position(|&it| it == section)?..];
        // A row's locks cannot outlast its own way, so they may fall sooner than the source's.
        let within_row = |it: &usize| own.iter().find(|&own| own == it).or(own.last()).copied();
        let groups = route.release_groups.iter().filter_map(|group| self.sections.of(group));
        if let Some(group) = { groups }.find(|group| group.contains(&section)) {
            return onward.iter().rfind(|it| group.contains(it)).and_then(within_row);
        }
        let points = route.release_points.iter().flat_map(|&it| self.atlas().arriving(Point::Item(Item::Detector(it))));
        let ends = Vec::from_iter(points.filter(|(it, _)| laid.path.contains(it)).map(|(it, _)| pieces[it].section));
        let too_soon =
            order.iter().find(|it| ends.contains(it)).filter(|it| route.is_released_at_once && !onward.contains(it));
        let in_time = onward.iter().find(|it| ends.contains(it)).or(onward.last().filter(|_| !ends.is_empty()));
        too_soon.copied().or(in_time.and_then(within_row))
    }

    /// Adds one part of a row. `own` is the sections of the whole row's way.
    fn add_part(&self, row: &mut Draft, part: &Part, laid: &Laid, own: &[usize]) {
        let pieces = self.atlas().pieces();
        for (segment, lie) in self.points_on(&part.pieces, &laid.lies, false) {
            let stated = self.releaser(laid, pieces.section_of_points(segment), own);
            row.assumed.extend(stated.is_none().then_some("points_release"));
            row.points.push((segment, lie, stated));
        }
        let passed: HashSet<usize> = laid.path.iter().map(|&piece| pieces[piece].segment).collect();
        row.points
            .extend(laid.lies.iter().filter(|(it, _)| !passed.contains(it)).map(|(&it, lies)| (it, lies[0], None)));
        let sections_of = |way: &[usize]| way.iter().map(|&piece| pieces[piece].section).collect::<HashSet<_>>();
        match laid.route.clear.as_ref().and_then(|stated| self.sections.of(stated)) {
            Some(stated) => {
                let (on_route, is_first) = (sections_of(&laid.path), laid.path.starts_with(&part.pieces));
                let on_row = if is_first { sections_of(&part.pieces) } else { own.iter().copied().collect() };
                row.clear.extend(stated.into_iter().filter(|it| on_row.contains(it) || !on_route.contains(it)));
            }
            None => {
                let on_part = sections_of(&part.pieces);
                row.clear.extend(own.iter().filter(|section| on_part.contains(section)));
                row.assumed.push("clear");
            }
        }
    }

    /// The rows from one post to the next over some parts: one for each overlap.
    fn rows(&self, [from, to]: [Post; 2], parts: &[Part]) -> Vec<Draft> {
        let pieces = self.atlas().pieces();
        let laid = Vec::from_iter(parts.iter().filter_map(|part| self.laid[part.route].as_ref()));
        let own = unique(pieces.entered(from, &Vec::from_iter(parts.iter().flat_map(|part| part.pieces.clone()))));
        let (first, last) = (laid[0], laid[laid.len() - 1]);
        let posts = first.path.iter().filter(|&&piece| pieces[piece].post.is_some()).count();
        let name = match parts.len() == 1 && posts == 1 {
            true => first.route.label.name.clone(),
            false => format!("{}-{}", pieces.post_id(from), pieces.post_id(to)),
        };
        let reach = Reach { from, to, sections: own.clone(), overlap: Vec::new() };
        let (routes, (points, clear, assumed)) = (parts.iter().map(|part| part.route).collect(), Default::default());
        let mut row = Draft { name, routes, reach, points, clear, assumed };
        parts.iter().zip(&laid).for_each(|(part, laid)| self.add_part(&mut row, part, laid, &own));
        let mut rows = match to {
            Post::Signal(signal)
                if self.atlas().last_post(&last.path) == Some(to) && !last.route.overlaps.is_empty() =>
            {
                let with = |overlap| {
                    let mut row = row.clone();
                    self.add_overlap(&mut row, signal, overlap, last);
                    row
                };
                last.route.overlaps.iter().map(with).collect()
            }
            _ => vec![row],
        };
        for row in &mut rows {
            let mut listed = HashSet::new();
            row.points.retain(|(segment, ..)| listed.insert(*segment));
            (row.clear, row.reach.sections) = (unique(row.clear.clone()), unique(row.reach.sections.clone()));
            row.assumed.sort_unstable();
            row.assumed.dedup();
        }
        rows
    }

    /// Each part of a route, with the posts at its ends if it has them.
    fn parts(&self, route: usize) -> Vec<(Option<Post>, Part, Option<Post>)> {
        let (Some(laid), pieces) = (&self.laid[route], self.atlas().pieces()) else { return Vec::new() };
        let mut from = laid.from;
        let part = |way: &[usize]| {
            let to = pieces[way[way.len() - 1]].post;
            (std::mem::replace(&mut from, to), Part { route, pieces: way.to_vec() }, to)
        };
        laid.path.split_inclusive(|&piece| pieces[piece].post.is_some()).map(part).collect()
    }

    /// The rows, and the routes of which some part that matters is in none.
    fn all(&self) -> (Vec<Draft>, HashSet<usize>) {
        let (pieces, parts) =
            (self.atlas().pieces(), Vec::from_iter((0..self.laid.len()).flat_map(|it| self.parts(it))));
        let mut onward = HashMap::<Point, Vec<(&Part, Option<Post>)>>::new();
        for (_, part, to) in parts.iter().filter(|(from, ..)| from.is_none()) {
            onward.entry(self.source.routes[part.route].from).or_default().push((part, *to));
        }
        let (mut rows, mut used) = (Vec::new(), HashSet::new());
        for (from, part, to) in parts.iter().filter_map(|(from, part, to)| Some(((*from)?, part, *to))) {
            let (mut pending, mut joins) = (vec![(vec![part.clone()], to)], 0..MOST_JOINS);
            while let Some((chain, to)) = pending.pop() {
                let last = &chain[chain.len() - 1];
                let end = last.pieces[last.pieces.len() - 1];
                let follows =
                    |(next, _): &&(&Part, _)| next.pieces[0] == end || pieces[end].onward.contains(&next.pieces[0]);
                match to {
                    Some(to) => {
                        rows.extend(self.rows([from, to], &chain));
                        used.extend(chain.iter().map(|part| (part.route, part.pieces[0])));
                    }
                    None => {
                        let next = onward.get(&self.source.routes[last.route].to).into_iter().flatten().filter(follows);
                        let joined = next
                            .zip(&mut joins)
                            .map(|((next, to), _)| ([&chain[..], &[(*next).clone()]].concat(), *to));
                        pending.extend(joined);
                    }
                }
            }
        }
        let is_plain = |way: &[usize]| {
            way.iter().all(|&it| pieces[it].lie.is_none() && pieces[it].section == pieces[way[0]].section)
        };
        let is_lost = |part: &&Part| !used.contains(&(part.route, part.pieces[0])) && !is_plain(&part.pieces);
        (rows, parts.iter().map(|(_, part, _)| part).filter(is_lost).map(|part| part.route).collect())
    }
}

/// Notes each route that is not all in the rows.
pub(super) fn all(
    atlas: &Atlas,
    source: &Signalling,
    sections: &Sections,
    notes: &mut Notes,
) -> Result<Vec<Draft>, Refusal> {
    let (finder, mut laid) = (Finder::new(atlas), Vec::new());
    for route in &source.routes {
        let lies = lies(atlas, &route.positions);
        laid.push(finder.of_route(route, &lies).map(|(from, path)| Laid { route, lies, from, path }));
        finder.within_limit()?;
    }
    let cutter = Cutter { finder, source, sections, laid };
    let (rows, cut_short) = cutter.all();
    let used: HashSet<usize> = rows.iter().flat_map(|row| row.routes.clone()).collect();
    for (index, route) in source.routes.iter().enumerate() {
        let (place, is_lost) = (route.label.place(), cut_short.contains(&index));
        let lies_both_ways = |laid: &Laid| {
            let stated = route.positions.iter().filter_map(|position| atlas.lies(position));
            { stated }.any(|(segment, own)| {
                laid.lies.get(&segment).is_some_and(|kept| !own.iter().any(|it| kept.contains(it)))
            })
        };
        if cutter.laid[index].as_ref().is_some_and(lies_both_ways) {
            notes.fault("a route lists some points both ways, and the second is not used", place.clone());
        }
        let message = match (&cutter.laid[index], used.contains(&index), is_lost) {
            (None, ..) => "these routes are left out, as no way leads from their beginning to their end",
            (_, true, false) => continue,
            (_, true, true) => {
                "a part of each of these routes is left out, as it begins or ends where no signal stands"
            }
            (_, false, true) => "these routes are left out, as they begin or end where no signal stands",
            (_, false, false) => "a route that lies within one section, before or after its signal, needs no row",
        };
        notes.remark(message, [place]);
    }
    Ok(rows)
}

//! The source's routes as rows of a control table. What it states stands; what it lacks is derived, and marked so.

mod atlas;
mod path;
mod rows;
mod sections;

use std::collections::{HashMap, HashSet};

use trackproof_layout::{Lie, Post, Refusal, Release};
use trackproof_model::{MAX_MEETINGS, Reach, Row, Scheme, derived_conflicts};

use super::lineside::Names;
use crate::Notes;
use crate::equipment::{Item, Point, Route, Signalling};
pub(super) use atlas::{Atlas, Origins};
use path::{Finder, lies};
pub(super) use sections::NamedSection;
use sections::Sections;

/// A row in the making.
#[derive(Clone, Debug)]
struct Draft {
    name: String,
    /// The source's routes that it is part of.
    routes: Vec<usize>,
    reach: Reach,
    /// Each with the section that releases it, unless that is the default.
    points: Vec<(usize, Lie, Option<usize>)>,
    clear: Vec<usize>,
    assumed: Vec<&'static str>,
}

/// A row as the layout has it.
pub(super) struct Written {
    pub id: String,
    pub ends: [String; 2],
    pub points: Vec<(String, String)>,
    pub points_release: Vec<(String, String)>,
    pub clear: Vec<String>,
    pub conflicts: Vec<String>,
    pub assumed: Vec<&'static str>,
    pub sources: Vec<String>,
}

#[derive(Default)]
pub(super) struct Table {
    pub sections: Vec<NamedSection>,
    /// `None` if the source has no route that could be used.
    pub rows: Option<Vec<Written>>,
    /// How many of the source's routes are in it.
    pub imported: usize,
}

/// A source seldom has a route from the edge of its map.
fn derived(scheme: &Scheme, row: &Row) -> Draft {
    let (pieces, way) = (scheme.pieces(), row.way(scheme.pieces()));
    let own = pieces.entered(row.from, &way.pieces);
    let overlap = row.clear.iter().copied().filter(|section| !own.contains(section)).collect();
    let release = |release| if let Release::Section(section) = release { Some(section) } else { None };
    Draft {
        name: format!("{}-{}", pieces.post_id(row.from), pieces.post_id(row.to)),
        routes: Vec::new(),
        reach: Reach { from: row.from, to: row.to, sections: row.clear.clone(), overlap },
        points: row.points.iter().map(|points| (points.segment, points.lie, release(points.release))).collect(),
        clear: row.clear.clone(),
        assumed: vec!["route"],
    }
}

/// Routes that share a stretch between two signals give one row, unless the source tells them apart by their conflicts.
fn merged(drafts: Vec<Draft>) -> Vec<Draft> {
    let (mut rows, mut known) = (Vec::<Draft>::new(), HashMap::new());
    for draft in drafts {
        match *known
            .entry((draft.reach.from, draft.reach.to, draft.points.clone(), draft.clear.clone()))
            .or_insert(rows.len())
        {
            index if index < rows.len() => rows[index].routes.extend(draft.routes),
            _ => rows.push(draft),
        }
    }
    rows
}

/// Between two of the source's routes they are the source's, if it has a table of them.
fn conflicts(rows: &[Draft], source: &Signalling) -> Result<Vec<Vec<usize>>, Refusal> {
    let mut all = derived_conflicts(&Vec::from_iter(rows.iter().map(|row| row.reach.clone())), MAX_MEETINGS)?;
    let mut rows_of = vec![Vec::new(); source.routes.len()];
    rows.iter().enumerate().for_each(|(index, row)| row.routes.iter().for_each(|&route| rows_of[route].push(index)));
    for (row, conflicts) in
        rows.iter().zip(&mut all).filter(|(row, _)| source.lists_conflicts && !row.routes.is_empty())
    {
        // The rows of one route are its alternatives, of which the source sets one at a time.
        conflicts.retain(|&other| rows[other].routes.is_empty() || rows[other].routes == row.routes);
        let listed = row.routes.iter().flat_map(|&route| &source.routes[route].conflicts);
        conflicts.extend(listed.flat_map(|&other| &rows_of[other]));
        conflicts.sort_unstable();
        conflicts.dedup();
    }
    Ok(all)
}

fn write(scheme: &Scheme, source: &Signalling, sections: &Sections, rows: &[Draft]) -> Result<Vec<Written>, Refusal> {
    let (segments, mut names) = (scheme.layout().segments(), Names::default());
    let ids: Vec<String> = rows.iter().map(|row| names.of(&row.name)).collect();
    let written = |((row, id), conflicts): ((&Draft, &String), Vec<usize>)| {
        let of_points = |segment: usize, value: String| (segments[segment].id.clone(), value);
        let lacks_conflicts = !source.lists_conflicts && !row.routes.is_empty() && !conflicts.is_empty();
        let mut routes = row.routes.clone();
        routes.dedup();
        Written {
            id: id.clone(),
            ends: [row.reach.from, row.reach.to].map(|post| scheme.pieces().post_id(post).to_owned()),
            points: row.points.iter().map(|&(it, lie, _)| of_points(it, lie.name(&segments[it]))).collect(),
            points_release: row
                .points
                .iter()
                .filter_map(|&(it, _, by)| Some(of_points(it, sections.id(by?)?)))
                .collect(),
            clear: row.clear.iter().filter_map(|&section| sections.id(section)).collect(),
            conflicts: conflicts.into_iter().map(|other| ids[other].clone()).collect(),
            assumed: row.assumed.iter().copied().chain(lacks_conflicts.then_some("conflicts")).collect(),
            sources: routes.into_iter().map(|route| source.routes[route].label.source.clone()).collect(),
        }
    };
    Ok(rows.iter().zip(&ids).zip(conflicts(rows, source)?).map(written).collect())
}

/// Refuses signalling in which most signals have no detector between them and the next points, signal or end.
pub(super) fn require_detection(atlas: &Atlas) -> Result<(), Refusal> {
    let (pieces, count) = (atlas.pieces(), atlas.scheme.signalling().signals.len());
    let lacks_detector = |&signal: &usize| {
        let own = pieces.of_signal(signal);
        let mut beyond = pieces.after(own, |_| None).take(pieces.len()).map(|piece| &pieces[piece]);
        let next = beyond.find(|it| it.section != pieces[own].section || it.lie.is_some() || it.post.is_some());
        next.is_none_or(|next| next.section == pieces[own].section)
    };
    let lacking = (0..count).filter(lacks_detector).count();
    if count > 0 && 2 * lacking <= count {
        return Ok(());
    }
    let message = format!("{lacking} of {count} signals have no train detector beyond them");
    Err(Refusal::new(None, message, "add the train detection to the source"))
}

/// The signals that the source lets a train pass at danger, and the highest speed at which it does.
pub(super) fn release_speeds(atlas: &Atlas, source: &Signalling, notes: &mut Notes) -> (HashSet<usize>, Option<f64>) {
    let finder = Finder::new(atlas);
    let exit = |route: &Route| {
        let on_its_way = || atlas.last_post(&finder.of_route(route, &lies(atlas, &route.positions))?.1);
        atlas.post(route.to).or_else(|| finder.within_limit().ok().and_then(|()| on_its_way()))
    };
    let stated = source.routes.iter().filter_map(|route| {
        let speed = route.release_speed.filter(|speed| *speed > 0.0)?;
        let Post::Signal(signal) = exit(route)? else { return None };
        Some((signal, speed, &route.label))
    });
    let of_signals = source.signals.iter().enumerate().filter_map(|(index, own)| {
        let Post::Signal(signal) = atlas.post(Point::Item(Item::Signal(index)))? else { return None };
        Some((signal, own.release_speed.filter(|speed| *speed > 0.0)?, &own.label))
    });
    let stated = Vec::from_iter(stated.chain(of_signals));
    let highest = stated.iter().map(|(_, speed, _)| *speed).reduce(f64::max);
    for (.., label) in stated.iter().filter(|(_, speed, _)| Some(*speed) != highest) {
        notes.remark("a layout has one release speed, so these get the highest", [label.place()]);
    }
    let overrun: HashSet<usize> = stated.into_iter().map(|(signal, ..)| signal).collect();
    let is_judged = |post| matches!(post, Some(Post::Signal(signal)) if overrun.contains(&signal));
    for route in source.routes.iter().filter(|route| !route.overlaps.is_empty() && !is_judged(exit(route))) {
        let message = "an overlap with no release speed is held as it is stated, but its length is not judged";
        notes.remark(message, [route.label.place()]);
    }
    (overrun, highest)
}

pub(super) fn of(atlas: &Atlas, source: &Signalling, notes: &mut Notes) -> Result<Table, Refusal> {
    let (scheme, sections) = (atlas.scheme, Sections::new(atlas, source, notes));
    let drafts = rows::all(atlas, source, &sections, notes)?;
    let imported = drafts.iter().flat_map(|row| &row.routes).collect::<HashSet<_>>().len();
    let mut rows = if source.lists_conflicts { drafts } else { merged(drafts) };
    let served: HashSet<Post> = rows.iter().map(|row| row.reach.from).collect();
    let entries = scheme.network().entries().map(|(segment, _)| Post::Segment(segment));
    for entry in entries.filter(|entry| imported > 0 && !served.contains(entry)) {
        rows.extend(scheme.derived_from(entry).iter().map(|row| derived(scheme, row)));
    }
    let rows = (imported > 0).then(|| write(scheme, source, &sections, &rows)).transpose()?;
    if rows.is_none() {
        scheme.derived_rows()?;
    }
    Ok(Table { sections: sections.into_named(rows.is_some()), rows, imported })
}

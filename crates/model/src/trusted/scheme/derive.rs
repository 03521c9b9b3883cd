//! The control table that a layout's signals and detectors call for.

use std::collections::{HashMap, HashSet};

use trackproof_layout::{Kind, Lie, Post, Refusal};

use super::pieces::Pieces;
use super::table::Row;

/// Far above any real station's; ways multiply at each pair of crossovers.
const MAX_WAYS_FROM_ONE_POST: usize = 2_000;

/// Some seconds of work. A network of 20,000 routes has a few million.
pub const MAX_MEETINGS: usize = 1_000_000_000;

type Lies = Vec<(usize, Lie)>;

/// Every way from `start` on, each as far as `is_long_enough` asks, with `lies` and the points that it adds.
/// Where points can only be trailed as they do not lie, the way goes on, so that its row is judged and not lost.
fn ways(
    pieces: &Pieces,
    start: &[usize],
    lies: &Lies,
    is_long_enough: impl Fn(&[usize]) -> bool,
) -> Option<Vec<(Vec<usize>, Lies)>> {
    let (mut found, mut begun) = (Vec::new(), 0);
    let choices = |onward: &[usize], lies: &Lies| {
        let may_lie = |piece: &usize| {
            lies.iter()
                .all(|&(it, lie)| it != pieces[*piece].segment || pieces[*piece].lie.is_none_or(|own| own == lie))
        };
        let possible = Vec::from_iter(onward.iter().copied().filter(may_lie));
        if possible.is_empty() { onward.iter().copied().take(1).collect() } else { possible }
    };
    let mut pending =
        Vec::from_iter(choices(start, lies).into_iter().rev().map(|first| (Vec::new(), lies.clone(), first)));
    while let Some((mut way, mut lies, piece)) = pending.pop() {
        let it = &pieces[piece];
        if it.before.len() > 1 && way.contains(&piece) || way.len() > pieces.len() {
            found.push((way, lies));
            continue;
        }
        let is_new = lies.iter().all(|(segment, _)| *segment != it.segment);
        lies.extend(it.lie.filter(|_| is_new).map(|lie| (it.segment, lie)));
        way.push(piece);
        match choices(&it.onward, &lies).split_first().filter(|_| !is_long_enough(&way)) {
            None => found.push((way, lies)),
            Some((&first, others)) => {
                begun += others.len();
                pending.extend(others.iter().rev().map(|&next| (way.clone(), lies.clone(), next)));
                pending.push((way, lies, first));
            }
        }
        if begun > MAX_WAYS_FROM_ONE_POST {
            return None;
        }
    }
    Some(found)
}

/// Each overlap beyond the end of a way. It runs to the end of the last section that an overrun can reach.
fn overlaps(pieces: &Pieces, exit: Post, lies: Lies) -> Option<Vec<(Vec<usize>, Lies)>> {
    let Post::Signal(signal) = exit else { return Some(vec![(Vec::new(), lies)]) };
    if pieces.release_speed(signal).is_zero() {
        return Some(vec![(Vec::new(), lies)]);
    }
    let is_long_enough = |way: &[usize]| {
        let last = &pieces[way[way.len() - 1]];
        let next = last.onward.iter().copied().find(|&next| pieces[next].section != last.section);
        next.is_some() && pieces.overrun_on(signal, way.iter().copied().chain(next)).0.len() <= way.len()
    };
    ways(pieces, pieces.beyond(exit), &lies, is_long_enough)
}

/// Each row from a post whose points agree with `given`, with the sections of its overlap.
pub(super) fn rows_from(pieces: &Pieces, from: Post, given: &Lies) -> Option<Vec<(Row, Vec<usize>)>> {
    let end_of = |way: &[usize]| pieces[*way.last()?].post;
    let mut rows = Vec::new();
    for (way, lies) in ways(pieces, pieces.beyond(from), given, |way| end_of(way).is_some())? {
        let Some(to) = end_of(&way) else { continue };
        for (overlap, lies) in overlaps(pieces, to, lies)? {
            let (own, mut clear) = (pieces.entered(from, &way), pieces.entered(from, &[&way[..], &overlap].concat()));
            let (beyond, mut seen) = (clear[own.len()..].to_vec(), HashSet::new());
            clear.retain(|&section| seen.insert(section));
            rows.push((Row::new(pieces, [from, to], &lies, clear), beyond));
        }
        if rows.len() > MAX_WAYS_FROM_ONE_POST {
            return None;
        }
    }
    Some(rows)
}

fn name(pieces: &Pieces, rows: &mut [Row]) {
    let (mut taken, mut numbers) = (HashSet::new(), HashMap::new());
    for row in rows {
        let plain = format!("{}-{}", pieces.post_id(row.from), pieces.post_id(row.to));
        let number = numbers.entry((row.from, row.to)).or_insert(1_usize);
        row.id = plain.clone();
        while !taken.insert(row.id.clone()) {
            *number += 1;
            row.id = format!("{plain}-{number}");
        }
    }
}

/// The sections that a route takes.
#[derive(Clone, Debug)]
pub struct Reach {
    /// Where it begins.
    pub from: Post,
    /// Where it ends.
    pub to: Post,
    /// Those that it enters, with its overlap.
    pub sections: Vec<usize>,
    /// Those beyond its exit.
    pub overlap: Vec<usize>,
}

/// For each route, the others that take one of its sections. The onward route may share the overlap.
/// It refuses routes of which more than `most_meetings` pairs meet, counting each pair in each section.
pub fn derived_conflicts(routes: &[Reach], most_meetings: usize) -> Result<Vec<Vec<usize>>, Refusal> {
    let mut users = HashMap::<usize, Vec<usize>>::new();
    for (index, route) in routes.iter().enumerate() {
        route.sections.iter().for_each(|&section| users.entry(section).or_default().push(index));
    }
    let leads_on = |one: usize, other: usize, section| {
        routes[one].to == routes[other].from && routes[one].overlap.contains(&section)
    };
    if users.values().map(|users| users.len().pow(2)).sum::<usize>() > most_meetings {
        let message = format!("the derived routes meet in sections more than the limit of {most_meetings} times");
        return Err(Refusal::new(None, message, "add signals between the junctions, or give `routes`"));
    }
    let mut listed_by = Vec::from_iter(0..routes.len());
    let conflicts = |index: usize| {
        let mut found = Vec::new();
        for section in &routes[index].sections {
            for &other in users[section].iter().filter(|&&other| other != index) {
                if listed_by[other] != index && !leads_on(index, other, *section) && !leads_on(other, index, *section) {
                    listed_by[other] = index;
                    found.push(other);
                }
            }
        }
        found.sort_unstable();
        found
    };
    Ok((0..routes.len()).map(conflicts).collect())
}

pub(super) fn table(pieces: &Pieces, most_meetings: usize) -> Result<Vec<Row>, Refusal> {
    let (segments, signals) = (pieces.layout().segments(), &pieces.signalling().signals);
    let entries = segments.iter().zip(0..).filter(|(segment, _)| segment.kind == Kind::Entry);
    let entries = entries.map(|(entry, index)| (Post::Segment(index), entry.line));
    let (mut rows, mut overlaps) = (Vec::new(), Vec::new());
    for (from, line) in entries.chain(signals.iter().zip(0..).map(|(signal, index)| (Post::Signal(index), signal.line)))
    {
        let too_many = || {
            let message =
                format!("more than the limit of {MAX_WAYS_FROM_ONE_POST} ways begin at `{}`", pieces.post_id(from));
            Refusal::new(Some(line), message, "add signals beyond it, or give `routes`")
        };
        let (more, beyond): (Vec<_>, Vec<_>) =
            rows_from(pieces, from, &Vec::new()).ok_or_else(too_many)?.into_iter().unzip();
        rows.extend(more);
        overlaps.extend(beyond);
    }
    let reach =
        |(row, overlap): (&Row, Vec<usize>)| Reach { from: row.from, to: row.to, sections: row.clear.clone(), overlap };
    let conflicts = derived_conflicts(&Vec::from_iter(rows.iter().zip(overlaps).map(reach)), most_meetings)?;
    rows.iter_mut().zip(conflicts).for_each(|(row, conflicts)| row.conflicts = conflicts);
    name(pieces, &mut rows);
    Ok(rows)
}

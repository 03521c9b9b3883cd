//! From values that change at points to the stretches on which they hold. What a change sets runs on
//! through connections and junctions, along every way that a train can take, until the next change.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::course::Course;
use super::topology::{Network, Piece};
use super::xml::Element;
use crate::railway::{Arm, Direction};
use crate::{Error, Notes};

/// Pieces of track that are entered, summed over all series.
const MOST_STEPS: usize = 20_000_000;

#[derive(Clone, Copy)]
pub(super) enum Change {
    To(f64),
    Unknown,
    /// A temporary restriction ends, and the value before it holds again.
    End,
}

/// Changes of which each ends the one before it.
pub(super) struct Series {
    /// For a course and whether they hold forward, each with its distance from where that direction begins.
    changes: IndexMap<(usize, bool), Vec<(f64, Change)>>,
    /// Whether a value is the track's, whichever way trains run, so that no other may run in against it.
    is_of_track: bool,
    /// The worse of two values has the lower rank.
    rank: fn(f64) -> f64,
}

/// Where a value holds on one piece of track.
pub(super) struct Stretch {
    pub track: usize,
    pub is_forward: bool,
    pub from: f64,
    pub to: f64,
    pub value: f64,
    /// Whether it was set on another `track` of the file.
    pub is_carried: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    now: Option<f64>,
    before: Option<f64>,
}

/// A piece as trains one way meet it.
struct Passage<'a> {
    /// The changes of its course that lie before it, on it and beyond it.
    behind: &'a [(f64, Change)],
    own: &'a [(f64, Change)],
    ahead: &'a [(f64, Change)],
    /// Where it begins and ends, as the changes count.
    start: f64,
    end: f64,
}

/// Follows series over one network.
pub(super) struct Spreader<'a> {
    network: &'a Network<'a>,
    courses: &'a [Course<'a>],
    steps: usize,
    /// The tracks whose own value has overruled a worse one that came in over a junction.
    pub overruled: BTreeSet<usize>,
}

/// How far a change lies from the end at which its direction begins, unless that is beyond the other end.
/// One that lies before the track keeps its place in the order.
pub(super) fn distance(course: &Course, change: Element, notes: &mut Notes) -> Result<Option<f64>, Error> {
    let offset = course.offset(change, notes)?;
    if !course.has(offset) {
        notes.fault("a change lies off its track, and counts only as far as it reaches onto it", change.place());
    }
    let distance = if change.direction("dir") == Direction::Backward { course.length - offset } else { offset };
    Ok(Some(distance).filter(|&distance| distance < 0.0 || course.has(distance)))
}

impl Series {
    pub(super) fn new(is_of_track: bool, rank: fn(f64) -> f64) -> Self {
        Self { changes: IndexMap::new(), is_of_track, rank }
    }

    pub(super) fn add(&mut self, course: usize, is_forward: bool, distance: f64, change: Change) {
        self.changes.entry((course, is_forward)).or_default().push((distance, change));
    }

    /// Of several at one point, the worst comes last and so holds.
    fn sort(&mut self) {
        let rank = |change| if let Change::To(value) = change { (self.rank)(value) } else { f64::INFINITY };
        for changes in self.changes.values_mut() {
            changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(rank(b.1).total_cmp(&rank(a.1))));
        }
    }

    fn worse(&self, a: Option<f64>, b: Option<f64>) -> Option<f64> {
        a.into_iter().chain(b).reduce(|a, b| if (self.rank)(b) < (self.rank)(a) { b } else { a })
    }

    fn of(&self, course: Option<usize>, is_forward: bool) -> &[(f64, Change)] {
        course.and_then(|course| self.changes.get(&(course, is_forward))).map_or(&[], Vec::as_slice)
    }
}

impl State {
    /// Tells the value after each change, and gives the last state.
    fn through(mut self, changes: &[(f64, Change)], mut tell: impl FnMut(f64, Option<f64>)) -> Self {
        let mut last = None;
        for &(distance, change) in changes {
            // A value that never held is not one to return to.
            let held = if last == Some(distance) { self.before } else { self.now };
            (self.before, self.now, last) = match change {
                Change::To(value) => (held, Some(value), Some(distance)),
                Change::Unknown => (held, None, Some(distance)),
                Change::End => (None, self.before, None),
            };
            tell(distance, self.now);
        }
        self
    }
}

impl<'a> Spreader<'a> {
    pub(super) fn new(network: &'a Network<'a>, courses: &'a [Course<'a>]) -> Self {
        Self { network, courses, steps: 0, overruled: BTreeSet::new() }
    }

    fn passage<'s>(&self, series: &'s Series, entry: Arm) -> Passage<'s> {
        let Piece { course, from, to, is_first, is_last } = self.network.pieces[entry.track];
        let length = course.map_or(0.0, |course| self.courses[course].length);
        let (start, end, is_first, is_last) = if entry.is_start {
            (from, to, is_first, is_last)
        } else {
            (length - to, length - from, is_last, is_first)
        };
        let all = series.of(course, entry.is_start);
        let before = |at: f64| all.partition_point(|(distance, _)| *distance < at);
        let (first, last) = (if is_first { 0 } else { before(start) }, if is_last { all.len() } else { before(end) });
        Passage { behind: &all[..first], own: &all[first..last], ahead: &all[last..], start, end }
    }

    /// Whether a track's own changes say what holds where another's value would come in.
    fn is_settled(&self, series: &Series, entry: Arm) -> bool {
        let passage = self.passage(series, entry);
        let course = self.network.pieces[entry.track].course;
        let against = series.of(course, !entry.is_start).first().zip(course);
        if series.is_of_track {
            !passage.behind.is_empty()
                || against.is_some_and(|((at, _), course)| self.courses[course].length - at > passage.start)
        } else {
            matches!(passage.behind.last(), Some((_, Change::To(_))))
        }
    }

    /// The state in which trains come onto each piece that the series reaches: the worst of all ways there.
    fn entries(&mut self, series: &Series) -> Result<IndexMap<Arm, State>, Error> {
        let network = self.network;
        let seeds = series.changes.keys().flat_map(|&(course, is_start)| {
            network.pieces_of[course].clone().map(move |track| (Arm { track, is_start }, State::default()))
        });
        let mut entries: IndexMap<Arm, State> = seeds.collect();
        // The worst goes first, so that few pieces are entered twice.
        let order = |state: State| state.now.map_or(i64::MIN, |value| ((series.rank)(value) * 1e6) as i64);
        let mut waiting: BTreeSet<(i64, Arm)> = entries.keys().map(|&entry| (i64::MIN, entry)).collect();
        let mut refused = HashMap::new();
        while let Some((_, entry)) = waiting.pop_first() {
            let passage = self.passage(series, entry);
            let here = passage.ahead.iter().take_while(|(distance, _)| *distance == passage.end);
            self.steps += 1 + passage.own.len() + here.clone().count();
            if self.steps > MOST_STEPS {
                let cause = format!("limits and gradients take over {MOST_STEPS} steps to follow along the tracks");
                return Err(Error::new(None, cause, "export fewer speed profiles, or a smaller part of the network"));
            }
            let left = entries[&entry].through(passage.own, |_, _| ());
            // What is set at the very place of a switch restricts its branch too.
            let set_here =
                here.filter_map(|&(_, change)| if let Change::To(value) = change { Some(value) } else { None });
            let turning = State { now: series.worse(left.now, set_here.last()), ..left };
            for &next in network.onward(entry) {
                let is_along = network.is_along(entry, next);
                let state = if is_along { left } else { turning };
                if !is_along && self.is_settled(series, next) {
                    refused.insert(next, series.worse(state.now, refused.get(&next).copied().flatten()));
                    continue;
                }
                let old = entries.get(&next).copied().unwrap_or_default();
                let new =
                    State { now: series.worse(old.now, state.now), before: series.worse(old.before, state.before) };
                if new != old {
                    entries.insert(next, new);
                    waiting.insert((order(new), next));
                }
            }
        }
        let is_worse = |&(entry, value): &(Arm, Option<f64>)| {
            entries.get(&entry).is_some_and(|own| series.worse(own.now, value) != own.now)
        };
        self.overruled.extend(refused.into_iter().filter(is_worse).map(|(entry, _)| entry.track));
        Ok(entries)
    }

    pub(super) fn spread(&mut self, mut series: Series, mut found: impl FnMut(Stretch)) -> Result<(), Error> {
        series.sort();
        for (entry, state) in self.entries(&series)? {
            let Passage { behind, own, start, end, .. } = self.passage(&series, entry);
            let length = self.network.tracks[entry.track].length;
            let along = |distance: f64| if distance >= end { length } else { (distance - start).clamp(0.0, length) };
            let mut values = vec![(0.0, state.now)];
            state.through(own, |distance, value| values.push((along(distance), value)));
            let ends = values.iter().skip(1).map(|(distance, _)| *distance).chain([length]);
            for (index, (&(from, value), to)) in values.iter().zip(ends).enumerate() {
                let (from, to) = if entry.is_start { (from, to) } else { (length - to, length - from) };
                let Some(value) = value.filter(|_| from < to) else { continue };
                let (track, is_forward, is_carried) = (entry.track, entry.is_start, index == 0 && behind.is_empty());
                found(Stretch { track, is_forward, from, to, value, is_carried });
            }
        }
        Ok(())
    }
}

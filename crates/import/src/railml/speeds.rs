//! A track's speed limits: the least over all profiles and categories of train.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use super::changes::{distance, stretches};
use super::course::Course;
use super::xml::Element;
use crate::railway::{Direction, Limit};
use crate::{Error, Notes};

/// In km/h. Before version 2.3, 999.9 stands for `end`.
const END: f64 = 999.0;
/// In km/h. A placeholder is chosen so as not to restrict; a lower value is safer kept than dropped.
const LEAST_PLACEHOLDER: f64 = 160.0;
/// In km/h. A layout has no limit of 0.
const CRAWL: f64 = 1.0;
const DIRECTIONS: [Direction; 3] = [Direction::Both, Direction::Forward, Direction::Backward];

#[derive(Clone, Copy)]
enum Change {
    To(f64),
    Unknown,
    /// A temporary restriction ends, and the limit before it holds again.
    End,
}

pub(super) struct Speeds<'a> {
    /// The least speed of each `infraAttributes` that has any.
    groups: HashMap<&'a str, f64>,
    profiles: HashSet<&'a str>,
    /// Whether all changes with a dangling `profileRef` have one high `vMax`.
    has_placeholder: bool,
}

/// A limit in m/s, from an attribute in km/h.
pub(super) fn speed(element: Element, name: &str) -> Result<Option<f64>, Error> {
    match element.number(name)? {
        Some(kmh) if kmh < 0.0 => Err(element.error(&format!("has a negative `{name}`"), "give the limit in km/h")),
        kmh => Ok(kmh.filter(|&kmh| kmh < END).map(|kmh| kmh.max(CRAWL) / 3.6)),
    }
}

fn own_change(change: Element) -> Result<Change, Error> {
    Ok(match change.text("vMax") {
        None => Change::Unknown,
        Some("end") => Change::End,
        Some(_) => speed(change, "vMax")?.map_or(Change::End, Change::To),
    })
}

/// The limit after each change of one series.
fn in_force(mut changes: Vec<(f64, Change)>) -> Vec<(f64, Option<f64>)> {
    // Of several at one point, the lowest comes last and so holds.
    let rank = |change: Change| if let Change::To(speed) = change { speed } else { f64::INFINITY };
    changes.sort_by(|a, b| a.0.total_cmp(&b.0).then(rank(b.1).total_cmp(&rank(a.1))));
    let (mut before, mut now, mut last) = (None, None, None);
    let step = |(distance, change)| {
        // A limit that never held is not one to return to.
        let held = if last == Some(distance) { before } else { now };
        (before, now, last) = match change {
            Change::To(speed) => (held, Some(speed), Some(distance)),
            Change::Unknown => (held, None, Some(distance)),
            Change::End => (None, before, None),
        };
        (distance, now)
    };
    changes.into_iter().map(step).collect()
}

/// The least of limits in one direction, without overlaps, so that cutting a track does not multiply them.
fn least(limits: &[Limit], direction: Direction) -> Vec<Limit> {
    let own = limits.iter().enumerate().filter(|(_, limit)| limit.direction == direction);
    let mut bounds: Vec<(f64, usize)> =
        own.flat_map(|(index, limit)| [(limit.from, index), (limit.to, index)]).collect();
    bounds.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut open, mut found) = (BTreeSet::new(), Vec::new());
    for pair in bounds.windows(2) {
        let ((from, index), (to, _)) = (pair[0], pair[1]);
        // The bits of positive floats are in the order of their values.
        let key = (limits[index].speed.to_bits(), index);
        if !open.remove(&key) {
            open.insert(key);
        }
        found.extend(open.first().filter(|_| from < to).map(|&(_, index)| Limit { from, to, ..limits[index] }));
    }
    found
}

impl<'a> Speeds<'a> {
    pub(super) fn new(infrastructures: &[Element<'a>], courses: &[Course<'a>]) -> Result<Self, Error> {
        let all = |group, kind| infrastructures.iter().flat_map(move |each| each.within(group, kind));
        let mut groups = HashMap::<&str, f64>::new();
        for group in all("infraAttrGroups", "infraAttributes") {
            for each in group.within("speeds", "speed") {
                if let (Some(id), Change::To(speed)) = (group.text("id"), own_change(each)?) {
                    groups.entry(id).and_modify(|least| *least = least.min(speed)).or_insert(speed);
                }
            }
        }
        let profiles = all("speedProfiles", "speedProfile").filter_map(|profile| profile.text("id")).collect();
        let speeds = Self { groups, profiles, has_placeholder: false };
        let changes = courses.iter().flat_map(|course| course.elements("speedChanges", "speedChange"));
        let mut values =
            changes.filter(|&change| speeds.dangles(change)).filter_map(|change| change.number("vMax").ok()?);
        let has_placeholder =
            values.next().is_some_and(|first| first >= LEAST_PLACEHOLDER && values.all(|kmh| kmh == first));
        Ok(Self { has_placeholder, ..speeds })
    }

    fn dangles(&self, change: Element) -> bool {
        change.text("profileRef").is_some_and(|id| !self.groups.contains_key(id) && !self.profiles.contains(id))
    }

    fn change(&self, element: Element, notes: &mut Notes) -> Result<Change, Error> {
        let own = own_change(element)?;
        if matches!(element.text("mandatoryStop"), Some("true" | "1")) {
            notes.remark("a `mandatoryStop` is not imported", [element.place()]);
        }
        if matches!(own, Change::To(speed) if speed <= CRAWL / 3.6) {
            notes.remark("a limit below 1 km/h is 1 km/h, since a layout cannot close track", [element.place()]);
        }
        if let Some(&speed) = element.text("profileRef").and_then(|id| self.groups.get(id)) {
            let message = "a `profileRef` names a group of speeds, so the limit is the least of those and of `vMax`";
            notes.remark(message, [element.place()]);
            return Ok(Change::To(if let Change::To(own) = own { own.min(speed) } else { speed }));
        }
        if self.dangles(element) && self.has_placeholder {
            let message = "a `profileRef` names no speeds in the file, and `vMax` is the same high value at all such \
                           changes, so it is taken for a placeholder and the limit is unknown";
            notes.fault(message, element.place_of("profileRef"));
            return Ok(Change::Unknown);
        }
        if self.dangles(element) {
            notes.fault("a `profileRef` names no speeds in the file, so `vMax` counts", element.place_of("profileRef"));
        }
        if matches!(own, Change::Unknown) {
            notes.fault("a `speedChange` has no `vMax`, so it gives no limit", element.place());
        }
        Ok(own)
    }

    pub(super) fn limits(&self, course: &Course, notes: &mut Notes) -> Result<Vec<Limit>, Error> {
        // A change ends only the limit of its own direction, profile and category.
        let mut series = IndexMap::<_, Vec<(f64, Change)>>::new();
        for element in course.elements("speedChanges", "speedChange") {
            let direction = element.direction("dir");
            // A dangling reference may be to a profile, whose limit no other's change ends.
            let is_profile = |id: &&str| self.profiles.contains(id) || (self.dangles(element) && !self.has_placeholder);
            let profile = element.text("profileRef").filter(is_profile);
            let trains = [profile, element.text("trainCategory"), element.text("etcsTrainCategory")];
            if trains.iter().any(Option::is_some) {
                let message =
                    "limits for a speed profile or a category of train hold for all trains, and the least counts";
                notes.remark(message, [element.place()]);
            }
            if direction == Direction::Both {
                let message =
                    "a `speedChange` that is neither up nor down holds both ways, from there towards the track's end";
                notes.remark(message, [element.place()]);
            }
            let change = (distance(course, element, notes)?, self.change(element, notes)?);
            series.entry((DIRECTIONS.iter().position(|&each| each == direction), trains)).or_default().push(change);
        }
        let mut limits = Vec::new();
        for ((direction, _), changes) in series {
            let direction = DIRECTIONS[direction.unwrap_or(0)];
            let known = |(from, to, speed): (f64, f64, Option<f64>)| {
                Some(Limit { from, to, speed: speed?, direction, is_partial: false })
            };
            limits.extend(stretches(course, direction, &in_force(changes)).into_iter().filter_map(known));
        }
        let groups = course.track.within("infraAttrGroupRefs", "infraAttrGroupRef");
        let speeds = groups.filter_map(|group| self.groups.get(group.text("ref")?));
        limits.extend(speeds.map(|&speed| Limit {
            from: 0.0,
            to: course.length,
            speed,
            direction: Direction::Both,
            is_partial: false,
        }));
        Ok(DIRECTIONS.into_iter().flat_map(|direction| least(&limits, direction)).collect())
    }
}

//! The tracks' speed limits: the least over all profiles and categories of train.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::changes::{Change, Series, Spreader, Stretch, distance};
use super::course::Course;
use super::groups::{CRAWL, Groups, Least, category, speed};
use super::service::{Service, service};
use super::topology::Network;
use super::xml::Element;
use crate::railway::{Direction, Limit};
use crate::{Error, Notes};

/// In km/h. A placeholder is chosen so as not to restrict; a lower value is safer kept than dropped.
const LEAST_PLACEHOLDER: f64 = 160.0;
const DIRECTIONS: [Direction; 3] = [Direction::Both, Direction::Forward, Direction::Backward];
/// A `speedProfile` with one of these, as an attribute or a child, is only for some trains or times.
const CONDITIONS: &str = "maxAxleLoad maxMeterLoad operatingPeriodRef trainProtectionSystem verbalConstraint \
    etcsTrainCategory tilting braking path trainType";
const CARRIED: &str = "the last limit of one track runs on into the next, up to that one's first change; where ways \
                       meet, the lowest does";
const OVERRULED: &str = "a lower limit that comes in over a junction in mid-track gives way to that track's own";

struct Profile {
    service: Service,
    is_partial: bool,
}

/// A change ends only the limit of its own direction, profile and category.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key<'a> {
    profile: Option<&'a str>,
    category: [Option<&'a str>; 2],
    is_two_way: bool,
}

struct Stated {
    course: usize,
    is_forward: bool,
    distance: f64,
    change: Change,
    is_always: bool,
    /// Whether it names a group whose speeds are all for one category.
    is_partial: bool,
}

pub(super) struct Speeds<'a> {
    groups: Groups<'a>,
    profiles: HashMap<&'a str, Profile>,
    /// Whether all changes with a dangling `profileRef` have one high `vMax`.
    has_placeholder: bool,
}

fn own_change(change: Element) -> Result<Change, Error> {
    Ok(match change.text("vMax") {
        None => Change::Unknown,
        Some(_) => speed(change, "vMax")?.map_or(Change::End, Change::To),
    })
}

fn profile(element: Element<'_>) -> Option<(&str, Profile)> {
    let has = |name: &str| element.text(name).is_some() || element.children().any(|child| child.kind() == name);
    Some((element.text("id")?, Profile { service: service(element), is_partial: CONDITIONS.split(' ').any(has) }))
}

/// The least of limits of one kind, without overlaps.
fn least(limits: &[Limit], direction: Direction, is_partial: bool) -> Vec<Limit> {
    let own = limits.iter().enumerate().filter(|(_, it)| it.direction == direction && it.is_partial == is_partial);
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

/// Keeps a piece's list short, however many series run over it.
fn push(limits: &mut Vec<Limit>, limit: Limit) {
    if limits.len() == limits.capacity() && limits.len() > 16 {
        let kinds = DIRECTIONS.into_iter().flat_map(|direction| [(direction, false), (direction, true)]);
        *limits = kinds.flat_map(|(direction, is_partial)| least(limits, direction, is_partial)).collect();
        limits.reserve(limits.len());
    }
    limits.push(limit);
}

impl<'a> Speeds<'a> {
    pub(super) fn new(infrastructures: &[Element<'a>], courses: &[Course<'a>]) -> Result<Self, Error> {
        let profiles = infrastructures.iter().flat_map(|each| each.within("speedProfiles", "speedProfile"));
        let (groups, profiles) = (Groups::new(infrastructures)?, profiles.filter_map(profile).collect());
        let speeds = Self { groups, profiles, has_placeholder: false };
        let changes = courses.iter().flat_map(|course| course.elements("speedChanges", "speedChange"));
        let mut values =
            changes.filter(|&change| speeds.dangles(change)).filter_map(|change| change.number("vMax").ok()?);
        let has_placeholder =
            values.next().is_some_and(|first| first >= LEAST_PLACEHOLDER && values.all(|kmh| kmh == first));
        Ok(Self { has_placeholder, ..speeds })
    }

    fn dangles(&self, change: Element) -> bool {
        let is_known = |id| self.groups.speeds.contains_key(id) || self.profiles.contains_key(id);
        change.text("profileRef").is_some_and(|id| !is_known(id))
    }

    fn group(&self, change: Element) -> Option<Least> {
        self.groups.speeds.get(change.text("profileRef")?).copied()
    }

    fn change(&self, element: Element, notes: &mut Notes) -> Result<Change, Error> {
        let own = own_change(element)?;
        if element.truth("mandatoryStop") == Some(true) {
            notes.remark("a `mandatoryStop` is not imported", [element.place()]);
        }
        if matches!(own, Change::To(speed) if speed <= CRAWL / 3.6) {
            notes.remark("a limit below 1 km/h is 1 km/h, since a layout cannot close track", [element.place()]);
        }
        if let Some(Least { speed, .. }) = self.group(element) {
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

    fn key(&self, element: Element<'a>, notes: &mut Notes) -> Key<'a> {
        // A dangling reference may be to a profile, whose limit no other's change ends.
        let is_profile = |id: &&str| self.profiles.contains_key(id) || (self.dangles(element) && !self.has_placeholder);
        let (profile, category) = (element.text("profileRef").filter(is_profile), category(element));
        if profile.is_some() || category != [None; 2] {
            let message = "limits for a speed profile or a category of train hold for all trains, and the least counts";
            notes.remark(message, [element.place()]);
        }
        let is_two_way = element.direction("dir") == Direction::Both;
        if is_two_way {
            let message =
                "a `speedChange` that is neither up nor down holds both ways, from there towards the track's end";
            notes.remark(message, [element.place()]);
        }
        Key { profile, category, is_two_way }
    }

    fn stated(&self, courses: &[Course<'a>], notes: &mut Notes) -> Result<IndexMap<Key<'a>, Vec<Stated>>, Error> {
        let mut all = IndexMap::<Key, Vec<Stated>>::new();
        for (index, course) in courses.iter().enumerate() {
            for element in course.elements("speedChanges", "speedChange") {
                let profile = element.text("profileRef").and_then(|id| self.profiles.get(id));
                let service = service(element).min(profile.map_or(Service::Always, |profile| profile.service));
                if service == Service::Never {
                    continue;
                }
                let (key, distance) = (self.key(element, notes), distance(course, element, notes)?);
                let (change, is_always) = (self.change(element, notes)?, service == Service::Always);
                let is_forward = element.direction("dir") != Direction::Backward;
                let is_partial = self.group(element).is_some_and(|group| group.is_partial);
                let stated = |distance| Stated { course: index, is_forward, distance, change, is_always, is_partial };
                all.entry(key).or_default().extend(distance.map(stated));
            }
        }
        Ok(all)
    }

    /// Those of each piece of track.
    pub(super) fn limits(
        &self,
        network: &Network,
        courses: &[Course<'a>],
        notes: &mut Notes,
    ) -> Result<Vec<Vec<Limit>>, Error> {
        let (mut limits, mut carried) = (vec![Vec::new(); network.tracks.len()], BTreeSet::new());
        let mut spreader = Spreader::new(network, courses);
        for (key, stated) in self.stated(courses, notes)? {
            let profile = key.profile.and_then(|id| self.profiles.get(id));
            let is_for_some = key.category != [None; 2] || profile.is_some_and(|profile| profile.is_partial);
            // Changes that are not always in force, or not for all, may lower the limit, but never raise it.
            let is_sure = |each: &Stated| each.is_always && !each.is_partial;
            for has_all in [false, true].into_iter().take(if stated.iter().all(is_sure) { 1 } else { 2 }) {
                let mut series = Series::new(key.is_two_way, |speed| speed);
                for each in stated.iter().filter(|each| has_all || is_sure(each)) {
                    series.add(each.course, each.is_forward, each.distance, each.change);
                }
                spreader.spread(series, |Stretch { track, is_forward, from, to, value, is_carried }| {
                    let direction = DIRECTIONS[if key.is_two_way { 0 } else { 2 - usize::from(is_forward) }];
                    let is_partial = is_for_some || has_all;
                    push(&mut limits[track], Limit { from, to, speed: value, direction, is_partial });
                    carried.extend(is_carried.then_some(track));
                })?;
            }
        }
        network.remark(CARRIED, carried, courses, notes);
        network.remark(OVERRULED, spreader.overruled, courses, notes);
        for (course, pieces) in courses.iter().zip(&network.pieces_of) {
            for Least { speed, is_partial } in self.groups.of(course.track) {
                for track in pieces.clone().filter(|&track| network.tracks[track].length > 0.0) {
                    let to = network.tracks[track].length;
                    limits[track].push(Limit { from: 0.0, to, speed, direction: Direction::Both, is_partial });
                }
            }
        }
        Ok(limits)
    }
}

//! Where trains call. Platforms say it best, then stopping places, then an operational point.

use std::collections::{HashMap, HashSet};

use super::course::SLACK;
use super::index::{Index, amount, id, name, refs, short};
use super::location::{Courses, Spot};
use crate::railml::xml::Element;
use crate::railway::{Extent, Stop, Track};
use crate::{Error, Notes};

/// In metres: how far a station reaches from its operational point.
const STATION_REACH: f64 = 400.0;
const OFF_TRACK: &str = "a stop lies off the track of the micro level, and is left out";

/// For each element, where its stops begin in rising order, each with the furthest that any has reached by then.
struct Served(Vec<Vec<(f64, f64)>>);

impl Served {
    fn new(tracks: &[Track]) -> Self {
        let spans = |track: &Track| {
            let span = |stop: &Stop| match stop.extent {
                Extent::Between(from, to) => (from, to),
                Extent::At(at) => (at, at),
            };
            let mut spans: Vec<_> = track.stops.iter().map(span).collect();
            spans.sort_by(|a, b| a.0.total_cmp(&b.0));
            (1..spans.len()).for_each(|next| spans[next].1 = spans[next].1.max(spans[next - 1].1));
            spans
        };
        Self(tracks.iter().map(spans).collect())
    }

    fn is_near(&self, spot: Spot, gap: f64) -> bool {
        let spans = &self.0[spot.course];
        let before = &spans[..spans.partition_point(|(from, _)| *from <= spot.at + gap)];
        before.last().is_some_and(|(_, reach)| spot.at - gap <= *reach)
    }
}

fn extents<'a>(platform: Element<'a>, courses: &Courses<'a>, notes: &mut Notes) -> Result<Vec<(usize, Extent)>, Error> {
    let mut stretches = if courses.is_on_micro(platform) { courses.stretches(platform, notes)? } else { Vec::new() };
    let stated = platform.first("length").map(|length| amount(length, "value")).transpose()?.flatten();
    stretches.retain(|stretch| stretch.is_exact);
    if let ([only], Some(length)) = (&mut stretches[..], stated.filter(|&length| length > 0.0)) {
        let spare = only.to - only.from - length;
        if spare > SLACK && only.to - only.from == courses.all[only.course].length {
            notes.remark(
                "a platform is located by its `netElement` alone, and is put in the middle",
                [platform.place()],
            );
            (only.from, only.to) = (only.from + spare / 2.0, only.to - spare / 2.0);
        }
    }
    if stretches.is_empty() {
        return Ok(courses.spots(platform, notes)?.iter().map(|spot| (spot.course, Extent::At(spot.at))).collect());
    }
    let extent = |from: f64, to: f64| if from < to { Extent::Between(from, to) } else { Extent::At(from) };
    Ok(stretches.iter().map(|stretch| (stretch.course, extent(stretch.from, stretch.to))).collect())
}

fn is_station(point: Element) -> bool {
    point.within("opOperations", "opOperation").any(|operation| {
        matches!(operation.text("operationalType"), Some("station" | "stoppingPoint"))
            && operation.text("trafficType").is_none_or(|traffic| traffic == "passenger")
    })
}

pub(super) fn add<'a>(
    index: &Index<'a>,
    courses: &Courses<'a>,
    tracks: &mut [Track],
    notes: &mut Notes,
) -> Result<(), Error> {
    // By the id of what an operational point owns: its own id and name.
    let mut owners: HashMap<&str, (&str, Option<&str>)> = HashMap::new();
    for point in index.all("operationalPoint") {
        let owner = (id(point), name(point));
        let owned = point.all("opEquipment").flat_map(Element::children).filter_map(|it| it.text("ref"));
        owners.extend(owned.map(|id| (id, owner)));
    }
    for platform in index.all("platform") {
        if let Some(&owner) = owners.get(id(platform)) {
            owners.extend(refs(platform, "ownsPlatformEdge").map(|id| (id, owner)));
        }
    }
    let owner = |it: Element| [it.text("id"), it.text("belongsToParent")].into_iter().find_map(|id| owners.get(id?));
    let stop = |element: Element, extent| {
        let name = owner(element).and_then(|(_, name)| *name).or_else(|| name(element)).unwrap_or_default();
        Stop { name: short(name), source: element.source(), extent }
    };
    let platforms = || index.all("platformEdge").chain(index.all("platform"));
    let parents: HashSet<&str> = platforms().filter_map(|it| it.text("belongsToParent")).collect();
    let mut with_stops = HashSet::new();
    for platform in platforms() {
        let extents = extents(platform, courses, notes)?;
        if !extents.is_empty() {
            with_stops.extend(owner(platform).map(|(id, _)| *id));
        } else if !parents.contains(id(platform)) && platform.first("ownsPlatformEdge").is_none() {
            notes.fault(OFF_TRACK, platform.place());
        }
        extents.into_iter().for_each(|(course, extent)| tracks[course].stops.push(stop(platform, extent)));
    }
    let served = Served::new(tracks);
    for place in index.all("stoppingPlace") {
        match courses.spots(place, notes)?.first() {
            None => notes.fault(OFF_TRACK, place.place()),
            Some(&spot) if served.is_near(spot, 0.0) => {
                notes.remark(
                    "a stopping place beside a platform gives way to that platform's own stop mark",
                    [place.place()],
                );
            }
            Some(spot) => {
                notes.remark("a stopping place is a stop for all trains, in both directions", [place.place()]);
                tracks[spot.course].stops.push(stop(place, Extent::At(spot.at)));
            }
        }
    }
    let served = Served::new(tracks);
    for point in index.all("operationalPoint").filter(|&point| is_station(point) && !with_stops.contains(id(point))) {
        let spots = courses.spots(point, notes)?;
        if spots.is_empty() {
            notes.remark(OFF_TRACK, [point.place()]);
        }
        for spot in spots.into_iter().filter(|&spot| !served.is_near(spot, STATION_REACH)) {
            tracks[spot.course].stops.push(stop(point, Extent::At(spot.at)));
        }
    }
    Ok(())
}

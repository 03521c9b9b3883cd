//! Where trains call. Platform edges say it best, then stop posts, then a station's cross section.

use super::course::Course;
use super::ids::Ids;
use super::service::is_used;
use super::xml::Element;
use crate::railway::{Extent, Stop};
use crate::{Error, Notes};

/// In metres: how far a station reaches from its cross section.
const STATION_REACH: f64 = 400.0;

/// Those on the track, in order along it.
fn placed<'a>(
    course: &Course,
    elements: impl Iterator<Item = Element<'a>>,
    notes: &mut Notes,
) -> Result<Vec<(f64, Element<'a>)>, Error> {
    let mut found = Vec::new();
    for element in elements.filter(is_used) {
        match course.offset(element, notes)? {
            at if course.has(at) => found.push((course.clamp(at), element)),
            _ => notes.fault("a stop lies off its track, and is left out", element.place()),
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(found)
}

fn nearest<'a>(sorted: &[(f64, Element<'a>)], at: f64) -> Option<Element<'a>> {
    let after = sorted.partition_point(|(position, _)| *position < at);
    let near = sorted[after.saturating_sub(1)..].iter().take(2).map(|&(position, each)| ((position - at).abs(), each));
    near.filter(|(gap, _)| *gap <= STATION_REACH).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, each)| each)
}

fn is_station(section: Element, ocp: Option<Element>) -> bool {
    let property = |kind, name| ocp?.first(kind)?.text(name);
    section.text("type") == Some("station")
        || matches!(property("propOperational", "operationalType"), Some("station" | "stoppingPoint"))
        || matches!(property("propService", "passenger"), Some("true" | "1"))
}

pub(super) fn of<'a>(course: &Course<'a>, ids: &Ids<'a>, notes: &mut Notes) -> Result<Vec<Stop>, Error> {
    let ocp = |element: Element| ids.named(element, "ocpRef");
    let is_open = |element: &Element| ocp(*element).is_none_or(|ocp| ids.is_used(ocp));
    let sections = placed(course, course.topology.within("crossSections", "crossSection").filter(is_open), notes)?;
    let edges = placed(course, course.elements("platformEdges", "platformEdge").filter(is_open), notes)?;
    let posts = course.track.all("ocsElements").flat_map(|elements| elements.within("stopPosts", "stopPost"));
    let posts = placed(course, posts.filter(is_open), notes)?;
    let stop = |at: f64, element: Element<'a>, extent| {
        let section = nearest(&sections, at);
        let names = [ocp(element), section.and_then(ocp), section, Some(element)];
        let name = names.into_iter().flatten().find_map(|each| each.text("name")).unwrap_or_default();
        Stop { name: name.chars().take(200).collect(), source: element.source(), extent }
    };
    // For each platform edge, the furthest that it or an earlier one reaches.
    let (mut stops, mut reaches) = (Vec::new(), Vec::<f64>::new());
    for &(from, edge) in &edges {
        let length = edge.number("length")?.unwrap_or(0.0);
        if length < 0.0 || !course.has(from + length) {
            notes.fault("a platform's `length` does not fit its track, and is cut back", edge.place());
        }
        let to = course.clamp(from + length).max(from);
        stops.push(stop(from.midpoint(to), edge, if from < to { Extent::Between(from, to) } else { Extent::At(from) }));
        reaches.push(reaches.last().map_or(to, |reach| reach.max(to)));
    }
    let is_near_platform = |at: f64, gap: f64| {
        reaches[..edges.partition_point(|(from, _)| *from <= at + gap)].last().is_some_and(|reach| at - gap <= *reach)
    };
    for &(at, post) in &posts {
        if is_near_platform(at, 0.0) {
            notes.remark("a stop post beside a platform gives way to that platform's own stop mark", [post.place()]);
        } else {
            notes.remark("a stop post is a stop for all trains, in both directions", [post.place()]);
            stops.push(stop(at, post, Extent::At(at)));
        }
    }
    for &(at, section) in &sections {
        if is_near_platform(at, STATION_REACH) || nearest(&posts, at).is_some() {
            continue;
        }
        if is_station(section, ocp(section)) {
            stops.push(stop(at, section, Extent::At(at)));
        } else {
            notes.remark("a `crossSection` that is not known to be a station's is no stop", [section.place()]);
        }
    }
    Ok(stops)
}

//! Speeds that are given once for many tracks: by a group of attributes, or by a line.

use std::collections::HashMap;

use super::service::is_used;
use super::xml::Element;
use crate::Error;

/// In km/h. Before version 2.3, 999.9 stands for `end`.
const END: f64 = 999.0;
/// In km/h. A layout has no limit of 0.
pub(super) const CRAWL: f64 = 1.0;

/// The least of some limits.
#[derive(Clone, Copy)]
pub(super) struct Least {
    pub speed: f64,
    /// Whether they are all for one category of train.
    pub is_partial: bool,
}

#[derive(Default)]
pub(super) struct Groups<'a> {
    /// By the id of each `infraAttributes` that has any speeds.
    pub speeds: HashMap<&'a str, Least>,
    /// By a track's id, what its lines give it.
    of_lines: HashMap<&'a str, Vec<Least>>,
}

/// A limit in m/s, from an attribute in km/h.
pub(super) fn speed(element: Element, name: &str) -> Result<Option<f64>, Error> {
    if element.text(name) == Some("end") {
        return Ok(None);
    }
    match element.number(name)? {
        Some(kmh) if kmh < 0.0 => Err(element.error(&format!("has a negative `{name}`"), "give the limit in km/h")),
        kmh => Ok(kmh.filter(|&kmh| kmh < END).map(|kmh| kmh.max(CRAWL) / 3.6)),
    }
}

pub(super) fn category(element: Element<'_>) -> [Option<&str>; 2] {
    [element.text("trainCategory"), element.text("etcsTrainCategory")]
}

/// The least that is for all trains, and the least that is for some.
fn leasts(all: impl Iterator<Item = Least>) -> Vec<Least> {
    let mut all: Vec<Least> = all.collect();
    all.sort_by(|a, b| a.is_partial.cmp(&b.is_partial).then(a.speed.total_cmp(&b.speed)));
    all.dedup_by_key(|least| least.is_partial);
    all
}

impl<'a> Groups<'a> {
    pub(super) fn new(infrastructures: &[Element<'a>]) -> Result<Self, Error> {
        let all = |group, kind| infrastructures.iter().flat_map(move |each| each.within(group, kind)).filter(is_used);
        let mut groups = Self::default();
        for group in all("infraAttrGroups", "infraAttributes") {
            let mut stated = Vec::new();
            for each in group.within("speeds", "speed").filter(is_used) {
                stated.extend(speed(each, "vMax")?.map(|speed| (speed, category(each))));
            }
            let (Some(id), Some(&(first, trains))) = (group.text("id"), stated.first()) else { continue };
            let speed = stated.iter().map(|(speed, _)| *speed).fold(first, f64::min);
            let is_partial = trains != [None; 2] && stated.iter().all(|(_, other)| *other == trains);
            let least = groups.speeds.entry(id).or_insert(Least { speed, is_partial });
            *least = Least { speed: least.speed.min(speed), is_partial: least.is_partial && is_partial };
        }
        for line in all("trackGroups", "line") {
            let own = speed(line, "maxSpeed")?.map(|speed| Least { speed, is_partial: false });
            let limits = leasts(groups.named_by(line).chain(own));
            for id in line.all("trackRef").filter_map(|each| each.text("ref").or_else(|| each.text("id"))) {
                let known = groups.of_lines.entry(id).or_default();
                *known = leasts(known.iter().chain(&limits).copied());
            }
        }
        Ok(groups)
    }

    /// Version 2.0 names a group in an attribute, and later ones in a list.
    fn named_by(&self, element: Element<'a>) -> impl Iterator<Item = Least> {
        let listed = element.within("infraAttrGroupRefs", "infraAttrGroupRef").chain(element.all("infraAttrGroupRef"));
        let own = element.text("infraAttrGroupRef").into_iter().flat_map(str::split_whitespace);
        own.chain(listed.filter_map(|each| each.text("ref"))).filter_map(|id| self.speeds.get(id).copied())
    }

    /// What holds on the whole of a track, both ways.
    pub(super) fn of(&self, track: Element<'a>) -> Vec<Least> {
        let of_lines = track.text("id").and_then(|id| self.of_lines.get(id)).into_iter().flatten().copied();
        leasts(self.named_by(track).chain(of_lines))
    }
}

//! Train detectors, the sections between them, and balises.

use std::collections::HashMap;

use super::fouling;
use super::index::{id, label, refs};
use super::location::Spot;
use super::points::Site;
use crate::Error;
use crate::equipment::{Item, Label, Point, Section};
use crate::railml::xml::Element;
use crate::railway::{Direction, Shape};

fn add_detector(site: &mut Site, spot: Spot, label: Label) -> Point {
    site.signalling.detectors.push(label);
    site.fix(Spot { direction: Direction::Both, ..spot }, Item::Detector(site.signalling.detectors.len() - 1))
}

/// The borders of a circuit that is given as a stretch: where it ends, and does not go on over a node.
fn circuit<'a>(site: &mut Site<'a>, element: Element<'a>) -> Result<Vec<Point>, Error> {
    let stretches = site.courses.stretches(element, &mut site.notes)?;
    if !site.courses.is_on_micro(element) || stretches.iter().any(|stretch| !stretch.is_exact) {
        return Ok(Vec::new());
    }
    let ends = stretches.iter().flat_map(|it| [it.from, it.to].map(|at| (it.course, at)));
    let ends = ends.map(|(course, at)| Spot { course, at, direction: Direction::Both });
    let ends: Vec<_> =
        ends.map(|it| (it, site.network.arms_at(it).first().map(|&arm| site.network.owner(arm).0))).collect();
    let mut touches: HashMap<usize, usize> = HashMap::new();
    ends.iter().filter_map(|(_, node)| *node).for_each(|node| *touches.entry(node).or_default() += 1);
    let mut borders = Vec::new();
    for (spot, node) in ends {
        match node {
            Some(node) if matches!(site.network.nodes[node].shape, Shape::End(_)) => borders.push(Point::Node(node)),
            Some(node) if touches[&node] > 1 => {}
            _ if site.network.locate(spot.course, spot.at).is_none() => {}
            _ => borders.push(add_detector(site, spot, label(element))),
        }
    }
    Ok(borders)
}

/// Gives the borders of each circuit that is a stretch, by id.
fn detectors<'a>(site: &mut Site<'a>) -> Result<HashMap<&'a str, Vec<Point>>, Error> {
    let (index, mut circuits) = (site.index, HashMap::new());
    for element in index.all("trainDetectionElement") {
        site.signalling.counted.detectors += 1;
        if fouling::is_mark(element) {
            continue;
        }
        if index.is_out_of_use(element) {
            site.notes.remark("a train detector is left out, as it is out of use", [element.place()]);
            continue;
        }
        let is_circuit = matches!(element.text("type"), Some("trackCircuit" | "axleCountingCircuit"));
        let before = site.signalling.detectors.len();
        let borders = if is_circuit { circuit(site, element)? } else { Vec::new() };
        if let Some(more) = (site.signalling.detectors.len() - before).checked_sub(1) {
            site.notes
                .remark("a circuit that is a stretch counts as a detector at each of its ends", [element.place()]);
            site.signalling.counted.detectors += more;
            circuits.insert(id(element), borders);
        } else if let Some(spot) = site.spot(element)? {
            if is_circuit {
                site.notes
                    .remark("a circuit that is located at a point is taken for the border of one", [element.place()]);
            }
            let point = add_detector(site, spot, label(element));
            site.points.entry(id(element)).or_insert(point);
        } else {
            site.notes.fault("a train detector is left out, as it has no place on the track", element.place());
        }
    }
    Ok(circuits)
}

fn balises(site: &mut Site) -> Result<(), Error> {
    let index = site.index;
    let is_alone = |balise: &Element| {
        ["belongsToParent", "belongsToBaliseGroup"]
            .iter()
            .all(|key| balise.text(key).and_then(|it| index.get(it)).is_none())
    };
    let mut members = HashMap::new();
    for balise in index.all("balise") {
        if let Some(group) = balise.text("belongsToBaliseGroup").or(balise.text("belongsToParent")) {
            members.entry(group).or_insert(balise);
        }
    }
    for group in index.all("baliseGroup").chain(index.all("balise").filter(is_alone)) {
        site.signalling.counted.balises += 1;
        let member = members.get(id(group)).filter(|_| group.first("spotLocation").is_none());
        match site.spot(member.copied().unwrap_or(group))? {
            Some(spot) => {
                let point = site.fix(spot, Item::Balise(site.signalling.balises.len()));
                site.points.entry(id(group)).or_insert(point);
                site.signalling.balises.push(label(group));
            }
            None => site.notes.fault("a `balise` is left out, as it has no place on the track", group.place()),
        }
    }
    Ok(())
}

pub(super) fn add(site: &mut Site) -> Result<(), Error> {
    let (index, circuits) = (site.index, detectors(site)?);
    for section in index.all("tvdSection") {
        let mut borders = Vec::new();
        for name in refs(section, "hasDemarcatingTraindetector").chain(refs(section, "hasDemarcatingBufferstop")) {
            match (site.points.get(name), circuits.get(name)) {
                (Some(&point), _) => borders.push(point),
                (None, Some(ends)) => borders.extend(ends),
                (None, None) => site.notes.fault(
                    "a section names a border that is no detector and no end of the track",
                    crate::Place::new(section.place().line, format!("{} at {name:.200}", section.source())),
                ),
            }
        }
        site.sections.entry(id(section)).or_insert(site.signalling.sections.len());
        site.signalling.sections.push(Section { label: label(section), borders });
    }
    balises(site)
}

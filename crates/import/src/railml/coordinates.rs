//! Points for drawing. They change no verdict, so a bad one is only left out.

use std::collections::HashMap;

use super::course::Course;
use super::xml::Element;
use crate::Notes;

type Points = Vec<(f64, [f64; 2])>;

fn pair<'a>(values: impl IntoIterator<Item = &'a str>) -> Option<[f64; 2]> {
    let mut numbers = values.into_iter().map(|value| value.parse::<f64>().ok().filter(|number| number.abs() < 1e9));
    Some([numbers.next()??, numbers.next()??])
}

/// Signals and the like stand beside the track, so only these give its line.
fn marks<'a>(course: &Course<'a>) -> Vec<(f64, Element<'a>)> {
    let junctions = course.topology.all("connections").flat_map(Element::children);
    let inner = junctions
        .chain(course.elements("geoMappings", "geoMapping"))
        .chain(course.elements("radiusChanges", "radiusChange"));
    let inner = inner.filter_map(|mark| Some((course.offset(mark, &mut Notes::default()).ok()?, mark)));
    let mut marks: Vec<_> = [(0.0, course.ends[0]), (course.length, course.ends[1])].into_iter().chain(inner).collect();
    marks.retain(|(at, _)| (0.0..=course.length).contains(at));
    marks.sort_by(|a, b| a.0.total_cmp(&b.0));
    marks
}

/// The points of the first visualization, by the id of what stands there. Its y runs down the screen.
fn schematic(root: Element<'_>) -> HashMap<&str, [f64; 2]> {
    let drawing = root.descendants().find(|element| element.is("visualization"));
    let items = drawing.into_iter().flat_map(Element::descendants).filter(|item| item.is("trackElementVis"));
    let points = items.filter_map(|item| {
        let position = item.first("position")?;
        let [x, y] = pair([position.text("x")?, position.text("y")?])?;
        Some((item.text("ref")?, [x, -y]))
    });
    points.collect()
}

/// Whether points are longitude and latitude, and each track's points.
pub(super) fn shapes(root: Element, courses: &[Course], notes: &mut Notes) -> (bool, Vec<Points>) {
    let marks: Vec<_> = courses.iter().map(marks).collect();
    let gather = |point: &mut dyn FnMut(Element) -> Option<[f64; 2]>| -> Vec<Points> {
        let shape = |marks: &Vec<(f64, Element)>| {
            let mut shape: Points = marks.iter().filter_map(|&(at, mark)| Some((at, point(mark)?))).collect();
            shape.dedup_by_key(|(at, _)| *at);
            if shape.len() < 2 { Vec::new() } else { shape }
        };
        marks.iter().map(shape).collect()
    };
    let mut is_geographic = true;
    let mut surveyed = gather(&mut |mark| {
        let coordinate = mark.first("geoCoord")?;
        let Some(point) = coordinate.text("coord").and_then(|text| pair(text.split_whitespace())) else {
            notes.fault("a `geoCoord` has no two numbers, and is left out", mark.place());
            return None;
        };
        // WGS 84 is the default, and ETRS89 is as good for a drawing.
        is_geographic &= point.iter().all(|value| value.abs() <= 180.0)
            && coordinate
                .text("epsgCode")
                .is_none_or(|code| ["4326", "4258", "4979"].iter().any(|end| code.ends_with(end)));
        Some(point)
    });
    let schematic = schematic(root);
    let drawn = gather(&mut |mark| mark.descendants().find_map(|each| schematic.get(each.text("id")?).copied()));
    let [on_map, on_screen] = [&surveyed, &drawn].map(|shapes| shapes.iter().filter(|shape| !shape.is_empty()).count());
    if on_screen > on_map || (on_screen == on_map && (!is_geographic || on_map == 0)) {
        return (false, drawn);
    }
    // These systems put latitude first, but a value over 90 shows that the file does not.
    if is_geographic && surveyed.iter().flatten().all(|(_, [first, _])| first.abs() <= 90.0) {
        surveyed.iter_mut().flatten().for_each(|(_, point)| point.reverse());
    }
    (is_geographic && surveyed.iter().flatten().all(|(_, [_, latitude])| latitude.abs() <= 90.0), surveyed)
}

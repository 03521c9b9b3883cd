//! Points for drawing. They change no verdict, so a bad one is only left out.

use std::collections::HashMap;

use super::course::{Course, Space};
use super::index::id;
use crate::railml::xml::Element;

type Points = Vec<(f64, [f64; 2])>;
/// By the id of what they show.
type Projections<'a> = HashMap<&'a str, Vec<[f64; 2]>>;

/// Those of the first visualization, whose y runs down the screen.
fn projections(root: Element<'_>) -> Projections<'_> {
    let drawing = root.descendants().find(|it| it.is("visualization") || it.is("infrastructureVisualization"));
    let point = |it: Element| Some([it.number("x").ok()??, -it.number("y").ok()??]);
    let items = drawing.into_iter().flat_map(Element::children);
    items
        .filter_map(|it| Some((it.text("refersToElement")?, it.all("coordinate").filter_map(point).collect())))
        .collect()
}

/// An element is projected as a line, or by its intrinsic coordinates.
fn on_screen(course: &Course, projections: &Projections) -> Points {
    if let Some(line) = projections.get(id(course.element)).filter(|line| line.len() > 1) {
        return line.iter().enumerate().map(|(step, &point)| (step as f64 / (line.len() - 1) as f64, point)).collect();
    }
    let marks = course.element.within("associatedPositioningSystem", "intrinsicCoordinate");
    let point = |mark: Element| Some((mark.number("intrinsicCoord").ok()??, *projections.get(id(mark))?.first()?));
    let mut points: Points = marks.filter_map(point).filter(|(share, _)| (0.0..=1.0).contains(share)).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points
}

/// Whether points are longitude and latitude, and each element's points.
pub(super) fn shapes(root: Element, courses: &[Course]) -> (bool, Vec<Points>) {
    let gather = |shares: &dyn Fn(&Course) -> Points| -> Vec<Points> {
        let shape = |course: &Course| {
            let mut shape: Points = shares(course).into_iter().map(|(share, it)| (share * course.length, it)).collect();
            shape.dedup_by_key(|(at, _)| *at);
            if shape.len() < 2 { Vec::new() } else { shape }
        };
        courses.iter().map(shape).collect()
    };
    let space = courses.iter().find(|course| course.line.len() > 1).map(|course| course.space);
    let surveyed = gather(&|course| if Some(course.space) == space { course.line.clone() } else { Vec::new() });
    let projections = projections(root);
    let drawn = gather(&|course| on_screen(course, &projections));
    let [on_map, on_screen] = [&surveyed, &drawn].map(|shapes| shapes.iter().filter(|shape| !shape.is_empty()).count());
    if on_screen > on_map || (on_screen == on_map && space != Some(Space::Degrees)) {
        return (false, drawn);
    }
    let is_on_earth = surveyed.iter().flatten().all(|(_, [x, y])| x.abs() <= 180.0 && y.abs() <= 90.0);
    (space == Some(Space::Degrees) && is_on_earth, surveyed)
}

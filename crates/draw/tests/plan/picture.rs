//! A plan as geometry, and what must hold of every plan.

use roxmltree::{Document, Node};
use trackproof_draw::{Note, plan};
use trackproof_layout::{Flow, Kind, Layout};
use unicode_width::UnicodeWidthStr;

pub type Point = (f64, f64);

/// A layout from its `segments` and `connect`.
pub fn layout(track: &str) -> Layout {
    let file = format!(
        "trackproof: 1\ncontrol: {{cycle: 1, buffer: 10}}\n\
         stock: [{{id: tram, length: 30, max_speed: 50 km/h, accel: 1, brake: 1, brake_delay: 0}}]\n{track}"
    );
    trackproof_layout::read(file.as_bytes()).unwrap_or_else(|errors| panic!("{errors:?}\n{file}")).layout
}

pub fn of_class<'a>(within: Node<'a, 'a>, class: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    within.descendants().filter(move |node| node.attribute("class").unwrap_or("").split(' ').any(|word| word == class))
}

pub fn segment<'a>(document: &'a Document, id: &str) -> Node<'a, 'a> {
    document.descendants().find(|node| node.attribute("data-segment") == Some(id)).expect("every segment has a group")
}

pub fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

/// How far an element is moved down the page by the groups around it.
fn drop(node: Node) -> f64 {
    let transforms = node.ancestors().filter_map(|group| group.attribute("transform"));
    transforms.map(|text| text.trim_start_matches("translate(0 ").trim_end_matches(')').parse::<f64>().unwrap()).sum()
}

pub fn corners(path: Node) -> Vec<Point> {
    let pairs = path.attribute("d").unwrap().split(['M', 'L', 'Z']).filter_map(|pair| pair.split_once(' '));
    pairs.map(|(x, y)| (x.parse().unwrap(), y.parse::<f64>().unwrap() + drop(path))).collect()
}

struct Area {
    min: Point,
    max: Point,
}

impl Area {
    fn of_text(text: Node) -> Self {
        let size = match text.attribute("class").unwrap() {
            "title" => 18.0,
            "detail" | "flag" => 11.0,
            _ => 12.0,
        };
        let width = text.text().unwrap_or("").width() as f64 * size * 0.602;
        let before = match text.attribute("text-anchor").unwrap() {
            "start" => 0.0,
            "middle" => width / 2.0,
            _ => width,
        };
        let (x, y) = (number(text, "x") - before, number(text, "y") + drop(text));
        Self { min: (x, y - 0.78 * size), max: (x + width, y + 0.22 * size) }
    }

    fn around((x, y): Point, reach: f64) -> Self {
        Self { min: (x - reach, y - reach), max: (x + reach, y + reach) }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.min.0 < other.max.0 && other.min.0 < self.max.0 && self.min.1 < other.max.1 && other.min.1 < self.max.1
    }

    fn is_cut_by(&self, (a, b): (Point, Point)) -> bool {
        let bounds = Self { min: (a.0.min(b.0) - 1.5, a.1.min(b.1) - 1.5), max: (a.0.max(b.0), a.1.max(b.1) + 1.5) };
        let corners = [self.min, self.max, (self.min.0, self.max.1), (self.max.0, self.min.1)];
        let sides = corners.map(|(x, y)| (b.0 - a.0) * (y - a.1) - (b.1 - a.1) * (x - a.0) > 0.0);
        self.overlaps(&bounds) && sides.contains(&true) && sides.contains(&false)
    }
}

/// Counts where track crosses track away from any junction, and checks that the upper leaves a gap in the lower.
pub fn paper_crossings(svg: &str) -> usize {
    let document = Document::parse(svg).unwrap();
    let lines = |path| corners(path).windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>();
    let parts = |[a, b]: [Point; 2], other: [Point; 2]| {
        other.iter().map(|(x, y)| (b.0 - a.0) * (y - a.1) - (b.1 - a.1) * (x - a.0)).product::<f64>() < 0.0
    };
    let crosses = |upper: &[[Point; 2]], lower| upper.iter().any(|&line| parts(line, lower) && parts(lower, line));
    let (mut drawn, mut count) = (vec![], 0);
    for track in of_class(document.root(), "segment").flat_map(|group| of_class(group, "track")) {
        let casing = track.prev_sibling_element().filter(|before| before.attribute("class") == Some("casing"));
        let (upper, mut casing) = (lines(track), casing.map(lines).unwrap_or_default());
        let group = track.parent().unwrap();
        if of_class(group, "zone").next().is_some() {
            casing = of_class(group, "casing").flat_map(lines).collect();
        }
        for &lower in drawn.iter().filter(|&&lower| crosses(&upper, lower)) {
            assert!(crosses(&casing, lower), "tracks that do not meet are drawn as if they did");
            count += 1;
        }
        drawn.extend(upper);
    }
    count
}

/// Draws a plan and checks it.
pub fn checked_plan(layout: &Layout, notes: &[Note]) -> String {
    let svg = plan(layout, notes);
    assert_eq!(svg, plan(layout, notes), "the same input gives the same bytes");
    let document = Document::parse(&svg).expect("a plan is well-formed XML");
    assert_segments_are_drawn(layout, &document);
    assert_labels_are_clear(&document);
    svg
}

fn assert_segments_are_drawn(layout: &Layout, document: &Document) {
    let groups: Vec<Node> = of_class(document.root(), "segment").collect();
    assert_eq!(groups.len(), layout.segments().len());
    let tips = |group| -> Vec<Point> { of_class(group, "track").filter_map(|path| corners(path).pop()).collect() };
    let is_near = |a: Point, b: Point, reach| (a.0 - b.0).abs() + (a.1 - b.1).abs() < reach;
    let letters: Vec<Node> = groups[0].parent().unwrap().children().filter(|node| node.has_tag_name("text")).collect();
    let letter = |cut| {
        let beside = |text: &&Node| is_near(cut, (number(**text, "x"), number(**text, "y") + drop(**text)), 10.0);
        letters.iter().find(beside).and_then(|text| text.text())
    };
    for (&group, segment) in groups.iter().zip(layout.segments()) {
        let id = &segment.id;
        assert_eq!(group.attribute("data-segment"), Some(id.as_str()));
        let title = group.first_element_child().filter(|child| child.has_tag_name("title"));
        assert!(title.and_then(|title| title.text()).is_some_and(|text| text.starts_with(id)));
        let has_signals = segment.kind.is_junction() && segment.kind != Kind::Junction && layout.signalling().is_none();
        let approaches = segment.ports.iter().filter(|port| has_signals && port.flow != Flow::Out);
        assert_eq!(of_class(group, "signal").count(), approaches.count(), "signals of {id}");
        for port in &segment.ports {
            let (near, far) = (tips(group), tips(groups[port.peer.segment]));
            let meets = |&a: &Point| {
                far.iter().any(|&b| is_near(a, b, 0.3) || letter(a).is_some_and(|name| letter(b) == Some(name)))
            };
            assert!(near.iter().any(meets), "{id} does not reach its neighbour");
        }
    }
}

fn assert_labels_are_clear(document: &Document) {
    let named = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    let page = (number(document.root_element(), "width"), number(document.root_element(), "height"));
    let on_page = |(x, y): Point| (0.0..=page.0).contains(&x) && (0.0..=page.1).contains(&y);
    let paths: Vec<Vec<Point>> = named("path").map(corners).collect();
    assert!(paths.iter().flatten().all(|&corner| on_page(corner)), "track leaves the page");
    let lines: Vec<_> = paths.iter().flat_map(|path| path.windows(2).map(|pair| (pair[0], pair[1]))).collect();
    let circle = |node| Area::around((number(node, "cx"), number(node, "cy") + drop(node)), number(node, "r"));
    let mut taken: Vec<Area> = named("circle").map(circle).collect();
    for text in named("text") {
        let (area, words) = (Area::of_text(text), text.text());
        assert!(on_page(area.min) && on_page(area.max), "{words:?} leaves the page");
        assert!(!taken.iter().any(|other| area.overlaps(other)), "{words:?} overlaps a label or a lamp");
        let is_on_a_plate =
            text.prev_sibling_element().is_some_and(|before| before.attribute("class") == Some("plate"));
        assert!(is_on_a_plate || !lines.iter().any(|&line| area.is_cut_by(line)), "{words:?} overlaps track");
        taken.push(area);
    }
}

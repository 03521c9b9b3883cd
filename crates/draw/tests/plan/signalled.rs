//! Signals, detectors, sections and fouling points stand where the layout puts them.

use roxmltree::{Document, Node};
use trackproof_draw::{Note, Severity, map};
use trackproof_layout::Layout;

use crate::picture::{Point, checked_plan, corners, layout, number, of_class, paper_crossings};

const FORK: &str = "
segments:
  - {id: west, type: entry, coordinates: 0 0}
  - {id: line, type: two_way, length: 500, coordinates: [0 0, 500 0]}
  - {id: p, type: points, length: 100, fouling: 130, coordinates: 500 0}
  - {id: main, type: two_way, length: 400, coordinates: [600 0, 1000 0]}
  - {id: east, type: entry, coordinates: 1000 0}
  - {id: yard, type: terminus, length: 300, coordinates: [600 -50, 900 -50]}
connect: [[west, line, p], [p.left, main, east], [p.right, yard]]
fouls: [[{track: main, from: 250, to: 300}, {track: yard, from: 200}]]
signalling:
  detectors: [{id: D1, track: line, at: 250}, {id: D2, track: p.left, at: 60}, {id: D3, track: yard, at: 30}]
  sections: [{id: TW, track: line}, {id: TY, track: yard}]
  signals:
    - {id: Home, track: line, at: 250, towards: b}
    - {id: OnLeg, track: p.left, at: 70, towards: junction}
    - {id: Out, track: yard, at: 30, towards: a}
";

fn items<'a>(document: &'a Document) -> impl Iterator<Item = Node<'a, 'a>> {
    document.descendants().filter(|node| node.has_attribute("data-id"))
}

/// Of its middle, more or less.
fn x_of(item: Node) -> f64 {
    match item.children().find(|child| child.has_tag_name("path")).map(corners) {
        Some(corners) => corners.iter().map(|corner| corner.0).sum::<f64>() / corners.len() as f64,
        None => number(item.last_element_child().unwrap(), "cx"),
    }
}

fn lamp(document: &Document, id: &str) -> (Point, Point) {
    let signal = items(document).find(|item| item.attribute("data-id") == Some(id)).unwrap();
    let post = corners(of_class(signal, "signal").next().unwrap());
    (post[0], post[2])
}

/// From west to east, of the items on these tracks.
fn order(document: &Document, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let tooltip = |item: Node| item.first_element_child().unwrap().text().unwrap().to_owned();
    let mut items: Vec<_> = items(document).filter(|&item| is_wanted(&tooltip(item))).collect();
    items.sort_by(|&one, &other| x_of(one).total_cmp(&x_of(other)));
    items.into_iter().map(|item| item.attribute("data-id").unwrap().to_owned()).collect()
}

#[test]
fn things_stand_in_the_order_in_which_a_train_meets_them() {
    let svg = checked_plan(&layout(FORK), &[]);
    let document = Document::parse(&svg).unwrap();
    let on = |places: &'static [&str]| order(&document, |tooltip| places.iter().any(|end| tooltip.ends_with(end)));
    // The name at a detector is that of the section before it, and a signal there is in rear of it.
    let through = on(&[" line", " p.left", " main", " TW", " Tp", " Tmain"]);
    assert_eq!(through, ["TW", "Home", "D1", "Tp", "D2", "OnLeg", "p", "Tmain", "X1", "X1"]);
    assert_eq!(on(&[" yard", " TY"]), ["p", "D3", "Out", "TY", "X1", "X1"]);
    assert!(svg.contains("fouling point of p: at 30 m on main"));
}

#[test]
fn a_signal_is_on_the_left_of_its_trains_and_points_their_way() {
    let svg = checked_plan(&layout(FORK), &[]);
    let document = Document::parse(&svg).unwrap();
    for (id, sign) in [("Home", 1.0), ("OnLeg", -1.0), ("Out", -1.0)] {
        let (foot, lamp) = lamp(&document, id);
        assert!((lamp.0 - foot.0) * sign > 0.0 && (foot.1 - lamp.1) * sign > 0.0, "{id}");
    }
    assert_eq!(of_class(document.root(), "main-signal").count(), 3);
}

#[test]
fn a_map_has_them_to_scale() {
    let svg = map(&layout(&FORK.replace("D1, track: line, at: 250", "D1, track: line, at: 100")), &[]).unwrap();
    let document = Document::parse(&svg).unwrap();
    let line = corners(of_class(crate::picture::segment(&document, "line"), "track").next().unwrap());
    let detector = items(&document).find(|item| item.attribute("data-id") == Some("D1")).unwrap();
    let share = (x_of(detector) - line[0].0) / (line[line.len() - 1].0 - line[0].0);
    assert!((share - 0.2).abs() < 0.01, "{share}");
    assert_eq!(of_class(document.root(), "main-signal").count(), 3);
}

#[test]
fn balises_are_drawn_with_and_without_signalling() {
    for track in [FORK, FORK.split("signalling:").next().unwrap()] {
        let layout =
            layout(&format!("{track}balises: [{{id: B1, track: line, at: 90}}, {{id: B2, track: p.right}}]\n"));
        for svg in [checked_plan(&layout, &[]), map(&layout, &[]).unwrap()] {
            assert_eq!(of_class(Document::parse(&svg).unwrap().root(), "balise").count(), 2);
            assert!(svg.contains("balise B1: at 90 m on line") && svg.contains(">balise<"));
        }
    }
}

#[test]
fn markup_in_a_signals_name_stays_text() {
    let svg = checked_plan(&layout(&FORK.replace("id: Home", "id: '<b>\"&'").replace("id: TW", "id: '</g>'")), &[]);
    let document = Document::parse(&svg).unwrap();
    for name in ["<b>\"&", "</g>"] {
        assert!(document.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(name)), "{name}");
    }
}

#[test]
fn the_signalled_examples_are_legible_with_and_without_notes() {
    let read = |file: &str| -> Layout { trackproof_layout::read(file.as_bytes()).unwrap().layout };
    for layout in [
        read(include_str!("../../../../tracks/signalled/passing-loop.yaml")),
        read(include_str!("../../../../tracks/signalled/station.yaml")),
    ] {
        let note = |segment| Note { segment, severity: Severity::Finding, text: "A train overruns.".into() };
        assert_eq!(paper_crossings(&checked_plan(&layout, &[])), 0, "{}", layout.name());
        checked_plan(&layout, &(0..layout.segments().len()).map(note).collect::<Vec<_>>());
    }
}

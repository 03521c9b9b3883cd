//! Maps from coordinates.

use roxmltree::Document;
use trackproof_draw::{NoCoordinates, Note, Severity, map, suits_map};
use trackproof_layout::Layout;

use crate::picture::{Point, corners, layout, of_class, segment};

/// At 60° north, `east` and `north` are both 1,112 m long.
const LINE: &str = "imported: {format: OpenStreetMap XML, coordinates: degrees}
segments:
- {id: in, type: entry}
- {id: east, type: one_way, length: 1112, coordinates: [10 60, 10.02 60], source: ['<way 7>'], assumed: [speed_limit]}
- {id: gap, type: station, length: 500}
- {id: north, type: one_way, length: 1112, coordinates: [10.03 60, 10.03 60.01]}
- {id: out, type: exit}
- {id: t1, type: terminus, length: 90}
- {id: t2, type: terminus, length: 90}
connect: [[in, east, gap, north, out], [t1, t2]]";

fn ends(document: &Document, id: &str) -> [Point; 2] {
    let line = corners(of_class(segment(document, id), "track").next().unwrap());
    [line[0], line[line.len() - 1]]
}

#[test]
fn a_map_is_to_scale_with_north_up_and_its_gaps_closed() {
    let svg = map(&layout(LINE), &[]).unwrap();
    let document = Document::parse(&svg).unwrap();
    let [east, gap, north] = ["east", "gap", "north"].map(|id| ends(&document, id));
    let (across, up) = (east[1].0 - east[0].0, north[0].1 - north[1].1);
    assert!((across / up - 1.0).abs() < 0.001);
    let bar = corners(of_class(document.root(), "scale").next().unwrap());
    assert!(svg.contains(">200 m<") && ((bar[2].0 - bar[1].0) / up * 1112.0 - 200.0).abs() < 1.0);
    assert_eq!(gap, [east[1], north[0]]);
    assert!(ends(&document, "t1")[1].1 > east[0].1, "a part without coordinates lies below");
}

#[test]
fn a_map_has_notes_sources_and_credit() {
    let note = |segment| Note { segment, severity: Severity::Finding, text: "too <steep>".into() };
    let svg = map(&layout(LINE), &[note(3), note(99)]).unwrap();
    let document = Document::parse(&svg).unwrap();
    let [east, north] = ["east", "north"].map(|id| segment(&document, id));
    assert_eq!((north.attribute("class"), north.attribute("data-index")), (Some("segment finding"), Some("3")));
    assert!(east.first_element_child().unwrap().text().unwrap().contains("source: <way 7>"));
    assert_eq!([east, north].map(|group| of_class(group, "assumed").count()), [1, 0]);
    assert!(svg.contains("Finding at north") && svg.contains("OpenStreetMap"));
    let plane = map(&layout(&LINE.replace("OpenStreetMap XML, coordinates: degrees", "railML")), &[]).unwrap();
    assert!(!plane.contains("OpenStreetMap") && !plane.contains("class=\"scale\""));
}

fn ring(size: usize, located: usize) -> Layout {
    let place = |at| if at < located { format!(", coordinates: [{at} 0]") } else { String::new() };
    let track: String =
        (0..size).map(|at| format!("- {{id: s{at}, type: one_way, length: 90{}}}\n", place(at))).collect();
    let chain: String = (0..size).map(|at| format!("s{at}, ")).collect();
    layout(&format!("segments:\n{track}connect: [[{chain}s0]]"))
}

#[test]
fn a_map_needs_coordinates_and_suits_large_layouts() {
    assert_eq!([0, 1].map(|located| map(&ring(5, located), &[])), [Err(NoCoordinates), Err(NoCoordinates)]);
    assert_eq!(
        [(300, 280), (300, 200), (50, 50)].map(|(size, located)| suits_map(&ring(size, located))),
        [true, false, false]
    );
}

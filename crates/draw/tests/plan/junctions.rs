//! The `junction` type in the schematic.

use roxmltree::Document;
use trackproof_layout::Layout;

use crate::picture::{checked_plan, corners, layout, of_class, segment};

fn star(legs: usize, ways: &str) -> Layout {
    let ends: String = (1..=legs).map(|leg| format!("- {{id: t{leg}, type: terminus, length: 90}}\n")).collect();
    let joints: String = (1..=legs).map(|leg| format!("- [t{leg}, x.{leg}]\n")).collect();
    layout(&format!("segments:\n- {{id: x, type: junction, length: 30, ways: [{ways}]}}\n{ends}connect:\n{joints}"))
}

/// How many ways run from side to side, and how many of those are level.
fn through_and_level(legs: usize, ways: &str) -> (usize, usize) {
    let svg = checked_plan(&star(legs, ways), &[]);
    assert!(svg.contains("junction locked as one"));
    let document = Document::parse(&svg).unwrap();
    let lines = of_class(segment(&document, "x"), "way").map(corners);
    let through: Vec<_> = lines.filter(|line| line[0].0 != line[3].0).collect();
    (through.len(), through.iter().filter(|line| line[0].1 == line[3].1).count())
}

#[test]
fn ways_run_from_side_to_side() {
    assert_eq!(through_and_level(2, "1-2"), (1, 1));
    assert_eq!(through_and_level(4, "1-2, 3-4, 1-4"), (3, 2), "a crossover");
    assert_eq!(through_and_level(4, "1-3, 1-4, 2-3, 2-4"), (4, 2), "a double slip");
    assert_eq!(through_and_level(4, "1-2, 1-3, 1-4"), (3, 1), "three-way points");
    assert_eq!(through_and_level(3, "1-2, 2-3, 1-3").0, 2, "a triangle");
}

#[test]
fn a_throat_has_its_ways_counted() {
    let ways: Vec<_> = (1..=50).flat_map(|west| (51..=100).map(move |east| format!("{west}-{east}"))).collect();
    let svg = checked_plan(&star(100, &ways.join(", ")), &[]);
    assert!(svg.contains(">2500 ways<") && svg.len() < 150_000);
}

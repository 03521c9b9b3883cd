//! The layouts in `tracks/`.

use std::fs;
use std::path::{Path, PathBuf};

use roxmltree::Document;
use trackproof_draw::{Note, Severity};
use trackproof_layout::{Layout, Reading};

use crate::picture::{checked_plan, corners, number, of_class, paper_crossings, segment};

fn tracks() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tracks")
}

fn read(name: impl AsRef<Path>) -> Layout {
    let Reading { layout, warnings, .. } = trackproof_layout::read(&fs::read(tracks().join(name)).unwrap()).unwrap();
    assert!(warnings.is_empty());
    layout
}

#[test]
fn every_example_is_legible_with_and_without_notes() {
    let files = fs::read_dir(tracks()).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.filter(|file| file.extension().is_some_and(|extension| extension == "yaml")).collect();
    assert!(!files.is_empty());
    for layout in files.iter().map(read) {
        let note = |segment| Note { segment, severity: Severity::Finding, text: "A train overruns.".into() };
        assert_eq!(paper_crossings(&checked_plan(&layout, &[])), 0, "{}", layout.name());
        checked_plan(&layout, &(0..layout.segments().len()).map(note).collect::<Vec<_>>());
    }
}

#[test]
fn glasgow_has_its_published_length() {
    let metres: f64 = read("glasgow.yaml").segments().iter().map(|segment| segment.length.to_f64()).sum();
    assert_eq!(metres, 10_507.0);
}

#[test]
fn a_passing_loop_lies_beside_a_level_main_line() {
    let svg = checked_plan(&read("passing-loops.yaml"), &[]);
    let document = Document::parse(&svg).unwrap();
    let hub = |id| corners(of_class(segment(&document, id), "track").next().unwrap())[0];
    assert!(["Mill 1", "glen", "Kirk 1", "Moor"].iter().all(|id| hub(id).1 == hub("Pier").1));
    assert_eq!(hub("Mill 2").0, hub("Mill 1").0);
    assert!(hub("Mill 2").1 > hub("Mill 1").1, "right of a train going east is down the page");
}

#[test]
fn a_signal_stands_before_its_junction_on_the_left_of_its_trains() {
    let svg = checked_plan(&read("branching-metro.yaml"), &[]);
    let document = Document::parse(&svg).unwrap();
    let divide = segment(&document, "divide");
    let hub = corners(of_class(divide, "track").next().unwrap())[0];
    let post = corners(of_class(divide, "signal").next().unwrap());
    let lamp = number(of_class(divide, "lamp").next().unwrap(), "cx");
    assert!(post[0].0 < lamp && lamp < hub.0);
    assert!(post[0].1 == hub.1 && post[1].1 < hub.1);
}

#[test]
fn a_gradient_is_shown_as_it_lies_on_the_page() {
    let svg = checked_plan(&read("unsafe-brake.yaml"), &[]);
    let document = Document::parse(&svg).unwrap();
    let shows = |id, text| of_class(segment(&document, id), "detail").any(|line| line.text() == Some(text));
    assert!(shows("descent", "↘ 40‰"));
    assert!(shows("climb", "↘ 20‰"), "trains climb it going west");
}

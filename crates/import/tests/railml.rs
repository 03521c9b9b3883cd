//! railML through the public `import`, on small files with one trap each.

#[path = "railml/carrying.rs"]
mod carrying;
#[path = "railml/faults.rs"]
mod faults;
#[path = "railml/profile.rs"]
mod profile;
#[path = "railml/service.rs"]
mod service;
#[path = "railml/signalling.rs"]
mod signalling;
#[path = "railml/third/mod.rs"]
mod third;
#[path = "railml/topology.rs"]
mod topology;

use std::path::{Path, PathBuf};

use trackproof_import::{Error, Import, Settings, import};
use trackproof_layout::{Kind, Segment};

const OPEN: &str = "<openEnd/>";

/// `topology` goes into its `trackTopology`, and `elements` into its `trackElements`.
fn track(id: &str, length: u32, [begin, end]: [&str; 2], topology: &str, elements: &str) -> String {
    format!(
        "<track id='{id}'><trackTopology><trackBegin id='{id}b' pos='0'>{begin}</trackBegin>\
         <trackEnd id='{id}e' pos='{length}'>{end}</trackEnd>{topology}</trackTopology>\
         <trackElements>{elements}</trackElements></track>\n"
    )
}

fn line(elements: &str) -> String {
    track("t", 1000, [OPEN; 2], "", elements)
}

/// The first track is on line 2.
fn file(tracks: &str, rest: &str) -> String {
    format!(
        "<railml xmlns='http://www.railml.org/schemas/2013'><infrastructure>\n<tracks>{tracks}</tracks>{rest}\
         </infrastructure></railml>"
    )
}

fn attempt(text: &str) -> Result<Import, Error> {
    import("test.railml", text.as_bytes(), &Settings::default())
}

fn imported(tracks: &str, rest: &str) -> Import {
    attempt(&file(tracks, rest)).unwrap()
}

fn segments(import: &Import) -> Vec<Segment> {
    trackproof_layout::read(import.layout.as_bytes()).unwrap().layout.segments().to_vec()
}

fn connection(id: &str, target: &str, more: &str) -> String {
    format!("<connection id='{id}' ref='{target}' {more}/>")
}

/// The `branch` of the same id leads to it.
fn siding(id: &str) -> String {
    track(id, 500, [&connection(&format!("{id}2"), &format!("{id}1"), ""), "<bufferStop/>"], "", "")
}

fn branch(id: &str, orientation: &str) -> String {
    connection(&format!("{id}1"), &format!("{id}2"), &format!("orientation='{orientation}' course='left'"))
}

fn junction(kind: &str, attributes: &str, branches: &str) -> String {
    format!("<connections><{kind} {attributes}>{branches}</{kind}></connections>")
}

fn list(kind: &str, all: &[&str]) -> String {
    format!("<{kind}s>{}</{kind}s>", all.iter().map(|each| format!("<{kind} {each}/>")).collect::<String>())
}

/// How many metres of plain track have each limit, in km/h and from the lowest; 0 is for none.
fn metres_by_limit(import: &Import) -> Vec<(u32, u32)> {
    let mut metres = std::collections::BTreeMap::<u32, u32>::new();
    for segment in segments(import).iter().filter(|it| matches!(it.kind, Kind::TwoWay | Kind::Terminus)) {
        let kmh = segment.speed_limit.as_ref().map_or(0.0, |limit| (limit.to_f64() * 3.6).round());
        *metres.entry(kmh as u32).or_default() += segment.length.to_f64().round() as u32;
    }
    metres.into_iter().collect()
}

#[track_caller]
fn assert_noted(import: &Import, words: &str) {
    let notes: Vec<String> = import.summary.notes.iter().map(|note| note.told(10)).collect();
    assert!(notes.iter().any(|note| note.contains(words)), "{notes:#?}");
}

fn real_files() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/railml2");
    if !folder.is_dir() {
        // Straight to the stream, since the harness hides what a passing test prints.
        let message = format!("skipped: the real railML files are not in {}\n", folder.display());
        std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes()).unwrap();
    }
    folder.is_dir().then_some(folder)
}

#[test]
fn real_files_keep_their_lengths_junctions_and_limits() {
    let Some(folder) = real_files() else { return };
    for (name, km, junctions, limits) in [
        ("balloon", 1.0, (1, 0), None),
        ("eidsvoll", 11.74, (11, 0), None),
        ("holmlia", 8.24, (8, 1), Some([40.0, 125.0])),
        ("valebo", 33.62, (2, 0), None),
        ("weert", 10.43, (33, 0), None),
    ] {
        let bytes = std::fs::read(folder.join(format!("{name}.railml"))).unwrap();
        let summary = import(name, &bytes, &Settings::default()).unwrap().summary;
        assert!((summary.track_km / km - 1.0).abs() < 0.01, "{name}: {}", summary.track_km);
        assert_eq!((summary.junctions.points, summary.junctions.crossings), junctions, "{name}");
        assert_eq!(summary.speed_limits_kmh, limits, "{name}");
        assert_eq!(summary.unknown_limits_km, if limits.is_some() { 0.0 } else { summary.source_km }, "{name}");
    }
}

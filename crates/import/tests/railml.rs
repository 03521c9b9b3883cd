//! railML 2 through the public `import`, on small files with one trap each.

#[path = "railml/faults.rs"]
mod faults;
#[path = "railml/profile.rs"]
mod profile;
#[path = "railml/topology.rs"]
mod topology;

use std::path::Path;

use trackproof_import::{Error, Import, Settings, import};
use trackproof_layout::Segment;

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

#[track_caller]
fn assert_noted(import: &Import, words: &str) {
    let notes: Vec<String> = import.summary.notes.iter().map(|note| note.told(10)).collect();
    assert!(notes.iter().any(|note| note.contains(words)), "{notes:#?}");
}

#[test]
fn real_files_keep_their_lengths_junctions_and_limits() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/railml2");
    if !folder.is_dir() {
        // Straight to the stream, since the harness hides what a passing test prints.
        let message = format!("skipped: the real railML files are not in {}\n", folder.display());
        return std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes()).unwrap();
    }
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

//! OpenStreetMap, through `import`: a small file for each trap, and the real files where they are at hand.

#[path = "osm/files.rs"]
mod files;
#[path = "osm/fouling.rs"]
mod fouling;
#[path = "osm/junctions.rs"]
mod junctions;
#[path = "osm/pbf.rs"]
mod pbf;
#[path = "osm/tags.rs"]
mod tags;

use trackproof_import::{Import, Settings, import};
use trackproof_layout::{Kind, Segment};

/// Tags are written `key=value,key=value`.
fn tags(tags: &str) -> String {
    let pairs = tags.split(',').filter_map(|tag| tag.split_once('='));
    pairs.map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#)).collect()
}

/// A node so many metres east and north of where the equator meets Greenwich.
fn node(id: i64, east: f64, north: f64, own: &str) -> String {
    format!("<node id='{id}' lon='{}' lat='{}'>{}</node>\n", east / 111_319.49, north / 110_574.27, tags(own))
}

/// It is `railway=rail` unless its tags begin with another kind.
fn way(id: i64, nodes: &[i64], own: &str) -> String {
    let nodes: String = nodes.iter().map(|id| format!("<nd ref='{id}'/>")).collect();
    let kind = tags(if own.starts_with("railway=") { "" } else { "railway=rail" });
    format!("<way id='{id}'>{nodes}{kind}{}</way>\n", tags(own))
}

/// Nodes 1 to 5, eastwards and a kilometre apart, on lines 2 to 6 of a file.
fn row() -> String {
    (1..=5).map(|id| node(id, (id - 1) as f64 * 1e3, 0.0, "")).collect()
}

fn file(parts: &[String]) -> String {
    format!("<osm version='0.6'>\n{}</osm>\n", parts.concat())
}

fn read(parts: &[String]) -> Import {
    import("test.osm", file(parts).as_bytes(), &Settings::default()).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    import("test.osm", bytes.as_ref(), &Settings::default()).unwrap_err().to_string()
}

fn segments(import: &Import, kind: Kind) -> Vec<Segment> {
    let layout = trackproof_layout::read(import.layout.as_bytes()).unwrap().layout;
    layout.segments().iter().filter(|segment| segment.kind == kind).cloned().collect()
}

/// The places of the notes that have these words.
fn noted(import: &Import, words: &str) -> Vec<String> {
    let notes = import.summary.notes.iter().filter(|note| note.message.contains(words));
    notes.flat_map(|note| &note.places).map(ToString::to_string).collect()
}

#[test]
fn real_files_have_their_length_and_every_tagged_junction() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/osm");
    if !folder.is_dir() {
        return eprintln!("skipped: the real files are not in {}", folder.display());
    }
    for (name, expected) in [
        ("london-northern-line.osm.pbf", Some((163.0, 215 + 17))),
        ("cologne-railway.osm.pbf", Some((1935.0, 3657 + 150))),
        ("sydney_west.osm", None),
    ] {
        let import = import(name, &std::fs::read(folder.join(name)).unwrap(), &Settings::default()).unwrap();
        let Some((km, tagged)) = expected else { continue };
        let (counts, found) = (&import.summary.junctions, import.summary.track_km);
        assert!((found / km - 1.0).abs() < 0.01, "{name}: {found} km");
        let [untagged, turntables, too_few] =
            ["meet with no tag", "turntable is a junction", "is no junction"].map(|words| noted(&import, words).len());
        assert_eq!(counts.alone + counts.merged + counts.dropped - untagged - turntables + too_few, tagged, "{name}");
    }
}

//! RailJSON, from file to layout.

#[path = "railjson/faults.rs"]
mod faults;
#[path = "railjson/signalling.rs"]
mod signalling;
#[path = "railjson/stock.rs"]
mod stock;
#[path = "railjson/switches.rs"]
mod switches;
#[path = "railjson/tracks.rs"]
mod tracks;

use serde_json::{Value, json};
use trackproof_import::{Error, Import, Settings, Summary, import, read_stock};
use trackproof_layout::Layout;

/// Tracks of 1 km, with these ids.
fn infra(ids: &[&str]) -> Value {
    let tracks: Vec<Value> = ids.iter().map(|id| json!({"id": id, "length": 1000, "slopes": []})).collect();
    json!({"version": "3.4.13", "track_sections": tracks})
}

/// One switch, with a track that begins at each port and is named after it.
fn star(kind: &str, ports: &[&str]) -> Value {
    let mut file = infra(ports);
    let ports: Value = ports.iter().map(|&port| (port, json!({"track": port, "endpoint": "BEGIN"}))).collect();
    file["switches"] = json!([{"id": "s", "switch_type": kind, "ports": ports}]);
    file
}

fn speed_section(id: &str, speed: Value, begin: i32, end: i32, directions: &str) -> Value {
    let range = json!({"track": "A", "begin": begin, "end": end, "applicable_directions": directions});
    json!({"id": id, "speed_limit": speed, "speed_limit_by_tag": {}, "track_ranges": [range]})
}

fn run(file: &Value) -> Result<Import, Error> {
    import("infra.json", format!("{file:#}").as_bytes(), &Settings::default())
}

fn summary(file: &Value) -> Summary {
    run(file).unwrap().summary
}

fn layout(file: &Value) -> Layout {
    trackproof_layout::read(run(file).unwrap().layout.as_bytes()).unwrap().layout
}

fn says(file: &Value, words: &str) -> bool {
    summary(file).notes.iter().any(|note| note.told(9).contains(words))
}

#[test]
fn real_files_keep_their_length_and_junctions() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/railjson");
    if !folder.is_dir() {
        return eprintln!("skipped: there is no {}", folder.display());
    }
    let bytes = |name: &str| std::fs::read(folder.join(format!("{name}.json"))).unwrap();
    let stock = ["fast_rolling_stock", "fast_rolling_stock_2024-10", "etcs_level2_rolling_stock"];
    for train in stock.map(|name| Some(read_stock(&bytes(name)).unwrap())).into_iter().chain([None]) {
        // With ETCS, 0.94 m/s² times 0.7 and 0.89.
        let brake = |name: &str| if name.starts_with("etcs") { 0.5856 } else { 0.5 };
        assert!(train.iter().all(|train| (train.accel, train.brake) == (Some(0.4674), Some(brake(&train.name)))));
        let mut settings = Settings::default();
        settings.stock.extend(train);
        for (name, km, counts) in [
            ("small_infra", 120.25, [14, 2, 1]),
            ("tiny_infra", 10.6, [1, 0, 0]),
            ("one_line", 10.0, [0, 0, 0]),
            ("circle_infra", 0.8, [2, 0, 0]),
        ] {
            let Summary { track_km, junctions, notes, .. } = import(name, &bytes(name), &settings).unwrap().summary;
            assert!((track_km / km - 1.0).abs() < 0.01, "{name}: {track_km}");
            assert_eq!([junctions.points, junctions.crossings, junctions.slips], counts, "{name}");
            assert!(!notes.iter().any(|note| note.is_fault), "{name}");
        }
    }
    assert!(
        import("infra.json", &bytes("infra_schema"), &Settings::default()).unwrap_err().message.contains("JSON Schema")
    );
}

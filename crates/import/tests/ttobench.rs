//! TTOBench tracks, from file to layout.

use serde_json::{Value, json};
use trackproof_import::{Error, Import, Settings, import};
use trackproof_layout::{Kind, Layout};

fn line() -> Value {
    json!({
        "metadata": {"id": "hill", "library version": "TTOBench v1.1"},
        "stops": {"unit": "m", "values": [0, 1000, 3000]},
        "speed limits": {"units": {"position": "m", "velocity": "km/h"}, "values": [[0, 72], [1500, 36]]},
        "gradients": {"units": {"position": "m", "slope": "permil"}, "values": [[0, 5], [2000, -10]]},
    })
}

fn run(file: &Value) -> Result<Import, Error> {
    import("hill.json", format!("{file:#}").as_bytes(), &Settings::default())
}

fn layout(file: &Value) -> Layout {
    trackproof_layout::read(run(file).unwrap().layout.as_bytes()).unwrap().layout
}

/// The length, limit in m/s and gradient of each segment with track.
fn profile(file: &Value) -> Vec<[f64; 3]> {
    let layout = layout(file);
    let track = layout.segments().iter().filter(|segment| segment.kind.has_track());
    track.map(|it| [&it.length, it.speed_limit.as_ref().unwrap(), &it.gradient].map(|x| x.to_f64())).collect()
}

fn says(file: &Value, words: &str) -> bool {
    run(file).unwrap().summary.notes.iter().any(|note| note.told(9).contains(words))
}

#[test]
fn rows_hold_until_the_next_and_platforms_end_at_their_stops() {
    let expected = [
        [800.0, 20.0, 0.005],
        [200.0, 20.0, 0.005],
        [500.0, 20.0, 0.005],
        [500.0, 10.0, 0.005],
        [800.0, 10.0, -0.01],
        [200.0, 10.0, -0.01],
    ];
    assert_eq!(profile(&line()), expected);
}

#[test]
fn units_are_as_the_file_states_them() {
    let mut file = line();
    file["stops"] = json!({"unit": "km", "values": [0, 1, 3]});
    file["speed limits"] = json!({"units": {"position": "km", "velocity": "m/s"}, "values": [[0, 20], [1.5, 10]]});
    assert_eq!(profile(&file), profile(&line()));
}

#[test]
fn the_oldest_files_name_no_units() {
    let file =
        json!({"stations": [0, 1000, 3000], "speed limits": [[0, 72], [1500, 36]], "gradients": [[0, 5], [2000, -10]]});
    assert_eq!(profile(&file), profile(&line()));
    assert!(says(&file, "names no units"));
}

#[test]
fn every_stop_is_named_however_close() {
    let mut file = line();
    file["stops"]["values"] = json!([0, 50, 250, 300, 3000]);
    let layout = layout(&file);
    let stops = layout.segments().iter().filter(|segment| segment.id.starts_with("stop_"));
    let kinds: Vec<Kind> = stops.map(|segment| segment.kind).collect();
    assert_eq!(kinds, [Kind::Entry, Kind::Station, Kind::Station, Kind::Station, Kind::Station]);
}

#[test]
fn no_gradients_mean_level_unless_they_may_be_misspelt() {
    let mut file = line();
    let gradients = file.as_object_mut().unwrap().remove("gradients").unwrap();
    assert_eq!(run(&file).unwrap().summary.unknown_gradients_km, 0.0);
    file["gradient"] = gradients;
    assert_eq!(run(&file).unwrap().summary.unknown_gradients_km, 3.0);
}

#[test]
fn what_is_left_out_is_told() {
    let mut file = line();
    file["curvatures"] = json!({"values": [[0, "infinity", 500]]});
    file["speed limits"]["values"] = json!([[500, 72], [3000, 36]]);
    assert!(says(&file, "curvature is left out") && says(&file, "beyond the last stop"));
    assert_eq!(run(&file).unwrap().summary.unknown_limits_km, 0.5);
}

#[test]
fn bad_tables_are_refused_with_their_place() {
    for (path, value, words) in [
        ("/stops/values/1", json!(4000), "stops.values[2] should be greater"),
        ("/stops/values", json!([]), "no length"),
        ("/gradients/values/1/0", json!(-1), "gradients.values[1][0]"),
        ("/gradients/values/1", json!([1, 2, 3]), "a position and a value"),
        ("/gradients/units/slope", json!("%"), "`permil`"),
        ("/speed limits/values/0/1", json!(0), "above 0"),
        ("/speed limits/values/0/1", json!(1e300), "12 digits"),
    ] {
        let mut file = line();
        *file.pointer_mut(path).unwrap() = value;
        let error = run(&file).unwrap_err();
        assert!(error.message.contains(words) && error.line.is_some(), "{error}");
    }
}

#[test]
fn real_files_keep_their_length_and_stops() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/ttobench");
    if !folder.is_dir() {
        return eprintln!("skipped: there is no {}", folder.display());
    }
    for (name, km, stations) in
        [("00_reference", 48.531, 3), ("CH_Fribourg_Bern", 31.241, 1), ("CN_Songjiazhuang_Yizhuang", 22.728, 13)]
    {
        let bytes = std::fs::read(folder.join(format!("{name}.json"))).unwrap();
        let summary = import(name, &bytes, &Settings::default()).unwrap().summary;
        assert_eq!((summary.track_km, summary.stations, summary.unknown_limits_km), (km, stations, 0.0), "{name}");
    }
}

#[test]
fn no_key_is_passed_over_without_a_note() {
    for (path, key) in [("", "stations"), ("/stops", "names"), ("/gradients", "sign"), ("/speed limits/units", "time")]
    {
        let mut file = line();
        file.pointer_mut(path).unwrap()[key] = json!([1]);
        assert!(says(&file, "left out") && says(&file, &format!("{key} (line")), "{key}");
    }
    assert!(!says(&line(), "left out"));
}

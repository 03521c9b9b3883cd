use super::*;

fn full() -> Value {
    let mut file = star("point_switch", &["A", "B1", "B2"]);
    file["track_sections"][0]["slopes"] = json!([{"begin": 100, "end": 500, "gradient": 5}]);
    file["track_sections"][0]["geo"] = json!({"coordinates": [[7, 50], [7.01, 50]]});
    file["speed_sections"] = json!([speed_section("slow", json!(10), 0, 500, "BOTH")]);
    file["buffer_stops"] = json!([{"id": "end", "track": "A", "position": 1000}]);
    file["operational_points"] = json!([{"id": "op", "parts": [{"track": "A", "position": 700}]}]);
    let detector = |track| json!({"id": track, "track": track, "position": 60});
    file["detectors"] = json!(["A", "B1", "B2"].map(detector));
    let logical =
        json!({"signaling_system": "BAL", "settings": {"Nf": "true"}, "default_parameters": {"jaune_cli": "true"}});
    file["signals"] = json!([{
        "id": "home", "track": "B1", "position": 70, "direction": "STOP_TO_START", "sight_distance": 400,
        "logical_signals": [logical],
    }]);
    file["routes"] = json!([{
        "id": "in", "entry_point": {"type": "Detector", "id": "B1"}, "entry_point_direction": "STOP_TO_START",
        "exit_point": {"type": "BufferStop", "id": "end"}, "release_detectors": ["A"], "switches_directions": {"s": "A_B1"},
    }]);
    file
}

#[test]
fn faults_have_their_path_and_line() {
    let text = r#"{"track_sections": [{"id": "A", "length": 900},
        {"id": "A", "length": 100}],
        "buffer_stops": [{"id": "end", "track": "B", "position": 0}],
        "speed_section": [1]}"#;
    let notes = import("infra.json", text.as_bytes(), &Settings::default()).unwrap().summary.notes;
    let places: Vec<String> =
        notes.iter().filter(|note| note.is_fault).map(|note| note.places[0].to_string()).collect();
    let dangling = r#"buffer_stops[0] "end".track = "B" (line 3)"#;
    assert_eq!(places, [r#"track_sections[1] "A" (line 2)"#, "speed_section (line 4)", dangling]);
}

#[test]
fn what_cannot_be_read_safely_is_refused() {
    let slope = |begin, end, gradient| json!({"begin": begin, "end": end, "gradient": gradient});
    for (path, value, words) in [
        ("/version", json!(1), "older than"),
        ("/track_sections/0/length", json!(-1), "0 or more"),
        ("/track_sections/0/slopes", json!([slope(0, 9, 5), slope(20, 5, 5)]), "other sign"),
        ("/track_sections/0/slopes", json!([slope(0, 9, 5), slope(5, 20, -5)]), "other sign"),
        ("/speed_sections/0/speed_limit", json!("80 km/h"), "should be a number"),
        ("/switches/0/ports/B2/track", json!("B1"), "has already"),
    ] {
        let mut file = full();
        *file.pointer_mut(path).unwrap() = value;
        let error = run(&file).unwrap_err();
        assert!(error.message.contains(words) && error.line.is_some(), "{error}");
    }
    let twice = br#"{"track_sections": [{"id": "A", "length": 1, "length": 2}]}"#;
    assert!(import("infra.json", twice, &Settings::default()).unwrap_err().message.contains("length is given twice"));
}

fn pointers(value: &Value, path: String, all: &mut Vec<String>) {
    value.as_object().into_iter().flatten().for_each(|(key, value)| pointers(value, format!("{path}/{key}"), all));
    let items = value.as_array().into_iter().flatten().enumerate();
    items.for_each(|(index, value)| pointers(value, format!("{path}/{index}"), all));
    all.push(path);
}

#[test]
fn no_value_in_any_place_panics() {
    let mut all = Vec::new();
    pointers(&full(), String::new(), &mut all);
    let values = json!([null, true, "", "A", "link", [], {}, [[]], -1, 0, 1e-300, 0.004, 1e11, 1e308]);
    for (path, value) in all.iter().flat_map(|path| values.as_array().unwrap().iter().map(move |value| (path, value))) {
        let mut file = full();
        *file.pointer_mut(path).unwrap() = value.clone();
        if let Err(error) = run(&file) {
            assert!(!error.message.contains("no valid layout"), "{path} = {value}: {error}");
        }
    }
}

use super::*;

/// The length, limit in m/s (0 for none) and gradient of each segment with track.
fn profile(file: &Value) -> Vec<[f64; 3]> {
    let layout = layout(file);
    let track = layout.segments().iter().filter(|segment| segment.kind.has_track());
    track
        .map(|it| [it.length.to_f64(), it.speed_limit.as_ref().map_or(0.0, |x| x.to_f64()), it.gradient.to_f64()])
        .collect()
}

#[test]
fn geometry_is_scaled_to_the_length() {
    let mut file = infra(&["A"]);
    file["track_sections"][0]["geo"] = json!({"type": "LineString", "coordinates": [[0, 0], [8000, 0]]});
    file["speed_sections"] = json!([speed_section("slow", json!(10), 0, 250, "BOTH")]);
    assert_eq!(summary(&file).track_km, 1.0);
    let layout = layout(&file);
    let slow = layout.segments().iter().find(|segment| segment.speed_limit.is_some()).unwrap();
    assert_eq!(slow.provenance.as_ref().unwrap().coordinates.last(), Some(&[2000.0, 0.0]));
    assert!(!layout.imported().unwrap().is_geographic);
}

#[test]
fn track_between_slopes_is_level_and_a_track_laid_backwards_falls() {
    let mut file = star("link", &["A", "B"]);
    assert_eq!(summary(&file).unknown_gradients_km, 2.0);
    file["track_sections"][0]["slopes"] =
        json!([{"begin": 600, "end": 1000, "gradient": 10}, {"begin": 100, "end": 200, "gradient": -5}]);
    assert_eq!(profile(&file), [[400.0, 0.0, -0.01], [400.0, 0.0, 0.0], [100.0, 0.0, 0.005], [1100.0, 0.0, 0.0]]);
    assert_eq!(summary(&file).unknown_gradients_km, 0.0);
}

#[test]
fn the_least_of_overlapping_limits_holds_and_the_rest_is_unknown() {
    let mut file = infra(&["A"]);
    file["speed_sections"] = json!([
        speed_section("slow", json!(10), 200, 400, "STOP_TO_START"),
        speed_section("fast", json!(30), 0, 700, "BOTH"),
        speed_section("none", Value::Null, 0, 1000, "BOTH"),
    ]);
    assert_eq!(profile(&file), [[200.0, 30.0, 0.0], [200.0, 10.0, 0.0], [300.0, 30.0, 0.0], [300.0, 0.0, 0.0]]);
    assert_eq!(summary(&file).unknown_limits_km, 0.3);
    assert!(says(&file, "no limit is left out"));
}

#[test]
fn limits_for_some_trains_or_routes_hold_for_all() {
    let mut file = infra(&["A"]);
    file["speed_sections"] = json!([speed_section("some", Value::Null, 0, 1000, "BOTH")]);
    file["speed_sections"][0]["speed_limit_by_tag"] = json!({"express": 40, "freight": 20});
    file["speed_sections"][0]["on_routes"] = json!(["gone"]);
    assert_eq!(profile(&file), [[1000.0, 20.0, 0.0]]);
    assert!(says(&file, "speed_limit_by_tag") && says(&file, "some routes") && says(&file, "\"gone\""));
    let segments = layout(&file).segments().to_vec();
    assert!(segments.iter().any(|it| it.provenance.as_ref().unwrap().assumed.contains(&"speed_limit")));
}

#[test]
fn version_2_keeps_limits_and_directions_in_its_tracks() {
    let mut file = infra(&["A"]);
    file["version"] = json!("2.0.0");
    file["track_sections"][0]["navigability"] = json!("STOP_TO_START");
    file["track_sections"][0]["speed_sections"] = json!([{"speed": 10, "begin": 0, "end": 300}]);
    assert_eq!(profile(&file), [[700.0, 0.0, 0.0], [300.0, 10.0, 0.0]]);
}

#[test]
fn operational_points_are_stations_and_signals_are_told() {
    let mut file = infra(&["A"]);
    let names = json!({"identifier": {"name": "Halt"}});
    file["operational_points"] = json!([{"id": "op", "parts": [{"track": "A", "position": 500}], "extensions": names}]);
    file["signals"] = json!([{"id": "signal", "track": "A", "position": 1}]);
    assert!(layout(&file).segments().iter().any(|segment| segment.id == "Halt" && segment.kind.is_station()));
    assert!(summary(&file).left_out.contains(&"1 signal".to_owned()));
}

#[test]
fn a_buffer_stop_closes_the_track_wherever_it_stands() {
    for (kind, ports) in [("link", &["A", "B"][..]), ("point_switch", &["A", "B1", "B2"])] {
        for (position, termini) in [(1000, 1), (400, 2), (0, 2)] {
            let mut file = star(kind, ports);
            file["buffer_stops"] = json!([{"id": "end", "track": "A", "position": position}]);
            let summary = summary(&file);
            assert_eq!((summary.buffer_stops, summary.source_km), (termini, ports.len() as f64), "{kind} {position}");
        }
    }
}

#[test]
fn a_slope_that_is_written_backwards_has_its_sign_turned() {
    let gradients = |begin, end, gradient| {
        let mut file = infra(&["A"]);
        file["track_sections"][0]["slopes"] = json!([{"begin": begin, "end": end, "gradient": gradient}]);
        Vec::from_iter(layout(&file).segments().iter().map(|it| (it.length.clone(), it.gradient.clone())))
    };
    assert_eq!(gradients(700, 100, 10), gradients(100, 700, -10));
    assert_ne!(gradients(700, 100, 10), gradients(100, 700, 10));
}

use super::*;

const FOUR: [&str; 4] = ["A1", "A2", "B1", "B2"];

/// The pairs of tracks between which trains run over the only junction.
fn ways(file: &Value) -> String {
    let layout = layout(file);
    let junction = layout.segments().iter().find(|segment| segment.kind.is_junction()).unwrap();
    let track = |port: Option<usize>| &layout.segments()[junction.ports[port.unwrap()].peer.segment].id;
    let pairs = junction.movements().iter().map(|way| (track(way.from), track(way.to)));
    let mut ways: Vec<String> = pairs.filter(|(from, to)| from < to).map(|(from, to)| format!("{from}-{to}")).collect();
    ways.sort();
    ways.join(" ")
}

#[test]
fn built_in_types_have_their_ways() {
    assert_eq!(ways(&star("point_switch", &["B2", "A", "B1"])), "A-B1 A-B2");
    assert_eq!(ways(&star("crossing", &FOUR)), "A1-B1 A2-B2");
    assert_eq!(ways(&star("single_slip_switch", &FOUR)), "A1-B1 A1-B2 A2-B2");
    assert_eq!(ways(&star("double_slip_switch", &FOUR)), "A1-B1 A1-B2 A2-B1 A2-B2");
}

#[test]
fn a_file_may_define_types_even_under_a_built_in_name() {
    for (key, id) in [("extended_switch_types", "three_way"), ("switch_types", "crossing")] {
        let mut file = star(id, &FOUR);
        let groups: Value = FOUR[1..].iter().map(|&port| (port, json!([{"src": port, "dst": "A1"}]))).collect();
        file[key] = json!([{"id": id, "ports": FOUR, "groups": groups}]);
        assert_eq!(ways(&file), "A1-A2 A1-B1 A1-B2");
    }
}

#[test]
fn an_unknown_type_has_every_way() {
    let file = star("wye", &["A", "B", "C"]);
    assert_eq!(ways(&file), "A-B A-C B-C");
    assert!(says(&file, "\"wye\""));
}

#[test]
fn older_links_join_tracks_and_may_repeat_a_switch() {
    let mut file = star("point_switch", &["A", "B1", "B2"]);
    let end = |id, endpoint| json!({"track": {"id": id, "type": "TrackSection"}, "endpoint": endpoint});
    file["track_section_links"] = json!([
        {"id": "repeat", "src": end("B1", "BEGIN"), "dst": end("A", "BEGIN")},
        {"id": "loop", "src": end("B1", "END"), "dst": end("B2", "END")},
    ]);
    let summary = summary(&file);
    assert_eq!((summary.junctions.points, summary.open_ends), (1, 1));
}

#[test]
fn a_switch_outlives_a_missing_track() {
    for port in ["A", "B2"] {
        let mut file = star("point_switch", &["A", "B1", "B2"]);
        file["switches"][0]["ports"][port]["track"] = json!("gone");
        assert_eq!(summary(&file).junctions.points, 1);
        assert!(says(&file, &format!("switches[0] \"s\".ports.{port}.track = \"gone\" (line")));
    }
}

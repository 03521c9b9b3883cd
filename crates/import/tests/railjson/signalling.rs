use trackproof_layout::{Route, Supervision};

use super::*;

fn logical(system: &str, settings: Value) -> Value {
    json!({"signaling_system": system, "next_signaling_systems": [], "settings": settings})
}

/// A single slip with a track of 1 km that begins at each port, and a route from `A2` to the end of `B2`.
fn slip() -> Value {
    let ports = ["A1", "A2", "B1", "B2"];
    json!({
        "version": "3.4.13",
        "track_sections": ports.map(|id| json!({"id": id, "length": 1000})),
        "switches": [{
            "id": "slip", "switch_type": "single_slip_switch",
            "ports": Value::from_iter(ports.map(|id| (id, json!({"track": id, "endpoint": "BEGIN"})))),
        }],
        "buffer_stops": [{"id": "end", "track": "B2", "position": 1000}],
        "detectors": [{"id": "in", "track": "A2", "position": 80}, {"id": "end", "track": "B2", "position": 80}],
        "signals": [{
            "id": "s1", "track": "A2", "position": 100, "direction": "STOP_TO_START", "sight_distance": 250,
            "logical_signals": [logical("BAL", json!({"Nf": "true"}))], "extensions": {"sncf": {"label": "C 12"}},
        }],
        "routes": [{
            "id": "r", "entry_point": {"type": "Detector", "id": "in"}, "entry_point_direction": "STOP_TO_START",
            "exit_point": {"type": "BufferStop", "id": "end"}, "release_detectors": ["end"],
            "switches_directions": {"slip": "STATIC"},
        }],
    })
}

fn with(path: &str, value: Value) -> Value {
    let mut file = slip();
    *file.pointer_mut(path).unwrap() = value;
    file
}

/// The row that the file's route gives, and the tracks that its points join.
fn row(file: &Value) -> (Route, Vec<String>) {
    let layout = layout(file);
    let route = layout.signalling().unwrap().routes.iter().flatten().find(|it| it.source == ["route r"]).unwrap();
    let legs = route.points.iter().flat_map(|points| [points.lie.0, points.lie.1].map(|leg| (points.segment, leg)));
    let track = |(segment, leg): (usize, usize)| &layout.segments()[layout.segments()[segment].ports[leg].peer.segment];
    let mut tracks = Vec::from_iter(legs.map(|leg| track(leg).id[..2].to_owned()));
    tracks.sort();
    (route.clone(), tracks)
}

#[test]
fn equipment_has_its_name_and_a_route_its_ends() {
    let layout = layout(&slip());
    let signalling = layout.signalling().unwrap();
    let signal = &signalling.signals[0];
    assert_eq!((&*signal.id, &*signal.source[0], signal.sighting.to_f64()), ("C 12", "signal s1", 250.0));
    assert_eq!(signalling.detectors.len(), 2);
    let trackproof_layout::Post::Segment(end) = row(&slip()).0.to else { panic!() };
    assert!(layout.segments()[end].provenance.as_ref().unwrap().source.contains(&"end".to_owned()));
    assert!(summary(&slip()).notes.iter().all(|note| !note.is_fault));
}

#[test]
fn a_single_slip_has_both_straight_ways_in_one_group() {
    assert_eq!(row(&slip()).1, ["A2", "B2"]);
    assert_eq!(row(&with("/routes/0/switches_directions/slip", json!("A1_B2"))).1, ["A1", "B2"]);
    assert!(row(&with("/switches/0/switch_type", json!("crossing"))).1.is_empty());
}

#[test]
fn an_older_route_has_a_path_in_place_of_positions() {
    let mut file = with("/routes/0/switches_directions", Value::Null);
    file["routes"][0]["entry_point_direction"] = Value::Null;
    file["routes"][0]["path"] =
        json!([{"track": "A2", "direction": "STOP_TO_START"}, {"track": "B2", "direction": "START_TO_STOP"}]);
    assert_eq!(row(&file).1, ["A2", "B2"]);
}

#[test]
fn a_route_ends_on_its_own_side_of_a_buffer_stop_in_mid_track() {
    assert_eq!(row(&with("/buffer_stops/0/position", json!(900))).1, ["A2", "B2"]);
}

#[test]
fn the_signalling_system_gives_the_aspects_and_the_supervision() {
    use Supervision::{Aspects, Continuous};
    let plain = |system| logical(system, json!({}));
    let flashing = |on_route: Value| {
        let conditional = json!([{"on_route": "r", "parameters": on_route}]);
        json!({"signaling_system": "BAL", "default_parameters": {"jaune_cli": "true"}, "conditional_parameters": conditional})
    };
    for (logical, supervision) in [
        (json!([plain("BAL")]), Some(Aspects(3))),
        (json!([flashing(json!({}))]), Some(Aspects(4))),
        (json!([flashing(json!({"jaune_cli": "false"}))]), Some(Aspects(3))),
        (json!([logical("BAPR", json!({"distant": "false"}))]), Some(Aspects(2))),
        (json!([plain("TVM300")]), Some(Continuous)),
        (json!([plain("TVM430"), plain("ETCS_LEVEL2")]), Some(Continuous)),
        (json!([plain("ETCS_LEVEL2"), plain("BAL")]), Some(Aspects(3))),
        (json!([plain("ETCS_LEVEL2"), plain("Ks")]), None),
        (Value::Null, None),
    ] {
        let layout = layout(&with("/signals/0/logical_signals", logical.clone()));
        let known = layout.signalling().filter(|it| !it.assumed.contains(&"supervision"));
        assert_eq!(known.map(|it| it.supervision), supervision, "{logical}");
    }
}

#[test]
fn a_distant_signal_lengthens_the_sighting_of_its_main_signal() {
    let mut file = with("/signals/0/logical_signals", json!([logical("BAPR", json!({"distant": "false"}))]));
    let mut distant = file["signals"][0].clone();
    (distant["id"], distant["position"]) = (json!("s0"), json!(700));
    distant["logical_signals"][0]["settings"]["distant"] = json!("true");
    file["signals"].as_array_mut().unwrap().push(distant);
    let signals = layout(&file).signalling().unwrap().signals.clone();
    assert_eq!(Vec::from_iter(signals.iter().map(|it| (&*it.id, it.sighting.to_f64()))), [("s1", 850.0)]);
}

#[test]
fn what_cannot_be_placed_is_counted_as_left_out() {
    assert!(summary(&slip()).left_out.is_empty());
    for (path, value, lost) in [
        ("/signals/0/track", json!("gone"), "1 signal"),
        ("/signals/0/position", json!(1001), "1 signal"),
        ("/signals/0/direction", Value::Null, "1 signal"),
        ("/signals/0/logical_signals", json!([]), "1 signal"),
        ("/detectors/1/position", json!(-1), "1 train detector"),
        ("/routes/0/exit_point/id", json!("in"), "1 route"),
        ("/routes/0/entry_point_direction", Value::Null, "1 route"),
        ("/routes/0/switches_directions/slip", json!("A2_B1"), "1 item that the notes name"),
        ("/routes/0/release_detectors/0", json!("gone"), "1 item that the notes name"),
    ] {
        let left_out = summary(&with(path, value)).left_out;
        assert!(left_out.iter().any(|item| item == lost), "{path}: {left_out:?}");
    }
}

#[test]
fn a_key_that_is_not_known_is_noted_wherever_it_stands() {
    let paths = "/track_sections/0 /switches/0 /switches/0/ports/A1 /buffer_stops/0 /detectors/0 /routes/0 /signals/0 \
                 /signals/0/extensions /signals/0/logical_signals/0 /signals/0/logical_signals/0/settings";
    for path in paths.split_whitespace() {
        let mut file = slip();
        file.pointer_mut(path).unwrap()["odd"] = json!(1);
        let notes = summary(&file).notes;
        assert!(notes[0].message.contains("does not know") && notes[0].places[0].what.ends_with(".odd"), "{path}");
    }
}

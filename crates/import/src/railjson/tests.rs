//! What the reader makes of signals, detectors and routes.

use serde_json::{Value, json};

use crate::equipment::{Item, Point, Role, Signalling, Supervision};
use crate::json::Document;
use crate::left_out;
use crate::railway::Railway;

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

fn read(file: &Value) -> Railway {
    super::read(&Document::new(&file.to_string()).root().unwrap()).unwrap()
}

fn with(path: &str, value: Value) -> Railway {
    let mut file = slip();
    *file.pointer_mut(path).unwrap() = value;
    read(&file)
}

/// The tracks that each way of the first route's first position joins.
fn ways(railway: &Railway) -> Vec<String> {
    let position = &railway.signalling.routes[0].positions[0];
    let track = |arm: usize| railway.tracks[railway.nodes[position.node].arms[arm].track].source.as_str();
    position.ways.iter().map(|way| way.map(track).join("-")).collect()
}

#[test]
fn equipment_has_its_place_and_a_route_its_ends() {
    let railway = read(&slip());
    let Signalling { signals, routes, .. } = &railway.signalling;
    let fixtures = Vec::from_iter(railway.tracks[1].fixtures.iter().map(|it| (it.item, it.at, it.is_forward)));
    assert_eq!(fixtures, [(Item::Detector(0), 80.0, true), (Item::Signal(0), 100.0, false)]);
    assert_eq!((&*signals[0].label.source, &*signals[0].label.name), ("signal s1", "C 12"));
    assert_eq!((signals[0].sighting, routes[0].is_as_fixture), (Some(250.0), Some(false)));
    assert_eq!((routes[0].from, routes[0].to), (Point::Item(Item::Detector(0)), Point::Node(1)));
    assert_eq!(routes[0].release_points, [1]);
    assert!(railway.notes.into_list().iter().all(|note| !note.is_fault));

    let mut file = slip();
    (file["routes"][0]["exit_point"]["type"], file["routes"][0]["release_detectors"]) = (json!("Detector"), json!([]));
    let route = &read(&file).signalling.routes[0];
    assert_eq!((route.to, &route.release_points[..]), (Point::Item(Item::Detector(1)), &[1][..]));
}

#[test]
fn a_single_slip_has_both_straight_ways_in_one_group() {
    assert_eq!(ways(&read(&slip())), ["A1-B1", "A2-B2"]);
    assert_eq!(ways(&with("/routes/0/switches_directions/slip", json!("A1_B2"))), ["A1-B2"]);
    assert!(with("/switches/0/switch_type", json!("crossing")).signalling.routes[0].positions.is_empty());
}

#[test]
fn an_older_route_has_a_path_in_place_of_positions() {
    let mut file = slip();
    let path = json!([{"track": "A2", "direction": "STOP_TO_START"}, {"track": "B2", "direction": "START_TO_STOP"}]);
    let route = &mut file["routes"][0];
    (route["path"], route["switches_directions"], route["entry_point_direction"]) = (path, Value::Null, Value::Null);
    let railway = read(&file);
    assert_eq!((ways(&railway), railway.signalling.routes[0].is_as_fixture), (vec!["A2-B2".to_owned()], Some(false)));
}

#[test]
fn a_route_ends_on_its_own_side_of_a_buffer_stop_in_mid_track() {
    let railway = with("/buffer_stops/0/position", json!(900));
    let Point::Node(node) = railway.signalling.routes[0].to else { panic!() };
    assert_eq!(railway.tracks[railway.nodes[node].arms[0].track].length, 900.0);
}

#[test]
fn the_signalling_system_gives_the_role_the_aspects_and_the_supervision() {
    use Supervision::{Aspects, Continuous};
    let plain = |system| logical(system, json!({}));
    let flashing = |on_route: Value| {
        let conditional = json!([{"on_route": "r", "parameters": on_route}]);
        json!({"signaling_system": "BAL", "default_parameters": {"jaune_cli": "true"}, "conditional_parameters": conditional})
    };
    for (logical, role, aspects, supervision) in [
        (json!([plain("BAL")]), Role::Main, Some(3), Some(Aspects)),
        (json!([flashing(json!({}))]), Role::Main, Some(4), Some(Aspects)),
        (json!([flashing(json!({"jaune_cli": "false"}))]), Role::Main, Some(3), Some(Aspects)),
        (json!([logical("BAPR", json!({"distant": "false"}))]), Role::Main, Some(2), Some(Aspects)),
        (json!([logical("BAPR", json!({"distant": "true"}))]), Role::Distant, Some(2), Some(Aspects)),
        (json!([plain("TVM300")]), Role::Main, Some(8), Some(Continuous)),
        (json!([plain("TVM430"), plain("ETCS_LEVEL2")]), Role::Main, Some(8), Some(Continuous)),
        (json!([plain("ETCS_LEVEL2"), plain("BAL")]), Role::Main, Some(3), Some(Aspects)),
        (json!([plain("ETCS_LEVEL2"), plain("Ks")]), Role::Main, None, None),
        (Value::Null, Role::Main, None, None),
    ] {
        let signalling = with("/signals/0/logical_signals", logical.clone()).signalling;
        let signal = &signalling.signals[0];
        assert_eq!((signal.role, signal.aspects, signalling.supervision), (role, aspects, supervision), "{logical}");
    }
}

#[test]
fn what_cannot_be_placed_is_counted_as_left_out() {
    for (path, value, lost) in [
        ("/signals/0/track", json!("gone"), &["1 signal"][..]),
        ("/signals/0/position", json!(1001), &["1 signal"]),
        ("/signals/0/direction", Value::Null, &["1 signal"]),
        ("/signals/0/logical_signals", json!([]), &["1 signal"]),
        ("/detectors/0/position", json!(-1), &["1 route", "1 train detector"]),
        ("/routes/0/exit_point/id", json!("in"), &["1 route"]),
        ("/routes/0/entry_point_direction", Value::Null, &["1 route"]),
        ("/routes/0/switches_directions/slip", json!("A2_B1"), &["1 item that the notes name"]),
        ("/routes/0/release_detectors/0", json!("gone"), &["1 item that the notes name"]),
    ] {
        let Railway { signalling, notes, .. } = with(path, value);
        let (counted, has) = (signalling.counted, |kind: &str| usize::from(lost.contains(&kind)));
        assert_eq!([counted.signals, counted.detectors, counted.routes], [1, 2, 1], "{path}");
        let kept = [signalling.signals.len(), signalling.detectors.len(), signalling.routes.len()];
        assert_eq!(kept, [1 - has("1 signal"), 2 - has("1 train detector"), 1 - has("1 route")], "{path}");
        assert_eq!(left_out::of(&notes.into_list()), lost, "{path}");
    }
}

#[test]
fn a_key_that_is_not_known_is_noted_wherever_it_stands() {
    let paths = "/track_sections/0 /switches/0 /switches/0/ports/A1 /buffer_stops/0 /detectors/0 /routes/0 /signals/0 \
                 /signals/0/extensions /signals/0/logical_signals/0 /signals/0/logical_signals/0/settings";
    for path in paths.split_whitespace() {
        let mut file = slip();
        file.pointer_mut(path).unwrap()["odd"] = json!(1);
        let notes = read(&file).notes.into_list();
        assert!(notes[0].message.contains("does not know") && notes[0].places[0].what.ends_with(".odd"), "{path}");
    }
}

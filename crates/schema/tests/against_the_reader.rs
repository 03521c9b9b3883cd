//! The schema and the reader must agree.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use trackproof_layout::Diagnostic;
use trackproof_schema::schema;
use yaml_rust2::{Yaml, YamlLoader};

fn as_json(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Integer(whole) => json!(whole),
        Yaml::Real(_) => json!(yaml.as_f64()),
        Yaml::Boolean(flag) => json!(flag),
        Yaml::Array(items) => items.iter().map(as_json).collect(),
        Yaml::Hash(entries) => {
            let merged = yaml["<<"].as_hash().into_iter().flatten().chain(entries);
            merged.map(|(key, value)| (key.as_str().unwrap(), as_json(value))).filter(|(key, _)| *key != "<<").collect()
        }
        _ => json!(yaml.as_str()),
    }
}

fn parsed(text: &str) -> Value {
    as_json(&YamlLoader::load_from_str(text).unwrap()[0])
}

fn validated(file: &Value) -> Result<(), String> {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:layout", schema()).unwrap();
    let index = compiler.compile("urn:layout", &mut schemas).unwrap();
    schemas.validate(file, index).map_err(|error| format!("{error:#}"))
}

/// It has each mapping of the format, and a segment for each set of keys.
const EVERYTHING: &str = "
trackproof: 1
stock:
  - {id: 7, length: 40, max_speed: 72km/h, accel: 1 m/s², brake: 1 m/s^2, brake_delay: 0.5 s}
  - {id: lambda, length: 40, max_speed: 9 m/s, accel: &rates [{from: 0, rate: 1}],
     etcs: {percentage: 90 %, position: freight_p, kv: &factors [{from: 0, factor: 0.8}]}}
  - {id: gamma, length: 40, max_speed: 9 m/s, accel: 1, brake: *rates,
     etcs: {emergency: *rates, service: *rates, kdry: *factors, kwet: *factors, t_be: 2 s,
            guidance: {normal_service: *rates, kn_plus: *rates, kn_minus: *rates}}}
control: {cycle: 250 ms, buffer: 10 M, assumes: {brake: 0.9}}
segments:
  - {id: e, type: entry}
  - {id: s, type: station, two_way: true, length: 1 500 m, gradient: -1 in 80}
  - {id: p, type: points, length: 40 m}
  - {id: j, type: junction, length: 40 m, ways: [1-2]}
  - {id: t, type: terminus, length: 90 m}
  - {id: u, type: terminus, length: 90 m}
connect: [[e, s, p], [p.left, j.1], [j.2, t], [p.right, u]]
imported: {file: a}
balises: [{id: B, track: s, source: b7}]
service: {from: s, trains: 2, headway: 2 min, max_delay: 10 s}
regulation: {balance: [0.4, 60 %]}
dispatch: {trains: [{id: x, start: e, target: t}], lights: all, strategies: [{id: y}]}
battery:
  stations: [{id: s}, {id: t}]
  lines: [{id: l, stations: [s, t]}]
  trains: [{id: x, start: s, speed: 9 m/s, capacity: 9 km, discharge: 9 m/min, recharge: 9 km/min, min_dwell: 1 min}]
";

/// What only a signalled layout has.
const SIGNALLED: &str = "
fouls: [[{track: t, from: 5 m}, {track: u}]]
signalling:
  supervision: {aspects: 3}
  detectors: [{id: D, track: p.left, at: 40 m}]
  sections: [{id: T, track: s}]
  signals: [{id: S, track: s, towards: b}]
  routes: [{id: r, from: e, to: S, points: {p: left}, clear: [T]}]
";

fn everything() -> Value {
    parsed(&[EVERYTHING, SIGNALLED].concat())
}

fn readers_errors(file: &Value) -> Vec<Diagnostic> {
    trackproof_layout::read(file.to_string().as_bytes())
        .err()
        .map_or(Vec::new(), |errors| errors.diagnostics().to_vec())
}

/// The keys that the reader offers for an unknown one at this place.
fn readers_keys(file: &Value, place: &str) -> BTreeSet<String> {
    let mut file = file.clone();
    file.pointer_mut(place).unwrap()["qqqqqq"] = json!(1);
    readers_errors(&file)[0].remedy.split('`').skip(1).step_by(2).map(str::to_owned).collect()
}

/// The schema of each mapping at or under `schema`, with the places in `file` where it applies.
fn mappings<'a>(schema: &'a Value, file: &Value, places: Vec<String>) -> Vec<(&'a Value, Vec<String>)> {
    let below = |steps: &[String]| {
        let below = places.iter().flat_map(|place| steps.iter().map(move |step| format!("{place}/{step}")));
        below.filter(|place| file.pointer(place).is_some()).collect()
    };
    if let Some(item) = schema.get("items") {
        return mappings(item, file, below(&(0..10).map(|index| index.to_string()).collect::<Vec<_>>()));
    }
    let Some(keys) = schema["properties"].as_object() else {
        let choices = schema["anyOf"].as_array().into_iter().flatten();
        return choices.flat_map(|choice| mappings(choice, file, places.clone())).collect();
    };
    let inner = keys.iter().flat_map(|(key, schema)| mappings(schema, file, below(std::slice::from_ref(key))));
    inner.chain([(schema, places.clone())]).collect()
}

/// A key that the reader asks for only after some value would be missing from the schema.
#[test]
fn each_mapping_has_the_readers_keys() {
    let (file, schema) = (everything(), schema());
    assert_eq!(validated(&file), Ok(()));
    let mappings = mappings(&schema, &file, vec![String::new()]);
    assert_eq!(mappings.len(), schema.to_string().matches(r#""properties":"#).count());
    for (mapping, places) in mappings {
        let keys = mapping["properties"].as_object().unwrap();
        let expected: BTreeSet<_> = places.iter().flat_map(|place| readers_keys(&file, place)).collect();
        assert_eq!(keys.keys().cloned().collect::<BTreeSet<_>>(), expected, "{places:?}");
        assert!(keys.values().all(|key| key["description"].as_str().unwrap().ends_with('.')), "{places:?}");
    }
}

#[test]
fn a_key_is_required_if_the_reader_misses_it_wherever_it_stands() {
    let (file, schema) = (everything(), schema());
    for (mapping, places) in mappings(&schema, &file, vec![String::new()]) {
        let required = mapping.get("required").unwrap_or(&mapping["anyOf"][0]["required"]).as_array().unwrap();
        for key in mapping["properties"].as_object().unwrap().keys() {
            let is_missed = places.iter().all(|place| {
                let mut file = file.clone();
                file.pointer_mut(place).unwrap().as_object_mut().unwrap().remove(key);
                readers_errors(&file).iter().any(|error| error.message.contains(&format!("needs `{key}`")))
            });
            assert_eq!(required.contains(&json!(key)), is_missed, "{places:?} {key}");
        }
    }
}

#[test]
fn both_take_percent_of_g_and_what_an_import_left_out() {
    for (old, new) in [("1 m/s^2", "9 %g"), ("1 m/s^2", "9% G"), ("file: a", "left_out: [14 signals, 2 balises]")] {
        let file = parsed(&EVERYTHING.replace(old, new));
        assert_eq!((validated(&file), readers_errors(&file)), (Ok(()), Vec::new()), "{new}");
    }
}

#[test]
fn every_example_is_valid() {
    let tracks = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tracks");
    let files = ["", "dispatch", "battery", "signalled"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(tracks.join(folder)).unwrap());
    let files: Vec<_> = files.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(files.len() >= 18);
    for path in files.into_iter().chain([tracks.join("../crates/cli/src/starter.yaml")]) {
        assert_eq!(validated(&parsed(&fs::read_to_string(&path).unwrap())), Ok(()), "{path:?}");
    }
}

#[test]
fn what_the_schema_rejects_the_reader_does_too() {
    let changes = [
        ("trackproof: 1", "trackproof: 2"),
        ("72km/h", "72"),
        ("72km/h", "72 m"),
        ("buffer:", "bufer:"),
        ("cycle: 250 ms, ", ""),
        ("type: points", "type: switch"),
        ("imported: {file: a}", "imported:"),
        ("-1 in 80", "3"),
        ("trackproof: 1", ""),
        ("two_way: true", "two_way: 1"),
        ("trains: 2", "trains: 2.5"),
        ("[0.4, 60 %]", "[0.4]"),
        ("lights: all", "lights: all, times: {s: 5 m}"),
        ("file: a", "left_out: {signals: 14}"),
    ];
    for (old, new) in changes {
        let text = EVERYTHING.replace(old, new);
        assert!(validated(&parsed(&text)).is_err() && trackproof_layout::read(text.as_bytes()).is_err(), "{new}");
    }
}

#[test]
fn both_take_each_form_of_the_signalling_keys() {
    let changes = [
        ("{aspects: 3}", "continuous", true),
        ("points, length: 40 m", "points, length: 40 m, speed_limit: {left: 40 km/h}", true),
        ("two_way: true", "two_way: true, reversing: true", true),
        (", buffer: 10 M", "", true),
        ("clear: [T]", "clear: T, conflicts: [r], release: stood, points_release: {p: T}", true),
        ("towards: b", "towards: b, overrun: false, source: [s1], assumed: [overrun]", true),
        ("clear: [T]", "clear: [T], source: r1, assumed: [route, clear]", true),
        ("clear: [T]", "clear: [T], assumed: [from]", false),
        ("towards: b", "towards: b, assumed: track", false),
        ("{aspects: 3}", "3", false),
        (", towards: b", "", false),
        ("{p: left}", "[p]", false),
        (", {track: u}]]", "]]", false),
    ];
    for (old, new, is_good) in changes {
        let file = parsed(&[EVERYTHING, SIGNALLED].concat().replace(old, new));
        assert_eq!([validated(&file).is_ok(), readers_errors(&file).is_empty()], [is_good; 2], "{new}");
    }
    let mut file = everything();
    file["signalling"]["routes"] = json!("routes.csv");
    assert_eq!(validated(&file), Ok(()));
}

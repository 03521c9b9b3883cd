//! Files as people save and type them give the clean file's result, or a message with the cause.

use std::fs;

use serde_json::Value;

use crate::support::{in_folder_with, layout, root, run_words};

/// The same text as editors, Windows and spreadsheets save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let declared = |encoding: &str| text.replace("UTF-8", encoding);
    let wide =
        |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{}", declared("UTF-16")).encode_utf16().flat_map(unit).collect();
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        declared("windows-1252").chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
    ]
}

/// The exit code, the report and the file `out`, with `input` holding these bytes.
fn outcome(command: &str, bytes: &[u8]) -> (i32, Value, Option<String>) {
    let folder = in_folder_with("glasgow-even.yaml");
    fs::write(folder.path().join("input"), bytes).unwrap();
    let (code, report) = run_words(folder.path(), command);
    (code, report, fs::read_to_string(folder.path().join("out")).ok())
}

fn input(name: &str) -> String {
    fs::read_to_string(root().join("tests/inputs").join(name)).unwrap()
}

const COMPOSE: &str = "compose input --certificate out";
const FIT: &str = "regulate layout.yaml --trains 2 --steps 9 --fit-trips input";

fn clean_layout() -> String {
    let segments =
        "no, one_way, length: 900 m, gradient: -8 permille\n007, station, length: 900 m\n1e3, one_way, length: 1500 m";
    layout("position_error: 0.5 m", segments, "[no, 007, 1e3, no]") + "name: Søre\n"
}

#[test]
fn every_kind_of_input_reads_alike_however_it_was_saved() {
    let imports = ["halt.railml", "fork-railml3.xml", "halt.osm", "halt-railjson.json", "hill-ttobench.json"];
    let mut cases = imports.map(|name| ("import input --out out", input(name))).to_vec();
    cases.extend([(COMPOSE, clean_layout()), (FIT, input("trips.csv"))]);
    cases.push(("regulate layout.yaml --trains 2 --steps 99 --policy input", input("dwells.csv")));
    for (command, text) in cases {
        let clean = outcome(command, text.as_bytes());
        assert_eq!(clean.0, 0, "{}", clean.1);
        for (number, bytes) in savings(&text).iter().enumerate() {
            assert_eq!(outcome(command, bytes), clean, "{command}, saving {number}");
        }
    }
}

/// Each change must give the clean result, or be refused with these words.
fn assert_typings(command: &str, clean: &str, changes: &[(&str, &str, Option<&str>)]) {
    let expected = outcome(command, clean.as_bytes());
    for (old, new, cause) in changes {
        assert!(clean.contains(old), "{old}");
        let found = outcome(command, clean.replacen(old, new, 1).as_bytes());
        match cause {
            Some(cause) => assert!(
                found.0 == 2 && found.1["errors"][0]["message"].as_str().unwrap().contains(cause),
                "{new}: {found:?}"
            ),
            None => assert_eq!(found, expected, "{new}"),
        }
    }
}

#[test]
fn a_layout_may_be_typed_in_many_ways_but_is_never_guessed_at() {
    let changes = [
        ("900 m", "900m", None),
        ("900 m", "900\u{a0}m", None),
        ("one_way", "One-Way", None),
        ("-8", "−8", None),
        (
            "900 m, gradient: -8 permille}\n  - {id: 007, type: station, length: 900 m",
            "&l 0.9 km, gradient: -0.8 %}\n  - {id: 007, type: station, length: *l",
            None,
        ),
        ("0.5 m", "0,5 m", None),
        ("1500 m", "1 500 m", None),
        ("1500 m", "1,500 m", Some("comma")),
        ("1500 m", "'1,500 m'", Some("comma")),
    ];
    assert_typings(COMPOSE, &clean_layout(), &changes);
}

#[test]
fn so_may_trip_times_and_railml() {
    let trips = input("trips.csv");
    let semicolons = trips.replace(',', ";").replace('.', ",");
    let changes = [
        (trips.as_str(), semicolons.as_str(), None),
        ("61.5", "\"61,5 s\"", None),
        ("70", "70\u{a0}s", None),
        ("Søre,Nord,70", "SØRE,nord.,70", None),
        ("from,to,time", "From,To,TIME", None),
        ("61.5", "\"1,500\"", Some("comma")),
        ("Nord,Søre,71\n", "Nord,Søre,71\nTotal,,430\n", Some("total")),
    ];
    assert_typings(FIT, &trips, &changes);
    let changes = [("900.5", " 900.5 ", None), ("-7.5", "−7.5", None), ("\"1500\"", "\"1,500\"", Some("1,500"))];
    assert_typings("import input --out out", &input("halt.railml"), &changes);
}

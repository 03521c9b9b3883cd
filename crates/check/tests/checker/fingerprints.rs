//! A fingerprint stays from release to release, and changes with every value that a verdict rests on.

use std::collections::BTreeMap;
use std::fs;

use trackproof_check::fingerprint;
use trackproof_layout::{read, read_file, read_with};

use crate::binary::{SAFE_SAMPLES, Sample, path};

/// Of the stored signalled layout, with one change to it or to its CSV file.
fn after(old: &str, new: &str) -> String {
    let files =
        ["yaml", "csv"].map(|ending| fs::read_to_string(path(&format!("../v2/signalled-fork.{ending}"))).unwrap());
    assert_eq!(files.iter().filter(|text| text.contains(old)).count(), 1, "{old}");
    let [layout, table] = files.map(|text| text.replacen(old, new, 1));
    let reading = read_with(layout.as_bytes(), |_| Ok(table.clone().into()));
    fingerprint(&reading.unwrap_or_else(|errors| panic!("{new}: {errors}")).layout)
}

fn stored() -> String {
    fingerprint(&read_file(&path("../v2/signalled-fork.yaml")).unwrap().layout)
}

#[test]
fn stored_layouts_keep_their_fingerprints() {
    for sample in SAFE_SAMPLES.into_iter().chain(["service", "../v2/own-guard"]).map(Sample::named) {
        assert_eq!(sample.evidence["layout"], fingerprint(&read(sample.layout.as_bytes()).unwrap().layout));
    }
    assert_eq!(stored(), "2f0c8bf914f6a01f4de616a5df22954a01e0ac04148b45b444f2ed9d81992493");
}

#[test]
fn every_value_of_the_signalling_and_its_table_counts() {
    let changes = [
        ("fouling: 45 m", "fouling: 46 m"),
        ("left: 70 km/h", "left: 71 km/h"),
        ("left: 70 km/h, right: 40 km/h", "left: 40 km/h, right: 70 km/h"),
        ("{left: 70 km/h, right: 40 km/h}", "40 km/h"),
        ("reversing: true", "reversing: false"),
        ("{track: platform, to", "{track: beyond, to"),
        ("{track: platform, to: 25 m", "{track: platform, to: 26 m"),
        ("from: 5 m", "from: 6 m"),
        ("{aspects: 3}", "{aspects: 4}"),
        ("{aspects: 3}", "continuous"),
        ("15 km/h", "16 km/h"),
        ("at: 1800 m", "at: 1801 m"),
        ("D4, track: bay", "D4, track: beyond"),
        ("D4, track: bay, at: 40 m", "D4, track: w1.left, at: 9 m"),
        ("D4, track: bay, at: 40 m", "D4, track: w1.right, at: 9 m"),
        ("at: 1850 m", "at: 1750 m"),
        ("TY, track: bay", "TY, track: beyond"),
        ("at: 1795 m", "at: 1796 m"),
        ("Back, track: platform", "Back, track: beyond"),
        ("towards: a", "towards: b"),
        ("sighting: 200 m", "sighting: 201 m"),
        ("aspects: 2", "aspects: 3"),
        (", aspects: 2", ""),
        ("  routes: signalled-fork.csv", ""),
        ("signalled-fork.csv", "[]"),
        ("\"Home-bay\",\"Home\"", "\"Home-bay\",\"Start\""),
        ("\"Home\",\"bay\"", "\"Home\",\"east\""),
        ("\"bay\",\"w1: right\"", "\"bay\",\"w1: left\""),
        ("\"west\",\"Home\",\"\"", "\"west\",\"Home\",\"w1: left\""),
        ("TB, T1, TY", "TB, T1"),
        ("TB, T1, TY", "TB, T1, TP"),
        ("\"Back-west, BayOut-west\"", "Back-west"),
        ("\"Back-west, BayOut-west\"", "Back-west Home-bay"),
        ("\"east-Back\",\"TE\"", "\"east-Back\",\"TP\""),
        ("\"east-Back\",\"TE\"", "\"east-Back\",stood"),
        ("\"east-Back\",\"TE\"", "\"east-Back\","),
        ("w1: stood", "w1: T1"),
        ("w1: stood", ""),
    ];
    let mut seen = BTreeMap::from([(stored(), "no change")]);
    for (old, new) in changes {
        assert_eq!(seen.insert(after(old, new), new), None, "{old} → {new}");
    }
}

#[test]
fn the_spelling_of_the_table_and_the_name_of_its_file_do_not() {
    let changes = [
        ("signalled-fork.csv", "other.csv"),
        ("at: 1800 m", "at: 1.8 km"),
        ("TA, track: line", "TA, track: line, at: 1 km"),
        ("id,from,to", "A title\r\nRoute,From,To"),
        ("\"TB, T1, TY\"", "TB T1 TY"),
    ];
    for (old, new) in changes {
        assert_eq!(after(old, new), stored(), "{new}");
    }
}

#[test]
fn every_value_of_real_braking_counts_and_balises_only_where_an_error_grows() {
    let of = |changes: &[(&str, &str)]| {
        let plain = "trackproof: 1
stock: [{id: t, length: 40 m, max_speed: 20 m/s, accel: 1, brake: 1, brake_delay: 2 s}]
control: {cycle: 1 s, buffer: 5 m, position_error: 15 m}
segments: [{id: in, type: entry}, {id: a, type: one_way, length: 1 km}, {id: out, type: exit}]
connect: [[in, a, out]]
balises: [{id: B, track: a, at: 500 m}, {id: C, track: a, at: 900 m}]";
        let text = changes.iter().fold(plain.to_owned(), |text, (old, new)| text.replacen(old, new, 1));
        fingerprint(&read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout)
    };
    let (growing, moved) = (("15 m", "5 m + 2 %"), ("900 m", "800 m"));
    assert_eq!(of(&[moved, ("2 s", "2 s, traction_cutoff: 2 s")]), of(&[]));
    // None of these changes the worst case.
    let changes: [&[(&str, &str)]; 11] = [
        &[],
        &[("brake: 1", "brake: [{from: 0 m/s, rate: 1}, {from: 9 m/s, rate: 2}]")],
        &[("brake: 1", "brake: [{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 2}]")],
        &[("brake: 1", "brake: [{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 3}]")],
        &[("accel: 1", "accel: [{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 0.5}]")],
        &[("2 s", "2 s, traction_cutoff: 1 s")],
        &[("2 s", "2 s, rotating_mass: 5 %")],
        &[growing],
        &[("15 m", "10 m + 1 %")],
        &[growing, moved],
        &[growing, ("cycle", "assumes: {position_error: 10 m + 1 %}, cycle")],
    ];
    assert_eq!(BTreeMap::from_iter(changes.map(|changes| (of(changes), ()))).len(), changes.len());
}

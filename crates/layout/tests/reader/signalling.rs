//! The `signalling` section, and `fouls`.

use trackproof_layout::{Lie, MAX_DETECTORS, MAX_ROUTES, MAX_SIGNALS, Post, Release, Supervision, read};

use crate::{accepted, assert_one_error, exact, refused};

/// It ends with the key `routes`.
pub const FORK: &str = "\
trackproof: 1
stock: [{id: tram, length: 32 m, max_speed: 54 km/h, accel: 1.2, brake: 1.1, brake_delay: 0.4 s}]
control: {cycle: 0.5 s}
segments:
  - {id: west, type: entry}
  - {id: line, type: two_way, length: 900 m}
  - {id: w 1, type: points, length: 40 m, fouling: 55 m, speed_limit: {right: 18 km/h}}
  - {id: slip, type: junction, length: 30 m, ways: [1-2]}
  - {id: quay, type: terminus, length: 90 m}
  - {id: depot, type: terminus, length: 90 m}
connect: [[west, line, w 1], [w 1.left, slip.1], [slip.2, quay], [w 1.right, depot]]
fouls:
  - [{track: quay, from: 10 m}, {track: slip.2, to: 20 m}]
signalling:
  supervision: {aspects: 3}
  release_speed: 18 km/h
  detectors:
    - {id: D1, track: line, at: 0.8 km}
    - {id: D2, track: w 1.left, at: 40 m}
  sections:
    - {id: TL, track: line}
    - {id: T 1, track: w 1}
  signals:
    - {id: Home, track: line, at: 795 m, towards: b, sighting: 200 m}
    - {id: Out, track: slip.2, at: 25 m, towards: junction, aspects: 2}
  routes:";

pub const ROWS: &str = "
    - {id: in, from: west, to: Home, clear: TL, conflicts: [to quay]}
    - {id: to quay, from: Home, to: quay, points: {w 1: left, slip: 2-1}, clear: [T 1, TL], conflicts: [in, to quay],
       release: stood, points_release: {w 1: T 1}}
";

fn changed(old: &str, new: &str) -> String {
    let file = [FORK, ROWS].concat();
    assert!(file.contains(old), "{old}");
    file.replacen(old, new, 1)
}

#[test]
fn ids_become_indices_and_places_get_their_defaults() {
    let reading = read(changed("", "").as_bytes()).unwrap();
    let (layout, signalling) = (&reading.layout, reading.layout.signalling().unwrap());
    assert!(reading.warnings.is_empty(), "{:?}", reading.warnings);
    assert_eq!((signalling.supervision, &signalling.release_speed), (Supervision::Aspects(3), &exact("5")));
    let markers = signalling.detectors.iter().chain(&signalling.sections).map(|marker| &marker.spot);
    let places = Vec::from_iter(markers.map(|spot| (spot.segment, spot.leg, spot.at.to_f64())));
    assert_eq!(places, [(1, None, 800.0), (2, Some(1), 40.0), (1, None, 450.0), (2, None, 0.0)]);
    let signals = signalling.signals.iter().map(|it| (it.line, it.rising, it.sighting.to_f64(), it.aspects));
    assert_eq!(Vec::from_iter(signals), [(24, true, 200.0, None), (25, false, 0.0, Some(2))]);
    let [first, second] = &signalling.routes.as_ref().unwrap()[..] else { panic!() };
    assert_eq!((first.from, first.to, first.release), (Post::Segment(0), Post::Signal(0), None));
    assert_eq!((&second.clear[..], &second.conflicts[..]), (&[1, 0][..], &[0, 1][..]));
    assert_eq!((second.line, second.to, second.release), (28, Post::Segment(4), Some(Release::Stood)));
    let points = Vec::from_iter(second.points.iter().map(|it| (it.segment, it.lie, it.release)));
    assert_eq!(points, [(2, Lie(0, 1), Some(Release::Section(1))), (3, Lie(0, 1), None)]);
    assert_eq!(
        layout.fouls()[0].each_ref().map(|it| [it.from.at.to_f64(), it.to.to_f64()]),
        [[10.0, 90.0], [0.0, 20.0]]
    );
    assert_eq!([1, 2].map(|leg| layout.segments()[2].limit_on(Some(leg)).cloned()), [None, Some(exact("5"))]);
}

#[test]
fn no_table_is_not_an_empty_table() {
    let rows = |file: String| accepted(file).signalling().unwrap().routes.as_ref().map(Vec::len);
    assert_eq!([FORK.replace("  routes:", ""), format!("{FORK} []")].map(rows), [None, Some(0)]);
    assert_one_error(FORK, "routes");
}

#[test]
fn a_bad_id_or_place_gets_its_line_and_a_remedy() {
    let table = [
        ("track: line, at: 0.8", "track: lien, at: 0.8", 18, "did you mean `line`?", "`segments`"),
        ("0.8 km", "0.91 km", 18, "is off `line`", "0 to 900 m"),
        ("0.8 km", "-1 m", 18, "negative", "0 or more"),
        ("track: line, at: 0.8", "track: line.a, at: 0.8", 18, "has no legs", "its id alone"),
        ("track: w 1.left, at: 40", "track: w 1, at: 40", 19, "needs a leg", "`w 1.left`"),
        ("track: w 1.left, at: 40", "track: w 1.trunk, at: 40", 19, "no leg", "`left`, `right`"),
        ("left, at: 40 m", "left, at: 41 m", 19, "is off `w 1.left`", "0 to 40 m"),
        ("id: D2", "id: D1", 19, "the other is on line 18", "its own id"),
        ("TL, track: line", "TL, track: west", 21, "has no track", "next to it"),
        ("id: TL", "id: Stood", 21, "cannot be called", "another id"),
        ("track: w 1}", "track: w 1, at: 5 m}", 22, "needs a leg", "leave `at` out"),
        ("id: Out", "id: Home", 25, "two signals", "its own id"),
        ("id: Out", "id: depot", 25, "segment on line 10", "its own id"),
        ("towards: b", "towards: east", 24, "no end of this track", "`a` or `b`"),
        (", towards: b", "", 24, "needs `towards`", "no default"),
        ("towards: junction", "towards: 1", 25, "no end of this track", "`junction` or `2`"),
        ("aspects: 2", "aspects: 1", 25, "from 2", "range"),
        ("{aspects: 3}", "lineside", 15, "not known", "{aspects: 3}"),
        ("from: west", "from: line", 27, "no route can begin or end", "name a signal"),
        ("from: west", "from: depot", 27, "neither a signal nor an entry", "by a signal"),
        ("to: Home", "to: home", 27, "did you mean `Home`?", "`signals`"),
        ("clear: TL", "clear: line", 27, "no section has the id", "add one there"),
        ("[to quay]", "[to key]", 27, "no route has the id", "a row of this table"),
        ("w 1: left", "w 1: normal", 28, "no leg `normal`", "`left`, `right`"),
        ("w 1: left", "line: left", 28, "has no points", "junctions"),
        ("slip: 2-1", "slip: 1-3", 28, "no way `1-3`", "`1-2`"),
        ("release: stood", "release: never", 29, "no section has the id", "`sections`"),
        ("w 1: left, ", "", 29, "not in this route's `points`", "add it there"),
        ("from: 10 m", "from: 90 m", 13, "has no length", "less than"),
        ("track: slip.2, to", "track: slip, to", 13, "needs a leg", "`slip.1`"),
        (", {track: slip.2, to: 20 m}", "", 13, "two stretches", "as in"),
        ("{right: 18", "{rihgt: 18", 7, "did you mean `right`?", "`left`, `right`"),
        ("900 m", "900 m, speed_limit: {a: 9 km/h}", 6, "only a junction has legs", "one speed"),
    ];
    for (old, new, line, cause, remedy) in table {
        let errors = refused(changed(old, new));
        let is_told = errors[0].message.contains(cause) && errors[0].remedy.contains(remedy);
        assert!(errors.len() == 1 && errors[0].line == Some(line) && is_told, "{new}: {errors:#?}");
    }
}

#[test]
fn a_wrong_or_missing_entry_is_no_bad_input() {
    for (old, new) in [("w 1: left", "w 1: right"), (", clear: TL", ""), ("[to quay]", "[]"), ("to: quay", "to: west")]
    {
        assert_eq!(accepted(changed(old, new)).signalling().unwrap().routes.as_ref().unwrap().len(), 2);
    }
}

#[test]
fn a_key_that_has_no_effect_gets_a_warning() {
    let table = [
        ("55 m", "55 m, signal: 9 m", "`signal` belongs to moving block"),
        ("55 m", "55 m, protection: none", "`protection` belongs to moving block"),
        ("{aspects: 3}", "continuous", "the `aspects` of `Out` have no effect"),
    ];
    for (old, new, words) in table {
        let warnings = read(changed(old, new).as_bytes()).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].message.contains(words), "{warnings:#?}");
    }
}

#[test]
fn too_long_a_list_is_refused_before_any_of_it_is_judged() {
    for (key, most) in [("signals", MAX_SIGNALS), ("detectors", MAX_DETECTORS), ("routes", MAX_ROUTES)] {
        let head = FORK.split("  detectors:").next().unwrap();
        assert_one_error(format!("{head}  {key}:\n{}", "  - x\n".repeat(most + 1)), &format!("limit of {most}"));
    }
}

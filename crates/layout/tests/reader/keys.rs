use trackproof_layout::{DEFAULT_GUARD, Kind, Protection};

use crate::{RING, accepted, assert_one_error, changed, exact, network};

#[test]
fn every_train_and_control_key_reaches_its_field() {
    let layout = accepted(changed(
        "8 m",
        "8 m\n  position_error: 2\n  speed_error: 3 m/s\n  \
         assumes: {accel: 4, brake: 5, reaction: 6, position_error: 7, speed_error: 9 m/s}",
    ));
    let (tram, control) = (&layout.stock()[0], layout.control());
    assert_eq!((layout.name(), tram.id.as_str(), tram.line), ("Harbour", "tram", 4));
    let train = [&tram.length, &tram.max_speed, &tram.accel, &tram.brake, &tram.brake_delay];
    assert_eq!(train.map(Clone::clone), ["32", "15", "1.2", "1.1", "0.4"].map(exact));
    let truth = [&control.cycle, &control.buffer, &control.position_error, &control.speed_error];
    assert_eq!(truth.map(Clone::clone), ["0.5", "8", "2", "3"].map(exact));
    let assumes = control.assumes.clone();
    let assumed = [assumes.accel, assumes.brake, assumes.reaction, assumes.position_error, assumes.speed_error];
    assert_eq!(assumed, [4, 5, 6, 7, 9].map(|value| Some(value.into())));
    assert_eq!((control.guard.text.as_str(), control.guard.line), (DEFAULT_GUARD, None));
}

#[test]
fn every_segment_key_reaches_its_field() {
    let layout = accepted(network(
        "e entry, speed: 4 m/s; \
         p points, fouling: 20 m, signal: 30 m, protection: none, speed_limit: 6 m/s, gradient: 1 %; \
         s station, two_way: true, dwell: 7 s, protection: none; t terminus, dwell: 8 s, protection: none; u terminus",
        "[e, p], [p.left, s, t], [p.right, u]",
    ));
    let [entry, points, station, terminus, plain] = layout.segments() else { panic!() };
    assert_eq!((&entry.entry_speed, &entry.length), (&4.into(), &0.into()));
    let values = [&points.length, &points.fouling, &points.signal, &points.gradient];
    assert_eq!(values.map(Clone::clone), ["50", "20", "30", "0.01"].map(exact));
    assert_eq!((points.line, &points.speed_limit), (10, &Some(6.into())));
    assert_eq!((station.kind, &station.dwell, &terminus.dwell), (Kind::TwoWayStation, &7.into(), &8.into()));
    assert_eq!([points, station, terminus].map(|segment| segment.protection), [Protection::None; 3]);
    assert_eq!((plain.protection, &plain.speed_limit, &plain.gradient), (Protection::Lock, &None, &0.into()));
}

#[test]
fn what_an_import_left_out_is_one_text_or_a_list() {
    let file = |keys: &str| format!("{RING}imported: {{notes: rounded{keys}}}\n");
    let left_out = |keys| accepted(file(keys)).imported().unwrap().left_out.clone();
    assert_eq!(left_out(", left_out: [14 signals, 2 balises]"), ["14 signals", "2 balises"]);
    assert_eq!(left_out(", left_out: 14 signals"), ["14 signals"]);
    assert!(left_out("").is_empty());
    assert_one_error(file(", left_out: {signals: 14}"), "`left_out`: expected one value");
}

#[test]
fn short_type_names_and_junction_defaults() {
    let layout = accepted(network(
        "a OOT; b SST; c ST; d MT; e OTWT; f TOT; g TOWT",
        "[e.out, a, b, c], [c.left, d.left], [c.right, d.right], [d, e, f, g, g.in]",
    ));
    let names: Vec<_> = layout.segments().iter().map(|segment| segment.kind.name()).collect();
    assert_eq!(names, ["one_way", "station", "split", "merge", "one_to_two_way", "two_way", "two_to_one_way"]);
    assert_eq!([&layout.segments()[2].fouling, &layout.segments()[2].signal], [&50.into(); 2]);
}

#[test]
fn one_fault_gives_one_error() {
    for (old, new, words) in [
        ("trackproof: 1\n", "", "needs `trackproof`"),
        ("trackproof: 1", "trackproof: one", "write `trackproof: 1`"),
        ("trackproof: 1", "trackproof: 0", "write `trackproof: 1`"),
        ("trackproof: 1", "trackproof: 2\nsignals: !new []\nname: again", "newer release"),
        ("name: Harbour", "name:", "`name` has no value"),
        ("name: Harbour", "name: ~", "`name` has no value"),
        ("name: Harbour", "name: a\nName: b", "line 3: `name` is given twice, first on line 2"),
        ("name: Harbour", "name: [a]", "a list"),
        ("name: Harbour", "[a]: b", "a key must be a word"),
        ("name: Harbour", "<<: text", "only mappings"),
        ("name: Harbour", "<<: {name: a, name: b}", "given twice"),
        ("name: Harbour", "<<: {}\n<<: {}", "given twice"),
        ("name: Harbour", "name: *missing", "`&name`"),
        ("name: Harbour", "name: &own [*own]", "its own anchor"),
        ("segments:", "segmants:", "did you mean `segments`"),
        ("shore]\n", "shore]\n---\nname: b\n", "second YAML document"),
        ("  - {id: tram", "  {id: tram", "`stock` must be a list"),
        (", brake_delay: 0.4 s", "", "needs `brake_delay`"),
        ("1.1 m/s2", "0", "not above 0"),
        ("0.4 s", "-0.4 s", "negative"),
        ("  - {id: tram", "  - {id: a.b", "dot"),
        ("  - {id: tram", "  - {id: \"a\\e[0m\"", "control character"),
        ("  - {id: tram", "  - {id: ' '", "`id` has no value"),
        ("0.5 s", "0 s", "not above 0"),
        ("8 m", "1,500 m", "comma"),
        ("8 m", "8 m\n  assumes: {brake: 0}", "not above 0"),
        ("8 m", "8 m\n  assumes: {break: 1}", "`break`"),
        ("8 m", "8 m\n  assumes: 1", "must be a mapping"),
        ("900 m", "1,500 m", "cuts `1,500 m` in two"),
        ("900 m", "1,500,000", "comma"),
        ("-5 permille", "-5,5 permille", "comma"),
        ("900 m", "900 m, length: 90 m", "given twice"),
        ("length: 900 m", "lenght: 900 m", "did you mean `length`"),
        ("length: 900 m", "length:900", "space after the colon"),
        ("900 m", "900 m, dwell: 5 s", "one-way track takes no key `dwell`"),
        ("900 m", "900 m, two_way: true", "takes no key `two_way`"),
        ("900 m", "900 m, signal: 5 m", "takes no key `signal`"),
        ("900 m", "900 m, speed: 5 m/s", "takes no key `speed`"),
        ("900 m", "900 m, speed_limit: 0", "not above 0"),
        ("20 s", "20 s, protection: lock", "a one-way station takes no key `protection`"),
        ("20 s", "20 s, two_way: maybe, protection: lock", "`true`"),
        ("type: station", "type: staton", "did you mean `station`"),
        ("type: station", "tpye: station", "did you mean `type`"),
        ("id: quay, ", "", "needs `id`"),
        ("id: quay", "id: shore", "two segments have the id `shore`"),
    ] {
        assert_one_error(changed(old, new), words);
    }
    let tram = RING.lines().nth(3).unwrap();
    assert_one_error(changed(tram, &format!("{tram}\n{tram}")), "two types of train");
    assert_one_error(changed(tram, "  []"), "empty list");
    assert_one_error("", "empty");
}

#[test]
fn keys_of_junctions_and_ends_are_checked() {
    let figure_of_eight = |keys| network(&format!("x crossing, {keys}"), "[x.b1, x.a2], [x.b2, x.a1]");
    assert_one_error(figure_of_eight("signal: 51 m, fouling: 51 m"), "beyond the junction's `length` of 50 m");
    assert_one_error(figure_of_eight("protection: off"), "`lock`, `none`");
    assert_one_error(network("e entry, length: 5 m; t terminus", "[e, t]"), "an entry takes no key `length`");
    assert_one_error(network("e entry; x exit", "[e, x]"), "no track");
}

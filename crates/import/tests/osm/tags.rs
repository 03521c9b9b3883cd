//! Limits, gradients, directions, stops and kinds.

use super::*;

fn line(tags: &str) -> Import {
    read(&[row(), way(1, &[1, 2], tags)])
}

#[test]
fn speeds_have_units_directions_and_lists() {
    for (tags, kmh) in [
        ("maxspeed=80", 80.0),
        ("maxspeed=15 mph", 24.14),
        ("maxspeed=15MPH", 24.14),
        ("maxspeed=80;60", 60.0),
        ("maxspeed=80,maxspeed:backward=40", 40.0),
        ("maxspeed=40,maxspeed:forward=90,maxspeed:backward=70", 70.0),
    ] {
        let summary = line(tags).summary;
        assert_eq!((summary.speed_limits_kmh, summary.unknown_limits_km), (Some([kmh; 2]), 0.0), "{tags}");
    }
    assert_eq!(line("maxspeed:forward=80").summary.unknown_limits_km, 1.0);
}

#[test]
fn a_speed_without_a_figure_is_unknown_and_named() {
    for value in ["none", "signals", "fast", "NaN", "inf", "0", "-5", "1e2", "99999", "50 m/s", ";"] {
        let import = line(&format!("maxspeed={value}"));
        assert_eq!((import.summary.speed_limits_kmh, noted(&import, "is not used").len()), (None, 1), "{value}");
    }
}

#[test]
fn inclines_have_units_and_rise_along_the_way() {
    for (value, permille) in [("2%", 20.0), ("-1.5 %", -15.0), ("12‰", 12.0), ("1°", 17.46), ("2", 20.0)] {
        let found = segments(&line(&format!("oneway=yes,incline={value}")), Kind::OneWay)[0].gradient.to_f64();
        assert!((found * 1e3 - permille).abs() < 1e-6, "{value}: {found}");
    }
    assert!(segments(&line("oneway=-1,incline=2%"), Kind::OneWay)[0].gradient.to_f64() < 0.0);
    for value in ["up", "down", "steep", "90°"] {
        assert_eq!(noted(&line(&format!("incline={value}")), "gradient is unknown").len(), 1, "{value}");
    }
}

#[test]
fn only_an_undisputed_oneway_bans_a_direction() {
    assert_eq!(segments(&line("oneway=yes"), Kind::Entry)[0].id, "node_1");
    assert_eq!(segments(&line("oneway=-1"), Kind::Entry)[0].id, "node_2");
    for tags in [
        "oneway=reversible",
        "railway:preferred_direction=forward",
        "oneway=yes,railway:bidirectional=regular",
        "oneway=yes,railway:preferred_direction=backward",
        "oneway=yes,highway=residential",
    ] {
        assert_eq!(segments(&line(tags), Kind::TwoWay).len(), 1, "{tags}");
    }
}

#[test]
fn stops_on_the_way_are_stations() {
    for (tags, count) in [
        ("public_transport=stop_position", 1),
        ("railway=halt", 1),
        ("railway=tram_stop", 1),
        ("public_transport=stop_position,bus=yes", 0),
    ] {
        let import = read(&[row(), node(6, 500.0, 0.0, &format!("name=A &amp; B,{tags}")), way(1, &[1, 6, 2], "")]);
        assert_eq!((import.summary.stations, import.layout.contains("id: A_B")), (count, count == 1), "{tags}");
    }
}

#[test]
fn the_filter_takes_working_railways_or_the_kinds_asked_for() {
    let ways = [way(1, &[1, 2], ""), way(2, &[2, 3], "railway=tram"), way(3, &[3, 4, 5], "railway=disused")];
    let text = file(&[row(), ways.concat()]);
    let km = |kinds: &[&str]| {
        let mut settings = Settings::default();
        settings.railways = kinds.iter().map(ToString::to_string).collect();
        import("test.osm", text.as_bytes(), &settings).map(|import| import.summary.track_km)
    };
    assert_eq!([km(&[]), km(&["tram"]), km(&["rail", "subway", "disused"])], [Ok(2.0), Ok(1.0), Ok(3.0)]);
    for kinds in [&["rail", "trams"][..], &["subway"]] {
        assert!(km(kinds).unwrap_err().message.ends_with("rail (1), tram (1), disused (1)"));
    }
}

#[test]
fn an_assumed_gradient_keeps_the_sign_of_an_incline() {
    let mut settings = trackproof_import::Settings::default();
    settings.gradient = 0.02;
    let file = crate::file(&[crate::row(), crate::way(9, &[1, 2], "oneway=yes,incline=down,maxspeed=walk")]);
    let layout = trackproof_import::import("test.osm", file.as_bytes(), &settings).unwrap().layout;
    assert!(layout.contains("speed_limit: 5 km/h, gradient: -20 permille, assumed: [gradient]"), "{layout}");
}

#[test]
fn conflicts_and_limits_that_are_not_read_are_named() {
    let notes = |own: &str| {
        let ends = crate::node(6, 500.0, 90.0, "railway=derail") + &crate::node(7, 600.0, -90.0, "maxspeed=10");
        let import = crate::read(&[crate::row(), ends, crate::way(8, &[1, 2], ""), crate::way(9, &[6, 7], own)]);
        import.summary.notes.iter().map(|note| note.told(9)).collect::<String>()
    };
    let level = notes("railway:interlaced=yes");
    assert!(
        ["way 8 and way 9", "interlaced", "derailers", "limit on a node"].iter().all(|words| level.contains(words)),
        "{level}"
    );
    assert!(!notes("bridge=yes").contains("way 8 and way 9"));
}

#[test]
fn a_limit_for_some_trains_or_times_holds_for_all_and_is_not_known() {
    for (tags, kmh, is_known) in [
        ("maxspeed=120,maxspeed:freight=60", 60.0, false),
        ("maxspeed:passenger=140", 140.0, false),
        ("maxspeed=120,maxspeed:tilting=160", 120.0, true),
        ("maxspeed=120,maxspeed:conditional=80 @ (Mo-Fr 22:00-06:00; 10 Jan); 30 mph @ wet", 48.28, false),
        ("maxspeed=120,maxspeed:backward:conditional=50 @ snow", 50.0, false),
        ("maxspeed=120,maxspeed:freight:backward=50,oneway=yes", 120.0, true),
        ("maxspeed=120,maxspeed:freight=slow", 120.0, false),
        ("maxspeed=120,maxspeed:forward=signals", 120.0, false),
        ("maxspeed=120;signals", 120.0, false),
        ("maxspeed=120,maxspeed:variable=yes", 120.0, false),
        ("maxspeed=120,railway:maxspeed:diverging=40", 40.0, false),
        ("maxspeed=120,source:maxspeed=20,proposed:maxspeed=30,maxspeed:note=40", 120.0, true),
    ] {
        let import = line(tags);
        assert_eq!(import.summary.speed_limits_kmh, Some([kmh; 2]), "{tags}");
        assert_eq!(!import.layout.contains("assumed: [speed_limit"), is_known, "{tags}");
    }
}

#[test]
fn tags_that_bear_on_trains_are_named() {
    for (of_way, of_node, words) in [
        ("railway:pzb=yes", "", "train protection"),
        ("maxaxleload=16", "", "which trains may use"),
        ("rack=riggenbach", "", "a rack"),
        ("bridge=movable", "", "a bridge or a ferry"),
        ("incline:forward=2%", "", "an incline under another key"),
        ("gauge=1000", "", "different gauges"),
        ("", "barrier=gate", "gates"),
        ("", "railway=tram_level_crossing", "level crossings"),
        ("", "railway=rail_brake", "railway=rail_brake"),
        ("", "railway:signal:main=hp", "`railway:signal` keys"),
    ] {
        let with = |of_way, of_node| {
            read(&[row(), node(6, 500.0, 0.0, of_node), way(1, &[1, 6], of_way), way(2, &[6, 2], "gauge=1435")])
        };
        assert_eq!(noted(&with(of_way, of_node), words).len(), 1, "{words}");
        assert!(noted(&with("railway:pzb=no,gauge=1000;1435", "railway=milestone"), words).is_empty(), "{words}");
    }
    let relation = read(&[row(), way(1, &[1, 2], ""), "<relation id='1'/>".to_owned()]);
    assert!(relation.layout.contains("relations, such as") && !line("").layout.contains("relations"));
}

#[test]
fn names_are_the_mappers_own() {
    let ways = way(1, &[1, 6], "name=Valley,railway:track_ref=2") + &way(2, &[6, 2], "name=Valley");
    let nodes = node(6, 500.0, 0.0, "railway=switch,ref=12a") + &node(7, 900.0, 80.0, "");
    let import = read(&[row(), nodes, ways, way(3, &[6, 7], "")]);
    assert!(import.layout.contains("[node_1, Valley_track_2, switch_12a.trunk]"), "{}", import.layout);
    assert_eq!([import.summary.name, line("").summary.name], ["Valley", "Test"]);
}

#[test]
fn track_to_a_buffer_stop_is_a_siding_unless_a_platform_reaches_it() {
    // The platform of a stop runs 100 m each way.
    for (stop, stations, is_siding, length) in [(500.0, 1, true, 400), (880.0, 0, false, 220), (950.0, 0, false, 150)] {
        let nodes = node(6, stop, 0.0, "railway=stop") + &node(7, 1000.0, 0.0, "railway=buffer_stop");
        for order in [[1, 6, 7], [7, 6, 1]] {
            let import = read(&[row(), nodes.clone(), way(1, &order, "")]);
            let end = &segments(&import, Kind::Terminus)[0];
            assert_eq!((import.summary.stations, end.siding, end.dwell.is_zero()), (stations, is_siding, is_siding));
            assert_eq!(end.length, length.into());
        }
    }
}

#[test]
fn an_incline_is_no_promise_of_a_climb() {
    let layout = crate::read(&[crate::row(), crate::way(9, &[1, 2], "incline=2%")]).layout;
    assert!(layout.contains("gradient: 20 permille, least_gradient: 0 permille"), "{layout}");
}

//! Shapes of track.

use super::*;

/// Ways of 500 m from node 100, at these angles from east.
fn star(angles: &[f64], tags: &str) -> Vec<String> {
    let arm = |(id, angle): (i64, &f64)| {
        let (north, east) = angle.to_radians().sin_cos();
        node(id, east * 500.0, north * 500.0, "") + &way(id, &[100, id], "")
    };
    [node(100, 0.0, 0.0, tags)].into_iter().chain((101..).zip(angles).map(arm)).collect()
}

fn is_chained(import: &Import, port: &str, segment: &str) -> bool {
    import.layout.contains(&format!("[node_100.{port}, {segment},"))
}

#[test]
fn untagged_points_have_their_trunk_left_and_right() {
    for (angles, ports) in
        [([0.0, 180.0, 8.0], ["right", "trunk", "left"]), ([184.0, 176.0, 0.0], ["left", "right", "trunk"])]
    {
        let import = read(&star(&angles, ""));
        assert!((101..).zip(ports).all(|(id, port)| is_chained(&import, port, &format!("way_{id}"))), "{angles:?}");
        assert_eq!(noted(&import, "meet with no tag"), ["node 100 (line 2)"]);
    }
}

#[test]
fn a_stray_node_beside_the_points_does_not_turn_a_leg() {
    let mut parts = star(&[0.0, 180.0], "");
    parts.extend([node(1, -0.2, 0.3, ""), node(2, 500.0, 60.0, ""), way(1, &[100, 1, 2], "")]);
    assert!(is_chained(&read(&parts), "left", "way_1"));
}

#[test]
fn angles_and_tags_give_the_ways() {
    let narrow = [0.0, 8.0, 180.0, 188.0];
    for (angles, tags, ways, words) in [
        (&narrow[..], "railway=railway_crossing", 2, ""),
        (&narrow, "railway=switch,railway:switch=double_slip", 4, ""),
        (&narrow, "railway=switch,railway:switch=single_slip", 4, "single slip"),
        (&narrow, "", 4, "narrow angle"),
        (&narrow, "railway=turntable", 6, "turntable"),
        (&[0.0, 90.0, 180.0, 270.0], "", 2, ""),
        (&[0.0, 8.0, -8.0, 180.0], "railway=switch,railway:switch=three_way", 3, ""),
        (&[0.0, 8.0, -8.0, 180.0], "railway=railway_crossing", 3, "do not fit"),
        (&[0.0, 120.0, 240.0], "", 3, "do not tell"),
        (&[0.0, 8.0, 16.0], "", 3, "do not tell"),
        (&[0.0, 8.0, 16.0, 180.0, 188.0], "", 6, "five or more"),
    ] {
        let import = read(&star(angles, tags));
        let junction = [Kind::Crossing, Kind::Junction].map(|kind| segments(&import, kind)).concat();
        assert_eq!(junction[0].movements().len(), 2 * ways, "{angles:?} {tags}");
        assert!(!noted(&import, words).is_empty(), "{angles:?} {tags}");
    }
}

#[test]
fn thousands_of_arms_are_refused() {
    let angles: Vec<f64> = (0..3000).map(|arm| f64::from(arm) * 0.1).collect();
    assert!(refusal(file(&star(&angles, ""))).contains("3000 tracks meet at node 100"));
}

#[test]
fn a_switch_on_plain_track_and_a_kink_are_named() {
    let import = read(&star(&[0.0, 10.0], "railway=switch"));
    assert_eq!([noted(&import, "is no junction").len(), noted(&import, "right angle").len()], [1, 1]);
}

#[test]
fn a_switch_has_its_own_limit() {
    let import = read(&star(&[0.0, 8.0, 180.0], "railway=switch,railway:maxspeed:diverging=40"));
    assert_eq!(import.summary.speed_limits_kmh, Some([40.0; 2]));
}

#[test]
fn a_way_that_passes_a_node_twice_is_a_balloon_loop_or_a_ring() {
    let nodes = row() + &node(6, 2000.0, 200.0, "");
    assert_eq!(segments(&read(&[nodes.clone(), way(1, &[1, 2, 3, 6, 2], "")]), Kind::Points).len(), 1);
    assert_eq!(read(&[nodes, way(1, &[2, 3, 6, 2], "")]).summary.open_ends, 0);
}

#[test]
fn nodes_on_one_spot_are_one_only_if_a_way_joins_them() {
    let nodes = row() + &node(6, 1000.0, 0.0, "");
    let joined = read(&[nodes.clone(), way(1, &[1, 2, 2, 6, 3], "")]);
    assert_eq!((joined.summary.open_ends, noted(&joined, "in a row on one spot").len()), (2, 2));
    let apart = read(&[nodes, way(1, &[1, 2], ""), way(2, &[6, 3], "")]);
    assert_eq!((apart.summary.open_ends, noted(&apart, "not joined").len()), (4, 2));
}

#[test]
fn track_drawn_twice_is_one_track_with_the_worse_of_both() {
    let import = read(&[row(), way(1, &[1, 2], "maxspeed=80,oneway=yes"), way(2, &[2, 1], "maxspeed=50,oneway=yes")]);
    assert_eq!((import.summary.track_km, import.summary.speed_limits_kmh), (1.0, Some([50.0; 2])));
    assert_eq!(segments(&import, Kind::TwoWay).len(), 1);
}

#[test]
fn a_buffer_stop_ends_track_even_in_mid_way() {
    assert_eq!(read(&star(&[0.0], "railway=buffer_stop")).summary.buffer_stops, 1);
    assert_eq!(read(&star(&[0.0, 180.0], "railway=buffer_stop")).summary.buffer_stops, 2);
}

#[test]
fn a_junction_keeps_an_arm_that_is_clipped() {
    let import = read(&[row(), way(1, &[1, 2, 3], ""), way(2, &[2, 99], "")]);
    assert_eq!((import.summary.open_ends, segments(&import, Kind::Junction).len()), (3, 1));
}

#[test]
fn a_crossing_with_a_railway_that_is_left_out_is_named() {
    let mut settings = Settings::default();
    settings.railways = vec!["rail".to_owned()];
    let text = file(&[row(), way(1, &[1, 2, 3], ""), way(2, &[8, 2, 9], "railway=tram")]);
    let import = import("test.osm", text.as_bytes(), &settings).unwrap();
    assert_eq!(noted(&import, "meets or crosses"), ["node 2 (line 3)"]);
}

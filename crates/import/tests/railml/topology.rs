//! Tracks, their ends and their junctions.

use super::*;

/// The length of the plain track at the trunk, the left and the right leg of the only points.
fn legs(import: &Import) -> Vec<f64> {
    let all = segments(import);
    let points = all.iter().find(|segment| segment.kind == Kind::Points).unwrap();
    let length = |leg: &str| {
        let port = format!("{}.{leg}", points.id);
        let chain = import.layout.lines().find(|line| line.contains(&port)).unwrap();
        let is_in_chain = |segment: &&Segment| chain.split([' ', ',', '[', ']']).any(|id| id == segment.id);
        all.iter().filter(is_in_chain).map(|segment| segment.length.to_f64()).sum::<f64>() + points.length.to_f64()
    };
    vec![length("trunk") - points.length.to_f64(), length("left"), length("right")]
}

#[test]
fn a_switch_in_mid_track_faces_as_its_orientation_says() {
    for (orientation, lengths) in [("outgoing", [300.0, 500.0, 700.0]), ("incoming", [700.0, 500.0, 300.0])] {
        let main = track("t", 1000, [OPEN; 2], &junction("switch", "id='s' pos='300'", &branch("a", orientation)), "");
        assert_eq!(legs(&imported(&(main + &siding("a")), "")), lengths);
    }
}

#[test]
fn positions_count_from_the_tracks_beginning_and_mileage_stands_in_for_them() {
    for position in ["pos='500'", "absPos='8700'"] {
        let main = track("t", 1200, [OPEN; 2], &junction("switch", position, &branch("a", "outgoing")), "")
            .replace("pos='0'", "pos='200' absPos='9000'")
            .replace("pos='1200'", "pos='1200' absPos='8000'");
        assert_eq!(legs(&imported(&(main + &siding("a")), "")), [300.0, 500.0, 700.0]);
    }
}

#[test]
fn a_switch_at_the_very_end_goes_on_into_the_next_track() {
    let switch = junction("switch", "id='s' pos='300'", &branch("a", "outgoing"));
    let first = track("t", 300, [OPEN, &connection("x", "y", "")], &switch, "");
    let second = track("u", 700, [&connection("y", "x", ""), OPEN], "", "");
    assert_eq!(legs(&imported(&(first + &second + &siding("a")), "")), [300.0, 500.0, 700.0]);
}

#[test]
fn switches_joined_directly_are_one_junction() {
    let half = |id, own, other, orientation| {
        track(id, 1000, [OPEN; 2], &junction("switch", "pos='500'", &connection(own, other, orientation)), "")
    };
    let tracks = half("t", "x", "y", "orientation='outgoing'") + &half("u", "y", "x", "orientation='incoming'");
    let counts = imported(&tracks, "").summary.junctions;
    assert_eq!((counts.points, counts.merged_into), (2, 1));
}

#[test]
fn crossings_slips_and_three_way_switches_keep_their_kinds() {
    for (kind, attributes, first, expected) in [
        ("crossing", "", "incoming", [1, 0, 0, 0]),
        ("crossing", "type='simpleCrossing'", "rightAngled", [1, 0, 0, 0]),
        ("crossing", "type='simpleSwitchCrossing'", "incoming", [0, 1, 0, 0]),
        ("crossing", "type='doubleSwitchCrossing'", "incoming", [0, 1, 0, 0]),
        ("switch", "", "outgoing", [0, 0, 1, 0]),
        ("crossing", "type='other:odd'", "unknown", [0, 0, 0, 1]),
    ] {
        let junction =
            junction(kind, &format!("pos='500' {attributes}"), &(branch("a", first) + &branch("b", "outgoing")));
        let tracks = track("t", 1000, [OPEN; 2], &junction, "") + &siding("a") + &siding("b");
        let counts = imported(&tracks, "").summary.junctions;
        assert_eq!([counts.crossings, counts.slips, counts.three_way, counts.others], expected, "{attributes}");
    }
}

#[test]
fn a_balloon_loop_closes_on_its_own_switch() {
    let switch = junction("switch", "pos='400'", &branch("a", "outgoing"));
    let summary = imported(&track("t", 1000, [OPEN, &connection("a2", "a1", "")], &switch, ""), "").summary;
    assert_eq!((summary.junctions.points, summary.track_km), (1, 1.0));
}

#[test]
fn a_one_metre_track_joins_its_neighbours_though_ids_repeat() {
    let tracks = track("t", 500, ["<bufferStop/>", &connection("c", "x", "")], "", "")
        + &track("u", 1, [&connection("x", "c", ""), &connection("y", "c", "")], "", "")
        + &track("v", 500, [&connection("c", "y", ""), "<bufferStop/>"], "", "");
    let import = imported(&tracks, "");
    assert_eq!((import.summary.track_km, import.summary.buffer_stops, import.summary.open_ends), (1.001, 2, 0));
    assert_noted(&import, "used again: connection c (line 4)");
}

#[test]
fn a_reference_from_one_side_joins_and_a_dangling_one_is_named() {
    let tracks = track("t", 500, [&connection("w", "lost", ""), &connection("x", "ub", "")], "", "")
        + &track("u", 500, ["", "<macroscopicNode/>"], "", "");
    let import = imported(&tracks, "");
    assert_noted(&import, "are joined since nothing else fits");
    assert_noted(&import, "loose end: connection w ref=\"lost\" (line 2)");
    assert_noted(&import, "`macroscopicNode`");
}

#[test]
fn a_main_direction_is_no_ban_unless_asked_for() {
    let text = file(&line("").replace("id='t'", "id='t' mainDir='down'"), "");
    let has_one_way = |import: Import| segments(&import).iter().any(|segment| segment.kind == Kind::OneWay);
    let mut settings = Settings::default();
    settings.keeps_main_direction = true;
    assert!(!has_one_way(attempt(&text).unwrap()));
    assert!(has_one_way(import("test", text.as_bytes(), &settings).unwrap()));
}

#[test]
fn coordinates_are_latitude_first_and_a_screens_y_runs_down() {
    let ends = ["<geoCoord coord='60 11'/>", "<geoCoord coord='60.01 11'/>"];
    let layout = imported(&track("t", 1000, ends, "", ""), "").layout;
    assert!(layout.contains("degrees") && layout.contains("[11 60, 11 60.01]"), "{layout}");
    let drawing = "<infrastructureVisualizations><visualization><lineVis><trackVis ref='t'>\
        <trackElementVis ref='tb'><position x='1' y='2'/></trackElementVis>\
        <trackElementVis ref='te'><position x='3' y='4'/></trackElementVis>\
        </trackVis></lineVis></visualization></infrastructureVisualizations>";
    assert!(imported(&line(""), drawing).layout.contains("[1 -2, 3 -4]"));
}

fn junctions(import: &Import) -> [usize; 4] {
    let counts = &import.summary.junctions;
    [counts.points, counts.crossings, counts.slips, counts.others]
}

#[test]
fn a_clearance_is_the_fouling_distance_in_either_namespace() {
    for (attribute, metres) in [("", 40.0), ("clearance='90'", 90.0), ("xmlns:n='urn:n' n:clearance='25'", 25.0)] {
        let switch = junction("switch", &format!("pos='300' {attribute}"), &branch("a", "outgoing"));
        let import = imported(&(track("t", 1000, [OPEN; 2], &switch, "") + &siding("a")), "");
        let points = segments(&import).into_iter().find(|segment| segment.kind == Kind::Points).unwrap();
        assert_eq!(points.length.to_f64(), metres);
        assert_eq!(import.summary.assumed.iter().any(|each| each.key == "fouling"), attribute.is_empty());
    }
}

#[test]
fn a_single_slip_turns_only_onto_its_passable_branch() {
    let ways = |first: &str, second: &str| {
        let branches = connection("a1", "a2", &format!("orientation='incoming' {first}"))
            + &connection("b1", "b2", &format!("orientation='outgoing' {second}"));
        let slip = junction("crossing", "pos='500' type='simpleSwitchCrossing'", &branches);
        let layout = imported(&(track("t", 1000, [OPEN; 2], &slip, "") + &siding("a") + &siding("b")), "").layout;
        layout.split("ways: [").nth(1).unwrap().split(']').next().unwrap().replace('"', "")
    };
    assert_eq!(ways("passable='false'", "passable='true'"), "1-2, 1-4, 3-4");
    assert_eq!(ways("", "passable='false'"), "1-2, 2-3, 3-4");
    assert_eq!(ways("passable='true'", ""), "1-2, 2-3, 3-4");
    assert_eq!(ways("", ""), "1-2, 1-4, 2-3, 3-4");
}

#[test]
fn a_switch_that_lists_its_own_track_among_its_branches_is_plain_points() {
    let own = connection("x", "lost", "orientation='outgoing' course='straight'")
        + &connection("y", "tb", "orientation='incoming' course='straight'");
    let switch = junction("switch", "pos='300'", &(own + &branch("a", "incoming")));
    let import = imported(&(track("t", 1000, [OPEN; 2], &switch, "") + &siding("a")), "");
    assert_eq!(legs(&import), [700.0, 500.0, 300.0]);
    assert_noted(&import, "taken for the track that it lies on: connection x");
}

#[test]
fn a_branch_that_is_not_passable_still_fouls_the_track() {
    let closed = connection("a1", "a2", "orientation='outgoing' passable='false'");
    let import =
        imported(&(track("t", 1000, [OPEN; 2], &junction("switch", "pos='300'", &closed), "") + &siding("a")), "");
    assert_eq!((junctions(&import), import.summary.buffer_stops), ([0, 1, 0, 0], 2));
}

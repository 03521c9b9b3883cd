//! Fouling distances from the geometry, and tracks that foul each other away from junctions.

use super::*;

/// A way through points of its own, after some nodes that it shares.
fn drawn(id: i64, shared: &[i64], points: &[(f64, f64)], tags: &str) -> String {
    let ids = (id * 1000..).take(points.len());
    let nodes: String = ids.clone().zip(points).map(|(id, &(east, north))| node(id, east, north, "")).collect();
    nodes + &way(id, &shared.iter().copied().chain(ids).collect::<Vec<_>>(), tags)
}

/// Points at node 2, which is 1 km east, with a branch through these points from there.
fn turnout(branch: &[(f64, f64)], tags: &str) -> Vec<String> {
    let branch: Vec<_> = branch.iter().map(|&(east, north)| (1e3 + east, north)).collect();
    vec![row(), way(1, &[1, 2, 3], tags), drawn(2, &[2], &branch, tags)]
}

/// The fouling distance of the only points, and whether it is marked as assumed.
fn fouling(parts: &[String]) -> (f64, bool) {
    let import = read(parts);
    (segments(&import, Kind::Points)[0].fouling.to_f64(), import.layout.contains("gradient, fouling]"))
}

/// Each stretch as its segment, with the leg if it has one, and its ends to the metre.
fn fouls(import: &Import) -> Vec<String> {
    let layout = trackproof_layout::read(import.layout.as_bytes()).unwrap().layout;
    let told = |span: &trackproof_layout::Span| {
        let segment = &layout.segments()[span.from.segment];
        let leg = span.from.leg.map_or(String::new(), |leg| format!(".{}", segment.shapes()[leg].name));
        format!("{}{leg} {:.0}-{:.0}", segment.id, span.from.at.to_f64(), span.to.to_f64())
    };
    layout.fouls().iter().map(|[one, other]| format!("{} x {}", told(one), told(other))).collect()
}

#[test]
fn legs_foul_until_they_are_the_clearance_of_their_kind_apart() {
    // They part by 1 in 41.
    for (tags, metres) in [
        ("", 144.0),
        ("gauge=1520", 169.0),
        ("railway=tram,gauge=1435", 124.0),
        ("railway=narrow_gauge,gauge=600;1000", 132.0),
        ("railway=miniature", 62.0),
    ] {
        let parts = turnout(&[(820.0, 20.0)], tags);
        assert_eq!(fouling(&parts), (metres, false), "{tags}");
        assert_eq!(fouls(&read(&parts)), [""; 0], "{tags}");
    }
    assert_eq!(fouling(&turnout(&[(500.0, 100.0)], "")), (18.0, false));
}

#[test]
fn legs_are_followed_through_nodes_and_junctions() {
    let curve: Vec<_> = (1..40).map(|step| f64::from(step) * 10.0).map(|east| (east, east * east / 2e3)).collect();
    assert_eq!(fouling(&turnout(&curve, "")), (84.0, false));
    // A second branch leaves the first at 50 m, and stays nearer to the main line.
    let mut parts = turnout(&[(50.0, 2.0), (550.0, 60.0)], "");
    parts.push(drawn(3, &[2000], &[(1650.0, 8.0)], ""));
    let import = read(&parts);
    assert_eq!((import.summary.junctions.merged, fouls(&import).len()), (2, 0));
    let rest = segments(&import, Kind::TwoWay).into_iter().find(|segment| segment.id == "way_1-2").unwrap();
    assert!((rest.length.to_f64() - 799.5).abs() < 1.0, "{}", rest.length);
}

#[test]
fn where_the_drawing_cannot_tell_the_distance_is_assumed_or_noted() {
    let clipped = turnout(&[(20.0, 1.0)], "");
    assert_eq!(noted(&read(&clipped), "leaves the file before it is clear"), ["node 2"]);
    assert!(read(&clipped).layout.contains("gradient, length]"));
    let side_by_side = turnout(&[(30.0, 3.2), (900.0, 3.2)], "");
    assert_eq!(fouling(&side_by_side), (40.0, true));
    assert_eq!(noted(&read(&side_by_side), "taken to be clear"), ["way 1 and way 2"]);
    let overlapping = turnout(&[(30.0, 1.0), (900.0, 1.0)], "");
    assert_eq!(fouling(&overlapping), (400.0, false));
    assert_eq!(noted(&read(&overlapping), "not drawn clear within 400 m"), ["node 2"]);
    assert!(fouls(&read(&overlapping)).contains(&"way_1-2 0-503 x way_2 0-500".to_owned()));
}

#[test]
fn ways_that_cross_foul_each_other_unless_one_is_above() {
    for (main, other, is_level) in [
        ("", "", true),
        ("layer=1,bridge=yes", "layer=1,bridge=viaduct", true),
        ("", "tunnel=building_passage", true),
        ("layer=0", "bridge=no", true),
        ("", "layer=up", true),
        ("", "layer=0;1", true),
        ("", "bridge=yes", false),
        ("", "tunnel=yes", false),
        ("tunnel=yes,layer=-1", "tunnel=yes,layer=-2", false),
        ("level=0", "level=1", false),
    ] {
        let import = read(&[row(), way(1, &[1, 2], main), drawn(2, &[], &[(300.5, -100.5), (300.5, 400.0)], other)]);
        let expected = Vec::from_iter(is_level.then_some("way_1 297-304 x way_2 97-104"));
        assert_eq!(fouls(&import), expected, "{main} and {other}");
        assert!(import.summary.left_out.is_empty());
    }
}

#[test]
fn a_crossing_at_a_node_of_one_way_or_of_a_way_with_itself_is_found() {
    let at_node = read(&[row(), way(1, &[1, 2, 3], ""), drawn(2, &[], &[(1e3, -99.5), (1e3, 0.0), (1e3, 99.0)], "")]);
    assert_eq!((fouls(&at_node).len(), noted(&at_node, "no node in common").len()), (1, 1));
    let points = [(0.0, 0.0), (900.0, 0.0), (900.0, 300.0), (500.5, 300.0), (500.5, -300.0)];
    assert_eq!(fouls(&read(&[drawn(1, &[], &points, "")])), ["way_1 497-504 x way_1 1896-1903"]);
}

#[test]
fn interlaced_tracks_foul_over_every_segment_until_they_are_clear() {
    let beside = |north: f64, tags: &str| {
        let approach = drawn(2, &[], &[(0.0, north + 100.0), (1e3, north)], "");
        let gauntlet = drawn(3, &[2001], &[(2e3, north)], tags);
        read(&[row(), way(1, &[1, 2], "maxspeed=50"), way(4, &[2, 3], tags), approach, gauntlet])
    };
    let tagged = beside(0.5, "railway:interlaced=yes");
    assert_eq!(fouls(&tagged), ["way_1 970-1000 x way_2 975-2005", "way_2 975-2005 x way_4 0-1000"]);
    assert_eq!(fouls(&beside(0.5, "")).len(), 2);
    assert!(!fouls(&beside(5.0, "railway:interlaced=yes")).is_empty());
    assert!(fouls(&beside(5.0, "")).is_empty());
    assert_eq!(beside(50.0, "railway:interlaced=yes").summary.left_out, ["2 places where tracks may conflict"]);
}

#[test]
fn a_stretch_is_measured_as_its_terminus_or_leg_is() {
    let across = |east: f64| drawn(9, &[], &[(east, -100.5), (east, 400.0)], "");
    for order in [[6, 2], [2, 6]] {
        let import = read(&[row(), node(6, 0.0, 0.0, "railway=buffer_stop"), way(1, &order, ""), across(300.5)]);
        assert_eq!(fouls(&import), ["way_1 696-703 x way_9 97-104"]);
    }
    let on_legs = fouls(&read(&[turnout(&[(820.0, 20.0)], "").concat(), across(1100.5)]));
    assert_eq!(on_legs.len(), 2);
    assert_eq!(on_legs[1], "node_2.right 97-104 x way_9 97-104");
}

#[test]
fn within_a_merged_junction_every_way_over_the_place_is_fouled_whole() {
    // A crossover between two lines, 4 m apart, and a third line over just the southern one.
    let north = drawn(2, &[], &[(0.0, 4.0), (1040.0, 4.0), (2e3, 4.0)], "");
    let junction = [row(), way(1, &[1, 2, 3], ""), north, way(3, &[2, 2001], "")].concat();
    let import = read(&[junction, drawn(9, &[], &[(1030.0, -200.0), (1030.0, -1.0)], "")]);
    assert_eq!(import.summary.junctions.merged, 2);
    let (found, length) = (fouls(&import), segments(&import, Kind::Junction)[0].length.to_f64());
    let legs = ["1", "2"].map(|leg| format!("node_2.{leg} 0-{length:.0} x way_9 197-199"));
    assert_eq!(found, legs);
}

#[test]
fn a_heap_of_track_is_refused() {
    let heap: Vec<_> = (1..600).map(|id| drawn(id, &[], &[(0.0, id as f64 / 1e3), (9.0, 0.0)], "")).collect();
    assert!(refusal(file(&heap)).contains("too much track lies in one place"));
}

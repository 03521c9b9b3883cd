//! A climb helps a train, so no direction may get more of one than the source gives.

use trackproof_model::GRAVITY;

use super::*;

fn sloping(name: &str, slopes: &[(f64, f64, f64)]) -> Track {
    let slopes = slopes.iter().map(|&(from, to, permille)| Slope { from, to, permille, is_sign_only: false });
    Track { slopes: slopes.collect(), ..track(name, 400.0) }
}

/// The permille that each way through the first segment of a kind is taken to climb.
fn climbs(layout: &Layout, kind: Kind) -> Vec<String> {
    let (network, segment) = (Network::new(layout), layout.segments().iter().position(|it| it.kind == kind).unwrap());
    network.lanes_of(segment).map(|lane| (&network.lanes()[lane].pull * -1000 / &*GRAVITY).to_string()).collect()
}

#[test]
fn plain_track_is_rounded_down_each_way_and_has_the_gentlest_of_overlapping_slopes() {
    let of = |slopes: &[_]| climbs(&build(vec![sloping("a", slopes)], Vec::new()).0, Kind::TwoWay);
    assert_eq!(of(&[(0.0, 400.0, 5.004)]), ["5", "-5.01"]);
    assert_eq!(of(&[(0.0, 400.0, -9.0), (0.0, 400.0, -2.0)]), ["-9", "2"]);
}

#[test]
fn a_platform_climbs_as_its_gentlest_part() {
    let mut line = sloping("a", &[(0.0, 200.0, 9.0), (200.0, 380.0, 2.0), (380.0, 400.0, 1.0)]);
    line.stops.push(Stop { name: "Top".to_owned(), source: "p".to_owned(), extent: Extent::Between(100.0, 380.0) });
    assert_eq!(climbs(&build(vec![line.clone()], Vec::new()).0, Kind::TwoWayStation), ["2", "-9"]);
    let end = node("end", &[(0, false)], Shape::End(Ending::BufferStop));
    assert_eq!(climbs(&build(vec![line], vec![end]).0, Kind::Terminus), ["1", "-9"]);
}

#[test]
fn points_climb_as_their_gentler_leg() {
    let tracks =
        [("trunk", 0.0), ("left", 9.0), ("right", 2.0)].map(|(name, slope)| sloping(name, &[(0.0, 400.0, slope)]));
    let (layout, _) = build(tracks.into(), vec![points("p", [(0, false), (1, true), (2, true)])]);
    assert_eq!(climbs(&layout, Kind::Points), ["2", "2", "-9", "-9"]);
}

#[test]
fn an_assumed_gradient_is_no_climb() {
    let railway = Railway { tracks: vec![track("a", 400.0)], ..Railway::default() };
    let (text, _) = layout(railway, "test", "test", &Settings { gradient: -0.01, ..Settings::default() }).unwrap();
    assert_eq!(climbs(&trackproof_layout::read(text.as_bytes()).unwrap().layout, Kind::TwoWay), ["-10", "0"]);
}

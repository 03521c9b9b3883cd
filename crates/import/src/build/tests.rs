//! The builder, on railways that no reader has had a hand in.

mod climbs;
mod signalled;

use std::collections::BTreeSet;

use fastrand::Rng;
use trackproof_layout::{Kind, Layout, Segment};
use trackproof_model::Network;

use super::layout;
use crate::railway::{Arm, Direction, Ending, Extent, Limit, Node, Railway, Shape, Slope, Stop, Track};
use crate::{Settings, Summary};

const SHAPES: [&[[usize; 2]]; 6] = [
    &[[0, 1], [0, 2]],
    &[[0, 1], [0, 2]],
    &[[0, 1], [2, 3]],
    &[[0, 1], [2, 3], [0, 3]],
    &[[0, 1], [2, 3], [0, 3], [2, 1]],
    &[[0, 1], [0, 2], [0, 3]],
];

fn track(name: &str, length: f64) -> Track {
    Track { source: name.to_owned(), length, ..Track::default() }
}

fn node(name: &str, arms: &[(usize, bool)], shape: Shape) -> Node {
    let arms = arms.iter().map(|&(track, is_start)| Arm { track, is_start }).collect();
    Node { source: name.to_owned(), name: String::new(), arms, shape }
}

fn points(name: &str, arms: [(usize, bool); 3]) -> Node {
    node(name, &arms, Shape::Junction { ways: SHAPES[0].to_vec(), fouling: None, limit: None })
}

fn build(tracks: Vec<Track>, nodes: Vec<Node>) -> (Layout, Summary) {
    let (text, summary) =
        layout(Railway { tracks, nodes, ..Railway::default() }, "test", "test", &Settings::default()).unwrap();
    (trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout, summary)
}

/// Each segment with track, as its type, length, limit in km/h and gradient in permille.
fn told(layout: &Layout) -> Vec<String> {
    let told = |it: &Segment| {
        let limit = it.speed_limit.as_ref().map_or("-".to_owned(), |limit| (limit * 18 / 5).to_string());
        format!("{} {} {limit} {}", it.kind.name(), it.length, &it.gradient * 1000)
    };
    layout.segments().iter().filter(|segment| segment.kind.has_track()).map(told).collect()
}

fn limit(from: f64, to: f64, kmh: f64, direction: Direction) -> Limit {
    Limit { from, to, speed: kmh / 3.6, direction, is_partial: false }
}

#[test]
fn a_track_that_is_joined_backwards_has_its_slopes_and_limits_turned() {
    let mut second = track("b", 100.0);
    second.slopes.push(Slope { from: 0.0, to: 30.0, permille: 5.0, is_sign_only: false });
    second.limits = vec![limit(0.0, 100.0, 80.0, Direction::Backward), limit(0.0, 100.0, 40.0, Direction::Forward)];
    let joint = || vec![node("j", &[(0, false), (1, false)], Shape::Joint)];
    let (both_ways, summary) = build(vec![track("a", 50.0), second.clone()], joint());
    assert_eq!(told(&both_ways), ["two_way 50 - 0", "two_way 70 40 0", "two_way 30 40 -5"]);
    assert_eq!((summary.unknown_limits_km, summary.unknown_gradients_km), (0.05, 0.12));
    let first = Track { allowed: Direction::Forward, ..track("a", 50.0) };
    let (one_way, _) = build(vec![first, Track { allowed: Direction::Backward, ..second }], joint());
    assert_eq!(told(&one_way), ["one_way 50 - 0", "one_way 70 80 0", "one_way 30 80 -5"]);
}

#[test]
fn a_terminus_at_the_start_of_a_track_falls_where_that_rises() {
    let mut line = track("a", 100.0);
    line.slopes.push(Slope { from: 0.0, to: 100.0, permille: 2.0, is_sign_only: false });
    let ends = [true, false].map(|is_start| node("end", &[(0, is_start)], Shape::End(Ending::BufferStop)));
    assert_eq!(told(&build(vec![line], ends.into()).0), ["terminus 50 - -2", "terminus 50 - 2"]);
}

#[test]
fn a_station_takes_the_worst_of_its_platform_but_spans_no_summit() {
    let mut line = Track { allowed: Direction::Forward, ..track("a", 400.0) };
    line.slopes = [(0.0, 150.0, 3.0), (150.0, 200.0, -1.0), (200.0, 400.0, -2.0)]
        .map(|(from, to, permille)| Slope { from, to, permille, is_sign_only: false })
        .into();
    line.stops.push(Stop { name: "Top".to_owned(), source: "p".to_owned(), extent: Extent::Between(100.0, 300.0) });
    assert_eq!(told(&build(vec![line], Vec::new()).0), ["one_way 150 - 3", "station 150 - -2", "one_way 100 - -2"]);
}

#[test]
fn points_stay_apart_just_as_long_as_their_fouling_distances_do() {
    let crossover = |length: f64| {
        let tracks = [length, 500.0, 500.0, 500.0, 500.0].map(|length| track("t", length)).into();
        let (layout, summary) = build(
            tracks,
            vec![points("p", [(1, false), (0, true), (2, true)]), points("q", [(3, true), (0, false), (4, false)])],
        );
        let kinds =
            layout.segments().iter().filter(|it| it.kind.is_junction()).map(|it| (it.kind, it.movements().len()));
        (kinds.collect::<Vec<_>>(), summary.junctions.merged)
    };
    assert_eq!(crossover(80.0), (vec![(Kind::Points, 4); 2], 0));
    assert_eq!(crossover(79.99), (vec![(Kind::Junction, 6)], 2));
}

fn random_railway(random: &mut Rng) -> (Vec<Track>, Vec<Node>) {
    let lengths = [0.0, 7.0, 25.0, 40.0, 60.0, 80.0, 130.0, 400.0, 900.0];
    let random_track = |number: usize| {
        let mut track = track(&format!("t{number}"), lengths[random.usize(usize::from(number == 0)..lengths.len())]);
        let (split, at) = (track.length * random.f64(), track.length * random.f64());
        track.slopes.push(Slope { from: 0.0, to: split, permille: f64::from(random.i8(-9..9)), is_sign_only: false });
        track.limits.push(limit(at, track.length, f64::from(random.u8(20..99)), Direction::Both));
        track.stops.extend(random.bool().then(|| Stop {
            name: String::new(),
            source: "stop".to_owned(),
            extent: Extent::At(at),
        }));
        track
    };
    let tracks: Vec<Track> = (0..24).map(random_track).collect();
    let mut arms: Vec<(usize, bool)> = (0..tracks.len()).flat_map(|track| [(track, true), (track, false)]).collect();
    random.shuffle(&mut arms);
    let mut nodes = Vec::new();
    while arms.len() >= 4 {
        let (count, shape) = match random.usize(..12) {
            shape @ 0..6 => (
                if shape < 2 { 3 } else { 4 },
                Shape::Junction { ways: SHAPES[shape].to_vec(), fouling: None, limit: None },
            ),
            6 | 7 => (2, Shape::Joint),
            end => (1, Shape::End(if end == 8 { Ending::BufferStop } else { Ending::Open })),
        };
        nodes.push(node(&format!("n{}", nodes.len()), &arms.split_off(arms.len() - count), shape));
    }
    (tracks, nodes)
}

/// Each arm by which a train enters a track after leaving by this one, with how far it has run by then.
fn walk(tracks: &[Track], nodes: &[Node], first: Arm, furthest: f64) -> Vec<(Arm, f64)> {
    let (mut found, mut pending) = (Vec::<(Arm, f64)>::new(), vec![(first, 0.0)]);
    while let Some((arm, distance)) = pending.pop() {
        if distance >= furthest || found.iter().any(|&(seen, nearer)| seen == arm && nearer <= distance) {
            continue;
        }
        found.push((arm, distance));
        for node in nodes {
            let Some(own) = node.arms.iter().position(|end| end.track == arm.track && end.is_start != arm.is_start)
            else {
                continue;
            };
            let ways = match &node.shape {
                Shape::Junction { ways, .. } => &ways[..],
                Shape::Joint => &[[0, 1]],
                Shape::End(_) => &[],
            };
            let onward = ways.iter().filter(|way| way.contains(&own)).map(|[a, b]| node.arms[a + b - own]);
            pending.extend(onward.map(|next| (next, distance + tracks[arm.track].length)));
        }
    }
    found
}

fn segment_of(layout: &Layout, source: &str) -> Option<usize> {
    layout.segments().iter().position(|it| it.provenance.as_ref().unwrap().source.iter().any(|own| own == source))
}

/// Two junctions from whose legs trains could stand on the same spot, each within its fouling distance, are one segment.
fn assert_conflicts_are_kept(tracks: &[Track], nodes: &[Node], layout: &Layout) {
    let zone = |node: &Node| {
        let Shape::Junction { ways, .. } = &node.shape else { return Vec::new() };
        let legs = node.arms.iter().enumerate().filter(|(arm, _)| !ways.iter().all(|way| way.contains(arm)));
        let span = |(arm, distance): (Arm, f64)| {
            let (length, reach) = (tracks[arm.track].length, 40.0 - distance);
            if arm.is_start { (arm.track, 0.0, reach) } else { (arm.track, length - reach, length) }
        };
        legs.flat_map(|(_, &arm)| walk(tracks, nodes, arm, 40.0)).map(span).collect()
    };
    let zones: Vec<_> = nodes.iter().map(zone).collect();
    for (one, other) in (0..nodes.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        let overlap = |a: &(usize, f64, f64)| zones[other].iter().any(|b| a.0 == b.0 && a.1.max(b.1) < a.2.min(b.2));
        if zones[one].iter().any(overlap) {
            assert_eq!(segment_of(layout, &nodes[one].source), segment_of(layout, &nodes[other].source));
        }
    }
}

/// From each open end, trains reach every other that they do on the real railway.
fn assert_routes_are_kept(tracks: &[Track], nodes: &[Node], layout: &Layout) {
    let (network, open) = (Network::new(layout), || nodes.iter().filter(|node| node.shape == Shape::End(Ending::Open)));
    for from in open() {
        let (entry, mut reached) = (segment_of(layout, &from.source), BTreeSet::new());
        let mut pending: Vec<usize> =
            network.entries().filter(|(segment, _)| Some(*segment) == entry).map(|(_, joint)| joint).collect();
        while let Some(joint) = pending.pop() {
            pending.extend(
                network.onward(joint).map(|lane| network.lanes()[lane].to).filter(|&next| reached.insert(next)),
            );
        }
        let real = walk(tracks, nodes, from.arms[0], f64::INFINITY);
        for to in open().filter(|to| {
            real.iter().any(|(arm, _)| arm.track == to.arms[0].track && arm.is_start != to.arms[0].is_start)
        }) {
            let exit = &layout.segments()[segment_of(layout, &to.source).unwrap()];
            assert!(reached.contains(&network.leaving(exit.ports[0].peer)), "{} to {}", from.source, to.source);
        }
    }
}

#[test]
fn random_railways_keep_their_track_their_conflicts_and_their_routes() {
    let mut with_routes = 0;
    for seed in 0..300 {
        let (tracks, nodes) = random_railway(&mut Rng::with_seed(seed));
        let (layout, Summary { junctions, track_km, notes, .. }) = build(tracks.clone(), nodes.clone());
        let real = nodes.iter().filter(|node| matches!(node.shape, Shape::Junction { .. })).count();
        assert_eq!(junctions.alone + junctions.merged + junctions.dropped, real, "seed {seed}");
        let length: f64 = tracks.iter().map(|track| track.length).sum();
        assert!(junctions.dropped > 0 || (track_km * 1e3 - length).abs() <= 1.0, "seed {seed}");
        assert_conflicts_are_kept(&tracks, &nodes, &layout);
        if !notes.iter().any(|note| note.message.starts_with("a loop on which trains turn")) {
            assert_routes_are_kept(&tracks, &nodes, &layout);
            with_routes += 1;
        }
    }
    assert!(with_routes > 100, "{with_routes}");
}

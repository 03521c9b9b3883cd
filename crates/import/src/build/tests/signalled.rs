//! The builder, on railways with signalling.

use fastrand::Rng;
use trackproof_layout::{Layout, Post, Release};
use trackproof_model::{Network, Scheme};

use super::{limit, points, random_railway, track};
use crate::build::layout;
use crate::equipment::{Fixture, Item, Label, Point, Position, Role, Route, Section, Signal, Signalling};
use crate::railway::{Direction, Railway, Shape, Track};
use crate::{Settings, Summary, Supervision};

fn label(name: &str) -> Label {
    Label { source: format!("source {name}"), name: name.to_owned(), line: None }
}

/// A signal, and a detector 2 m beyond it.
fn add_signal(source: &mut Signalling, track: &mut Track, at: f64, is_forward: bool) {
    let (number, beyond) = (source.signals.len(), if is_forward { at + 2.0 } else { at - 2.0 });
    track.fixtures.push(Fixture { at, is_forward, item: Item::Signal(number) });
    track.fixtures.push(Fixture { at: beyond, is_forward: true, item: Item::Detector(number) });
    source.signals.push(Signal { label: label(&format!("S{number}")), ..Signal::default() });
    source.detectors.push(label(&format!("D{number}")));
}

fn build(railway: Railway) -> (Layout, Summary) {
    let (text, summary) = layout(railway, "test", "test", &Settings::default()).unwrap();
    (trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout, summary)
}

#[test]
fn each_signal_of_a_random_railway_is_as_far_from_the_junction_ahead_as_in_its_source() {
    let mut measured = 0;
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let ((mut tracks, nodes), mut signalling, mut distances) =
            (random_railway(random), Signalling::default(), vec![]);
        for (index, track) in tracks.iter_mut().enumerate().filter(|(_, track)| track.length > 20.0) {
            let (at, is_forward) = (f64::from(random.u32(3..track.length as u32 - 3)), random.bool());
            add_signal(&mut signalling, track, at, is_forward);
            let ahead =
                nodes.iter().find(|it| it.arms.iter().any(|arm| arm.track == index && arm.is_start != is_forward));
            let is_junction = ahead.is_some_and(|node| matches!(node.shape, Shape::Junction { .. }));
            distances.push(is_junction.then_some(if is_forward { track.length - at } else { at }));
        }
        let length: f64 = tracks.iter().map(|track| track.length).sum();
        let (layout, summary) = build(Railway { tracks, nodes, signalling, ..Railway::default() });
        assert_eq!(
            (summary.control, summary.junctions.merged),
            ("signalled", 0),
            "seed {seed}: {:?}",
            summary.left_out
        );
        assert!((summary.track_km * 1e3 - length).abs() <= 1.0, "seed {seed}");
        let network = Network::new(&layout);
        let scheme = Scheme::new(&network).unwrap();
        let (pieces, segments) = (scheme.pieces(), layout.segments());
        for (signal, distance) in distances.iter().enumerate().filter_map(|(signal, it)| Some((signal, (*it)?))) {
            let ahead = pieces.after(pieces.of_signal(signal), |_| None).map(|piece| &pieces[piece]);
            let before = ahead.take_while(|it| it.leg.is_some() || !segments[it.segment].kind.is_junction());
            let found: f64 = before.map(|piece| piece.length().to_f64()).sum();
            assert!((found - distance).abs() < 0.011, "seed {seed}, S{signal}: {found} m, not {distance} m");
            measured += 1;
        }
    }
    assert!(measured > 300, "{measured}");
}

/// S0 and S1 before facing points, and S2 and S3 on their left and right legs.
fn fork(change: impl FnOnce(&mut Signalling)) -> (Layout, Summary) {
    let (mut tracks, mut signalling) =
        (["line", "left", "right"].map(|name| track(name, 900.0)), Signalling::default());
    for (index, at) in [(0, 300.0), (0, 800.0), (1, 500.0), (2, 500.0)] {
        add_signal(&mut signalling, &mut tracks[index], at, true);
    }
    let [from, to] = [0, 3].map(|signal| Point::Item(Item::Signal(signal)));
    signalling
        .routes
        .push(Route { positions: vec![Position { node: 0, ways: vec![[0, 2]] }], ..Route::new(label("R"), from, to) });
    change(&mut signalling);
    let nodes = vec![points("p", [(0, false), (1, true), (2, true)])];
    build(Railway { tracks: tracks.into(), nodes, signalling, ..Railway::default() })
}

/// Each row from a signal, as its id, the lies of its points and the size of its `clear`.
fn rows(layout: &Layout) -> Vec<String> {
    let routes = layout.signalling().unwrap().routes.iter().flatten().filter(|it| matches!(it.from, Post::Signal(_)));
    let told = |route: &trackproof_layout::Route| {
        let lies: String = route.points.iter().map(|it| it.lie.name(&layout.segments()[it.segment])).collect();
        format!("{} {lies} {}", route.id, route.clear.len())
    };
    routes.map(told).collect()
}

#[test]
fn a_route_is_cut_at_each_signal() {
    let (layout, summary) = fork(|_| ());
    assert_eq!(rows(&layout), ["S0-S1  1", "S1-S3 right 1"]);
    assert_eq!((summary.routes.imported, summary.signals.imported), (1, 4));
}

#[test]
fn what_a_route_states_wrongly_or_leaves_out_is_not_repaired() {
    assert_eq!(rows(&fork(|source| source.routes[0].positions[0].ways = vec![[0, 1]]).0)[1], "S1-S3 left 1");
    assert_eq!(rows(&fork(|source| source.routes[0].positions.clear()).0)[1], "S1-S3  1");
    let (layout, _) = fork(|source| {
        let borders = [0, 1].map(|detector| Point::Item(Item::Detector(detector))).into();
        source.sections.push(Section { label: label("T"), borders });
        source.routes[0].clear = Some(vec![0]);
    });
    assert_eq!(rows(&layout), ["S0-S1  1", "S1-S3 right 0"]);
}

#[test]
fn points_are_released_where_the_route_says() {
    let release = |release_points: Vec<usize>| {
        let (layout, _) = fork(|source| {
            source.routes[0].to = Point::Item(Item::Detector(3));
            source.routes[0].release_points = release_points;
        });
        layout.signalling().unwrap().routes.as_ref().unwrap()[1].points[0].release
    };
    assert!(matches!((release(vec![]), release(vec![3])), (None, Some(Release::Section(_)))));
}

#[test]
fn signalling_with_too_few_detectors_falls_back_and_says_so() {
    let (mut line, mut signalling) = (track("line", 900.0), Signalling::default());
    [100.0, 200.0, 300.0].into_iter().for_each(|at| add_signal(&mut signalling, &mut line, at, true));
    line.fixtures.retain(|fixture| !matches!(fixture.item, Item::Detector(1..)));
    let (layout, summary) = build(Railway { tracks: vec![line], signalling, ..Railway::default() });
    assert!(layout.signalling().is_none());
    assert_eq!(
        summary.left_out[..2],
        ["the signalling (as 2 of 3 signals have no train detector beyond them)", "3 signals"]
    );
}

#[test]
fn a_release_before_the_points_stays_there() {
    let (layout, _) =
        fork(|source| (source.routes[0].release_points, source.routes[0].is_released_at_once) = (vec![1], true));
    let routes = layout.signalling().unwrap().routes.as_ref().unwrap();
    assert_eq!(routes[1].points[0].release, Some(Release::Section(routes[0].clear[0])));
}

#[test]
fn a_part_of_a_route_that_gives_no_row_is_counted_as_left_out() {
    let (layout, summary) = fork(|source| source.routes[0].to = Point::Node(0));
    assert_eq!((rows(&layout), summary.left_out), (vec!["R  1".to_owned()], vec!["1 part of a route".to_owned()]));
}

#[test]
fn a_route_that_ends_at_the_detector_beyond_a_signal_gives_that_its_release_speed() {
    let (layout, _) = fork(|source| {
        (source.routes[0].to, source.routes[0].release_speed) = (Point::Item(Item::Detector(3)), Some(5.0))
    });
    assert_eq!(layout.signalling().unwrap().release_speed, 5.into());
}

#[test]
fn a_distant_signal_lengthens_the_sighting_only_of_a_signal_of_two_aspects() {
    let sighting = |aspects: usize| {
        let (layout, _) = fork(|source| {
            source.routes.clear();
            source.supervision = Some(Supervision::Aspects);
            (source.signals[0].role, source.signals[1].aspects) = (Role::Distant, Some(aspects));
        });
        layout.signalling().unwrap().signals[0].sighting.to_f64()
    };
    assert_eq!([sighting(2), sighting(3)], [500.0, 0.0]);
}

#[test]
fn a_limit_for_one_direction_is_a_loss_where_spacing_is_judged() {
    let left_out = |direction: Direction| {
        let mut signalling = Signalling { supervision: Some(Supervision::Aspects), ..Signalling::default() };
        let mut line = Track { limits: vec![limit(0.0, 900.0, 40.0, direction)], ..track("line", 900.0) };
        add_signal(&mut signalling, &mut line, 300.0, true);
        build(Railway { tracks: vec![line], signalling, ..Railway::default() }).1.left_out
    };
    assert_eq!([left_out(Direction::Both), left_out(Direction::Backward)], [vec![], vec!["1 speed limit"]]);
}

#[test]
fn points_that_a_route_lists_both_ways_are_a_fault() {
    let is_noted = |summary: Summary| summary.notes.iter().any(|it| it.is_fault && it.message.contains("both ways"));
    assert!(!is_noted(fork(|_| ()).1));
    assert!(is_noted(fork(|source| source.routes[0].positions.push(Position { node: 0, ways: vec![[0, 1]] })).1));
}

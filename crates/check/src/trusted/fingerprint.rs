//! Ties evidence to one layout, so that it cannot be filed under another by mistake.
//! No proof rests on this: the obligations are derived from the layout in any case.

use std::fmt::Write;

use sha2::{Digest, Sha256};
use trackproof_exact::Rational;
use trackproof_layout::{Flow, Kind, Layout, Post, Protection, Release, Route, Signalling, Spot, Supervision};
use trackproof_model::Network;

use crate::Rejection;

/// A SHA-256 of what the layout says, whatever its encoding, units, spacing and comments.
/// It is part of the evidence formats, so its fields and their order must not change.
pub fn fingerprint(layout: &Layout) -> String {
    let mut hash = Sha256::new();
    let mut text = String::new();
    let mut line = |words: &[&str], numbers: &[Option<&Rational>]| {
        text.clear();
        // Writing to a string cannot fail.
        let _ = words.iter().try_for_each(|word| write!(text, "{}:{word}", word.len()));
        let _ = numbers.iter().try_for_each(|number| match number {
            Some(number) => write!(text, "{number},"),
            None => write!(text, ","),
        });
        text.push('\n');
        hash.update(&text);
    };
    let (control, assumes) = (layout.control(), &layout.control().assumes);
    let guard: String = control.guard.text.split_whitespace().collect();
    line(
        &[layout.name(), &guard],
        &[&control.cycle, &control.buffer, &control.position_error, &control.speed_error].map(Some),
    );
    line(
        &[],
        &[&assumes.accel, &assumes.brake, &assumes.reaction, &assumes.position_error, &assumes.speed_error]
            .map(Option::as_ref),
    );
    for stock in layout.stock() {
        line(
            &[&stock.id],
            &[&stock.length, &stock.max_speed, &stock.accel, &stock.brake, &stock.brake_delay].map(Some),
        );
    }
    for segment in layout.segments() {
        let protection = if segment.protection == Protection::Lock { "lock" } else { "none" };
        line(&[&segment.id, segment.kind.name(), protection], &[segment.speed_limit.as_ref()]);
        line(
            &[],
            &[
                &segment.length,
                &segment.gradient,
                &segment.dwell,
                &segment.fouling,
                &segment.signal,
                &segment.entry_speed,
            ]
            .map(Some),
        );
        for way in segment.movements().iter().filter(|_| segment.kind == Kind::Junction) {
            line(&[way.from, way.to].map(|port| port.map_or("", |port| segment.shapes()[port].name)), &[]);
        }
        for port in &segment.ports {
            let peer = &layout.segments()[port.peer.segment];
            let is_two_way = if port.flow == Flow::Both { "both" } else { "one" };
            line(&[&peer.id, peer.kind.ports()[port.peer.port].name, is_two_way], &[]);
        }
    }
    signalled_track(layout, &mut line);
    real_braking(layout, &mut line);
    if let Some(section) = layout.signalling() {
        signalling(section, &mut line);
    }
    format!("{:x}", hash.finalize())
}

/// Takes one line of what is hashed.
trait Line: FnMut(&[&str], &[Option<&Rational>]) {}

impl<F: FnMut(&[&str], &[Option<&Rational>])> Line for F {}

fn place(spot: &Spot) -> String {
    format!("{}.{}", spot.segment, spot.leg.map(|leg| leg.to_string()).unwrap_or_default())
}

/// It adds nothing for a layout that has no limits by leg, `siding`, `reversing` or `fouls`.
fn signalled_track(layout: &Layout, line: &mut impl Line) {
    for segment in layout.segments() {
        if segment.has_limits_by_leg() {
            line(
                &["legs", &segment.id],
                &Vec::from_iter((0..segment.ports.len()).map(|leg| segment.limit_on(Some(leg)))),
            );
        }
        if segment.siding {
            line(&["siding", &segment.id], &[]);
        }
        if segment.reversing {
            line(&["reversing", &segment.id], &[]);
        }
    }
    for span in layout.fouls().iter().flatten() {
        line(&["fouls", &place(&span.from)], &[Some(&span.from.at), Some(&span.to)]);
    }
}

/// It adds nothing for a layout that has no steps, cut-off, rotating mass, least gradient or error that grows.
fn real_braking(layout: &Layout, line: &mut impl Line) {
    for stock in layout.stock().iter().filter(|stock| !stock.is_plain()) {
        line(&["braking", &stock.id], &[Some(&stock.traction_cutoff), stock.rotating_mass.as_ref()]);
        stock.steps.iter().for_each(|step| line(&["step"], &[&step.from, &step.accel, &step.brake].map(Some)));
    }
    for segment in layout.segments().iter().filter(|segment| segment.least_gradient != segment.gradient) {
        line(&["least gradient", &segment.id], &[Some(&segment.least_gradient)]);
    }
    let control = layout.control();
    if control.has_growing_error() {
        for odometry in [&control.odometry, control.assumed_odometry()] {
            line(&["odometry"], &[&odometry.fixed, &odometry.share].map(Some));
        }
        layout.balises().iter().for_each(|balise| line(&["balise", &place(&balise.spot)], &[Some(&balise.spot.at)]));
    }
}

fn signalling(section: &Signalling, line: &mut impl Line) {
    let aspects = |count: Option<usize>| count.map(|count| count.to_string()).unwrap_or_default();
    let lineside = if let Supervision::Aspects(count) = section.supervision { Some(count) } else { None };
    let table = if section.routes.is_some() { "written" } else { "derived" };
    line(&["signalling", &aspects(lineside), table], &[Some(&section.release_speed)]);
    for (kind, markers) in [("detector", &section.detectors), ("section", &section.sections)] {
        markers.iter().for_each(|marker| line(&[kind, &marker.id, &place(&marker.spot)], &[Some(&marker.spot.at)]));
    }
    for signal in &section.signals {
        let facing = if signal.rising { "rising" } else { "falling" };
        line(
            &["signal", &signal.id, &place(&signal.spot), facing, &aspects(signal.aspects)],
            &[Some(&signal.spot.at), Some(&signal.sighting)],
        );
        if !signal.overrun {
            line(&["no overrun"], &[]);
        }
    }
    section.routes.iter().flatten().for_each(|row| route(row, line));
}

fn route(row: &Route, line: &mut impl Line) {
    let post = |post| match post {
        Post::Signal(signal) => format!("signal {signal}"),
        Post::Segment(segment) => format!("segment {segment}"),
    };
    let release = |release| match release {
        None => String::new(),
        Some(Release::Section(section)) => section.to_string(),
        Some(_) => "stood".to_owned(),
    };
    let list = |indices: &[usize]| {
        indices.iter().fold(String::new(), |mut list, index| {
            let _ = write!(list, "{index},");
            list
        })
    };
    line(
        &[
            "route",
            &row.id,
            &post(row.from),
            &post(row.to),
            &list(&row.clear),
            &list(&row.conflicts),
            &release(row.release),
        ],
        &[],
    );
    for points in &row.points {
        line(&["points", &list(&[points.segment, points.lie.0, points.lie.1]), &release(points.release)], &[]);
    }
}

pub(crate) fn same_layout(claimed: &str, network: &Network) -> Result<(), Rejection> {
    if claimed == fingerprint(network.layout()) {
        return Ok(());
    }
    Err(Rejection(
        "it was made for another layout, or for this one before a change; run `trackproof compose` again".to_owned(),
    ))
}

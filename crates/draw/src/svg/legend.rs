//! The key to the symbols that a plan uses.

use trackproof_layout::{Flow, Kind, Layout, Protection, Segment};

use super::canvas::{Anchor, Canvas};
use super::page::columns;
use super::symbols::{self, Pose};
use super::{Drawing, MARGIN};
use crate::font::Font;
use crate::label::wrap;
use crate::paper::Point;

const SAMPLE: f64 = 44.0;
const LEADING: f64 = 30.0;
const LINE: f64 = 15.0;

pub(super) type Sample = fn(&mut Canvas, Pose);

impl Drawing<'_> {
    /// Returns the y of its last line.
    pub(super) fn legend(&self, canvas: &mut Canvas, top: f64, width: f64) -> f64 {
        let mut remarks = vec!["Not to scale."];
        if self.page.layout.segments().iter().any(|segment| !segment.gradient.is_zero()) {
            remarks.push("↗ rises and ↘ falls to the right.");
        }
        if !self.sheets.continuations.is_empty() {
            remarks.push("Track continues at the same letter.");
        }
        remarks.extend(credit(self.page.layout));
        write(canvas, self.keys(), &remarks, top, width)
    }

    fn keys(&self) -> impl Iterator<Item = (&'static str, Sample)> {
        let any = |test: fn(&Segment) -> bool| self.page.layout.segments().iter().any(test);
        let has = |kind| self.page.layout.segments().iter().any(|segment| segment.kind == kind);
        let has_junction = any(|segment| segment.kind.is_junction());
        let is_signalled = self.page.layout.signalling().is_some();
        let stands = |class| self.items.iter().flatten().any(|item| item.thing.class() == class);
        let has_signal = match is_signalled {
            true => stands("main-signal"),
            false => any(|segment| segment.kind.is_junction() && segment.kind != Kind::Junction),
        };
        let zone = if is_signalled {
            "junction, with its ways"
        } else {
            "junction locked as one, with its ways; a signal on every leg"
        };
        let has_two_way = any(|segment| segment.ports.iter().any(|port| port.flow == Flow::Both));
        let has_unlocked = any(|segment| segment.kind.is_junction() && segment.protection == Protection::None);
        let keys: [(bool, &str, Sample); 17] = [
            (true, "segment ends", |canvas, pose| symbols::joint(through(canvas, pose), pose)),
            (has(Kind::OneWay) || has(Kind::Station), "one way", |canvas, pose| {
                symbols::one_way(through(canvas, pose), pose)
            }),
            (has_two_way, "two way", |canvas, pose| symbols::two_way(through(canvas, pose), pose)),
            (any(|segment| segment.has_platform()), "platform", |canvas, pose| {
                symbols::platform(through(canvas, pose), pose.at, 32.0);
            }),
            (has(Kind::Terminus), "buffer stop", |canvas, pose| symbols::buffer_stop(half(canvas, pose, -1.0), pose)),
            (has(Kind::Entry), "entry", |canvas, pose| symbols::entry(half(canvas, pose, 1.0), pose)),
            (has(Kind::Exit), "exit", |canvas, pose| symbols::exit(half(canvas, pose, -1.0), pose)),
            (has_signal, "signal for trains going right", |canvas, pose| {
                symbols::signal(through(canvas, pose), pose, true)
            }),
            (has_unlocked, "signal without a lock", |canvas, pose| symbols::signal(through(canvas, pose), pose, false)),
            (stands("detector"), "detector", |canvas, pose| symbols::detector(through(canvas, pose), pose)),
            (stands("balise"), "balise", |canvas, pose| symbols::balise(through(canvas, pose), pose)),
            (stands("section"), "section", |canvas, pose| symbols::section(through(canvas, pose), pose.at, "T1")),
            (stands("fouling"), "fouling point", |canvas, pose| symbols::fouling_point(through(canvas, pose), pose)),
            (stands("fouls"), "stretch that fouls the other of its number", |canvas, pose| {
                symbols::bracket(through(canvas, pose), Pose::level(pose.at.moved(-12.0, 0.0), 1.0));
                symbols::bracket(canvas, Pose::level(pose.at.moved(12.0, 0.0), -1.0));
            }),
            (has(Kind::Crossing), "flat crossing", |canvas, pose| {
                symbols::diamond(slant(through(canvas, pose), pose, "track"), pose)
            }),
            (has(Kind::Junction), zone, |canvas, pose| {
                symbols::zone(canvas, pose.at, 16.0, 11.0);
                slant(through(canvas, pose), pose, "way");
            }),
            (has_junction, "tracks do not meet", |canvas, pose| {
                slant(slant(through(canvas, pose), pose, "casing"), pose, "track");
            }),
        ];
        keys.into_iter().filter(|key| key.0).map(|(_, meaning, sample)| (meaning, sample))
    }
}

/// Returns the y of the last line.
pub(super) fn write(
    canvas: &mut Canvas,
    keys: impl Iterator<Item = (&'static str, Sample)>,
    remarks: &[&str],
    top: f64,
    width: f64,
) -> f64 {
    canvas.markup(format_args!("<g class=\"legend\">"));
    let mut at = Point { x: MARGIN, y: top + 8.0 };
    for (meaning, sample) in keys {
        let needed = SAMPLE + 8.0 + Font::Detail.width(meaning);
        if at.x + needed > MARGIN + width {
            at = Point { x: MARGIN, y: at.y + LEADING };
        }
        sample(canvas, Pose::level(at.moved(SAMPLE / 2.0, 0.0), 1.0));
        canvas.text(at.moved(SAMPLE + 8.0, 4.0), Anchor::Start, Font::Detail, meaning);
        at.x += needed + 24.0;
    }
    let mut y = at.y + LEADING - LINE;
    for line in wrap(&remarks.join(" "), columns(width, Font::Detail)) {
        y += LINE;
        canvas.text(Point { x: MARGIN, y }, Anchor::Start, Font::Detail, &line);
    }
    canvas.markup(format_args!("</g>\n"));
    y
}

/// OpenStreetMap's licence asks for this on anything made from its data.
pub(super) fn credit(layout: &Layout) -> Option<&'static str> {
    let format = layout.imported()?.format.to_lowercase();
    let is_osm = format.contains("openstreetmap") || format.starts_with("osm");
    is_osm.then_some("Data © OpenStreetMap contributors, ODbL: openstreetmap.org/copyright")
}

pub(super) fn half(canvas: &mut Canvas, pose: Pose, sign: f64) -> &mut Canvas {
    canvas.line("track", &[pose.at, pose.at.moved(sign * SAMPLE / 2.0, 0.0)]);
    canvas
}

pub(super) fn through(canvas: &mut Canvas, pose: Pose) -> &mut Canvas {
    half(half(canvas, pose, -1.0), pose, 1.0)
}

fn slant<'a>(canvas: &'a mut Canvas, pose: Pose, class: &str) -> &'a mut Canvas {
    canvas.line(class, &[pose.at.moved(-11.0, -11.0), pose.at.moved(11.0, 11.0)]);
    canvas
}

//! Each segment's group on the map.

use trackproof_layout::{Flow, Kind, Segment};

use super::Page;
use super::canvas::{Anchor, Canvas};
use super::lineside::{along, length};
use super::symbols::{self, Pose};
use crate::font::Font;
use crate::label::details;
use crate::lineside::{Item, Thing};
use crate::map::{Caption, Map, Trace};
use crate::paper::Point;

/// On shorter track, arrows would hide the line.
const LEAST_WITH_ARROW: f64 = 20.0;

pub(crate) struct MapDrawing<'a> {
    pub page: &'a Page<'a>,
    pub map: &'a Map,
    pub captions: &'a [Caption],
    pub items: &'a [Vec<Item>],
}

impl MapDrawing<'_> {
    pub(crate) fn write(&self) -> String {
        let track = |canvas: &mut Canvas| {
            (0..self.map.traces.len()).for_each(|index| self.segment(canvas, index));
            (0..self.map.traces.len()).for_each(|index| self.lineside(canvas, index));
        };
        self.page
            .write("trackproof-plan map", self.map.size, track, |canvas, top, width| self.legend(canvas, top, width))
    }

    /// To scale, and so with no room for names, which the tooltips have.
    fn lineside(&self, canvas: &mut Canvas, index: usize) {
        for item in &self.items[index] {
            let line = &self.map.traces[index].lines[item.leg.unwrap_or(0)];
            let pose = along(line, item.share * length(line));
            let (symbol, pose): (fn(&mut Canvas, Pose), _) = match item.thing {
                Thing::Section | Thing::FirstSection => continue,
                Thing::RisingSignal => (signal, pose),
                Thing::FallingSignal => (signal, pose.reversed()),
                Thing::Detector => (detector, pose),
                Thing::Balise => (balise, pose),
                _ => (fouling_point, pose),
            };
            self.page.open_item(canvas, index, item);
            symbol(canvas, pose);
            canvas.markup(format_args!("</g>\n"));
        }
    }

    fn segment(&self, canvas: &mut Canvas, index: usize) {
        let (segment, trace) = (&self.page.layout.segments()[index], &self.map.traces[index]);
        let caption = &self.captions[index];
        self.page.open_segment(canvas, index, details(segment, None));
        let mut draw = |class| trace.lines.iter().for_each(|line| canvas.line(class, line));
        // A thin line is hard to click, so an unseen wider one lies under it.
        draw(if caption.flag.is_some() { "casing" } else { "reach" });
        if segment.kind.is_station() {
            draw("platform");
        }
        draw(match segment.kind {
            Kind::Junction => "track leg",
            _ if has_assumed_limit(segment) => "track assumed",
            _ => "track",
        });
        fittings(canvas, segment, trace);
        if let Some((west, name)) = &caption.name {
            let font = if segment.kind.is_station() { Font::Station } else { Font::Detail };
            canvas.text(west.moved(0.0, 4.0), Anchor::Start, font, name);
        }
        if let Some((west, flag)) = caption.flag {
            symbols::flag(canvas, west, flag);
        }
        canvas.markup(format_args!("</g>\n"));
    }
}

pub(super) fn has_assumed_limit(segment: &Segment) -> bool {
    segment.provenance.as_ref().is_some_and(|provenance| provenance.assumed.contains(&"speed_limit"))
}

/// Two-way track between one-way neighbours is run one way too.
pub(super) fn is_one_way(segment: &Segment) -> bool {
    !segment.kind.is_junction() && segment.ports.len() == 2 && segment.ports[0].flow != Flow::Both
}

fn fittings(canvas: &mut Canvas, segment: &Segment, trace: &Trace) {
    match (segment.kind, trace.lines[0].as_slice()) {
        (Kind::Entry | Kind::Exit, _) => boundary(canvas, trace.middle),
        (Kind::Junction, _) => zone(canvas, trace.middle),
        (kind, _) if kind.is_junction() => meeting_point(canvas, trace.middle),
        (Kind::Terminus, &[.., before, at]) => {
            buffer_stop(
                canvas,
                if before == at { Pose::level(at, 1.0) } else { Pose { at, heading: before.heading(at) } },
            );
        }
        _ if is_one_way(segment) && trace.length >= LEAST_WITH_ARROW => {
            let sign = if segment.ports[0].flow == Flow::In { 1.0 } else { -1.0 };
            let heading = Point { x: sign * trace.heading.x, y: sign * trace.heading.y };
            arrow(canvas, Pose { at: trace.middle, heading });
        }
        _ => {}
    }
}

pub(super) fn boundary(canvas: &mut Canvas, at: Point) {
    canvas.circle("hollow", at, 3.0);
}

pub(super) fn zone(canvas: &mut Canvas, at: Point) {
    symbols::zone(canvas, at, 3.0, 3.0);
}

pub(super) fn meeting_point(canvas: &mut Canvas, at: Point) {
    canvas.circle("solid", at, 2.0);
}

pub(super) fn buffer_stop(canvas: &mut Canvas, pose: Pose) {
    canvas.line("stop", &pose.outline([(0.0, 3.5), (0.0, -3.5)]));
}

pub(super) fn arrow(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("solid", &pose.outline([(4.5, 0.0), (-3.0, 3.0), (-3.0, -3.0)]));
}

pub(super) fn signal(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("lamp", &pose.outline([(0.0, 2.0), (6.0, 5.0), (0.0, 8.0)]));
}

pub(super) fn detector(canvas: &mut Canvas, pose: Pose) {
    canvas.circle("sensor", pose.at, 2.5);
}

pub(super) fn balise(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("beacon", &pose.outline([(2.5, 2.0), (2.5, -2.0), (-2.5, -2.0), (-2.5, 2.0)]));
}

pub(super) fn fouling_point(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("marker", &pose.outline([(2.0, 0.0), (0.0, 3.0), (-2.0, 0.0), (0.0, -3.0)]));
}

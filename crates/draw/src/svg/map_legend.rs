//! The map's scale bar, key and credit.

use trackproof_layout::{Kind, Segment};

use super::canvas::{Anchor, Canvas};
use super::legend::{self, Sample, credit, half, through};
use super::map::{
    arrow, balise, boundary, buffer_stop, detector, fouling_point, has_assumed_limit, is_one_way, meeting_point,
    signal, zone,
};
use super::{MARGIN, MapDrawing};
use crate::font::Font;
use crate::paper::Point;

const LONGEST_BAR: f64 = 250.0;

impl MapDrawing<'_> {
    /// Returns the y of its last line.
    pub(super) fn legend(&self, canvas: &mut Canvas, mut top: f64, width: f64) -> f64 {
        let mut remarks = vec!["Drawn from plane coordinates, whose unit is not known."];
        if let Some(metres_per_pixel) = self.map.metres_per_pixel {
            scale_bar(canvas, Point { x: MARGIN, y: top + 8.0 }, metres_per_pixel);
            (top, remarks[0]) = (top + 30.0, "North is up.");
        }
        let unlocated = format!("Segments without coordinates, placed from their neighbours: {}.", self.map.unlocated);
        remarks.extend((self.map.unlocated > 0).then_some(unlocated.as_str()));
        remarks.extend(self.map.has_strays.then_some("Parts with none at all are lined up below the map."));
        remarks.extend(credit(self.page.layout));
        legend::write(canvas, self.keys(), &remarks, top, width)
    }

    fn keys(&self) -> impl Iterator<Item = (&'static str, Sample)> {
        let any = |test: fn(&Segment) -> bool| self.page.layout.segments().iter().any(test);
        let stands = |class| self.items.iter().flatten().any(|item| item.thing.class() == class);
        let zone_is = if self.page.layout.signalling().is_some() { "junction" } else { "junction locked as one" };
        let keys: [(bool, &str, Sample); 11] = [
            (any(is_one_way), "one way", |canvas, pose| arrow(through(canvas, pose), pose)),
            (any(has_assumed_limit), "speed limit assumed", |canvas, pose| {
                canvas.line("track assumed", &pose.outline([(-22.0, 0.0), (22.0, 0.0)]));
            }),
            (any(|segment| segment.kind.is_station()), "station", |canvas, pose| {
                canvas.line("platform", &pose.outline([(-12.0, 0.0), (12.0, 0.0)]));
                through(canvas, pose);
            }),
            (
                any(|segment| segment.kind.is_junction() && segment.kind != Kind::Junction),
                "points or crossing",
                |canvas, pose| {
                    meeting_point(through(canvas, pose), pose.at);
                },
            ),
            (any(|segment| segment.kind == Kind::Junction), zone_is, |canvas, pose| {
                canvas.line("track leg", &pose.outline([(-22.0, 0.0), (22.0, 0.0)]));
                zone(canvas, pose.at);
            }),
            (any(|segment| segment.kind == Kind::Terminus), "buffer stop", |canvas, pose| {
                buffer_stop(half(canvas, pose, -1.0), pose);
            }),
            (any(|segment| !segment.kind.has_track()), "entry or exit", |canvas, pose| {
                boundary(half(canvas, pose, -1.0), pose.at);
            }),
            (stands("main-signal"), "signal for trains going right", |canvas, pose| {
                signal(through(canvas, pose), pose)
            }),
            (stands("detector"), "detector", |canvas, pose| detector(through(canvas, pose), pose)),
            (stands("balise"), "balise", |canvas, pose| balise(through(canvas, pose), pose)),
            (stands("fouling") || stands("fouls"), "fouling point", |canvas, pose| {
                fouling_point(through(canvas, pose), pose);
            }),
        ];
        keys.into_iter().filter(|key| key.0).map(|(_, meaning, sample)| (meaning, sample))
    }
}

fn scale_bar(canvas: &mut Canvas, west: Point, metres_per_pixel: f64) {
    let most = LONGEST_BAR * metres_per_pixel;
    let power = 10_f64.powf(most.log10().floor());
    let metres = [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&round| round <= most).unwrap_or(power);
    let east = west.moved(metres / metres_per_pixel, 0.0);
    canvas.line("scale", &[west.moved(0.0, -5.0), west, east, east.moved(0.0, -5.0)]);
    let length = if metres < 1000.0 { format!("{metres} m") } else { format!("{} km", metres / 1000.0) };
    canvas.text(east.moved(8.0, 1.0), Anchor::Start, Font::Detail, &length);
}

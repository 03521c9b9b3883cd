//! The symbols of the plan and its legend.

use super::canvas::{Anchor, Canvas};
use crate::font::Font;
use crate::note::{Flag, Severity};
use crate::paper::Point;

/// A place on the track and a direction along it.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub at: Point,
    pub heading: Point,
}

impl Pose {
    /// Facing east if `sign` is 1, and west if it is -1.
    pub(super) fn level(at: Point, sign: f64) -> Self {
        Self { at, heading: Point { x: sign, y: 0.0 } }
    }

    pub(super) fn reversed(self) -> Self {
        Self { heading: Point { x: -self.heading.x, y: -self.heading.y }, ..self }
    }

    fn offset(self, ahead: f64, left: f64) -> Point {
        let Point { x, y } = self.heading;
        self.at.moved(ahead * x + left * y, ahead * y - left * x)
    }

    pub(super) fn outline<const N: usize>(self, offsets: [(f64, f64); N]) -> [Point; N] {
        offsets.map(|(ahead, left)| self.offset(ahead, left))
    }
}

pub(super) fn one_way(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("solid", &pose.outline([(8.0, 0.0), (-5.0, 5.5), (-5.0, -5.5)]));
}

pub(super) fn two_way(canvas: &mut Canvas, pose: Pose) {
    for sign in [1.0, -1.0] {
        one_way(canvas, Pose::level(pose.offset(10.0 * sign, 0.0), sign * pose.heading.x));
    }
}

pub(super) fn joint(canvas: &mut Canvas, pose: Pose) {
    canvas.line("joint", &pose.outline([(0.0, 5.0), (0.0, -5.0)]));
}

/// On the left of the trains that it stops, with its lamp laid down the way that they travel.
pub(super) fn signal(canvas: &mut Canvas, pose: Pose, locked: bool) {
    canvas.line("signal", &pose.outline([(0.0, 0.0), (0.0, 10.0), (8.0, 10.0)]));
    canvas.circle(if locked { "lamp" } else { "hollow" }, pose.offset(11.0, 10.0), 4.0);
}

pub(super) fn detector(canvas: &mut Canvas, pose: Pose) {
    pose.outline([(0.0, 5.5), (0.0, -5.5)]).into_iter().for_each(|at| canvas.circle("sensor", at, 3.0));
}

pub(super) fn fouling_point(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("marker", &pose.outline([(4.0, 0.0), (0.0, 5.5), (-4.0, 0.0), (0.0, -5.5)]));
}

pub(super) fn balise(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("beacon", &pose.outline([(4.5, 3.5), (4.5, -3.5), (-4.5, -3.5), (-4.5, 3.5)]));
}

/// It opens the way that the pose heads.
pub(super) fn bracket(canvas: &mut Canvas, pose: Pose) {
    canvas.line("bracket", &pose.outline([(4.0, 8.0), (-2.0, 8.0), (-2.0, -8.0), (4.0, -8.0)]));
}

/// A plate on the track.
pub(super) fn section(canvas: &mut Canvas, middle: Point, name: &str) {
    let half = Font::Detail.width(name) / 2.0 + 3.0;
    canvas.shape("plate", &Pose::level(middle, 1.0).outline([(-half, 7.0), (half, 7.0), (half, -7.0), (-half, -7.0)]));
    canvas.text(middle.moved(0.0, 4.0), Anchor::Middle, Font::Detail, name);
}

pub(super) fn platform(canvas: &mut Canvas, middle: Point, length: f64) {
    let half = length / 2.0;
    let corners = Pose::level(middle, 1.0).outline([(-half, 8.0), (half, 8.0), (half, 15.0), (-half, 15.0)]);
    canvas.shape("platform", &corners);
}

pub(super) fn buffer_stop(canvas: &mut Canvas, pose: Pose) {
    canvas.line("track", &pose.outline([(-5.0, 8.0), (0.0, 8.0), (0.0, -8.0), (-5.0, -8.0)]));
}

pub(super) fn diamond(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("hollow", &pose.outline([(11.0, 0.0), (0.0, 8.0), (-11.0, 0.0), (0.0, -8.0)]));
}

pub(super) fn zone(canvas: &mut Canvas, middle: Point, across: f64, up: f64) {
    canvas
        .shape("zone", &Pose::level(middle, 1.0).outline([(-across, up), (across, up), (across, -up), (-across, -up)]));
}

pub(super) fn entry(canvas: &mut Canvas, pose: Pose) {
    canvas.circle("hollow", pose.at, 6.0);
}

pub(super) fn exit(canvas: &mut Canvas, pose: Pose) {
    canvas.shape("hollow", &pose.outline([(14.0, 0.0), (0.0, 7.0), (0.0, -7.0)]));
}

pub(super) fn class(severity: Severity) -> &'static str {
    if severity == Severity::Finding { "finding" } else { "warning" }
}

/// A finding's flag is square and a warning's round, and each has its letter, so colour is never needed.
pub(super) fn flag(canvas: &mut Canvas, west: Point, flag: Flag) {
    canvas.markup(format_args!("<g class=\"{}\">", class(flag.severity)));
    let radius = if flag.severity == Severity::Finding { 0.0 } else { 8.0 };
    canvas.rounded_box(west.moved(0.0, -8.0), flag.width(), 16.0, radius);
    canvas.text(west.moved(flag.width() / 2.0, 4.0), Anchor::Middle, Font::Flag, &flag.text());
    canvas.markup(format_args!("</g>"));
}

//! Coordinates: the grid is measured out as one long strip, which is then cut into sheets and stacked.

mod arms;
mod sheets;
mod strip;

pub(crate) use arms::arm;
pub(crate) use sheets::Sheets;
pub(crate) use strip::Strip;

/// The distance between rows.
pub(crate) const PITCH: f64 = 96.0;
/// How far a diverging leg gets from its row within its own cell, and a meeting point from that cell's edge.
const KNEE: f64 = 40.0;
/// How far from its row the outermost leg of a zone lies.
pub(crate) const ZONE_REACH: f64 = 22.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub(crate) fn moved(self, east: f64, down: f64) -> Self {
        Self { x: self.x + east, y: self.y + down }
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        ((other.x - self.x).powi(2) + (other.y - self.y).powi(2)).sqrt()
    }

    pub(crate) fn midway(self, other: Self) -> Self {
        Self { x: self.x.midpoint(other.x), y: self.y.midpoint(other.y) }
    }

    /// The step of length 1 towards another point.
    pub(crate) fn heading(self, other: Self) -> Self {
        let length = self.distance(other).max(f64::EPSILON);
        Self { x: (other.x - self.x) / length, y: (other.y - self.y) / length }
    }

    pub(crate) fn towards(self, other: Self, distance: f64) -> Self {
        let heading = self.heading(other);
        self.moved(heading.x * distance, heading.y * distance)
    }
}

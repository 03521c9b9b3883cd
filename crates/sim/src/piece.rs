//! Motion at one acceleration, and the monitors that need no other train.

/// A monitor ignores an excess up to this, in m or m/s, as rounding may have caused it.
pub const TOLERANCE: f64 = 1e-6;

/// A spell in which neither the acceleration nor the track under the train changes.
/// The speed is monotonic in it, so its ends show whatever happens within.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// When it begins, counted from the start of the advance.
    pub after: f64,
    /// How long it lasts.
    pub seconds: f64,
    /// The front at its beginning.
    pub from: f64,
    /// The front at its end.
    pub to: f64,
    /// The speed at its beginning.
    pub speed_from: f64,
    /// The speed at its end.
    pub speed_to: f64,
    /// The acceleration, gravity included.
    pub accel: f64,
    /// The least of the train's greatest speed and the limits under it.
    pub limit: f64,
}

impl Piece {
    /// By how much the train is above its limit at worst, if it is.
    #[inline]
    pub fn overspeed(&self) -> Option<f64> {
        Some(self.speed_from.max(self.speed_to) - self.limit).filter(|&excess| excess > TOLERANCE)
    }

    /// How far the front ends up beyond a fixed place, if it does.
    #[inline]
    pub fn overrun(&self, place: f64) -> Option<f64> {
        Some(self.to - place).filter(|&excess| excess > TOLERANCE)
    }

    /// The front and the speed, some seconds into the piece.
    pub fn at(&self, seconds: f64) -> (f64, f64) {
        let speed = (self.speed_from + self.accel * seconds).max(0.0);
        (self.from + (self.speed_from + speed) * seconds / 2.0, speed)
    }
}

//! A train's latest motion, as a function of time.

use crate::Piece;

#[derive(Clone, Debug, Default)]
pub(super) struct Window {
    pub begins: f64,
    pub ends: f64,
    /// The front when it begins.
    pub from: f64,
    /// The front when it ends.
    pub to: f64,
    pub pieces: Vec<Piece>,
}

/// The first and last instant of a spell.
pub(super) type Spell = (f64, f64);

pub(super) fn together(one: Option<Spell>, other: Option<Spell>) -> Option<Spell> {
    let (one, other) = (one?, other?);
    Some((one.0.max(other.0), one.1.min(other.1))).filter(|(first, last)| first <= last)
}

impl Window {
    /// The front, the speed and the acceleration at an instant.
    pub(super) fn at(&self, time: f64) -> (f64, f64, f64) {
        let since = time - self.begins;
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.after <= since).saturating_sub(1)];
        let (front, speed) = piece.at((since - piece.after).clamp(0.0, piece.seconds));
        (front, speed, piece.accel)
    }

    /// When the front reaches a position, or the nearest time in the window to that.
    pub(super) fn time_at(&self, position: f64) -> f64 {
        if position <= self.from {
            return self.begins;
        }
        self.pieces.iter().find(|piece| piece.to >= position).map_or(self.ends, |piece| {
            let way = position - piece.from;
            let speed = (piece.speed_from.powi(2) + 2.0 * piece.accel * way).max(0.0).sqrt();
            self.begins + piece.after + (2.0 * way / (piece.speed_from + speed)).min(piece.seconds)
        })
    }

    /// The spell for which the front is strictly between two positions.
    pub(super) fn between(&self, near: f64, far: f64) -> Option<Spell> {
        (self.to > near && self.from < far && near < far).then(|| (self.time_at(near), self.time_at(far)))
    }

    /// The instants at which the acceleration changes.
    pub(super) fn changes(&self) -> impl Iterator<Item = f64> {
        self.pieces.iter().map(|piece| self.begins + piece.after)
    }
}

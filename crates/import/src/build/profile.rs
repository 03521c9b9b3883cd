//! A link as pieces of one limit and one gradient. From here on, numbers are whole hundredths of a
//! metre, a km/h and a permille, so that lengths add up exactly.

use std::collections::BTreeMap;

use super::links::Link;
use crate::railway::Direction;
use crate::{Error, Notes, Settings};

/// Below this, a difference is an artefact of floats.
const NOISE: f64 = 1e-3;

/// What holds on some track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Conditions {
    /// The least limit that the source gives.
    pub limit: Option<i64>,
    /// Whether it gives none somewhere, or for one direction.
    pub lacks_limit: bool,
    /// The steepest rise and the steepest fall, going forward; neither is negative.
    pub rise: i64,
    pub fall: i64,
    /// The size of the gentlest slope, which is all that a climb is sure to be; `None` on no track.
    pub gentlest: Option<i64>,
    pub lacks_slope: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub from: i64,
    pub to: i64,
    pub conditions: Conditions,
}

pub(super) fn centimetres(metres: f64) -> i64 {
    (metres * 100.0).round() as i64
}

/// Rounded down, which is the safe side for a limit.
pub(super) fn limit(speed: f64) -> i64 {
    ((speed * 360.0 + NOISE).floor() as i64).max(1)
}

/// Rounded away from level.
fn slope(permille: f64) -> i64 {
    ((permille.abs() * 100.0 - NOISE).ceil() * permille.signum()) as i64
}

/// Its size, rounded towards level.
fn climb(permille: f64) -> i64 {
    (permille.abs() * 100.0 + NOISE).floor() as i64
}

impl Conditions {
    /// The worse of both in every respect.
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            limit: self.limit.into_iter().chain(other.limit).min(),
            lacks_limit: self.lacks_limit || other.lacks_limit,
            rise: self.rise.max(other.rise),
            fall: self.fall.max(other.fall),
            gentlest: self.gentlest.into_iter().chain(other.gentlest).min(),
            lacks_slope: self.lacks_slope || other.lacks_slope,
        }
    }

    pub(super) fn reversed(self) -> Self {
        Self { rise: self.fall, fall: self.rise, ..self }
    }

    /// The one gradient that falls as steeply as these in both directions, if there is one.
    pub(super) fn gradient(self) -> Option<i64> {
        (self.rise == 0 || self.fall == 0).then_some(self.rise - self.fall)
    }
}

/// The values that are in force, with how often each is.
#[derive(Default)]
struct InForce(BTreeMap<i64, i64>);

impl InForce {
    fn change(&mut self, value: i64, by: i64) {
        let count = self.0.entry(value).or_default();
        *count += by;
        if *count == 0 {
            self.0.remove(&value);
        }
    }

    fn least(&self) -> Option<i64> {
        self.0.keys().next().copied()
    }

    fn most(&self) -> Option<i64> {
        self.0.keys().next_back().copied()
    }
}

/// At least one piece, from 0 to the link's length. Each has a [`Conditions::gradient`].
pub(super) fn of(link: &Link, settings: &Settings, notes: &mut Notes) -> Result<Vec<Piece>, Error> {
    const FORWARD: usize = 0;
    const BACKWARD: usize = 1;
    const SLOPE: usize = 2;
    const PARTIAL: usize = 3;
    const SIGN: usize = 4;
    const CLIMB: usize = 5;
    let (track, length) = (&link.track, centimetres(link.track.length));
    let mut changes: BTreeMap<i64, Vec<(usize, i64, i64)>> = [(0, Vec::new()), (length, Vec::new())].into();
    let mut add = |kind: usize, from: f64, to: f64, value: i64| {
        for (at, by) in [(from, 1), (to, -1)] {
            changes.entry(centimetres(at).min(length)).or_default().push((kind, value, by));
        }
    };
    for each in &track.limits {
        let kinds = [(FORWARD, Direction::Backward), (BACKWARD, Direction::Forward)];
        for (kind, _) in kinds.into_iter().filter(|(_, other)| each.direction != *other) {
            if !each.is_partial {
                add(kind, each.from, each.to, limit(each.speed));
            } else if kind == FORWARD || track.allowed == Direction::Both {
                add(PARTIAL, each.from, each.to, limit(each.speed));
            }
        }
    }
    for each in &track.slopes {
        add(if each.is_sign_only { SIGN } else { SLOPE }, each.from, each.to, slope(each.permille));
        add(CLIMB, each.from, each.to, if each.is_sign_only { 0 } else { climb(each.permille) });
    }

    let (mut in_force, mut pieces, mut differs) = (<[InForce; 6]>::default(), Vec::<Piece>::new(), false);
    let ends = changes.keys().copied().skip(1).chain((length == 0).then_some(0));
    for ((&from, changes), to) in changes.iter().zip(ends) {
        changes.iter().for_each(|&(kind, value, by)| in_force[kind].change(value, by));
        let forward = in_force[FORWARD].least();
        let backward = if track.allowed == Direction::Both { in_force[BACKWARD].least() } else { forward };
        differs |= forward != backward;
        let (least, most) = (in_force[SLOPE].least(), in_force[SLOPE].most());
        if least.zip(most).is_some_and(|(least, most)| least < 0 && most > 0) {
            let source = link.sources(from as f64 / 100.0, to as f64 / 100.0).next().cloned().unwrap_or_default();
            let message = format!("the file has {source} both rise and fall in one place, going the same way");
            return Err(Error::new(
                None,
                message,
                "correct the sign of one gradient; uphill one way is downhill the other",
            ));
        }
        let known = least.into_iter().chain(most).max_by_key(|slope| slope.abs());
        let assumed = slope(settings.gradient * 1e3);
        let gradient = known.unwrap_or(in_force[SIGN].least().map_or(assumed, |sign| sign.signum() * assumed.abs()));
        let conditions = Conditions {
            limit: forward.into_iter().chain(backward).chain(in_force[PARTIAL].least()).min(),
            lacks_limit: forward.is_none() || backward.is_none(),
            rise: gradient.max(0),
            fall: (-gradient).max(0),
            gentlest: Some(in_force[CLIMB].least().unwrap_or(0)),
            lacks_slope: known.is_none(),
        };
        match pieces.last_mut().filter(|last| last.conditions == conditions) {
            Some(last) => last.to = to,
            None => pieces.push(Piece { from, to, conditions }),
        }
    }
    if differs {
        notes.remark(
            "two-way track has one limit, so where the directions differ, the lower holds for both",
            [link.place()],
        );
    }
    Ok(pieces)
}

/// The pieces between two positions, cut to fit; one with no length if those are the same.
pub(super) fn between(pieces: &[Piece], from: i64, to: i64) -> impl Iterator<Item = Piece> {
    let first = pieces.partition_point(|piece| piece.to <= from).min(pieces.len() - 1);
    let inside = pieces[first..].iter().enumerate().take_while(move |(index, piece)| *index == 0 || piece.from < to);
    inside.map(move |(_, piece)| Piece { from: piece.from.max(from), to: piece.to.min(to), ..*piece })
}

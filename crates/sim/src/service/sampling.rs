//! From the pieces of a run to samples at even steps.

use trackproof_exact::Rational;
use trackproof_model::service::{Leg, Run};

use crate::Piece;

/// In seconds. A headway comes out too long by up to two steps.
const FINE_STEP: f64 = 0.2;

/// A whole part or a multiple of the cycle, so that decisions fall on samples where they can.
fn step(cycle: &Rational, seconds: f64) -> Rational {
    let cycles = seconds / cycle.to_f64();
    if cycles >= 1.0 { cycle * cycles.floor() as i64 } else { cycle / (1.0 / cycles).round() as i64 }
}

fn leg(pieces: &[Piece], step: f64) -> Leg {
    let (mut leg, mut top, mut elapsed) = (Leg::default(), 0_f64, 0.0);
    let add = |leg: &mut Leg, front: f64, top: f64| {
        leg.fronts.push((front * 1e3).round() as i64);
        leg.speeds.push((top * 1e3).ceil() as i64);
    };
    let next = |leg: &Leg| (leg.fronts.len() + 1) as f64 * step;
    for piece in pieces {
        top = top.max(piece.speed_from);
        while next(&leg) <= elapsed + piece.seconds + 1e-7 {
            let time = (next(&leg) - elapsed).min(piece.seconds);
            let speed = (piece.speed_from + piece.accel * time).max(0.0);
            add(&mut leg, piece.from + (piece.speed_from + speed) * time / 2.0, top.max(speed));
            top = speed;
        }
        elapsed += piece.seconds;
        top = top.max(piece.speed_to);
    }
    if let Some(last) = pieces.last().filter(|_| next(&leg) - step < elapsed - 1e-7) {
        add(&mut leg, last.to, top);
    }
    leg
}

pub(super) fn sample(legs: &[Vec<Piece>], cycle: &Rational, most_samples: usize) -> Run {
    let seconds: f64 = legs.iter().flatten().map(|piece| piece.seconds).sum();
    let step = step(cycle, (seconds / most_samples as f64).max(FINE_STEP));
    Run { legs: legs.iter().map(|pieces| leg(pieces, step.to_f64())).collect(), step }
}

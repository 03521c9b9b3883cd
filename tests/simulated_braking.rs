//! The simulator with speed steps, gradients, a traction cut-off and position errors that grow.

mod decisions;
mod driving;
mod motion;
mod random;

pub use decisions::default_test_fault;
use trackproof_layout::Layout;

use crate::support::{METRO, layout};

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// A train that brakes half as well above 15 m/s, and pulls half as well above 10 m/s.
pub const STEPPED: &str = "{id: unit, length: 100 m, max_speed: 30 m/s, brake_delay: 3 s, traction_cutoff: 1 s, \
    accel: [{from: 0 m/s, rate: 1}, {from: 10 m/s, rate: 0.5}], brake: [{from: 0 m/s, rate: 1}, {from: 15 m/s, rate: 0.5}]}";

/// As [`layout`], for the stepped train.
pub fn stepped(control: &str, segments: &str, connect: &str) -> String {
    layout(control, segments, connect).replace(METRO, STEPPED)
}

/// A ring with a climb, a fall that ends within a train's length of a stop mark, a limit, and two balises, of which one
/// lies just short of a stop mark.
pub fn hilly_ring(control: &str) -> String {
    let segments = "plain, one_way, length: 2000 m
        climb, one_way, length: 500 m, gradient: 20 permille
        top, station, length: 150 m, dwell: 10 s, gradient: 10 permille
        curve, one_way, length: 200 m, speed_limit: 12 m/s
        fall, one_way, length: 1200 m, gradient: -30 permille
        foot, station, length: 80 m, dwell: 10 s";
    stepped(control, segments, "[plain, climb, top, curve, fall, foot, plain]")
        + "balises: [{id: B1, track: top, at: 20 m}, {id: B2, track: fall, at: 1100 m}]\n"
}

//! What a controller's request does to the train.

use trackproof_sim::{Command, Motion, Piece, Profile, Vehicle};

use crate::Scenario;

/// So that `-B` is still the full brake once it has been printed with six decimals.
const PRINTING_ERROR: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Request {
    /// An acceleration, gravity included.
    Accel(f64),
    FullBrake,
}

impl Request {
    pub(crate) fn new(accel: f64, brake: f64) -> Self {
        if accel < 0.0 && accel <= PRINTING_ERROR - brake { Self::FullBrake } else { Self::Accel(accel) }
    }
}

pub(crate) struct Train {
    pub motion: Motion,
    /// The time until the train can slow at all; infinite while it is not asked to.
    slows_in: f64,
    /// A partial brake that waits for that.
    pending: Option<Command>,
}

impl Train {
    pub(crate) fn new(mut vehicle: Vehicle, scenario: &Scenario) -> Self {
        vehicle.brake_delay = scenario.brake_delay_s;
        let mut motion = Motion::new(vehicle, scenario.front_m, scenario.speed_mps);
        if !scenario.is_braking {
            motion.command(Command::Drive(vehicle.accel));
        }
        Self { motion, slows_in: if scenario.is_braking { 0.0 } else { f64::INFINITY }, pending: None }
    }

    pub(crate) fn obey(&mut self, request: Request, profile: &Profile) {
        let pull = profile.pull_on(self.motion.vehicle(), self.motion.front());
        let slows_in = self.slows_in.min(self.motion.vehicle().brake_delay);
        (self.slows_in, self.pending) = match request {
            Request::Accel(accel) if accel < 0.0 => (slows_in, Some(Command::Drive(accel - pull))),
            Request::Accel(accel) => {
                self.motion.command(Command::Drive(accel - pull));
                (f64::INFINITY, None)
            }
            Request::FullBrake => {
                self.motion.command(Command::Brake);
                (slows_in, None)
            }
        };
    }

    /// Shows `watch` each piece of the motion, and how long after the decision it begins.
    pub(crate) fn advance(&mut self, profile: &Profile, seconds: f64, mut watch: impl FnMut(f64, &Piece)) {
        let due = self.pending.take_if(|_| self.slows_in < seconds);
        let before = if due.is_some() { self.slows_in } else { seconds };
        self.motion.advance(profile, before, |piece| watch(piece.after, piece));
        if let Some(command) = due {
            self.motion.command(command);
            self.motion.advance(profile, seconds - before, |piece| watch(before + piece.after, piece));
        }
        self.slows_in = (self.slows_in - seconds).max(0.0);
    }
}

//! One train's motion between decisions, in closed form.

use trackproof_layout::Stock;

use crate::profile::Underfoot;
use crate::{Piece, Profile};

/// What a type of train can truly do. The fields are those of [`Stock`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vehicle {
    /// Its length.
    pub length: f64,
    /// Its greatest speed.
    pub max_speed: f64,
    /// Its greatest acceleration on level track.
    pub accel: f64,
    /// Its deceleration on level track once the brake acts.
    pub brake: f64,
    /// The time from a brake command until the brake acts.
    pub brake_delay: f64,
}

impl From<&Stock> for Vehicle {
    fn from(stock: &Stock) -> Self {
        Self {
            length: stock.length.to_f64(),
            max_speed: stock.max_speed.to_f64(),
            accel: stock.accel.to_f64(),
            brake: stock.brake.to_f64(),
            brake_delay: stock.brake_delay.to_f64(),
        }
    }
}

/// What a train is told to do until its next decision.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// This acceleration on level track, at once, cut to what the train can do.
    Drive(f64),
    /// The full brake. Until it acts, the train goes on as before.
    Brake,
}

/// A train on a [`Profile`]. The steepest downhill under it pulls with its full force, no uphill
/// helps its brake, and it never rolls back.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    vehicle: Vehicle,
    front: f64,
    speed: f64,
    /// The acceleration on level track.
    effort: f64,
    /// The time until a commanded brake acts: 0 once it does, and infinite with none commanded.
    brake_in: f64,
    /// The acceleration that a replay holds it to.
    ceiling: f64,
    under: Underfoot,
}

impl Motion {
    /// A train with its brake acting.
    pub fn new(vehicle: Vehicle, front: f64, speed: f64) -> Self {
        let under = Underfoot { pull: 0.0, limit: f64::INFINITY, until: f64::NEG_INFINITY };
        Self { vehicle, front, speed, effort: -vehicle.brake, brake_in: 0.0, ceiling: f64::INFINITY, under }
    }

    /// Its type.
    pub fn vehicle(&self) -> &Vehicle {
        &self.vehicle
    }

    /// Its front, on the profile.
    pub fn front(&self) -> f64 {
        self.front
    }

    /// Its tail, on the profile.
    pub fn tail(&self) -> f64 {
        self.front - self.vehicle.length
    }

    /// Its speed.
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// Whether a commanded brake has come to act.
    pub fn is_brake_acting(&self) -> bool {
        self.brake_in == 0.0
    }

    /// The pull of the slope in the last piece.
    pub(crate) fn pull(&self) -> f64 {
        self.under.pull
    }

    /// Full power for so long, and then the brake.
    pub(crate) fn permit(&mut self, seconds: f64) {
        (self.effort, self.brake_in) = (self.vehicle.accel, seconds);
    }

    pub(crate) fn hold_to(&mut self, accel: f64) {
        self.ceiling = accel;
    }

    /// Rounds off a speed, or a wait for the brake, that exact arithmetic would have left at 0.
    pub(crate) fn settle(&mut self) {
        const ROUNDING: f64 = 1e-9;
        [self.speed, self.brake_in] = [self.speed, self.brake_in].map(|it| if it < ROUNDING { 0.0 } else { it });
    }

    /// Takes a command. Repeating `Brake` does not put the brake off.
    #[inline]
    pub fn command(&mut self, command: Command) {
        match command {
            Command::Drive(accel) => {
                self.effort = accel.max(-self.vehicle.brake).min(self.vehicle.accel);
                self.brake_in = f64::INFINITY;
            }
            Command::Brake => self.brake_in = self.brake_in.min(self.vehicle.brake_delay),
        }
    }

    /// Lets time pass, and shows `watch` each piece of the motion in order, standstill included.
    /// The profile may grow between calls, but only ahead of the front.
    #[inline]
    pub fn advance(&mut self, profile: &Profile, seconds: f64, mut watch: impl FnMut(&Piece)) {
        let mut left = seconds;
        while left > 0.0 {
            if self.front >= self.under.until {
                self.under = profile.under(self.front, self.vehicle.length);
                if self.front < profile.end() {
                    self.under.until = self.under.until.min(profile.end());
                }
            }
            let piece = self.next_piece(seconds - left, left);
            (self.front, self.speed) = (piece.to, piece.speed_to);
            self.brake_in = (self.brake_in - piece.seconds).max(0.0);
            left -= piece.seconds;
            watch(&piece);
        }
    }

    /// Ends when the brake acts, the train stands, the track under it changes or time is up.
    #[inline]
    fn next_piece(&self, after: f64, left: f64) -> Piece {
        let (effort, mut seconds) =
            if self.is_brake_acting() { (-self.vehicle.brake, left) } else { (self.effort, left.min(self.brake_in)) };
        let (from, speed_from) = (self.front, self.speed);
        let accel = (effort + self.under.pull).min(self.ceiling);
        let accel = if speed_from == 0.0 { accel.max(0.0) } else { accel };
        let mut speed_to = speed_from + accel * seconds;
        if speed_to < 0.0 {
            (seconds, speed_to) = (seconds.min(speed_from / -accel), 0.0);
        }
        let mut to = from + (speed_from + speed_to) * seconds / 2.0;
        if to > self.under.until {
            to = self.under.until;
            speed_to = (speed_from * speed_from + 2.0 * accel * (to - from)).max(0.0).sqrt();
            seconds = seconds.min(2.0 * (to - from) / (speed_from + speed_to));
        }
        let limit = self.under.limit.min(self.vehicle.max_speed);
        Piece { after, seconds, from, to, speed_from, speed_to, accel, limit }
    }
}

//! One train's motion between decisions, in closed form.

use crate::profile::Underfoot;
use crate::{Piece, Profile, Rates, Vehicle};

/// Longer than any train takes to stop, unless it is running away.
pub(crate) const STOPPING_TIME: f64 = 3600.0;

/// What a train is told to do until its next decision.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// This acceleration on level track, at once, cut to what the train can do.
    Drive(f64),
    /// The full brake. The train goes on as before until its traction is cut off, and then coasts until the brake acts.
    Brake,
}

/// A train on a [`Profile`]. The lowest gradient under it counts in full, and it never rolls back.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    front: f64,
    speed: f64,
    /// The acceleration that is asked for on level track.
    effort: f64,
    /// The acceleration that its speed regulator stays under, as far as the brake can see to that.
    aim: f64,
    /// The time until a commanded brake acts: 0 once it does, and infinite with none commanded.
    brake_in: f64,
    /// Likewise until its traction is cut off, which is no later.
    cutoff_in: f64,
    /// The acceleration that a replay holds it to.
    ceiling: f64,
    under: Underfoot,
    /// Those of its speed.
    rates: Rates,
    vehicle: Vehicle,
}

impl Motion {
    /// A train with its brake acting.
    pub fn new(vehicle: Vehicle, front: f64, speed: f64) -> Self {
        Self {
            front,
            speed,
            effort: f64::MIN,
            aim: f64::INFINITY,
            brake_in: 0.0,
            cutoff_in: 0.0,
            ceiling: f64::INFINITY,
            under: Underfoot { pull: 0.0, limit: f64::INFINITY, until: f64::NEG_INFINITY },
            rates: vehicle.rates_at(speed),
            vehicle,
        }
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

    /// What it can do at its speed.
    pub(crate) fn rates(&self) -> &Rates {
        &self.rates
    }

    /// Whether it stands on a climb that its traction cannot overcome.
    pub(crate) fn is_stalled(&self) -> bool {
        self.speed == 0.0 && self.rates.accel + self.under.pull <= 0.0
    }

    /// The brake after so long, and full power until the build-up before that.
    pub(crate) fn permit(&mut self, seconds: f64) {
        self.command(Command::Drive(f64::MAX));
        (self.brake_in, self.cutoff_in) = (seconds, (seconds - self.vehicle.build_up()).max(0.0));
    }

    /// Takes a command, and eases off where the slope would add to the acceleration that it now gives.
    #[inline]
    pub(crate) fn regulate(&mut self, command: Command) {
        self.command(command);
        if let Command::Drive(accel) = command {
            self.aim = accel + self.under.pull;
        }
    }

    pub(crate) fn hold_to(&mut self, accel: f64) {
        self.ceiling = accel;
    }

    /// Rounds off a speed, or a wait for the brake or the cut-off, that exact arithmetic would have left at 0.
    pub(crate) fn settle(&mut self) {
        const ROUNDING: f64 = 1e-9;
        for value in [&mut self.speed, &mut self.brake_in, &mut self.cutoff_in] {
            *value = if *value < ROUNDING { 0.0 } else { *value };
        }
    }

    /// Takes a command. Repeating `Brake` does not put the brake off.
    #[inline]
    pub fn command(&mut self, command: Command) {
        match command {
            Command::Drive(accel) => {
                (self.effort, self.aim) = (accel.max(f64::MIN), f64::INFINITY);
                (self.brake_in, self.cutoff_in) = (f64::INFINITY, f64::INFINITY);
            }
            Command::Brake => {
                self.brake_in = self.brake_in.min(self.vehicle.brake_delay);
                self.cutoff_in = self.cutoff_in.min(self.vehicle.traction_cutoff).min(self.brake_in);
            }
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
                self.under.pull = self.vehicle.pull(self.under.pull);
                if self.front < profile.end() {
                    self.under.until = self.under.until.min(profile.end());
                }
            }
            let piece = self.next_piece(seconds - left, left);
            (self.front, self.speed) = (piece.to, piece.speed_to);
            self.brake_in = (self.brake_in - piece.seconds).max(0.0);
            self.cutoff_in = (self.cutoff_in - piece.seconds).max(0.0);
            if self.speed > self.rates.to || (self.speed <= self.rates.from && self.rates.from > 0.0) {
                self.rates = self.vehicle.rates_at(self.speed);
            }
            left -= piece.seconds;
            watch(&piece);
        }
    }

    #[inline]
    fn accel_at(&self, rates: &Rates) -> f64 {
        let most = match (self.is_brake_acting(), self.cutoff_in > 0.0) {
            (true, _) => -rates.brake,
            (false, true) => rates.accel,
            (false, false) => 0.0,
        };
        let effort = self.effort.min(self.aim - self.under.pull).max(-rates.brake).min(most);
        (effort + self.under.pull).min(self.ceiling)
    }

    /// The acceleration, and the speed at which it ends.
    #[inline]
    fn course(&self) -> (f64, f64) {
        let accel = self.accel_at(&self.rates);
        if accel <= 0.0 {
            (if self.speed == 0.0 { 0.0 } else { accel }, self.rates.from)
        } else if self.speed < self.rates.to {
            (accel, self.rates.to)
        } else {
            // If the next step would slow it again, it balances where the two meet.
            let above = self.vehicle.rates_at(self.speed.next_up());
            (self.accel_at(&above).max(0.0), above.to)
        }
    }

    /// Ends when the traction is cut off, the brake acts, the speed leaves its step, the train stands, the track under
    /// it changes or time is up.
    #[inline]
    fn next_piece(&self, after: f64, left: f64) -> Piece {
        let next_change = if self.cutoff_in > 0.0 { self.cutoff_in } else { self.brake_in };
        let mut seconds = if self.is_brake_acting() { left } else { left.min(next_change) };
        let (from, speed_from, (accel, bound)) = (self.front, self.speed, self.course());
        let mut speed_to = speed_from + accel * seconds;
        if (speed_to - bound) * accel > 0.0 {
            (seconds, speed_to) = (seconds.min((bound - speed_from) / accel), bound);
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

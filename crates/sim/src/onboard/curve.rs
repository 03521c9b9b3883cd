//! The default test's braking curve, in floats and to the safe side. It shares no code with the exact `Envelope`.

use crate::Vehicle;
use crate::profile::Ground;

/// The theorem asks for rates above 0 until the brake acts.
pub(crate) const LEAST_RATE: f64 = 1e-6;
/// What each speed is taken to be off by, in m/s, and each distance, in m. Both are far above any rounding.
const SPEED_SLACK: f64 = 1e-6;
pub(super) const DISTANCE_SLACK: f64 = 1e-4;

/// The fastest that a train can be at each place on its odometer, if it gets no further permit.
pub(super) struct Curve<'a> {
    vehicle: &'a Vehicle,
    ground: &'a Ground,
    front: f64,
    speed: f64,
    cutoff_at: f64,
    braking_at: f64,
    /// The highest speed that it reaches.
    pub top: f64,
}

impl<'a> Curve<'a> {
    /// For a train at no more than `speed` whose brake acts after `reaction`. With a `foresight` above 0, it also allows
    /// for the steps and slopes that the test will take in within that time.
    pub(super) fn new(
        vehicle: &'a Vehicle,
        ground: &'a Ground,
        (front, speed): (f64, f64),
        reaction: f64,
        foresight: f64,
    ) -> Self {
        let lowest = vehicle.step_at(speed - SPEED_SLACK - vehicle.brake * foresight);
        let (speed, coasting) = (speed + SPEED_SLACK, vehicle.build_up());
        let (powered, ahead, steps) = (reaction - coasting, speed * foresight, &vehicle.steps()[lowest..]);
        let mut curve = Self { vehicle, ground, front, speed, cutoff_at: front, braking_at: front, top: speed };
        let mut rates = (0.0, 0.0);
        // Each round takes in the steps and slopes that the last one reached, until there are no more.
        loop {
            let reached = steps.iter().take_while(|step| step.from < curve.top);
            let thrust = reached.fold(0.0, |most, step| step.accel.max(most));
            let [driven, rolling] = [curve.cutoff_at, curve.braking_at].map(|end| ground.worst(front, end + ahead));
            let next = ((thrust + driven).max(LEAST_RATE), rolling.max(LEAST_RATE));
            if next == rates {
                return curve;
            }
            rates = next;
            let at_cutoff = speed + rates.0 * powered;
            curve.top = at_cutoff + rates.1 * coasting;
            curve.cutoff_at = front + (speed + at_cutoff) * powered / 2.0;
            curve.braking_at = curve.cutoff_at + (at_cutoff + curve.top) * coasting / 2.0;
        }
    }

    /// The bound on the square of the speed where the brake acts.
    fn energy_when_braking(&self) -> f64 {
        let (mut at, mut energy) = (self.front, self.speed * self.speed);
        let (steps, mut step) = (self.vehicle.steps(), self.vehicle.step_at(self.speed));
        for (pull, until) in self.ground.spans(at) {
            let cutoff_at = until.min(self.cutoff_at);
            while at < cutoff_at {
                let (gain, ceiling) = (2.0 * (steps[step].accel + pull).max(0.0), steps[step].to.powi(2));
                if energy + gain * (cutoff_at - at) > ceiling {
                    (at, energy, step) = (at + (ceiling - energy) / gain, ceiling, step + 1);
                } else {
                    (at, energy) = (cutoff_at, energy + gain * (cutoff_at - at));
                }
            }
            let end = until.min(self.braking_at);
            (at, energy) = (end, (energy + 2.0 * pull * (end - at)).max(0.0));
            if until >= self.braking_at {
                break;
            }
        }
        energy
    }

    /// The nearest place at which a limit may begin, or a stop lie if it is 0. Infinite where the brake does not hold.
    pub(super) fn slowed_to(&self, limit: f64) -> f64 {
        let (mut at, mut energy, goal) = (self.braking_at, self.energy_when_braking(), limit * limit);
        let steps = self.vehicle.steps();
        let mut step = steps.partition_point(|step| step.from.powi(2) < energy).saturating_sub(1);
        for (pull, until) in self.ground.spans(at) {
            while energy > goal {
                let (loss, floor) = (2.0 * (steps[step].brake - pull), steps[step].from.powi(2).max(goal));
                if loss <= 0.0 {
                    return f64::INFINITY;
                }
                let reached = at + (energy - floor) / loss;
                if reached > until {
                    (at, energy) = (until, energy - loss * (until - at));
                    break;
                }
                (at, energy, step) = (reached, floor, step.saturating_sub(1));
            }
            if energy <= goal {
                break;
            }
        }
        at + DISTANCE_SLACK
    }

    /// About how much further it gets for each m/s more.
    pub(super) fn sensitivity(&self, reaction: f64) -> f64 {
        let brake = self.vehicle.steps()[self.vehicle.step_at(self.top)].brake;
        reaction + self.top / (brake - self.ground.worst(self.braking_at, self.braking_at)).max(brake / 10.0)
    }
}

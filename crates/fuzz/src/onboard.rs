//! The on-board unit: turns the truth and the sensors' errors into what a controller and the shield see.

use trackproof_controller::{
    Acceleration, Config, Decision, Descent, Distance, Length, Speed, SpeedLimit, State, Target, Time, shield,
};
use trackproof_controller_proof::constants;
use trackproof_layout::{Layout, Stock};
use trackproof_model::{GRAVITY, Onboard};
use trackproof_sim::{Motion, TOLERANCE, Vehicle};

use crate::protocol::HORIZON;
use crate::reference::{curve_passes, down, up};
use crate::route::{Route, Slopes, Stop, Zone};
use crate::{LimitAhead, LimitInForce, Observation, Place, Slope, SpeedStep, SpeedZone, Step, StopAhead, Survey};

/// The bound on the error of a position: its fixed part, its share of the run, and the longest run.
#[derive(Clone, Copy, Debug)]
struct Odometry(f64, f64, f64);

impl Odometry {
    fn after(self, run: f64) -> f64 {
        self.0 + self.1 * run.min(self.2)
    }
}

/// A type of train, and what its unit assumes.
#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub stock: String,
    pub vehicle: Vehicle,
    accel: Option<f64>,
    brake: Option<f64>,
    reaction: f64,
    /// After the longest run.
    position_error: f64,
    true_odometry: Odometry,
    odometry: Odometry,
    follows_profile: bool,
    speed_error: f64,
    /// The true time to react, or the assumed one if that is longer.
    lookahead: f64,
    gravity: f64,
    config: Config,
}

impl Unit {
    pub(crate) fn new(layout: &Layout, stock: &Stock) -> Self {
        let (assumes, onboard) = (&layout.control().assumes, Onboard::new(layout));
        let true_reaction = layout.control().reaction(stock);
        let reaction = layout.control().assumed_reaction(stock).to_f64();
        let control = layout.control();
        let [true_odometry, odometry] = [&control.odometry, control.assumed_odometry()]
            .map(|exact| Odometry(exact.fixed.to_f64(), exact.share.to_f64(), control.longest_run.to_f64()));
        Self {
            true_odometry,
            odometry,
            follows_profile: control.follows_profile(stock),
            stock: stock.id.clone(),
            vehicle: stock.into(),
            accel: assumes.accel.as_ref().map(|accel| accel.to_f64()),
            brake: assumes.brake.as_ref().map(|brake| brake.to_f64()),
            reaction,
            position_error: onboard.position_error.to_f64(),
            speed_error: onboard.speed_error.to_f64(),
            lookahead: reaction.max(true_reaction.to_f64()),
            gravity: GRAVITY.to_f64(),
            config: constants(layout, stock).config,
        }
    }
}

/// The world at one decision.
pub(crate) struct View<'a> {
    unit: &'a Unit,
    route: &'a Route,
    motion: &'a Motion,
    stops: &'a [Stop],
    /// With each error cut to its present bound.
    step: Step,
    slopes: Slopes,
    /// The furthest that the front can get before the brake acts.
    reach: f64,
}

impl<'a> View<'a> {
    pub(crate) fn new(unit: &'a Unit, route: &'a Route, motion: &'a Motion, stops: &'a [Stop], step: &Step) -> Self {
        let cut = |error: f64, front: f64| {
            let bound = unit.true_odometry.after(route.run_at(front).0);
            error.min(bound).max(-bound)
        };
        let tail = stops.iter().find(|stop| stop.place == Place::Train);
        let step = Step {
            position_error_m: cut(step.position_error_m, motion.front()),
            tail_error_m: tail.map_or(0.0, |tail| cut(step.tail_error_m, tail.at + unit.vehicle.length)),
            ..*step
        };
        let slopes = route.slopes_from(motion.tail() - unit.position_error);
        let gain = (unit.vehicle.accel + slopes.steepest_to(f64::INFINITY)) * unit.lookahead;
        let reach = motion.front() + (motion.speed() + gain / 2.0) * unit.lookahead;
        Self { unit, route, motion, stops, step, slopes, reach }
    }

    fn measured_speed(&self) -> f64 {
        (self.motion.speed() + self.step.speed_error_mps).max(0.0)
    }

    fn measured_to(&self, position: f64) -> f64 {
        position - self.motion.front() - self.step.position_error_m
    }

    fn measured_to_stop(&self, stop: &Stop) -> f64 {
        self.measured_to(stop.at) + if stop.place == Place::Train { self.step.tail_error_m } else { 0.0 }
    }

    /// The steepest pull from the tail to a position, or as far as the train can run before its brake acts.
    fn pull_to(&self, position: f64) -> f64 {
        self.slopes.steepest_to(position.max(self.reach) + self.unit.position_error)
    }

    /// `A` and `B` on the way to a position.
    fn bounds_to(&self, position: f64) -> (f64, f64) {
        let (unit, pull) = (self.unit, self.pull_to(position));
        (unit.accel.unwrap_or(unit.vehicle.accel + pull), unit.brake.unwrap_or(unit.vehicle.brake - pull))
    }

    /// The gradients from a position on, with level track before and beyond the route.
    fn slopes_from(&self, rear: f64) -> Vec<Slope> {
        let legs = self.route.legs.iter().map(|leg| (leg.ends, self.unit.vehicle.pull(leg.pull)));
        let mut slopes: Vec<Slope> = Vec::new();
        for (ends, pull) in [(0.0, 0.0)].into_iter().chain(legs).chain([(f64::INFINITY, 0.0)]) {
            let ends = self.measured_to(ends).min(HORIZON);
            match slopes.last_mut() {
                _ if ends < rear => {}
                Some(last) if last.pull == pull => last.ends = ends,
                last => {
                    let begins = last.map_or(rear, |last| last.ends);
                    slopes.push(Slope { begins, ends, pull });
                }
            }
        }
        slopes
    }

    /// The train ahead is taken to be as long as this one.
    fn survey(&self) -> Survey {
        let (unit, vehicle, route) = (self.unit, &self.unit.vehicle, self.route);
        let (run, balises) = route.run_at(self.motion.front());
        let error = unit.odometry.after(run);
        let rear = -(vehicle.length + error + 1.0);
        let stop = |stop: &Stop| {
            let reported = || unit.odometry.after(route.run_at(stop.at + vehicle.length).0);
            let error = if stop.place == Place::Train { reported() } else { 0.0 };
            StopAhead { place: stop.place, distance: self.measured_to_stop(stop), error, buffer: stop.buffer }
        };
        let zone = |&Zone { begins, ends, limit }: &Zone| SpeedZone {
            limit,
            begins: self.measured_to(begins),
            ends: self.measured_to(ends),
        };
        let steps = vehicle.steps().iter().map(|it| SpeedStep { from: it.from, accel: it.accel, brake: it.brake });
        Survey {
            length: vehicle.length,
            max_speed: vehicle.max_speed,
            build_up: vehicle.build_up(),
            steps: steps.collect(),
            error,
            least_error: unit.odometry.after(0.0),
            balises: balises.iter().map(|&at| self.measured_to(at)).collect(),
            slopes: self.slopes_from(rear),
            stops: self.stops.iter().map(stop).collect(),
            limits: route.zones.iter().map(zone).filter(|zone| zone.ends > rear).collect(),
        }
    }

    pub(crate) fn observation(&self, time: f64) -> Observation {
        let (unit, error) = (self.unit, self.unit.position_error);
        let gap_to =
            |stop: &Stop| self.measured_to_stop(stop) - error * if stop.place == Place::Train { 2.0 } else { 1.0 };
        let room = |stop: &Stop| gap_to(stop) - stop.buffer;
        let nearest = self.stops.iter().min_by(|one, other| room(one).total_cmp(&room(other)));
        let (accel, brake) = self.bounds_to(nearest.map_or(f64::INFINITY, |stop| stop.at));
        let (mut limits_in_force, mut limits_ahead) = (vec![], vec![]);
        for &Zone { begins, ends, limit } in &self.route.zones {
            let (gap, ends) = (self.measured_to(begins) - error, self.measured_to(ends) + error);
            if gap > 0.0 {
                let (accel, brake) = self.bounds_to(begins);
                limits_ahead.push(LimitAhead { limit, gap, accel, brake });
            } else if ends + unit.vehicle.length + TOLERANCE > 0.0 {
                limits_in_force.push(LimitInForce { limit, ends });
            }
        }
        Observation {
            time,
            stock: unit.stock.clone(),
            speed: self.measured_speed() + unit.speed_error,
            place: nearest.map_or(Place::None, |stop| stop.place),
            gap: nearest.map_or(HORIZON, gap_to),
            buffer: nearest.map_or(0.0, |stop| stop.buffer),
            accel,
            brake,
            reaction: unit.reaction,
            limit: limits_in_force.iter().map(|zone| zone.limit).fold(unit.vehicle.max_speed, f64::min),
            limits_in_force,
            limits_ahead,
            position_error: error,
            speed_error: unit.speed_error,
            profile: unit.follows_profile.then(|| self.survey()),
        }
    }

    /// Whether either of the shipped tests lets the train leave its brake off.
    pub(crate) fn shield_allows(&self, seen: &Observation, request: f64) -> bool {
        self.flat_allows(request) || seen.profile.as_ref().is_some_and(|survey| curve_passes(seen, survey))
    }

    /// Each value is rounded to its safe side.
    fn flat_allows(&self, request: f64) -> bool {
        let descent = |position| Descent((self.pull_to(position) / self.unit.gravity * 1e6).ceil() as i64);
        let stops = self.stops.iter().map(|stop| {
            let (distance, descent) = (Distance(down(self.measured_to_stop(stop))), descent(stop.at));
            match stop.place {
                Place::Train => Target::Train { distance, descent },
                _ => Target::Mark { distance, descent },
            }
        });
        let limits = self.route.zones.iter().map(|zone| Target::Limit {
            begins: Distance(down(self.measured_to(zone.begins))),
            ends: Length(up(self.measured_to(zone.ends))),
            speed: SpeedLimit(down(zone.limit.min(self.unit.vehicle.max_speed))),
            descent: descent(zone.begins),
        });
        let state = State { speed: Speed(up(self.measured_speed())), age: Time(0), descent: descent(0.0) };
        // The train cuts a request to what it can do, so a larger one is no reason to brake.
        let proposed = Acceleration((request * 1e6) as i64).min(self.unit.config.accel);
        matches!(shield(&self.unit.config, &state, stops.chain(limits), proposed), Decision::Allow(_))
    }
}

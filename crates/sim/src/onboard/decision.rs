//! One decision: the driver proposes, and the shield or the layout's own guard disposes.

use trackproof_controller::{
    Acceleration, Decision, Distance, Length, Speed, SpeedLimit, State, Target, Time, permits, shield,
};

use super::curve::{Curve, DISTANCE_SLACK};
use super::guard::Values;
use super::outlook::{Limit, Place};
use super::tier::Tier;
use super::{Errors, FURTHEST, Outlook, Unit};
use crate::{Command, Driver, Motion, Rates, TOLERANCE};

/// A place, as measured, less the growing part of each error.
#[derive(Clone, Copy)]
pub(super) struct Sighted {
    pub place: Place,
    pub distance: f64,
    pub is_tail: bool,
}

/// What a train knows at a decision.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub(super) unit: &'a Unit,
    pub(super) outlook: &'a Outlook,
    /// The flat test's values now, and at worst at the next decision.
    tier: &'a Tier,
    pub(super) next_tier: &'a Tier,
    pub(super) rates: &'a Rates,
    pub(super) front: f64,
    /// The growing part of the error that the unit allows for in its own position.
    pub(super) drift: f64,
    pub(super) speed: f64,
    /// A train knows this for sure, whatever its speed sensor says.
    pub(super) is_standing: bool,
    /// What the speed regulator makes up for.
    pub(super) pull: f64,
    pub(super) mark: Option<Sighted>,
    pub(super) tail: Option<Sighted>,
}

/// In thousandths, and no greater than the value.
#[inline]
fn below(value: f64) -> i64 {
    (value.clamp(-FURTHEST, FURTHEST) * 1e3) as i64 - i64::from(value < 0.0)
}

/// In thousandths, and no less than the value.
#[inline]
fn above(value: f64) -> i64 {
    -below(-value)
}

impl Sighted {
    #[inline]
    fn target(self) -> Target {
        let (distance, descent) = (Distance(below(self.distance)), self.place.slope.descent);
        if self.is_tail { Target::Train { distance, descent } } else { Target::Mark { distance, descent } }
    }
}

impl<'a> Situation<'a> {
    #[inline]
    pub(crate) fn new(unit: &'a Unit, outlook: &'a Outlook, motion: &'a Motion, errors: &Errors) -> Self {
        let (run, share) = (outlook.run(motion), unit.assumed.odometry.share);
        let (front, drift) = (motion.front() + errors.position * unit.odometry.after(run), share * run);
        let sight = |place: Place, error: f64, is_tail| {
            let distance = place.at + error - front - drift;
            (distance <= unit.reach).then_some(Sighted { place, distance, is_tail })
        };
        let tail_error = || errors.tail * unit.odometry.after(outlook.tail_run) - share * outlook.tail_run;
        let speed = (motion.speed() + errors.speed).max(0.0);
        Self {
            unit,
            outlook,
            tier: unit.tier(speed, outlook.slope.pull, 0.0),
            next_tier: unit.tier(speed, outlook.slope.pull, unit.cycle),
            rates: motion.rates(),
            front,
            drift,
            speed,
            is_standing: motion.speed() == 0.0,
            pull: motion.pull(),
            mark: outlook.stop.as_ref().and_then(|stop| sight(stop.place, 0.0, false)),
            tail: outlook.tail.and_then(|tail| sight(tail, tail_error(), true)),
        }
    }

    /// The command, and whether it overrules the driver.
    #[inline]
    pub(crate) fn decide(&self, driver: Driver) -> (Command, bool) {
        self.decide_below(f64::INFINITY, driver)
    }

    /// The same for a driver who aims no higher than a speed.
    #[inline]
    pub(crate) fn decide_below(&self, speed: f64, driver: Driver) -> (Command, bool) {
        let Command::Drive(mut wish) = self.wish(driver) else { return (Command::Brake, false) };
        if speed < f64::INFINITY {
            wish = wish.min((speed - self.speed) / self.unit.cycle - self.pull);
        }
        self.dispose(wish)
    }

    #[inline]
    fn dispose(&self, wish: f64) -> (Command, bool) {
        let (config, state) = (&self.tier.config, self.state());
        // Full power is what the unit takes it to be, whatever the train then truly does.
        let wish_in_units = Acceleration((wish * 1e6) as i64).min(config.accel);
        let limits = self.outlook.limits.iter().map(|limit| self.limit(limit));
        let is_allowed = if self.unit.guard.is_some() {
            self.mark.into_iter().chain(self.tail).chain(self.unseen_tail()).all(|place| self.passes(place))
                && shield(config, &state, limits, wish_in_units) == Decision::Allow(wish_in_units)
        } else {
            let places = self.mark.iter().chain(&self.tail).map(|place| place.target());
            shield(config, &state, places.chain(limits), wish_in_units) == Decision::Allow(wish_in_units)
        };
        let is_allowed = is_allowed || (self.outlook.is_curved && self.curve_passes());
        if is_allowed { (Command::Drive(wish), false) } else { (Command::Brake, true) }
    }

    /// The default test.
    fn curve_passes(&self) -> bool {
        let curve = self.curve();
        let nearest = self.mark.iter().chain(&self.tail).map(|&place| self.stop_by(place)).reduce(f64::min);
        curve.top <= self.unit.vehicle.max_speed
            && self.limits_in_view().all(|(limit, begins)| curve.top <= limit || curve.slowed_to(limit) <= begins)
            && nearest.is_none_or(|place| curve.slowed_to(0.0) <= place)
    }

    fn curve(&self) -> Curve<'a> {
        let (unit, start) = (self.unit, (self.front, self.speed + self.unit.assumed.speed_error));
        Curve::new(&unit.vehicle, &self.outlook.ground, start, unit.assumed.reaction, 0.0)
    }

    /// The measured position at which the train must stand for a place.
    pub(super) fn stop_by(&self, place: Sighted) -> f64 {
        let values = self.values(place, self.tier);
        self.front + values.gap - values.buffer
    }

    /// Each limit that the train may not have left, and the measured position from which it holds. One that is no
    /// lower and no nearer than another is left out.
    pub(super) fn limits_in_view(&self) -> impl Iterator<Item = (f64, f64)> {
        let error = self.unit.assumed.odometry.fixed + self.drift;
        let (rear, mut last) = (self.front - self.unit.vehicle.length - error - TOLERANCE, (f64::INFINITY, 0.0));
        let limits = self.outlook.limits.iter().filter(move |limit| limit.ends > rear);
        limits.map(move |limit| (limit.speed, limit.begins - error)).filter(move |&(speed, begins)| {
            let is_new = speed < last.0 || begins < last.1;
            last = if is_new { (speed, begins) } else { last };
            is_new
        })
    }

    /// With no way out there is always a tail ahead, if only the train's own, and an own guard may fail at any gap.
    fn unseen_tail(&self) -> Option<Sighted> {
        let (distance, is_unseen) = (self.unit.reach, self.mark.is_none() && self.tail.is_none());
        let place = Place { at: self.front + distance, slope: self.outlook.slope };
        (self.unit.has_no_way_out && is_unseen).then_some(Sighted { place, distance, is_tail: true })
    }

    /// The command with a signal at danger too, and whether that or the tail ahead holds the train back.
    pub(crate) fn decide_behind(&self, signal: Option<Place>, driver: Driver) -> (Command, bool) {
        let signal =
            signal.map(|place| Sighted { place, distance: place.at - self.front - self.drift, is_tail: false });
        let is_nearer = |signal: &Sighted| {
            signal.distance <= self.unit.reach && self.mark.is_none_or(|mark| signal.distance < mark.distance)
        };
        let signal = signal.filter(is_nearer);
        let (alone, _) = Self { tail: None, ..*self }.decide(driver);
        if self.tail.is_none() && signal.is_none() {
            return (alone, false);
        }
        let effort = |command| match command {
            Command::Drive(accel) => accel.clamp(-self.rates.brake, self.rates.accel),
            _ => f64::NEG_INFINITY,
        };
        let at_signal = signal.map(|signal| Self { mark: Some(signal), ..*self }.decide(driver).0);
        let commands = [alone, self.decide(driver).0].into_iter().chain(at_signal);
        let command = commands.min_by(|&a, &b| effort(a).total_cmp(&effort(b))).unwrap_or(alone);
        (command, effort(command) < effort(alone))
    }

    /// Whether the train stands as near to its mark as it will get.
    #[inline]
    pub(crate) fn is_at_mark(&self) -> bool {
        self.is_standing && self.mark.is_some_and(|mark| self.is_too_near(self.speed_for(mark)) || !self.passes(mark))
    }

    /// The command with which a standing train moves up the last metres that its driver would not start for, if the
    /// tests let it. That brings it as near as the proof of liveness reckons.
    pub(crate) fn inch(&self) -> Option<Command> {
        /// Less than the proof leaves to spare.
        const SPARE: f64 = 0.25;
        /// The least and the greatest speed to gain.
        const CREEP: [f64; 2] = [0.02, 0.5];
        let places = || self.mark.into_iter().chain(self.tail);
        let has_room = |place: Sighted| self.passes(Sighted { distance: place.distance - SPARE, ..place });
        (self.is_standing && places().all(has_room)).then_some(())?;
        let allowed = places().map(|place| self.speed_for(place)).reduce(f64::min)?;
        let wish = (allowed - self.speed).clamp(CREEP[0], CREEP[1]) / self.unit.cycle - self.pull;
        let (command, is_overruled) = self.dispose(wish);
        (!is_overruled).then_some(command)
    }

    #[inline]
    fn state(&self) -> State {
        State { speed: Speed(above(self.speed)), age: Time(0), descent: self.outlook.slope.descent }
    }

    #[inline]
    fn limit(&self, limit: &Limit) -> Target {
        Target::Limit {
            begins: Distance(below(limit.begins - self.front - self.drift)),
            ends: Length(above(limit.ends - self.front + self.drift)),
            speed: SpeedLimit(below(limit.speed)),
            descent: limit.slope.descent,
        }
    }

    fn passes(&self, place: Sighted) -> bool {
        match &self.unit.guard {
            Some(guard) => {
                let values = self.values(place, self.tier);
                guard.holds(&Values { gap: values.gap - DISTANCE_SLACK, ..values })
            }
            None => {
                permits(&self.tier.config, &self.state(), Some(&place.target()))
                    || (self.outlook.is_curved && self.curve().slowed_to(0.0) <= self.stop_by(place))
            }
        }
    }

    #[inline]
    pub(super) fn values(&self, sighted: Sighted, tier: &Tier) -> Values {
        let (unit, assumed) = (self.unit, &self.unit.assumed);
        let (accel, brake) = tier.bounds(sighted.place.slope.pull.max(self.outlook.slope.pull));
        let (errors, buffer) = if sighted.is_tail { (2.0, unit.buffer) } else { (1.0, 0.0) };
        let gap = sighted.distance - errors * assumed.odometry.fixed;
        Values { speed: self.speed + assumed.speed_error, gap, buffer, accel, brake, reaction: assumed.reaction }
    }
}

//! The marks, limits and slopes that matter to a train now. They change seldom, so they are kept.

use trackproof_controller::Descent;

use super::Unit;
use super::curve::DISTANCE_SLACK;
use crate::Motion;
use crate::profile::Ground;
use crate::route::{Route, Step};
use crate::track::{Mark, Track};

/// The ground is mapped out for an error this much greater than the present one, in m, so that it serves for a while.
const ERROR_TO_COME: f64 = 0.5;

/// The steepest downhill on a stretch.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slope {
    pub pull: f64,
    pub descent: Descent,
}

/// Somewhere to stop, on the train's odometer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub at: f64,
    pub slope: Slope,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub place: Place,
    pub mark: Mark,
    pub step: Step,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    pub begins: f64,
    pub ends: f64,
    pub speed: f64,
    pub slope: Slope,
}

/// What a train must heed on one step of its route.
pub(crate) struct Terrain {
    pub pull: f64,
    pub limit: Option<f64>,
    /// A mark that binds it, and how far into the step that is.
    pub mark: Option<(Mark, f64)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outlook {
    /// The nearest mark. Nothing beyond it matters until it is lifted.
    pub stop: Option<Stop>,
    /// The tail ahead, as last reported.
    pub tail: Option<Place>,
    /// How far that train had then run since its last balise or entry.
    pub tail_run: f64,
    /// Where the train's own run counts from.
    datum: f64,
    /// Whether the default test may allow more here than the flat one.
    pub(super) is_curved: bool,
    /// For the default test, by the measured position; and by how much each lane is widened in it.
    pub(super) ground: Ground,
    widening: f64,
    /// Up to the furthest that the train can run before its brake acts.
    pub(super) slope: Slope,
    pub(super) limits: Vec<Limit>,
}

impl Slope {
    fn new(pull: f64) -> Self {
        const MILLIONTHS_PER_PULL: f64 = 1e6 / 9.81;
        Self { pull, descent: Descent((pull * MILLIONTHS_PER_PULL).ceil() as i64) }
    }
}

impl Place {
    /// The same place, reached by a way that may pull as much as this.
    pub(crate) fn steepened(self, pull: f64) -> Self {
        Self { slope: Slope::new(self.slope.pull.max(pull)), ..self }
    }
}

impl Unit {
    /// A place, with the slope from the tail to there, widened by the position error.
    pub(crate) fn place(&self, route: &Route, motion: &Motion, at: f64) -> Place {
        let pull = route.profile().steepest(motion.tail() - self.doubt, at.max(motion.front()) + self.doubt);
        Place { at, slope: Slope::new(pull) }
    }
}

impl Outlook {
    /// How far the train has run since its last balise or entry.
    #[inline]
    pub(crate) fn run(&self, motion: &Motion) -> f64 {
        motion.front() - self.datum
    }

    /// Looks along the route afresh, and gives the position of the front at which to look again.
    pub(crate) fn renew(
        &mut self,
        unit: &Unit,
        track: &Track,
        route: &Route,
        motion: &Motion,
        binds: impl Fn(Mark, &Step) -> bool,
    ) -> f64 {
        self.survey(unit, route, motion, |step| {
            let lane = &track.lanes[step.lane];
            Terrain { pull: lane.pull, limit: lane.limit, mark: lane.mark.filter(|&(mark, _)| binds(mark, step)) }
        })
    }

    /// Adds a limit that begins at a place off the route, or that holds at that place only.
    pub(crate) fn heed_limit(&mut self, place: Place, speed: f64) {
        self.limits.push(Limit { begins: place.at, ends: place.at, speed, slope: place.slope });
    }

    /// Allows for a slope off the route, which the train may reach before its brake acts.
    pub(crate) fn heed_slope(&mut self, pull: f64) {
        self.slope = Slope::new(self.slope.pull.max(pull));
    }

    /// Allows for ways from a place on that pull as much as this.
    pub(crate) fn heed_ways(&mut self, from: f64, pull: f64) {
        self.ground.steepen(from - self.widening, pull);
    }

    /// Renews the run and the ground, and gives the position of the front up to which they hold.
    fn locate(&mut self, unit: &Unit, route: &Route, motion: &Motion) -> f64 {
        let (datum, next_balise) = route.balises_about(motion.front());
        self.datum = datum;
        if !unit.follows_profile {
            return next_balise;
        }
        let (odometry, worst) = (unit.assumed.odometry, unit.assumed.position_error);
        let error = odometry.after(self.run(motion));
        self.widening = (error + ERROR_TO_COME).min(worst).max(error) + DISTANCE_SLACK;
        route.profile().map_out(&unit.vehicle, self.widening, &mut self.ground);
        self.is_curved = !(unit.is_plain && self.ground.is_level());
        let is_settled = self.ground.is_level() || odometry.share == 0.0;
        if is_settled { next_balise } else { next_balise.min(motion.front() + ERROR_TO_COME / odometry.share) }
    }

    /// As [`Self::renew`], on any kind of route.
    pub(crate) fn survey(
        &mut self,
        unit: &Unit,
        route: &Route,
        motion: &Motion,
        terrain: impl Fn(&Step) -> Terrain,
    ) -> f64 {
        let (front, behind) = (motion.front(), unit.vehicle.length + unit.doubt);
        let mut until = self.locate(unit, route, motion);
        let mut is_reached = |position: f64| {
            if position > front {
                until = until.min(position);
            }
            position <= front
        };
        self.slope = unit.place(route, motion, front + unit.reaction_distance).slope;
        self.stop = None;
        self.limits.clear();
        for step in route.steps() {
            let lane = terrain(step);
            if lane.pull > 0.0 {
                is_reached(step.start - unit.reaction_distance - unit.doubt);
                is_reached(step.end + behind);
            }
            if self.stop.is_some() {
                continue;
            }
            if let Some(speed) = lane.limit.filter(|&limit| limit < unit.vehicle.max_speed)
                && is_reached(step.start - unit.reach)
                && !is_reached(step.end + behind)
            {
                match self.limits.last_mut().filter(|last| last.ends == step.start && last.speed == speed) {
                    Some(last) => last.ends = step.end,
                    None => {
                        let slope = unit.place(route, motion, step.start).slope;
                        self.limits.push(Limit { begins: step.start, ends: step.end, speed, slope });
                    }
                }
            }
            if let Some((mark, at)) = lane.mark {
                self.stop = Some(Stop { place: unit.place(route, motion, step.start + at), mark, step: *step });
            }
        }
        until
    }
}

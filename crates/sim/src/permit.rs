//! A decision that let a train leave its brake off, for those who want to judge it themselves.

use crate::Motion;
use crate::onboard::{Errors, Outlook, Unit};
use crate::route::Route;

/// What was true when a train passed its tests, and what it was told. Positions are on its odometer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Permit {
    /// Its type, as an index into the layout's.
    pub stock: usize,
    /// The lanes from behind its tail to as far as it has looked, each with where it begins.
    pub route: Vec<(usize, f64)>,
    /// Its front.
    pub front: f64,
    /// Its speed.
    pub speed: f64,
    /// The measured speed, less the true one.
    pub speed_error: f64,
    /// The measured position, less the true one.
    pub position_error: f64,
    /// The nearest signal at danger, unserved stop mark or buffer stop.
    pub mark: Option<f64>,
    /// Where the tail ahead was when last reported.
    pub tail: Option<f64>,
    /// That report, less the truth.
    pub tail_error: f64,
    /// How far its front has run since its last balise or entry; 0 if no error grows.
    pub run: f64,
    /// The same for the train ahead, in that report.
    pub tail_run: f64,
}

/// Is shown each [`Permit`].
pub type Auditor<'a> = &'a dyn Fn(&Permit);

impl Permit {
    pub(crate) fn new(
        (stock, unit): (usize, &Unit),
        route: &Route,
        motion: &Motion,
        outlook: &Outlook,
        errors: &Errors,
    ) -> Self {
        let [run, tail_run] =
            [outlook.run(motion), outlook.tail_run].map(|run| if unit.has_growing_error() { run } else { 0.0 });
        Self {
            stock,
            route: route.steps().iter().map(|step| (step.lane, step.start)).collect(),
            front: motion.front(),
            speed: motion.speed(),
            speed_error: errors.speed.max(-motion.speed()),
            position_error: errors.position * unit.odometry.after(run),
            mark: outlook.stop.map(|stop| stop.place.at),
            tail: outlook.tail.map(|tail| tail.at),
            tail_error: errors.tail * unit.odometry.after(tail_run),
            run,
            tail_run,
        }
    }
}

//! Keeps scenarios within the assumptions of the theorem, so that a failure is the controller's fault.

use trackproof_check::Way;
use trackproof_sim::Vehicle;

use crate::onboard::Unit;
use crate::route::Route;
use crate::{Error, Scenario, World};

pub(crate) const MAX_DECISIONS: usize = 5_000;
/// For rounding; far below what the monitors ignore.
const SLACK: f64 = 1e-9;

impl World<'_> {
    /// The highest starting speed at which the train meets every place and limit, if it gains speed
    /// for `seconds` before its brake acts. Below 0 if there is none.
    pub(crate) fn fastest_start(&self, scenario: &Scenario, route: &Route, vehicle: &Vehicle, seconds: f64) -> f64 {
        let (front, tail) = (scenario.front_m, scenario.front_m - vehicle.length);
        let reach = front + vehicle.max_speed * seconds;
        let slopes = route.slopes_from(tail);
        let fastest = |at: f64, gap: f64, limit: f64| {
            let pull = slopes.steepest_to(at.max(reach));
            let (gain, brake) = ((vehicle.accel + pull) * seconds, vehicle.brake - pull);
            let lag = brake * seconds;
            let peak = (lag * lag + limit * limit + 2.0 * brake * gap.max(0.0) + gain * lag).sqrt() - lag;
            if gap < 0.0 && limit == 0.0 { f64::NEG_INFINITY } else { peak.max(limit) - gain }
        };
        let in_force = |limit: f64| limit - (vehicle.accel + slopes.steepest_to(reach)) * seconds;
        let zones = route.zones.iter().filter(|zone| zone.ends > tail).map(|zone| match zone.begins - front {
            gap if gap > 0.0 => fastest(zone.begins, gap, zone.limit),
            _ => in_force(zone.limit),
        });
        let stops = scenario.stops(route, &scenario.marks_ahead(route), self.buffer, 0.0);
        let stops = stops.iter().map(|stop| fastest(stop.at, stop.at - stop.buffer - front, 0.0));
        zones.chain(stops).fold(in_force(vehicle.max_speed), f64::min)
    }

    fn lanes(&self, ways: &[Way]) -> Result<Vec<usize>, String> {
        let network = &self.network;
        let mut lanes: Vec<usize> = vec![];
        for way in ways {
            let is_named = |&lane: &usize| network.segment(lane).id == way.segment && Way::of(network, lane) == *way;
            let lane = match lanes.last() {
                Some(&last) => network.onward(network.lanes()[last].to).find(is_named),
                None => (0..network.lanes().len()).find(is_named),
            };
            lanes.push(lane.ok_or_else(|| format!("its route cannot go through {}", way.segment))?);
        }
        if lanes.is_empty() { Err("it has no route".to_owned()) } else { Ok(lanes) }
    }

    fn check(&self, scenario: &Scenario) -> Result<(&Unit, Route), String> {
        let unit = self.units.iter().find(|unit| unit.stock == scenario.stock);
        let unit = unit.ok_or_else(|| format!("there is no type of train {}", scenario.stock))?;
        let route = Route::new(&self.network, &self.balises, &self.lanes(&scenario.route)?);
        let within = |key: &str, value: f64, most: f64| match (0.0..=most + SLACK).contains(&value) {
            true => Ok(()),
            false => Err(format!("{key} is {value}, which is outside 0 to {most}")),
        };
        within("front_m", scenario.front_m, route.profile.end())?;
        within("brake_delay_s", scenario.brake_delay_s, unit.vehicle.brake_delay)?;
        within("decisions", scenario.decisions as f64, MAX_DECISIONS as f64)?;
        if scenario.steps.is_empty() {
            return Err("it has no steps".to_owned());
        }
        for step in &scenario.steps {
            within("wait_s", step.wait_s, self.cycle)?;
            within("position_error_m", step.position_error_m.abs(), self.position_error)?;
            within("tail_error_m", step.tail_error_m.abs(), self.position_error)?;
            within("speed_error_mps", step.speed_error_mps.abs(), self.speed_error)?;
        }
        if let Some(leader) = scenario.leader {
            let top_speed = self.units.iter().map(|unit| unit.vehicle.max_speed).fold(0.0, f64::max);
            within("the leader's speed_mps", leader.speed_mps, top_speed)?;
            within("the leader's stops_s", leader.stops_s, f64::INFINITY)?;
        }
        let delay = if scenario.is_braking { 0.0 } else { scenario.brake_delay_s };
        match self.fastest_start(scenario, &route, &unit.vehicle, delay) {
            ..0.0 => return Err("the train starts too near a place where it must stop".to_owned()),
            fastest => within("speed_mps", scenario.speed_mps, fastest)?,
        }
        Ok((unit, route))
    }

    /// Whether the layout allows all that happens in a scenario, and its start is a safe one.
    pub fn allows(&self, scenario: &Scenario) -> Result<(), Error> {
        self.admit(scenario).map(drop)
    }

    /// The train and the route of a scenario, if the layout allows all that happens in it.
    pub(crate) fn admit(&self, scenario: &Scenario) -> Result<(&Unit, Route), Error> {
        self.check(scenario).map_err(|cause| {
            let remedy = "replay it on the layout that it was found on, or fuzz this one afresh";
            Error::new(None, format!("the layout does not allow this scenario: {cause}"), remedy)
        })
    }
}

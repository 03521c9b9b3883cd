//! Turns a few random shares into a scenario that the layout allows.

use trackproof_check::Way;
use trackproof_model::Network;
use trackproof_sim::Vehicle;

use crate::lawful::MAX_DECISIONS;
use crate::route::Route;
use crate::scenario::tidy;
use crate::{Leader, Place, Scenario, Step, World};

/// A route has at most so many lanes on either side of its spot.
const MAX_LANES: usize = 500;
/// The furthest start, in stopping distances before the spot.
const APPROACH: f64 = 1.5;

/// What a scenario is about, on one lane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
    Leader,
    /// A train ahead, so near the foot of a downhill that the follower stops with its tail on that.
    Foot,
    Mark,
    LimitBegins,
    LimitEnds,
}

/// Each share runs from 0 to 1, and shrinks towards the simpler story.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub stock: usize,
    pub spot: (Spot, usize),
    /// One bit for each choice of way.
    pub turns: u32,
    pub along: f64,
    pub approach: f64,
    /// The share of a cycle for which the train could still leave its brake off, at its fastest.
    pub margin: f64,
    pub speed: f64,
    pub promptness: f64,
    pub leader_speed: f64,
    pub leader_time: f64,
    pub signal_time: f64,
    pub steps: Vec<Step>,
}

impl Recipe {
    /// The lanes that follow one another from the spot's, over some distance if the track goes on so far.
    fn walk(&self, network: &Network, distance: f64, next: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
        let (mut lanes, mut covered) = (vec![], 0.0);
        while covered < distance && lanes.len() < MAX_LANES {
            let ways = next(lanes.last().copied().unwrap_or(self.spot.1));
            let turn = self.turns.rotate_right(lanes.len() as u32) as usize;
            let Some(&lane) = ways.get(turn % ways.len().max(1)) else { break };
            covered += network.lanes()[lane].length.to_f64();
            lanes.push(lane);
        }
        lanes
    }

    /// The route, and where the spot lies on it.
    fn route(&self, world: &World, vehicle: &Vehicle) -> (Route, f64) {
        let (network, lanes) = (&world.network, world.network.lanes());
        let distance = APPROACH * world.stopping_distance(vehicle, vehicle.max_speed) + vehicle.length + world.buffer;
        let mut way = self.walk(network, distance, |lane| network.feeders(lanes[lane].from).collect());
        way.reverse();
        let leg = way.len();
        way.push(self.spot.1);
        way.extend(self.walk(network, distance, |lane| network.onward(lanes[lane].to).collect()));
        let route = Route::new(network, &world.balises, &way);
        let (begins, ends) = (route.legs[leg].begins, route.legs[leg].ends);
        let at = match self.spot.0 {
            Spot::Leader => begins + (1.0 - self.along) * (ends - begins),
            Spot::Foot => begins + world.buffer + (1.0 - self.along) * vehicle.length,
            Spot::Mark => route.marks.iter().find(|mark| mark.leg == leg).map_or(ends, |mark| mark.at),
            Spot::LimitBegins => begins,
            Spot::LimitEnds => ends,
        };
        (route, at)
    }

    /// A train ahead, unless it does not fit or the locks would keep the two apart.
    fn leader(&self, world: &World, route: &Route, vehicle: &Vehicle, front: f64, tail: f64) -> Option<Leader> {
        let tail = tidy(tail);
        let mut passed = route.marks.iter().filter(|mark| mark.place == Place::Signal && mark.at < front);
        let between = &route.legs[route.leg_at(front)..=route.leg_at(tail.max(front))];
        let shares_a_lock = between.iter().all(|leg| leg.is_exclusive)
            || passed.any(|signal| route.is_held(signal, tail - world.buffer));
        let mark = route.marks.iter().find(|mark| mark.place != Place::Signal && mark.at >= tail);
        let room = mark.map_or(route.profile.end(), |mark| mark.at) - vehicle.length - tail;
        let overhangs = room < 0.0 && mark.is_some_and(|mark| mark.place == Place::BufferStop);
        if shares_a_lock || overhangs || tail > route.profile.end() || tail - world.buffer < front {
            return None;
        }
        let slowest = route.zones.iter().map(|zone| zone.limit).fold(vehicle.max_speed, f64::min);
        let speed_mps = tidy(self.leader_speed * slowest);
        let seconds = (self.leader_time * vehicle.max_speed / vehicle.brake).min(room.max(0.0) / speed_mps);
        Some(Leader { tail_m: tail, speed_mps, stops_s: if speed_mps > 0.0 { tidy(seconds) } else { 0.0 } })
    }

    pub(crate) fn scenario(self, world: &World) -> Scenario {
        let unit = &world.units[self.stock];
        let vehicle = &unit.vehicle;
        let (route, spot) = self.route(world, vehicle);
        let approach = self.approach.powi(2) * APPROACH * world.stopping_distance(vehicle, vehicle.max_speed);
        let has_leader = matches!(self.spot.0, Spot::Leader | Spot::Foot);
        let buffer = if has_leader { world.buffer } else { 0.0 };
        // A millimetre keeps rounding from putting the train beyond its spot.
        let front_m = tidy((spot - buffer - approach - 1e-3).max(vehicle.length).min(route.profile.end()));
        let braking = vehicle.max_speed / (vehicle.brake - world.steepest);
        let seconds = vehicle.max_speed / vehicle.accel + 2.0 * (braking + vehicle.brake_delay + world.cycle);
        let mut scenario = Scenario {
            stock: unit.stock.clone(),
            route: route.legs.iter().map(|leg| Way::of(&world.network, leg.lane)).collect(),
            front_m,
            speed_mps: 0.0,
            is_braking: false,
            brake_delay_s: tidy((1.0 - self.promptness) * vehicle.brake_delay),
            leader: self.leader(world, &route, vehicle, front_m, spot).filter(|_| has_leader),
            signals_clear_s: tidy(
                seconds * if self.spot.0 == Spot::Mark { self.signal_time } else { 1.0 - self.signal_time },
            ),
            steps: self.steps,
            decisions: ((seconds / world.cycle) as usize).clamp(20, MAX_DECISIONS),
        };
        let fastest = |seconds| world.fastest_start(&scenario, &route, vehicle, seconds);
        let lawful = fastest(scenario.brake_delay_s);
        let aimed = fastest(scenario.brake_delay_s + self.margin * world.cycle).min(lawful);
        scenario.is_braking = lawful < 0.0;
        scenario.speed_mps = tidy(self.speed * aimed.max(0.0));
        scenario
    }
}

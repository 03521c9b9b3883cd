//! A train that passes its tests and still overruns or overspeeds.
//!
//! First come round speeds with the least gap that the tests allow, as those make the plainest
//! runs. Then come the solver's own values, which find a fault however thin.

use std::cmp::Reverse;

use trackproof_check::{Event, Readings};
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, GateObligation, Term};
use trackproof_layout::Stock;
use trackproof_model::{Band, Contracts, Network, Onboard};
use trackproof_prover::{Deadline, satisfy};

use super::driver::Driver;
use super::{Cause, Lead};
use crate::gates::{band_of, stock_of};
use crate::stage::Stage;

const MAX_LANES: usize = 24;
const MAX_MODELS: usize = 4;
/// The last resort: so many spots, with gaps to so many decimals.
const FINE_SPOTS: usize = 4;
const FINE_PLACES: u32 = 18;

/// What the train runs towards. Each has a lane, and a position on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// Its front is at the position, and a train stands the gap ahead.
    Tail,
    /// A mark or a limit is at the position, the gap ahead of its front.
    Place,
    /// Its front is at the position, with nothing in particular ahead.
    Nothing,
    /// Its tail is about to leave the lane, and it believes that it has.
    Release,
}

/// A state of the train: its true speed, what it measures, and the true gap.
#[derive(Clone)]
struct Trial {
    speed: Rational,
    measured: Rational,
    gap: Rational,
    lag: Rational,
}

struct Spot<'a> {
    network: &'a Network<'a>,
    stock: &'a Stock,
    stage: Stage<'a>,
    lane: usize,
    aim: Aim,
    position: Rational,
    /// No gap above this can be overrun.
    furthest: Rational,
}

impl<'a> Spot<'a> {
    /// The run up to and including the decision.
    fn decide(&self, trial: &Trial) -> Option<(Driver<'a>, Option<Rational>)> {
        let (layout, stock) = (self.network.layout(), self.stock);
        let (error, buffer) = (&layout.control().position_error, &layout.control().buffer);
        let mut readings = Readings {
            speed_error: &trial.measured - &trial.speed,
            position_error: -error,
            tail_error: error.clone(),
            lag: Rational::ZERO,
        };
        let (mut others, mut impact) = (Vec::new(), None);
        let (front, cleared) = match self.aim {
            Aim::Place => (&self.position - &trial.gap, self.position.clone()),
            Aim::Nothing => (self.position.clone(), &self.position + &self.furthest),
            Aim::Release => {
                readings.position_error = error.clone();
                let front = &self.position + &stock.length - error + Onboard::new(layout).position_error;
                (front.clone(), front + &self.furthest)
            }
            Aim::Tail => {
                let leader = layout.stock().iter().min_by_key(|stock| &stock.length)?;
                let tail = &self.position + &trial.gap + buffer;
                let nose = &tail + &leader.length;
                others.push(self.stage.train(leader, &nose, &Rational::ZERO, &nose, true));
                // With no buffer, the run must go on into the train itself.
                impact = Some(self.stage.odometer(&if buffer.is_zero() { tail + &leader.length / 2 } else { tail }));
                readings.lag = trial.lag.clone();
                (self.position.clone(), &self.position + &trial.gap)
            }
        };
        let is_own_mark = self.aim == Aim::Place && front.is_positive();
        let follower = self.stage.train(stock, &front, &trial.speed, &cleared, !is_own_mark);
        let driver = Driver::start(self.network, [vec![follower], others].concat())?;
        Some((driver.then(Event::Go { train: 0, readings })?, impact))
    }

    fn run(&self, trial: &Trial) -> Option<Lead> {
        let (driver, impact) = self.decide(trial)?;
        driver.run_out(impact, Cause::Control)
    }

    /// The highest speed that a train may truly have here.
    fn cap(&self) -> Rational {
        let approach = self.network.feeders(self.network.lanes()[self.lane].from).next();
        let lane = if self.aim == Aim::Place && self.position.is_zero() { approach } else { Some(self.lane) };
        let limit = lane.and_then(|lane| self.network.limit(lane));
        limit.map_or(&self.stock.max_speed, |limit| limit.min(&self.stock.max_speed)).clone()
    }

    /// The state with this measured speed that is truly the fastest.
    fn trial(&self, measured: Rational, gap: Rational) -> Trial {
        let speed = (&measured + &self.network.layout().control().speed_error).min(self.cap());
        Trial { speed, measured, gap, lag: Rational::ZERO }
    }

    fn at_round_speeds(&self, places: u32) -> Option<Lead> {
        let (layout, down) = (self.network.layout(), &self.network.lanes()[self.lane].down);
        let control = layout.control();
        let gain = control.assumed_accel(self.stock, down) * control.assumed_reaction(self.stock);
        let fastest = (self.cap() - gain - Onboard::new(layout).speed_error).min(self.cap() + &control.speed_error);
        let slower = [3, 2, 1, 0].map(|quarters| (&fastest * quarters / 4).floor());
        [fastest.clone()].into_iter().chain(slower).filter(|_| !fastest.is_negative()).find_map(|measured| {
            let trial = self.trial(measured, self.furthest.clone());
            self.run(&if matches!(self.aim, Aim::Tail | Aim::Place) { self.closest(trial, places)? } else { trial })
        })
    }

    /// The same trial at the least gap, to so many decimals, at which the train may still go.
    fn closest(&self, trial: Trial, places: u32) -> Option<Trial> {
        let at = |gap: &Rational| Trial { gap: gap.clone(), ..trial.clone() };
        let (mut refused, step) = (Rational::ZERO, Rational::ONE / Rational::from(10).pow(places));
        // The far end may be off the track, so come up from below.
        let rising = std::iter::successors(Some(Rational::ONE), |gap| {
            (*gap < self.furthest).then(|| (gap * Rational::new(5, 4)).round_up(0))
        });
        let mut allowed = rising.into_iter().find(|gap| self.decide(&at(gap)).is_some())?;
        while &allowed - &refused > step {
            let middle = ((&allowed + &refused) / 2).round_up(places);
            if self.decide(&at(&middle)).is_some() {
                allowed = middle;
            } else {
                refused = middle;
            }
        }
        Some(at(&allowed))
    }

    /// The solver's measured speed and distance, with the truth as bad as the sensors allow.
    fn at_model(&self, [measured, distance]: &[Rational; 2]) -> Option<Lead> {
        let control = self.network.layout().control();
        let hidden = if self.aim == Aim::Tail {
            &control.position_error * 2 + &control.buffer
        } else {
            control.position_error.clone()
        };
        let trial = self.trial(measured.clone(), distance - hidden);
        // Nearer than it can stop, a train can only believe itself to be: through old news of a
        // tail, or with its sensor off the other way.
        let braking = &self.stock.brake - &self.network.lanes()[self.lane].down;
        let needed = braking.is_positive().then(|| trial.speed.pow(2) / (braking * 2))?;
        let believed = Trial { lag: &needed - &trial.gap, gap: needed, ..trial.clone() };
        self.run(&trial).or_else(|| believed.lag.is_positive().then(|| self.run(&believed))?)
    }
}

/// The lanes and positions at which a gate may let a train down, most promising first.
fn places(network: &Network, gate: &str, stock: &Stock, band: &Band) -> Vec<(usize, Aim, Rational)> {
    let (lanes, limit) = (network.lanes(), |lane| network.limit(lane));
    let feeder = |lane: usize| network.feeders(lanes[lane].from).next();
    let slows = |lane| {
        limit(lane).is_some_and(|own| {
            *own < stock.max_speed && feeder(lane).is_some_and(|before| limit(before).is_none_or(|other| own < other))
        })
    };
    let mut chosen: Vec<usize> = (0..lanes.len())
        .filter(|&lane| match gate {
            "before_mark" => network.first_stop(lane).is_some(),
            "before_limit" => slows(lane),
            "under_limit" => limit(lane).is_some(),
            _ => true,
        })
        .collect();
    let pull = |lane: usize| {
        feeder(lane)
            .filter(|_| gate.starts_with("before"))
            .map_or(&lanes[lane].down, |before| (&lanes[before].down).max(&lanes[lane].down))
    };
    let distance_from_band = |lane| (pull(lane) - &band.most).max(&band.least - pull(lane)).max(Rational::ZERO);
    chosen.sort_by_cached_key(|&lane| {
        (
            distance_from_band(lane),
            Reverse(limit(lane).unwrap_or(&stock.max_speed).min(&stock.max_speed)),
            Reverse(&lanes[lane].length),
        )
    });
    let spots = |lane: usize| {
        let length = &lanes[lane].length;
        let inside = [(&stock.length * 2).min(length / 4), Rational::new(1, 100).min(length / 2), length / 2];
        let within = |aim| inside.clone().map(|position| (lane, aim, position));
        match gate {
            "behind_train" => within(Aim::Tail).to_vec(),
            "before_mark" => vec![(lane, Aim::Place, network.first_stop(lane).cloned().unwrap_or_default())],
            "before_limit" => vec![(lane, Aim::Place, Rational::ZERO)],
            _ => [&within(Aim::Nothing)[..], &[(lane, Aim::Release, length.clone())], &within(Aim::Tail)[..1]].concat(),
        }
    };
    chosen.into_iter().take(MAX_LANES).flat_map(spots).collect()
}

/// Measured speeds and distances for which the solver finds the obligation false.
fn models(obligation: &GateObligation, deadline: Deadline) -> Vec<[Rational; 2]> {
    let variables = obligation.sequent.goal.body.variables();
    let named = |name: &str| variables.iter().find(|variable| variable.to_string() == name).cloned();
    let distance = if obligation.gate.starts_with("under") { named("some_distance") } else { None }.or(named("x_read"));
    let Some(speed) = named("v_read") else { return Vec::new() };
    let wanted: Vec<Term> = vec![speed.clone(), distance.unwrap_or(speed.clone())];
    let mut found: Vec<[Rational; 2]> = Vec::new();
    // A speed that reads below zero is possible, but makes a strange story.
    for plausible in [speed.at_least(0), Formula::TRUE] {
        for _ in 0..MAX_MODELS {
            let apart = Rational::ONE / Rational::from(10).pow(40);
            let elsewhere = found.iter().map(|[old, _]| speed.below(old - &apart) | speed.above(old + &apart));
            let question =
                !obligation.sequent.goal.body.clone() & plausible.clone() & Formula::And(elsewhere.collect());
            let Some(values) = satisfy(&question, &wanted, deadline).ok().and_then(|values| values.try_into().ok())
            else {
                break;
            };
            found.push(values);
        }
    }
    found
}

/// Each replay may walk the whole layout, so on a large one a single finding must do.
pub(super) fn is_large(network: &Network) -> bool {
    network.lanes().len() > 2_000
}

pub(super) fn search(
    network: &Network,
    obligation: &GateObligation,
    contracts: &Contracts,
    deadline: Deadline,
) -> Option<Lead> {
    let (layout, band) = (network.layout(), &contracts.bands[band_of(obligation)]);
    let (stock, control) = (&layout.stock()[stock_of(layout, obligation)], layout.control());
    let steepest = &contracts.bands.last()?.most;
    let braking = Some(&stock.brake - steepest).filter(Rational::is_positive)?;
    let reaction = control.reaction(stock);
    let peak = &stock.max_speed + (&stock.accel + steepest) * &reaction;
    let furthest = (&peak * reaction + peak.pow(2) / (braking * 2)).round_up(0);
    let longest = layout.stock().iter().map(|stock| &stock.length).max()?;
    let places = places(network, &obligation.gate, stock, band);
    let spots = || {
        places.iter().take_while(|_| !deadline.has_passed()).map(|(lane, aim, position)| {
            let ahead = position + &furthest * 2 + longest + &control.buffer;
            let stage = Stage::new(network, *lane, stock, &(&furthest * 2), &ahead);
            Spot {
                network,
                stock,
                stage,
                lane: *lane,
                aim: *aim,
                position: position.clone(),
                furthest: furthest.clone(),
            }
        })
    };
    let by_models = || {
        let models = models(obligation, deadline);
        spots().find_map(|spot| models.iter().find_map(|model| spot.at_model(model)))
    };
    let finely = || spots().take(FINE_SPOTS).find_map(|spot| spot.at_round_speeds(FINE_PLACES));

    spots().find_map(|spot| spot.at_round_speeds(2)).or_else(by_models).or_else(finely)
}

//! One decision of one train at one spot, tried at many speeds and gaps.

use trackproof_check::{Event, Plan, Readings};
use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::{Envelope, Ground, Network, Surge};

use super::driver::{Driver, Grain};
use super::{Cause, Lead};
use crate::misreading::shortfall;
use crate::stage::Stage;
use crate::worst::sure_braking;

/// What the train runs towards. Each has a lane, and a position on it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Aim {
    /// Its front is at the position, and a train stands the gap ahead.
    Tail,
    /// The same, but it is that train's front that is at the position.
    Leader,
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

pub(super) struct Spot<'a> {
    pub network: &'a Network<'a>,
    pub stock: &'a Stock,
    /// The step whose rates its tests go by.
    pub step: usize,
    pub stage: Stage<'a>,
    pub lane: usize,
    pub aim: Aim,
    pub position: Rational,
    /// No gap above this can be overrun.
    pub furthest: Rational,
}

impl<'a> Spot<'a> {
    fn standing(&self, stock: &Stock, front: &Rational) -> Plan {
        self.stage.train(stock, front, &Rational::ZERO, front, true)
    }

    /// The first place of its front at which it can believe that its tail is at the position.
    fn early_release(&self) -> Option<Rational> {
        let (control, front) = (self.network.layout().control(), &self.position + &self.stock.length);
        let run = match control.has_growing_error() {
            true => {
                Driver::start(self.network, vec![self.standing(self.stock, &front)])?.replay.trains()[0].since_balise()
            }
            false => Rational::ZERO,
        };
        let growth = &control.odometry.share - &control.assumed_odometry().share;
        Some(front - shortfall(control, &run) / (growth + 1))
    }

    /// The run up to and including the decision.
    fn decide(&self, trial: &Trial) -> Option<(Driver<'a>, Option<Rational>)> {
        let (layout, stock) = (self.network.layout(), self.stock);
        let (control, buffer) = (layout.control(), &layout.control().buffer);
        let (mut others, mut impact, mut lag) = (Vec::new(), None, Rational::ZERO);
        let (front, cleared) = match self.aim {
            Aim::Place => (&self.position - &trial.gap, self.position.clone()),
            Aim::Nothing => (self.position.clone(), &self.position + &self.furthest),
            Aim::Release => self.early_release().map(|front| (front.clone(), front + &self.furthest))?,
            Aim::Tail | Aim::Leader => {
                let leader = layout.stock().iter().min_by_key(|stock| &stock.length)?;
                let apart = &trial.gap + buffer + &leader.length;
                let front = if self.aim == Aim::Tail { self.position.clone() } else { &self.position - &apart };
                let tail = &front + &trial.gap + buffer;
                others.push(self.standing(leader, &(&front + apart)));
                // With no buffer, the run must go on into the train itself.
                impact = Some(self.stage.odometer(&if buffer.is_zero() { tail + &leader.length / 2 } else { tail }));
                lag = trial.lag.clone();
                (front.clone(), front + &trial.gap)
            }
        };
        let is_own_mark = self.aim == Aim::Place && front.is_positive();
        let follower = self.stage.train(stock, &front, &trial.speed, &cleared, !is_own_mark);
        let driver = Driver::start(self.network, [vec![follower], others].concat())?;
        let runs = Vec::from_iter(driver.replay.trains().iter().map(|train| train.since_balise()));
        let leaders_run = runs.get(1).map(|run| (run - &lag).max(Rational::ZERO)).unwrap_or_default();
        let readings = Readings {
            speed_error: &trial.measured - &trial.speed,
            position_error: control.odometry.after(&runs[0]) * if self.aim == Aim::Release { 1 } else { -1 },
            tail_error: control.odometry.after(&leaders_run),
            lag,
        };
        Some((driver.then(Event::Go { train: 0, readings })?, impact))
    }

    fn run(&self, trial: &Trial, grain: Grain) -> Option<Lead> {
        let (driver, impact) = self.decide(trial)?;
        driver.run_out(impact, Cause::Control, grain)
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

    /// The measured speeds worth a try in its step: the highest, round ones, and those from which it just gets to the
    /// end of a step.
    pub(super) fn speeds(&self) -> Vec<Rational> {
        let (control, stock, lane) = (self.network.layout().control(), self.stock, &self.network.lanes()[self.lane]);
        let (time, error) = (control.assumed_reaction(stock), control.assumed_speed_error());
        let last_in = |step: usize| {
            let gain = (stock.worst_up_to(step).0 + &lane.down) * control.reaction(stock).max(time.clone());
            Some(stock.steps[step].to.as_ref()? - gain - error.max(&control.speed_error))
        };
        let accel = control.assumes.accel.clone().unwrap_or_else(|| stock.worst_up_to(self.step).0 + &lane.down);
        let allowed = (self.cap() - accel * &time - error).min(self.cap() + &control.speed_error);
        let fastest = last_in(self.step).into_iter().fold(allowed, Ord::min);
        let slowest = self.step.checked_sub(1).and_then(last_in).unwrap_or_default().max(Rational::ZERO);
        let round = [3, 2, 1, 0].map(|quarters| (&slowest + (&fastest - &slowest) * quarters / 4).floor());
        let ground = Ground::even(stock, &lane.pull);
        let to_the_end = stock.steps.iter().filter_map(|step| step.to.as_ref()).map(|to| {
            let gain =
                Surge::new(stock, &control.reaction(stock), &(to - Rational::ONE).max(0.into()), &ground).top - to + 1;
            (to - gain - &control.speed_error).round_down(3)
        });
        let first = (self.step > 0).then(|| (&slowest + Rational::new(1, 1_000)).round_up(3));
        let mut speeds = Vec::from_iter([fastest.clone()].into_iter().chain(round).chain(to_the_end).chain(first));
        speeds.retain(|speed| (&slowest..=&fastest).contains(&speed));
        speeds.dedup();
        speeds
    }

    /// Each measured speed with the least gap that the tests allow.
    pub(super) fn at(&self, speeds: impl IntoIterator<Item = Rational>, grain: Grain) -> Option<Lead> {
        let (has_gap, places) =
            (!matches!(self.aim, Aim::Nothing | Aim::Release), if grain == Grain::Fine { 18 } else { 2 });
        speeds.into_iter().find_map(|measured| {
            let trial = self.trial(measured, self.furthest.clone());
            self.run(&if has_gap { self.closest(trial, places)? } else { trial }, grain)
        })
    }

    /// No train can slow from a speed to what its aim asks for in less than this.
    fn shortest_braking(&self, speed: &Rational) -> Rational {
        let limit = self.network.limit(self.lane).filter(|_| self.aim == Aim::Place && self.position.is_zero());
        let loss = speed.pow(2) - limit.map(|limit| limit.pow(2)).unwrap_or_default();
        (loss / sure_braking(self.stock, self.stage.least_pull()) / 2).floor().max(Rational::ZERO)
    }

    /// The same trial at the least gap, to so many decimals, at which the train may still go.
    fn closest(&self, trial: Trial, places: u32) -> Option<Trial> {
        let at = |gap: &Rational| Trial { gap: gap.clone(), ..trial.clone() };
        let (mut refused, step) = (self.shortest_braking(&trial.speed), Rational::ONE / Rational::from(10).pow(places));
        // The far end may be off the track, so come up from below.
        let mut allowed = &refused + 1;
        while self.decide(&at(&allowed)).is_none() {
            refused = Some(allowed).filter(|gap| *gap < self.furthest)?;
            allowed = (&refused * Rational::new(5, 4)).round_up(0);
        }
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
    pub(super) fn at_model(&self, [measured, distance]: &[Rational; 2]) -> Option<Lead> {
        let control = self.network.layout().control();
        let hidden = match self.aim {
            Aim::Tail | Aim::Leader => &control.position_error * 2 + &control.buffer,
            _ => control.position_error.clone(),
        };
        let trial = self.trial(measured.clone(), distance - hidden);
        // Nearer than it can stop, a train can only believe itself to be: through old news of a
        // tail, or with its sensor off the other way.
        let ground = Ground::even(self.stock, &self.network.lanes()[self.lane].down);
        let needed = Envelope::of_contract(self.stock, &trial.speed, &Rational::ZERO, &ground)?.stop_at;
        let believed = Trial { lag: &needed - &trial.gap, gap: needed, ..trial.clone() };
        let run = |trial| self.run(trial, Grain::Fine);
        run(&trial).or_else(|| believed.lag.is_positive().then(|| run(&believed))?)
    }
}

//! Builds a scenario event by event, on the checker's replay.

use trackproof_check::{Event, Plan, Property, Replay, Scenario, Train};
use trackproof_exact::Rational;
use trackproof_model::Network;

use super::{Cause, Lead};
use crate::worst::{Stint, least_pull, stint};

const MAX_STEPS: usize = 3_000;
/// A boundary is met at an irrational time, so it is crossed in one short step of this many
/// decimals. Few make a run that is easy to read, and many catch a thin violation.
const TIME_PLACES: [u32; 2] = [6, 50];

/// Whether a violation is sought however thin it is, which takes long numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grain {
    Plain,
    Fine,
}

#[derive(Clone)]
pub(super) struct Driver<'a> {
    network: &'a Network<'a>,
    scenario: Scenario,
    pub replay: Replay<'a>,
}

/// The time to run `distance`, a little short; or the short step if that is nearly nothing.
fn time_to_run(speed: &Rational, accel: &Rational, distance: &Rational, places: u32) -> Option<Rational> {
    let final_squared = Some(speed.pow(2) + accel * distance * 2).filter(Rational::is_positive)?;
    // Newton's method comes down to the root from above.
    let mut root = Rational::new((final_squared.to_f64().sqrt() * 1e6) as i64, 1_000_000) + Rational::new(1, 100_000);
    loop {
        let better = ((&root + &final_squared / &root) / 2).round_up(2 * places);
        if better >= root {
            break;
        }
        root = better;
    }
    let tick = Rational::ONE / Rational::from(10).pow(places);
    Some(((distance * 2 / (speed + root)).round_down(places) - &tick).max(tick * 4))
}

/// The next step of a train that accelerates as hard, and brakes as weakly, as it may.
fn worst_step(train: &Train, cuts: &[Rational], places: u32) -> Option<(Rational, Rational)> {
    let (speed, front) = (train.speed(), train.front());
    let under = |pull: &Rational| stint(train.stock(), speed, train.permit(), pull);
    let distance = |seconds: &Rational, accel: &Rational| speed * seconds + accel * seconds.pow(2) / 2;

    let Stint { accel, seconds: whole } = under(train.ground(&(front + 1)).at(&Rational::ZERO).0);
    let whole = whole?;
    let (length, ground) = (distance(&whole, &accel), train.ground(&(front + distance(&whole, &accel) + 1)));
    let slope_change = ground.at(&Rational::ZERO).1.filter(|&change| *change < length).cloned();
    let cut = cuts.iter().map(|cut| cut - front).filter(|distance| !distance.is_negative());
    let nearest = cut.chain(slope_change).min().and_then(|distance| time_to_run(speed, &accel, &distance, places));
    let seconds = nearest.into_iter().fold(whole, Ord::min);

    let gentlest = under(least_pull(&ground, &distance(&seconds, &accel)));
    Some((gentlest.seconds.into_iter().fold(seconds, Ord::min), gentlest.accel))
}

impl<'a> Driver<'a> {
    pub(super) fn start(network: &'a Network<'a>, trains: Vec<Plan>) -> Option<Self> {
        let replay = Replay::start(network, &trains).ok()?;
        Some(Self { network, scenario: Scenario { trains, events: Vec::new() }, replay })
    }

    pub(super) fn then(mut self, event: Event) -> Option<Self> {
        self.replay = self.replay.after(&event).ok()?;
        self.scenario.events.push(event);
        Some(self)
    }

    /// The scenario so far, if it ends in this violation.
    pub(super) fn lead(self, property: Property, cause: Cause) -> Option<Lead> {
        let is_violated = self.replay.violations().iter().any(|violation| violation.property == property);
        is_violated.then_some(Lead { scenario: self.scenario, property, cause })
    }

    /// Where train 0 comes under a lower limit, or leaves one.
    fn limit_boundaries(&self) -> Vec<Rational> {
        let train = &self.replay.trains()[0];
        let limited = train.route().iter().filter(|(lane, _)| self.network.limit(*lane).is_some());
        let mut previous = None;
        let boundaries = limited.take(MAX_STEPS).flat_map(|(lane, start)| {
            let (limit, end) = (self.network.limit(*lane), start + &self.network.lanes()[*lane].length);
            let is_new = previous.replace((limit, end.clone())) != Some((limit, start.clone()));
            let meet = start + &self.network.lanes()[*lane].meet;
            let far_leg = self.network.segment(*lane).has_limits_by_leg().then_some(meet);
            [is_new.then(|| start.clone()), far_leg, Some(end + &train.stock().length)]
        });
        boundaries.flatten().collect()
    }

    /// Lets train 0 do its worst, with no further permit, while any other stands. It is followed
    /// until it stops or comes to `impact`. The run ends where the first violation is at its worst.
    pub(super) fn run_out(self, impact: Option<Rational>, cause: Cause, grain: Grain) -> Option<Lead> {
        let mut places = TIME_PLACES.into_iter().take(if grain == Grain::Fine { 2 } else { 1 });
        places.find_map(|places| self.clone().run_out_finely(impact.clone(), cause, places))
    }

    fn run_out_finely(mut self, impact: Option<Rational>, cause: Cause, places: u32) -> Option<Lead> {
        let train = &self.replay.trains()[0];
        // Beyond a signal or buffer stop at the end of the route, the track is not known.
        let (last, start) = train.route().last()?;
        let end = (start + &self.network.lanes()[*last].length)
            .max(train.mark(train.route().len() - 1).unwrap_or_default() + 1);
        let impact = impact.or((!self.network.leads_out(*last)).then_some(end));
        // Once its tail is past a mark, the overrun no longer shows.
        let past_mark =
            (0..train.route().len()).find_map(|step| train.mark(step)).map(|mark| mark + &train.stock().length);
        let cuts: Vec<Rational> = self.limit_boundaries().into_iter().chain(past_mark).chain(impact.clone()).collect();
        let mut worst: Option<(Property, Rational, usize)> = None;
        for _ in 0..MAX_STEPS {
            let train = &self.replay.trains()[0];
            let Some((seconds, first)) =
                worst_step(train, &cuts, places).filter(|_| impact.as_ref().is_none_or(|at| train.front() <= at))
            else {
                break;
            };
            let mut accel = vec![Rational::ZERO; self.scenario.trains.len()];
            accel[0] = first;
            let Some(next) = self.clone().then(Event::Wait { seconds, accel }) else { break };
            self = next;
            for violation in self.replay.violations() {
                if worst
                    .as_ref()
                    .is_none_or(|(property, amount, _)| *property == violation.property && violation.amount > *amount)
                {
                    worst = Some((violation.property, violation.amount, self.scenario.events.len()));
                }
            }
        }
        let (property, _, events) = worst?;
        self.scenario.events.truncate(events);
        Some(Lead { scenario: self.scenario, property, cause })
    }
}

//! The effect of each event, and the conditions on it.

use trackproof_exact::Rational;
use trackproof_layout::Protection;

use super::train::complete;
use super::{Illegal, Replay, Train, require};
use crate::Event;
use crate::trusted::driving::{Glide, arrives_within};

/// Keeps the numbers of a long run from growing without bound.
const MAX_BITS: u64 = 20_000;

impl Train<'_> {
    fn advance(&mut self, seconds: &Rational, accel: &Rational) -> Result<(), Illegal> {
        let speed = &self.speed + accel * seconds;
        let front = &self.front + (&self.speed + &speed) * seconds / 2;
        require(!speed.is_negative(), "a train rolls back")?;
        require(front.bits() <= MAX_BITS && speed.bits() <= MAX_BITS, "the numbers are too long")?;
        let glide = Glide { stock: self.stock, permit_left: &self.permit - seconds, accel };
        let is_within_bounds = glide.is_allowed(&self.speed.pow(2), &(&front - &self.front), &self.ground(&front));
        require(is_within_bounds, "a train accelerates more, or brakes less, than it can")?;
        let last = self.route.len() - 1;
        let is_known =
            front <= self.end(last) || self.mark(last).is_some() || self.network.leads_out(self.route[last].0);
        require(is_known, "a train runs beyond its route")?;
        self.pass_balises(&front);
        (self.front, self.speed, self.permit) = (front, speed, (&self.permit - seconds).max(Rational::ZERO));
        Ok(())
    }

    fn reverse(&mut self) -> Result<(), Illegal> {
        let (network, last) = (self.network, self.route.len() - 1);
        let steps = self.steps_between(&self.tail(), &self.front);
        let is_in_terminus =
            network.has_buffer_stop(self.route[last].0) && steps.end == last + 1 && self.front <= self.end(last);
        let is_inside = !self.tail().is_negative() && steps.clone().all(|step| self.lane(step).signal.is_none());
        require(
            is_in_terminus && is_inside && self.speed.is_zero() && self.permit.is_zero(),
            "the train cannot reverse here",
        )?;
        let opposite = |step| network.lanes_of(self.lane(step).segment).find(|&lane| lane != self.route[step].0);
        let lanes: Vec<usize> = steps.rev().filter_map(opposite).collect();
        let front = self.end(last) - self.tail();
        self.reset_at = self.reset_at.as_ref().map(|_| &front - self.since_balise());
        self.front = front;
        self.named = lanes.len();
        self.route = complete(network, lanes);
        self.unserved = self.step_at(&self.front);
        self.granted.clear();
        self.placed_at = self.front.clone();
        self.has_fresh_news = true;
        Ok(())
    }
}

impl<'a> Replay<'a> {
    /// The state after an event, if the world allows it.
    pub fn after(mut self, event: &Event) -> Result<Self, Illegal> {
        self.moved = None;
        match event {
            Event::Wait { seconds, accel } => {
                require(
                    seconds.is_positive() && accel.len() == self.trains.len(),
                    "a wait needs a time, and an acceleration for each train",
                )?;
                let mut moving = self.trains.iter_mut().zip(accel).filter(|(train, _)| train.present);
                moving.try_for_each(|(train, accel)| train.advance(seconds, accel))?;
                self.time = &self.time + seconds;
            }
            Event::Go { train, readings } => {
                let reaction = self.train(*train, true)?.reaction();
                self.passes_tests(*train, readings)?;
                self.trains[*train].permit = reaction;
            }
            Event::Enter { train, speed, permit } => self.enter(*train, speed, permit)?,
            Event::Grant { train, step } => {
                let train = self.train(*train, true)?;
                train.grant(*step)?;
                train.has_fresh_news = true;
                self.obeys_lock()?;
            }
            Event::Reverse { train } => {
                self.train(*train, true)?.reverse()?;
                self.obeys_lock()?;
            }
            Event::MovePoints { segment } => {
                let segments = self.network.layout().segments();
                self.moved = segments.iter().position(|each| each.id == *segment && each.kind.has_points());
                let is_free = |index: usize| {
                    segments[index].protection == Protection::None || !self.junctions_held().contains(&index)
                };
                require(self.moved.is_some_and(is_free), "there are no such points, or they are locked")?;
            }
        }
        Ok(self)
    }

    fn train(&mut self, index: usize, present: bool) -> Result<&mut Train<'a>, Illegal> {
        let train = self.trains.get_mut(index).filter(|train| train.present == present);
        train.ok_or_else(|| Illegal(format!("there is no train {index} that could do this")))
    }

    fn enter(&mut self, index: usize, speed: &Rational, permit: &Rational) -> Result<(), Illegal> {
        let train = self.train(index, false)?;
        let limit = train.entry().map(|entry| (&entry.entry_speed).min(&train.stock.max_speed));
        let limit = limit.ok_or_else(|| Illegal("the route does not begin at an entry".to_owned()))?;
        let lead = limit * permit;
        let stays_within = || match train.has_real_braking {
            true => arrives_within(train.stock, [speed, permit], limit, &train.ground(&lead)),
            false => speed + (&train.stock.accel + train.steepest(&Rational::ZERO, &lead)) * permit <= *limit,
        };
        let is_allowed = !speed.is_negative() && !permit.is_negative() && *permit <= train.reaction() && stays_within();
        require(is_allowed, "the entry's speed limit does not allow this state")?;
        (train.present, train.speed, train.permit, train.has_fresh_news) = (true, speed.clone(), permit.clone(), true);
        let train = &self.trains[index];
        let can_stop = |at: Rational| {
            limit.pow(2) <= (&at - &lead) * (&train.stock.brake - train.steepest(&Rational::ZERO, &at)) * 2
                || train.envelope(limit, &lead, &at).is_some_and(|envelope| envelope.stop_at <= at)
        };
        let has_room = self.obstacle(index).is_none_or(|obstacle| obstacle.at >= lead && can_stop(obstacle.at));
        require(has_room && self.is_uncrowded(), "the track beyond the entry is not clear")?;
        self.obeys_lock()
    }
}

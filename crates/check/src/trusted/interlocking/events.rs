//! The effect of each event, and the conditions on it.

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Lie, Post};

use super::motion::are_short;
use super::{Action, Interlocking, SignalledTrain};
use crate::trusted::driving::arrives_within;
use crate::trusted::replay::{Illegal, Property, require};

impl<'a> Interlocking<'a> {
    /// The state after an event, if the interlocking and the trains allow it.
    pub fn after(mut self, action: &Action) -> Result<Self, Illegal> {
        require(self.incident.is_none(), "the run goes on after a violation")?;
        self.traffic.spend(self.traffic.size())?;
        self.is_at_start &= matches!(action, Action::MovePoints { .. } | Action::PutOn { .. });
        match action {
            Action::MovePoints { segment, join } => self.move_points(segment, join)?,
            Action::Set { route } => self.traffic.set(self.index.row(route)?)?,
            Action::PutOn { route, stock, calls } => {
                require(self.is_at_start, "trains are put on only at the start")?;
                let train = SignalledTrain::new(self.index.stock(stock)?, self.index.stations(calls)?);
                let row = self.index.row(route)?;
                self.traffic.put_on(row, &train.stock.length)?;
                self.trains.push(train);
                self.recall_balises(self.trains.len() - 1, matches!(self.traffic.rows()[row].from, Post::Signal(_)));
            }
            Action::Arrive { entry, stock, speed, permit, calls } => {
                let train = SignalledTrain::new(self.index.stock(stock)?, self.index.stations(calls)?);
                self.arrive(entry, SignalledTrain { speed: speed.clone(), permit: permit.clone(), ..train })?;
            }
            Action::Go { train, speed_error, position_error } => {
                let reaction = self.traffic.scheme().layout().control().reaction(self.train(*train)?.stock);
                are_short([speed_error, position_error])?;
                self.passes_tests(*train, speed_error, position_error)?;
                self.trains[*train].permit = reaction;
            }
            Action::Wait { seconds, accel } => self.wait(seconds, accel)?,
            Action::Reverse { train } => {
                let it = self.train(*train)?;
                require(it.speed.is_zero() && it.permit.is_zero(), "the train is not at rest with its brake acting")?;
                // Its odometer starts again, with the front at its length.
                let reset_at = it.reset_at.as_ref().map(|_| &it.stock.length - self.since_balise(*train));
                self.trains[*train] = SignalledTrain { reset_at, ..SignalledTrain::new(it.stock, it.calls.clone()) };
                self.traffic.reverse(*train)?;
            }
        }
        (0..self.trains.len()).try_for_each(|train| self.read_signal(train))?;
        Ok(self)
    }

    fn train(&self, index: usize) -> Result<&SignalledTrain<'a>, Illegal> {
        self.trains.get(index).ok_or_else(|| Illegal::new(format!("there is no train {index}")))
    }

    fn move_points(&mut self, id: &str, join: &[String; 2]) -> Result<(), Illegal> {
        let segment = self.index.segment("points", id, Kind::has_points)?;
        let ports = self.traffic.scheme().layout().segments()[segment].shapes();
        let [Some(one), Some(other)] = join.each_ref().map(|name| ports.iter().position(|port| port.name == name))
        else {
            return Err(Illegal::new("the points have no such position"));
        };
        for train in 0..self.trains.len() {
            if let Some(distance) = self.cannot_stop_before(train, segment)? {
                self.report(Property::Points, segment, train, distance);
            }
        }
        self.traffic.move_points(segment, Lie(one.min(other), one.max(other)))
    }

    fn arrive(&mut self, id: &str, train: SignalledTrain<'a>) -> Result<(), Illegal> {
        let (entry, pieces) = (self.index.segment("entry", id, |kind| kind == Kind::Entry)?, self.traffic.pieces());
        let (stock, speed, permit) = (train.stock, &train.speed.clone(), &train.permit.clone());
        let (layout, index) = (pieces.layout(), self.trains.len());
        are_short([speed, permit])?;
        let passage = self.traffic.arrive(entry, &stock.length)?;
        let limit = (&layout.segments()[entry].entry_speed).min(&stock.max_speed);
        let is_possible = !speed.is_negative() && !permit.is_negative() && *permit <= layout.control().reaction(stock);
        self.trains.push(train);
        let is_allowed =
            is_possible && arrives_within(stock, [speed, permit], limit, &self.ground(index, &(limit * permit)));
        require(is_allowed, "the entry's speed limit does not allow this state")?;
        self.recall_balises(index, false);
        if let Some(points) = passage.trailed {
            self.report(Property::Points, points, index, Rational::ZERO);
        }
        Ok(())
    }
}

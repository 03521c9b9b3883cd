//! The properties of one train, judged from where it truly is.

use trackproof_exact::Rational;
use trackproof_model::{Envelope, GRAVITY};

use super::Interlocking;
use crate::trusted::replay::{Illegal, Property, Violation};

impl Interlocking<'_> {
    pub(super) fn report(&mut self, property: Property, segment: usize, train: usize, amount: Rational) {
        self.incident.get_or_insert(Violation { property, segment, train, other: None, amount });
    }

    /// How far ahead some points are, if a train that brakes at once may still run over them.
    pub(super) fn cannot_stop_before(&self, train: usize, segment: usize) -> Result<Option<Rational>, Illegal> {
        let (pieces, front, it) = (self.traffic.pieces(), self.traffic.bodies()[train].front(), &self.trains[train]);
        let weakest = Some(&it.stock.brake - &self.index.steepest).filter(Rational::is_positive);
        let rest = weakest.map(|weakest| front + it.speed.pow(2) / (weakest * 2));
        let ahead = self.traffic.ahead(train).take(pieces.len());
        for step in ahead.take_while(|step| rest.as_ref().is_none_or(|rest| step.start < *rest)) {
            self.traffic.spend(1)?;
            if pieces[step.piece].segment == segment && pieces[step.piece].lie.is_some() {
                let stop =
                    Envelope::of_contract(it.stock, &it.speed, &Rational::ZERO, &self.ground(train, &step.start));
                return Ok(Some(step.start - front).filter(|distance| stop.is_some_and(|it| it.stop_at > *distance)));
            }
        }
        Ok(None)
    }

    fn speed(&self, train: usize) -> Option<(usize, Rational)> {
        let (pieces, it) = (self.traffic.pieces(), &self.trains[train]);
        let excesses = self.traffic.bodies()[train].under().map(|step| {
            let limit = pieces.limit(step.piece).map_or(&it.stock.max_speed, |limit| limit.min(&it.stock.max_speed));
            (pieces[step.piece].segment, &it.speed - limit)
        });
        excesses.filter(|(_, excess)| excess.is_positive()).max_by(|a, b| a.1.cmp(&b.1))
    }

    fn holding(&self, train: usize) -> Option<(usize, Rational)> {
        let (pieces, it) = (self.traffic.pieces(), &self.trains[train]);
        let shortfalls = self.traffic.bodies()[train].under().map(|step| {
            let segment = pieces[step.piece].segment;
            (segment, pieces.layout().segments()[segment].gradient.abs() * &*GRAVITY - &it.stock.brake)
        });
        shortfalls.filter(|(_, shortfall)| it.speed.is_zero() && !shortfall.is_negative()).last()
    }

    /// Every property that fails now, or failed in the last event.
    pub fn violations(&self) -> Vec<Violation> {
        let mut found: Vec<Violation> = self.incident.iter().cloned().chain(self.traffic.clashes()).collect();
        for train in 0..self.trains.len() {
            for (property, sighting) in [(Property::Speed, self.speed(train)), (Property::Holding, self.holding(train))]
            {
                found.extend(sighting.map(|(segment, amount)| Violation {
                    property,
                    segment,
                    train,
                    other: None,
                    amount,
                }));
            }
        }
        found
    }
}

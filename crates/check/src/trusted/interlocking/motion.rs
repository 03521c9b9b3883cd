//! Time passes: trains move within their bounds, and the interlocking follows them place by place.

use trackproof_exact::Rational;
use trackproof_layout::Post;

use super::Interlocking;
use crate::trusted::driving::Glide;
use crate::trusted::replay::{Illegal, Property, require};

/// Keeps the numbers of a long run from growing without bound.
const MAX_BITS: u64 = 1_024;

pub(super) fn are_short<'n>(numbers: impl IntoIterator<Item = &'n Rational>) -> Result<(), Illegal> {
    require(numbers.into_iter().all(|number| number.bits() <= MAX_BITS), "the numbers are too long")
}

impl Interlocking<'_> {
    /// Moves a train within one piece, from the root of `speed_squared`.
    fn roll(
        &mut self,
        train: usize,
        front: Rational,
        glide: &Glide,
        speed_squared: &Rational,
    ) -> Result<bool, Illegal> {
        self.traffic.spend(self.traffic.size())?;
        let distance = &front - self.traffic.bodies()[train].front();
        if distance.is_positive() {
            let is_allowed = glide.is_allowed(speed_squared, &distance, &self.ground(train, &front));
            require(is_allowed, "a train accelerates more, or brakes less, than it can")?;
            self.pass_balises(train, &front);
        }
        Ok(self.traffic.roll(train, front))
    }

    /// Takes a front over a boundary at the root of `speed_squared`, to end up `beyond` it.
    fn cross(&mut self, train: usize, speed_squared: &Rational, beyond: Rational) -> Result<(), Illegal> {
        let (pieces, body) = (self.traffic.pieces(), &self.traffic.bodies()[train]);
        let (piece, has_stood, mut release) = (body.head().piece, body.has_stood(), &Rational::ZERO);
        if let Some(Post::Signal(signal)) = pieces[piece].post {
            release = pieces.release_speed(signal);
            self.read_signal(train)?;
            let danger = &mut self.trains[train].danger_after;
            *danger = danger.map(|before| before.saturating_sub(1));
        }
        if pieces[piece].lie.is_some() {
            self.trains[train].told.remove(&pieces[piece].segment);
        }
        let passage = self.traffic.cross(train)?;
        let is_too_fast = passage.danger.is_some() && (release.is_zero() || *speed_squared > release.pow(2));
        let may_pass = passage.danger.is_none() || is_too_fast || !has_stood;
        require(may_pass, "a train that has stood at a signal does not overrun it")?;
        if is_too_fast || passage.buffer_stop.is_some() || self.trains[train].must_call(pieces, piece) {
            self.report(Property::Stop, pieces[piece].segment, train, beyond);
        } else if let Some(points) = passage.trailed {
            self.report(Property::Points, points, train, beyond);
        }
        Ok(())
    }

    /// It says whether the train's front or tail passed from piece to piece.
    fn advance(&mut self, train: usize, seconds: &Rational, accel: &Rational) -> Result<bool, Illegal> {
        let (it, from) = (&mut self.trains[train], self.traffic.bodies()[train].front().clone());
        let (initial, speed) = (it.speed.clone(), &it.speed + accel * seconds);
        let front = &from + (&initial + &speed) * seconds / 2;
        require(!speed.is_negative(), "a train rolls back")?;
        let glide = Glide { stock: it.stock, permit_left: &it.permit - seconds, accel };
        it.permit = (&it.permit - seconds).max(Rational::ZERO);
        are_short([&front, &speed, &it.permit])?;
        // It is not at rest on the way, and so gets no news for being so.
        it.speed = (&initial).max(&speed).clone();
        let (mut has_passed, mut speed_squared) = (false, initial.pow(2));
        while let Some(boundary) = self.traffic.bodies()[train].next_boundary().filter(|&at| *at < front).cloned() {
            self.roll(train, boundary.clone(), &glide, &speed_squared)?;
            speed_squared = initial.pow(2) + accel * (&boundary - &from) * 2;
            self.cross(train, &speed_squared, &front - &boundary)?;
            has_passed = true;
        }
        has_passed |= self.roll(train, front, &glide, &speed_squared)?;
        self.trains[train].speed = speed;
        Ok(has_passed)
    }

    pub(super) fn wait(&mut self, seconds: &Rational, accel: &[Rational]) -> Result<(), Illegal> {
        let is_whole = seconds.is_positive() && accel.len() == self.trains.len();
        require(is_whole, "a wait needs a time, and an acceleration for each train")?;
        are_short(accel.iter().chain([seconds]))?;
        let (mut passing, mut stopping) = (0, Vec::new());
        for (train, accel) in accel.iter().enumerate() {
            let was_moving = self.trains[train].speed.is_positive();
            passing += usize::from(self.advance(train, seconds, accel)?);
            stopping.extend((was_moving && self.trains[train].speed.is_zero()).then_some(train));
        }
        // The order of two such moments would take roots to decide.
        require(passing <= 1, "two trains pass from piece to piece in one wait; split it")?;
        for train in stopping {
            self.traffic.stand(train);
            if self.traffic.bodies()[train].overran().is_some() {
                // It stays where it stops.
                self.trains[train].permit = Rational::ZERO;
            }
            let piece = self.traffic.bodies()[train].head().piece;
            self.trains[train].calls.remove(&self.traffic.pieces()[piece].segment);
        }
        Ok(())
    }
}

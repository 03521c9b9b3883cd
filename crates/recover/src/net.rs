//! The trajectory net. A token is a train, in the place of a leg or of a platform. Between events
//! every token moves at a constant speed, so time jumps from one event to the next.

use fastrand::Rng;

use crate::{Advice, Line, Policy, View};

/// In metres: a gap that is this near the safety distance has reached it.
const NEAR: f64 = 1e-6;

#[derive(Clone, Copy)]
enum Place {
    /// It would run at this speed, to the mark at that position.
    Leg { speed: f64, mark: f64 },
    /// Its departure needs a token in the platform's control place, which the policy puts there at
    /// `order`. It fires after a further random delay.
    Platform { order: f64, delay: f64, running: f64 },
}

struct Token {
    place: Place,
    /// The leg that it is on, or is about to take.
    leg: usize,
    /// When the timetable has it at its next arrival.
    due: f64,
    /// Since its last arrival.
    arrived: Option<f64>,
}

/// Trains are kept from the rearmost on, and positions grow lap after lap.
pub(crate) struct Net<'a> {
    line: &'a Line,
    policy: &'a dyn Policy,
    random: Rng,
    tokens: Vec<Token>,
    pub positions: Vec<f64>,
    /// As they are now.
    speeds: Vec<f64>,
    advised_speeds: Vec<f64>,
    pub time: f64,
}

/// What fired.
pub(crate) enum Event {
    /// With the train's mean speed since its last one.
    Arrival(Option<f64>),
    Departure,
}

/// When a train at a position would reach its next mark, in a timetable that has `rank` trains run ahead of it from `front`.
pub(crate) fn first_due(line: &Line, trains: usize, rank: usize, front: f64, mark: f64) -> f64 {
    (mark - front + line.length * rank as f64 / trains as f64) / line.target_speed
}

impl<'a> Net<'a> {
    /// The trains start bunched at the safety distance, at a random place, and run as timetabled to their next marks.
    pub(crate) fn new(line: &'a Line, policy: &'a dyn Policy, trains: usize, mut random: Rng) -> Self {
        let rear = random.f64() * line.length;
        let positions: Vec<f64> = (0..trains).map(|train| rear + train as f64 * line.safety_distance).collect();
        let advised_speeds = vec![line.target_speed; trains];
        let token = |(train, &position): (usize, &f64)| {
            let leg = line.leg_at(position);
            let (view, own) = (View::of(line, &positions, &advised_speeds, train, leg, 0.0), &line.legs[leg]);
            let mark = position - position.rem_euclid(line.length) + own.start + own.length;
            let place = Place::Leg { speed: own.length / view.advice(own.nominal).running, mark };
            Token {
                place,
                leg,
                due: first_due(line, trains, trains - 1 - train, positions[trains - 1], mark),
                arrived: None,
            }
        };
        let tokens = positions.iter().enumerate().map(token).collect();
        Self { line, policy, random, tokens, speeds: vec![0.0; trains], advised_speeds, positions, time: 0.0 }
    }

    /// The room that a train has beyond the safety distance, and the train ahead.
    #[inline]
    fn room(&self, train: usize) -> (f64, usize) {
        let (ahead, lap) = if train + 1 == self.tokens.len() { (0, self.line.length) } else { (train + 1, 0.0) };
        (self.positions[ahead] + lap - self.positions[train] - self.line.safety_distance, ahead)
    }

    /// Sets each speed, from a train with room backwards. Gives the time to the next change, and the train whose transition that is.
    fn plan(&mut self) -> (f64, Option<usize>) {
        let trains = self.tokens.len();
        let free = (0..trains).rev().find(|&train| self.room(train).0 > NEAR).unwrap_or(0);
        let mut next = (f64::INFINITY, None);
        for train in (0..=free).rev().chain((free + 1..trains).rev()) {
            let (room, ahead) = self.room(train);
            let (speed, wait) = match self.tokens[train].place {
                Place::Platform { order, delay, .. } => (0.0, order + delay - self.time),
                Place::Leg { speed, mark } => {
                    let speed = if room > NEAR || train == free { speed } else { speed.min(self.speeds[ahead]) };
                    (
                        speed,
                        if mark - self.positions[train] <= NEAR { 0.0 } else { (mark - self.positions[train]) / speed },
                    )
                }
            };
            self.speeds[train] = speed;
            next = if wait < next.0 { (wait, Some(train)) } else { next };
        }
        for train in 0..trains {
            let (room, ahead) = self.room(train);
            let closing = self.speeds[train] - self.speeds[ahead];
            next = if closing > 0.0 && room < closing * next.0 { (room / closing, None) } else { next };
        }
        (next.0.max(0.0), next.1)
    }

    fn arrive(&mut self, train: usize) -> Event {
        let (line, Token { leg: last, due, arrived, .. }) = (self.line, &self.tokens[train]);
        let (leg, speed) =
            ((last + 1) % line.legs.len(), arrived.map(|then| line.legs[*last].length / (self.time - then)));
        let view = View::of(line, &self.positions, &self.advised_speeds, train, leg, self.time - due);
        let Advice { dwell, running } = line.confine(leg, self.policy.advise(&view));
        self.advised_speeds[train] = view.length / (dwell + running + line.mean_noise());
        let place = Place::Platform { order: self.time + dwell, delay: line.noise[0].draw(&mut self.random), running };
        self.tokens[train] = Token { place, leg, due: due + line.legs[leg].nominal, arrived: Some(self.time) };
        Event::Arrival(speed)
    }

    /// Lets time pass up to the next arrival or departure, and fires that.
    pub(crate) fn step(&mut self) -> Event {
        loop {
            let (wait, train) = self.plan();
            self.time += wait;
            self.positions.iter_mut().zip(&self.speeds).for_each(|(position, speed)| *position += speed * wait);
            let Some(train) = train else { continue };
            let Place::Platform { running, .. } = self.tokens[train].place else { return self.arrive(train) };
            let length = self.line.legs[self.tokens[train].leg].length;
            let speed = length / (running + self.line.noise[1].draw(&mut self.random));
            self.tokens[train].place = Place::Leg { speed, mark: self.positions[train] + length };
            return Event::Departure;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::noise::generator;

    /// Holds up whichever train has most room, so that the others run into it.
    struct Bunching;

    impl Policy for Bunching {
        fn advise(&self, view: &View) -> Advice {
            if view.ahead[0] > view.mean_gap { Advice::new(f64::INFINITY, 1e9) } else { Advice::new(f64::NAN, -1.0) }
        }
    }

    #[test]
    fn no_policy_brings_trains_too_near_or_two_onto_a_platform() {
        let line =
            Line::of(&trackproof_layout::read(include_bytes!("../../../tracks/loop30.yaml")).unwrap().layout).unwrap();
        for trains in [2, 7, 30, line.most_trains()] {
            let (mut net, mut closest) = (Net::new(&line, &Bunching, trains, generator(&[1])), f64::INFINITY);
            for event in 0..5_000 {
                net.step();
                let platforms = net
                    .tokens
                    .iter()
                    .filter(|token| matches!(token.place, Place::Platform { .. }))
                    .map(|token| token.leg);
                assert_eq!(platforms.clone().count(), platforms.collect::<std::collections::BTreeSet<_>>().len());
                closest = (0..trains)
                    .filter(|_| event > 1_000)
                    .fold(closest, |closest, train| closest.min(net.room(train).0));
            }
            assert!(closest.abs() < 1e-4 && net.time.is_finite(), "{trains}: {closest}");
        }
    }
}

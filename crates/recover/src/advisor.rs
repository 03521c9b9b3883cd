//! A policy as the advisor of the continuous simulator, where the shield has the last word.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_model::service::time_lost;
use trackproof_sim::{Advisor, Order, Sample};

use crate::net::first_due;
use crate::{Advice, Line, Policy, View};

/// Advises the trains on a line's ring. Any others are left alone.
pub struct RingAdvisor<'a> {
    line: &'a Line,
    policy: &'a dyn Policy,
    /// Where each segment of the ring begins along it, and the leg that it is part of.
    segments: HashMap<usize, (f64, usize)>,
    /// The time that starting and stopping cost, for each m/s of top speed.
    ramp: f64,
    /// For each train, its advised speed and when it is next due.
    trains: HashMap<usize, (f64, f64)>,
    recovery: Option<f64>,
}

impl<'a> RingAdvisor<'a> {
    /// For the layout that the line was made of.
    pub fn new(layout: &Layout, line: &'a Line, policy: &'a dyn Policy) -> Self {
        let (network, mut segments, mut start) = (Network::new(layout), HashMap::new(), 0.0);
        for (leg, lane) in
            line.circuit.legs.iter().enumerate().flat_map(|(leg, own)| own.lanes.iter().map(move |&lane| (leg, lane)))
        {
            segments.insert(network.lanes()[lane].segment, (start, leg));
            start += network.lanes()[lane].length.to_f64();
        }
        let stock = &layout.stock()[0];
        let running = line.circuit.legs.iter().fold(Rational::ZERO, |sum, leg| sum + &leg.running_time);
        let speed = line.circuit.length() / running;
        let lost =
            time_lost(stock, &speed, |step| step.accel.clone()) + time_lost(stock, &speed, |step| step.brake.clone());
        let ramp = (lost / speed).to_f64();
        Self { line, policy, segments, ramp, trains: HashMap::new(), recovery: None }
    }

    /// The time of the first arrival at which the ring was in balance.
    pub fn recovery_s(&self) -> Option<f64> {
        self.recovery
    }

    /// Gives a time to each train that has none, counting back from the one with most room.
    fn make_timetable(&mut self, now: f64, order: &[(f64, usize, usize)]) {
        let (line, trains) = (self.line, order.len());
        let gap = |index: usize| (order[(index + 1) % trains].0 - order[index].0).rem_euclid(line.length);
        let front = (0..trains).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        for (index, &(position, train, leg)) in order.iter().enumerate() {
            let lead = (order[front].0 - position).rem_euclid(line.length);
            let mark = line.legs[leg].start + line.legs[leg].length - position;
            let due = now + first_due(line, trains, (front + trains - index) % trains, lead, mark);
            self.trains.entry(train).or_insert((line.target_speed, due));
        }
    }
}

impl Advisor for RingAdvisor<'_> {
    fn advise(&mut self, arrived: &Sample, trains: &[Sample]) -> Option<Order> {
        let place = |sample: &Sample| {
            self.segments.get(&sample.segment).map(|&(start, leg)| (start + sample.position, sample.train, leg))
        };
        let (line, mut order): (_, Vec<_>) = (self.line, trains.iter().filter_map(place).collect());
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let index = order.iter().position(|&(_, train, _)| train == arrived.train)?;
        self.make_timetable(arrived.time, &order);
        let (positions, speeds): (Vec<f64>, Vec<f64>) =
            order.iter().map(|(position, train, _)| (position, self.trains[train].0)).unzip();
        self.recovery = self.recovery.or((line.dispersion(&positions) <= line.threshold).then_some(arrived.time));
        let (leg, due) = ((order[index].2 + 1) % line.legs.len(), self.trains[&arrived.train].1);
        let view = View::of(line, &positions, &speeds, index, leg, arrived.time - due);
        let Advice { dwell, running } = line.confine(leg, self.policy.advise(&view));
        self.trains.insert(arrived.train, (view.length / (dwell + running + line.mean_noise()), due + view.times[1]));
        // The top speed v at which length/v + ramp·v is the running time.
        let speed = 2.0 * view.length / (running + (running * running - 4.0 * self.ramp * view.length).max(0.0).sqrt());
        Some(Order::new(dwell, speed))
    }
}

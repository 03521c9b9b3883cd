//! The gates and steps of moving block: the signals of junctions and of fouling track, and their locks.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_layout::{Protection, Refusal};

use super::fit::Fitter;
use super::{Doubt, Gate, GateKind, Hold, Place, Step, Traffic, Want};
use crate::Network;

/// The most lanes in all steps together, counted for each type of train.
const MAX_LANES: usize = 20_000_000;

struct Builder<'n, 'a> {
    network: &'n Network<'a>,
    fitter: Fitter<'a>,
    doubt: Doubt,
    gates: Vec<Gate>,
    /// For each lane, where its gates stand, in order.
    on_lane: Vec<Vec<(Rational, usize)>>,
    exits: HashMap<usize, usize>,
    /// How much of `MAX_LANES` is taken.
    size: usize,
}

impl Builder<'_, '_> {
    /// The resources are the segments, for junctions and entries; then the runs; then the groups of fouling track.
    fn run(&self, run: usize) -> usize {
        self.network.layout().segments().len() + run
    }

    fn group(&self, group: usize) -> usize {
        self.run(self.network.runs().len()) + group
    }

    fn port(&self, lane: usize, port: Option<usize>) -> String {
        let segment = self.network.segment(lane);
        format!("{}.{}", segment.id, port.map_or("end", |port| segment.shapes()[port].name))
    }

    fn add_gate(&mut self, name: String, kind: GateKind, lane: usize, at: &Rational) -> (Rational, usize) {
        self.gates.push(Gate::new(name, kind, self.network.lanes()[lane].segment, Place::Lane(lane, at.clone())));
        (at.clone(), self.gates.len() - 1)
    }

    /// Up to a junction's signal, all lanes that begin together have the gates of the first.
    fn add_gates(&mut self, index: usize) {
        let (network, lane) = (self.network, &self.network.lanes()[index]);
        let first = lane.signal.as_ref().and_then(|_| network.onward(lane.from).next()).filter(|&first| first < index);
        let is_shared = |at: &Rational| first.is_some() && Some(at) <= lane.signal.as_ref();
        let mut gates = first.map(|first| self.on_lane[first].clone()).unwrap_or_default();
        gates.retain(|(at, _)| is_shared(at));
        let mut places = Vec::from_iter(network.lock_signals(index).chain(&lane.signal).filter(|at| !is_shared(at)));
        places.sort_unstable();
        places.dedup();
        for at in places {
            let from = self.port(index, lane.movement.from);
            let name = match &lane.signal {
                Some(signal) if signal == at => format!("signal {from}"),
                Some(signal) if signal < at => {
                    format!("lock {from} to {} at {at} m", self.port(index, lane.movement.to))
                }
                _ => format!("lock {from} at {at} m"),
            };
            gates.push(self.add_gate(name, GateKind::Signal, index, at));
        }
        if network.has_buffer_stop(index) {
            let name = format!("buffer stop {}", network.segment(index).id);
            gates.push(self.add_gate(name, GateKind::BufferStop, index, &lane.length));
        }
        self.on_lane[index] = gates;
    }

    fn exit_beyond(&mut self, lane: usize) -> Option<usize> {
        let network = self.network;
        let port = network.joints()[network.joints()[network.lanes()[lane].to].reverse].port;
        let segment = port.filter(|_| network.leads_out(lane))?.segment;
        Some(*self.exits.entry(segment).or_insert_with(|| {
            self.gates.push(Gate::edge(network.layout(), GateKind::Exit, segment));
            self.gates.len() - 1
        }))
    }

    fn take_run(&self, step: &mut Step, joint: usize) {
        if let Some(heading) = self.network.joints()[joint].heading {
            let mode = Some(usize::from(heading.up)).filter(|_| !self.network.runs()[heading.run].exclusive);
            step.wants.push(Want { resource: self.run(heading.run), mode, bars_itself: true });
        }
    }

    /// Adds what a train holds on a lane from `from` to `to`. The lane begins at `origin`, measured from the gate.
    fn cover(&self, step: &mut Step, index: usize, origin: &Rational, [from, to]: [&Rational; 2]) {
        let (network, lane) = (self.network, &self.network.lanes()[index]);
        let mut hold = |resource, mode, until: &Rational| match step
            .holds
            .iter_mut()
            .rfind(|it| (it.resource, it.mode) == (resource, mode))
        {
            Some(held) => held.until = (origin + until).max(held.until.clone()),
            None => step.holds.push(Hold { resource, mode, until: origin + until, falls_at_rest: false }),
        };
        let has_junction = lane.signal.as_ref().is_some_and(|signal| signal <= from);
        let runs = [
            (lane.from, &lane.meet, *from < lane.meet || lane.signal.is_none()),
            (lane.to, &lane.length, has_junction),
        ];
        for (joint, until, is_held) in runs {
            if let Some(heading) = network.joints()[joint].heading.filter(|_| is_held) {
                hold(self.run(heading.run), usize::from(heading.up), until);
            }
        }
        if has_junction {
            hold(lane.segment, 0, &lane.length);
        }
        let fouls =
            Vec::from_iter(network.fouls_on(index).iter().filter(|foul| foul.begins < *to && *from < foul.ends));
        fouls.iter().for_each(|foul| hold(self.group(foul.group), foul.side, &foul.ends));
        let want =
            |foul: &&crate::Foul| Want { resource: self.group(foul.group), mode: Some(foul.side), bars_itself: false };
        step.wants.extend(fouls.iter().map(want));
    }

    /// Runs on from a place to the next gate. `is_at_gate` leaves out one that stands at that very place.
    fn walk(&mut self, mut step: Step, mut lane: usize, mut at: Rational, mut is_at_gate: bool) -> Option<Step> {
        let (network, mut origin) = (self.network, -&at);
        loop {
            self.size += network.layout().stock().len();
            if self.size > MAX_LANES {
                return None;
            }
            let is_ahead = |(place, _): &&(Rational, usize)| if is_at_gate { *place > at } else { *place >= at };
            let gate = self.on_lane[lane].iter().find(is_ahead).cloned();
            let end = gate.as_ref().map_or(&network.lanes()[lane].length, |(place, _)| place);
            if at < *end {
                self.cover(&mut step, lane, &origin, [&at, end]);
                step.track.push(lane);
            }
            step.length = &origin + end;
            match (gate, network.onward(network.lanes()[lane].to).next()) {
                (Some((_, gate)), _) => break step.to = gate,
                (None, Some(next)) => {
                    (lane, at, origin, is_at_gate) = (next, Rational::ZERO, step.length.clone(), false)
                }
                (None, None) => break step.to = self.exit_beyond(lane)?,
            }
        }
        step.wants.sort_unstable();
        step.wants.dedup();
        step.segments = step.track.iter().map(|&lane| network.lanes()[lane].segment).collect();
        step.fits = self.fitter.fits(network, &step.track);
        Some(step)
    }

    fn arrival(&mut self, segment: usize, joint: usize) -> Option<Step> {
        self.gates.push(Gate::edge(self.network.layout(), GateKind::Entry, segment));
        let mut step = Step { name: "in".to_owned(), from: self.gates.len() - 1, ..Step::default() };
        step.wants.push(Want { resource: segment, mode: None, bars_itself: false });
        step.holds.push(Hold { resource: segment, mode: 0, until: Rational::ZERO, falls_at_rest: false });
        self.take_run(&mut step, joint);
        let mut step = self.walk(step, self.network.onward(joint).next()?, Rational::ZERO, false)?;
        // With a gate right at the entry it has no track, but it has the run.
        if let Some(heading) = self.network.joints()[joint].heading.filter(|_| step.track.is_empty()) {
            let (resource, mode) = (self.run(heading.run), usize::from(heading.up));
            step.holds.push(Hold { resource, mode, until: Rational::ZERO, falls_at_rest: false });
        }
        Some(step)
    }

    fn reversal(&mut self, gate: usize, inward: usize) -> Option<Step> {
        let network = self.network;
        let outward = network.lanes_of(network.lanes()[inward].segment).find(|&lane| lane != inward)?;
        let (mut room, mut plain, mut next) = (Rational::ZERO, Vec::new(), Some(outward));
        while let Some(lane) = next.filter(|&lane| network.lanes()[lane].signal.is_none()) {
            room = room + &network.lanes()[lane].length;
            plain.extend(network.lanes_of(network.lanes()[lane].segment).filter(|&other| other != lane));
            next = network.onward(network.lanes()[lane].to).next();
        }
        // The theorem lets it lie on the junction's leg as far as the signal; the simulator does not.
        let on_leg = next.and_then(|lane| network.lanes()[lane].signal.clone()).filter(|_| self.doubt == Doubt::For);
        let step = Step { name: "reverse".to_owned(), from: gate, reversal: Some(room.clone()), ..Step::default() };
        let mut step = self.walk(step, outward, Rational::ZERO, false)?;
        let own_run = network.joints()[network.lanes()[inward].from].heading.map(|heading| self.run(heading.run));
        step.wants.extend(own_run.map(|resource| Want { resource, mode: None, bars_itself: false }));
        plain.reverse();
        let (arriving, room) = (self.fitter.fits(network, &plain), room + on_leg.unwrap_or_default());
        self.fitter.to_reverse(&mut step.fits, &arriving, &room, &network.lanes()[inward].length);
        Some(step)
    }

    fn steps_from(&mut self, gate: usize) -> Vec<Step> {
        let Place::Lane(index, at) = self.gates[gate].place.clone() else { return Vec::new() };
        let (network, lane) = (self.network, &self.network.lanes()[index]);
        if self.gates[gate].kind == GateKind::BufferStop {
            return Vec::from_iter(self.reversal(gate, index));
        }
        if lane.signal.as_ref() != Some(&at) {
            let mut step = Step { name: "on".to_owned(), from: gate, ..Step::default() };
            // The train has the run already. But a ring has no junction to grant that, so nothing else wants it.
            let heading = network.joints()[lane.from].heading.filter(|_| lane.signal.is_none());
            step.wants.extend(heading.map(|heading| Want {
                resource: self.run(heading.run),
                mode: Some(usize::from(heading.up)),
                bars_itself: false,
            }));
            return Vec::from_iter(self.walk(step, index, at, true));
        }
        let ways = Some(index).filter(|_| !lane.fed).into_iter().chain(network.onward(lane.from).filter(|_| lane.fed));
        let through = |way: usize| {
            let to = network.lanes()[way].movement.to.map_or("", |port| network.segment(way).shapes()[port].name);
            let mut step = Step { name: to.to_owned(), from: gate, ..Step::default() };
            step.wants.push(Want { resource: lane.segment, mode: None, bars_itself: true });
            self.take_run(&mut step, network.lanes()[way].to);
            self.walk(step, way, at.clone(), true)
        };
        ways.filter(|&way| network.lanes()[way].open && network.lanes()[way].fed).filter_map(through).collect()
    }

    /// Gives a gate to each ring that has none.
    fn add_rings(&mut self) {
        let network = self.network;
        let mut seen = vec![false; network.lanes().len()];
        for start in 0..seen.len() {
            let mut lane = Some(start);
            let was_seen = seen[start];
            while let Some(own) = lane.filter(|&lane| !seen[lane] && self.on_lane[lane].is_empty()) {
                seen[own] = true;
                lane = network.onward(network.lanes()[own].to).next();
            }
            if lane == Some(start) && !was_seen && seen[start] {
                let name = format!("ring {}", self.port(start, network.lanes()[start].movement.from));
                self.on_lane[start] = vec![self.add_gate(name, GateKind::Ring, start, &Rational::ZERO)];
            }
        }
    }
}

pub(super) fn traffic<'a>(network: &Network<'a>, doubt: Doubt) -> Result<Traffic<'a>, Refusal> {
    let (layout, lanes) = (network.layout(), network.lanes().len());
    let (fitter, on_lane) = (Fitter::new(network, doubt), vec![Vec::new(); lanes]);
    let mut builder = Builder { network, fitter, doubt, gates: Vec::new(), on_lane, exits: HashMap::new(), size: 0 };
    (0..lanes).for_each(|lane| builder.add_gates(lane));
    builder.add_rings();
    let mut steps = Vec::from_iter((0..builder.gates.len()).flat_map(|gate| builder.steps_from(gate)));
    steps.extend(network.entries().filter_map(|(segment, joint)| builder.arrival(segment, joint)));
    if builder.size > MAX_LANES {
        let message = format!("its ways from signal to signal pass more than the limit of {MAX_LANES} segments in all");
        let remedy = "each counts once for each type of train: merge short segments, or judge fewer types at a time";
        return Err(Refusal::new(None, message, remedy));
    }
    let resources = builder.group(layout.segments().len() + layout.fouls().len());
    let is_complete = layout.segments().iter().all(|segment| segment.protection == Protection::Lock);
    let low_limits = builder.fitter.low_limits.take();
    Ok(Traffic { low_limits, ..Traffic::of(layout, builder.gates, steps, resources, is_complete) })
}

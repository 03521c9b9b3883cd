//! That a booked hop is always run to its end: no train that waits in a berth is in its way, nor is the train itself.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_model::traffic::{Fit, GateKind, Hold, Traffic, Trail};

use super::{Fault, Hop, Rule};

/// What the trains in a berth may hold.
#[derive(Clone, Default)]
struct Footprint {
    /// While they all wait.
    waiting: BTreeSet<Hold>,
    /// By type, what the first of them holds: if it stands, and besides that if it has not stood.
    first: BTreeMap<usize, [Trail; 2]>,
}

fn add(known: &mut Vec<Hold>, more: impl IntoIterator<Item = Hold>) {
    for hold in more {
        if let Err(place) = known.binary_search(&hold) {
            known.insert(place, hold);
        }
    }
}

struct Check<'c> {
    rule: &'c Rule,
    traffic: &'c Traffic<'c>,
    at: Vec<Option<usize>>,
    /// For each berth, the room of its first train and of each follower, whatever their types.
    rooms: Vec<[Rational; 2]>,
}

impl Check<'_> {
    fn fits(&self, index: usize, stock: usize) -> Result<Vec<&Fit>, Fault> {
        let fit = |(place, &step): (usize, &usize)| {
            let fit = self.traffic.steps[step].fits[stock].as_ref();
            fit.map_err(|bar| Fault::Barred { hop: index, stock, place, bar: bar.clone() })
        };
        self.rule.hops[index].steps.iter().enumerate().map(fit).collect()
    }

    /// From a berth's gate to the end of the buffer of its last train.
    fn room(&self, berth: usize) -> Rational {
        let ([first, follower], it) = (&self.rooms[berth], &self.rule.berths[berth]);
        // On a ring the first train follows the last.
        let first = if self.traffic.gates[it.gate].kind == GateKind::Ring { follower.max(first) } else { first };
        first + follower * (self.rule.trains_in(it) as i64 - 1)
    }

    /// What trains that reach `room` back from the end of a hop hold of it, and of what they came with.
    fn trail(&self, hop: &Hop, start: Trail, room: &Rational) -> Trail {
        let steps = || hop.steps.iter().map(|&step| &self.traffic.steps[step]);
        let pairs = steps().zip([None].into_iter().chain(steps().map(Some)));
        pairs.fold(start, |trail, (step, before)| before.into_iter().fold(trail, Trail::passing).after(step, room))
    }

    /// A train fits where it has reversed, but followers do not. Under moving block that is only sure of the track up to
    /// the junction: at an earlier gate, its front may have turned out to be beyond.
    fn is_long_enough(&self, hop: &Hop, berth: usize) -> bool {
        let (mut length, room) = (Rational::ZERO, self.room(berth));
        for step in hop.steps.iter().rev().map(|&step| &self.traffic.steps[step]) {
            length = length + &step.length;
            if let Some(plain) = &step.reversal {
                let fits = self.traffic.layout.signalling().is_some() || length >= *plain.min(&room);
                return fits && self.rule.berths[berth].slots == 1;
            }
            if length >= room {
                return true;
            }
        }
        false
    }

    fn footprints(&self, faults: &mut Vec<Fault>) -> Vec<Footprint> {
        let mut footprints = vec![Footprint::default(); self.rule.berths.len()];
        for (index, hop) in self.rule.hops.iter().enumerate() {
            let Some(berth) = self.at[hop.ends(self.traffic)[1]] else { continue };
            if !self.is_long_enough(hop, berth) {
                faults.push(Fault::TooShort { hop: index, berth });
            }
            let (last, footprint) = (&self.traffic.steps[hop.steps[hop.steps.len() - 1]], &mut footprints[berth]);
            footprint.waiting.extend(self.trail(hop, Trail::default(), &self.room(berth)).holds);
            for (stock, fit) in hop.stock.iter().filter_map(|&stock| Some((stock, last.fits[stock].as_ref().ok()?))) {
                let [standing, passing] = footprint.first.entry(stock).or_default();
                add(&mut standing.holds, self.trail(hop, Trail::default(), &fit.first).holds);
                add(&mut passing.holds, Trail::default().passing(last).holds);
            }
        }
        footprints
    }

    /// Runs a lone train over a hop.
    fn run(&self, index: usize, stock: usize, footprints: &[Footprint]) -> Result<(), Fault> {
        let (hop, fits) = (&self.rule.hops[index], self.fits(index, stock)?);
        let [from, to] = hop.ends(self.traffic).map(|gate| self.at[gate]);
        let [mut trail, mut unreleased] =
            from.and_then(|from| footprints[from].first.get(&stock)).cloned().unwrap_or_default();
        let carried = Trail { holds: [&trail.holds[..], &unreleased.holds].concat() };
        for (place, (&step, fit)) in hop.steps.iter().zip(&fits).enumerate() {
            let step = &self.traffic.steps[step];
            if trail.obstacle(step).is_some() {
                return Err(Fault::LocksItselfOut { hop: index, stock, place });
            }
            trail.holds.append(&mut unreleased.holds);
            (trail, unreleased) = (trail.after(step, &fit.first), Trail::default().passing(step));
        }
        // What it came with must have fallen, or the berth's footprint would be larger than was worked out.
        let Some(berth) = to else { return Ok(()) };
        let is_known = |hold: &Hold| footprints[berth].waiting.contains(hold);
        let is_own = |hold: &Hold| footprints[berth].first[&stock][0].holds.binary_search(hold).is_ok();
        let has_fallen = self.trail(hop, carried.clone(), &self.room(berth)).holds.iter().all(is_known)
            && self.trail(hop, carried, &fits[fits.len() - 1].first).holds.iter().all(is_own);
        if has_fallen { Ok(()) } else { Err(Fault::TooShort { hop: index, berth }) }
    }

    /// A hop may want what the one train of the berth at either of its ends holds: that is the train itself, or one
    /// that has booked its own way out.
    fn obstructions(&self, footprints: &[Footprint]) -> Vec<Fault> {
        // By resource and mode. Of three berths, one is at neither end of a hop.
        let mut holders = vec![BTreeMap::<usize, (&Hold, Vec<usize>)>::new(); self.traffic.resources];
        for (berth, footprint) in footprints.iter().enumerate() {
            for hold in &footprint.waiting {
                let (_, berths) = holders[hold.resource].entry(hold.mode).or_insert((hold, Vec::new()));
                berths.extend(Some(berth).filter(|berth| berths.len() < 3 && berths.last() != Some(berth)));
            }
        }
        let mut faults = Vec::new();
        for (index, hop) in self.rule.hops.iter().enumerate() {
            let (ends, steps) = (hop.ends(self.traffic), || hop.steps.iter().map(|&step| &self.traffic.steps[step]));
            let makes_way =
                |berth: usize| self.rule.berths[berth].slots == 1 && ends.contains(&self.rule.berths[berth].gate);
            let barring = steps().flat_map(|step| &step.wants).flat_map(|want| {
                holders[want.resource]
                    .values()
                    .filter(|(hold, _)| want.is_barred_by(hold))
                    .flat_map(|it| &it.1)
                    .copied()
            });
            let passed = steps().skip(1).filter_map(|step| self.at[step.from]);
            let berth = barring.filter(|&berth| !makes_way(berth)).chain(passed).next();
            faults.extend(berth.map(|berth| Fault::Obstructed { hop: index, berth }));
        }
        faults
    }
}

pub(super) fn faults(rule: &Rule, traffic: &Traffic) -> Vec<Fault> {
    let rooms = vec![[Rational::ZERO, Rational::ZERO]; rule.berths.len()];
    let mut check = Check { rule, traffic, at: rule.berth_at(traffic), rooms };
    for hop in &rule.hops {
        let Some(berth) = check.at[hop.ends(traffic)[1]] else { continue };
        for (place, &step) in hop.steps.iter().rev().enumerate() {
            for fit in hop.stock.iter().filter_map(|&stock| traffic.steps[step].fits[stock].as_ref().ok()) {
                let [first, follower] = &mut check.rooms[berth];
                *first = (&*first).max(if place == 0 { &fit.first } else { first }).clone();
                *follower = (&*follower).max(&fit.follower).clone();
            }
        }
    }
    let mut faults = Vec::new();
    let footprints = check.footprints(&mut faults);
    for (index, hop) in rule.hops.iter().enumerate() {
        faults.extend(hop.stock.iter().filter_map(|&stock| check.run(index, stock, &footprints).err()));
    }
    [faults, check.obstructions(&footprints)].concat()
}

//! What a train bars in each of its places on a layout, and where it can go from there.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_model::traffic::{Bar, Hold, Step, Want};

use super::Unfit;
use super::geometry::Geometry;
use super::marks::Marks;
use super::start::{Chain, Start};
use crate::situation::journey::Numbering;
use crate::situation::{Bias, Place, Situation, Way};

/// A front so far short of a gate. There are several chains only while it is not known how a train came to its start.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    short: Rational,
    chains: Vec<Chain>,
}

/// What can be barred has numbers: first each train itself, then each resource in each mode, then the marks.
pub(super) struct Railway<'a> {
    geometry: &'a Geometry<'a>,
    marks: Marks,
    starts: &'a [Start<'a>],
    is_cautious: bool,
    modes: Vec<(usize, usize)>,
}

/// One train on it.
struct Runner<'a> {
    railway: &'a Railway<'a>,
    train: usize,
    start: &'a Start<'a>,
    /// The steps that it can take, and after which it can still arrive. No order that works has any other.
    is_useful: Vec<bool>,
    /// The trains that face it, each with a gate and a distance that it cannot pass until that train is gone.
    faced: Vec<(usize, usize, Rational)>,
}

impl<'a> Railway<'a> {
    pub(super) fn new(geometry: &'a Geometry<'a>, marks: Marks, starts: &'a [Start<'a>], bias: Bias) -> Self {
        let holds = geometry.traffic.steps.iter().flat_map(|step| &step.holds);
        let modes = Vec::from_iter(BTreeSet::from_iter(holds.map(|hold| (hold.resource, hold.mode))));
        Self { geometry, marks, starts, is_cautious: bias == Bias::Cautious, modes }
    }

    fn held(&self, hold: &Hold) -> u32 {
        (self.starts.len() + self.modes.partition_point(|mode| *mode < (hold.resource, hold.mode))) as u32
    }

    fn wanted(&self, want: &Want) -> impl Iterator<Item = u32> {
        let first = self.modes.partition_point(|mode| mode.0 < want.resource);
        let modes = (first..).zip(&self.modes[first..]).take_while(|(_, mode)| mode.0 == want.resource);
        modes.filter(|(_, mode)| Some(mode.1) != want.mode).map(|(index, _)| (self.starts.len() + index) as u32)
    }

    fn mark(&self, number: usize) -> u32 {
        (self.starts.len() + self.modes.len() + number) as u32
    }

    /// The steps into a gate. Under signals, also those before any that never leave their first section, as reversals.
    fn arrivals(&self, gate: usize) -> Vec<&Step> {
        let (mut seen, mut open, mut steps) = (BTreeSet::from([gate]), vec![gate], Vec::new());
        while let Some(gate) = open.pop() {
            for step in self.geometry.into[gate].iter().map(|step| self.geometry.step(*step)) {
                let section = step.holds.first().filter(|_| self.geometry.detected.is_some());
                let stays = section.is_some_and(|section| section.until >= step.length);
                open.extend(Some(step.from).filter(|&from| stays && seen.insert(from)));
                steps.push(step);
            }
        }
        steps
    }

    fn useful_steps(&self, start: &Start) -> Vec<bool> {
        let first = self.geometry.step(start.chains[0][0]);
        let here = first.segments.iter().rposition(|&segment| segment == start.given.start.segment);
        let ahead = || first.segments.iter().skip(here.unwrap_or(usize::MAX));
        let is_past_platform = |step: &Step| {
            let turns_here = self.geometry.detected.is_some() && step.reversal.is_some() && step.from == first.to;
            turns_here && !ahead().any(|segment| step.segments.first() == Some(segment))
        };
        let can_take = |step: &usize| match &self.geometry.step(*step).fits[start.given.stock] {
            _ if self.is_cautious && is_past_platform(self.geometry.step(*step)) => false,
            Ok(_) => true,
            Err(_) if self.is_cautious => false,
            Err(Bar::NoRoomToReverse { has, needs }) => *has >= start.length || *needs < start.length,
            Err(_) => true,
        };
        let mut is_useful = vec![false; self.geometry.stretches.len()];
        let mut open = Vec::from_iter(start.target.keys().copied().filter(can_take));
        while let Some(step) = open.pop() {
            if !std::mem::replace(&mut is_useful[step], true) {
                open.extend(self.geometry.into[self.geometry.step(step).from].iter().copied().filter(can_take));
            }
        }
        is_useful
    }

    pub(super) fn add(&self, situation: &mut Situation, train: usize) -> Result<(), Unfit> {
        let start = &self.starts[train];
        let others = self.starts.iter().enumerate().filter(|(_, other)| !other.is_done && !start.is_done);
        let meeting = |(index, other)| start.meets(self.geometry, other).map(|(gate, short)| (index, gate, short));
        let faced = Vec::from_iter(others.filter(|(index, _)| *index != train).filter_map(meeting));
        if let Some((other, ..)) = faced.first().filter(|_| self.is_cautious) {
            let (id, other) = (&start.given.id, &self.starts[*other].given.id);
            return Err(Unfit::Unknown(format!("{id} and {other} face each other, with no signal to keep them apart")));
        }
        let runner = Runner { railway: self, train, start, is_useful: self.useful_steps(start), faced };
        let key = (!start.is_done).then(|| runner.key(start.short.clone(), start.chains.clone()));
        let added = situation.add(&start.given.id, key, |key, numbering| runner.place(key, numbering));
        added.map_err(|rejection| Unfit::Unknown(rejection.to_string()))
    }
}

impl Runner<'_> {
    /// From the point that it has drawn up to, back to the end of its buffer.
    fn room(&self, chain: &Chain) -> &Rational {
        let fit = self.railway.geometry.step(chain[0]).fits[self.start.given.stock].as_ref().ok();
        fit.filter(|_| self.railway.is_cautious).map_or(&self.start.room, |fit| &fit.first)
    }

    /// Leaves out the steps of which it has nothing left.
    fn key(&self, short: Rational, mut chains: Vec<Chain>) -> Key {
        for chain in &mut chains {
            let (mut tail, mut kept) = (&short + self.room(chain) + &self.start.slack, 1);
            for (step, count) in chain.iter().map(|step| self.railway.geometry.step(*step)).zip(1..) {
                if !tail.is_negative()
                    || step.holds.iter().any(|it| !it.falls_at_rest && &step.length - &it.until < tail)
                {
                    kept = count;
                }
                if step.reversal.is_some() {
                    break;
                }
                tail = tail - &step.length;
            }
            chain.truncate(kept);
        }
        chains.sort_unstable();
        chains.dedup();
        Key { short, chains }
    }

    fn bars(&self, short: &Rational, chain: &Chain) -> BTreeSet<u32> {
        let Railway { geometry, marks, is_cautious, .. } = self.railway;
        let (mut bars, mut front, room) = (BTreeSet::new(), short.clone(), self.room(chain));
        for step in chain.iter().map(|step| geometry.step(*step)) {
            let run = &step.length - &front;
            let (tail, mut entered_at) = (&run - room, None);
            for hold in &step.holds {
                let begins = if geometry.is_detected(hold) { entered_at.replace(&hold.until) } else { None };
                let is_taken = *is_cautious || begins.is_none_or(|begins| *begins < run);
                let has_fallen = hold.until <= tail || hold.falls_at_rest && !front.is_positive();
                bars.extend((is_taken && !has_fallen).then(|| self.railway.held(hold)));
            }
            if step.reversal.as_ref().is_some_and(|until| *is_cautious && *until > tail) {
                for inward in self.railway.arrivals(step.from) {
                    let at_front = inward.holds.iter().filter(|it| !it.falls_at_rest && it.until >= inward.length);
                    bars.extend(at_front.map(|hold| self.railway.held(hold)));
                }
            }
            if geometry.detected.is_none() {
                let number = |short| if *is_cautious { marks.at(step.to, short) } else { marks.behind(step.to, short) };
                let end = &front + room + &self.start.slack;
                let under = number(&front)..number(&end);
                bars.extend(under.map(|number| self.railway.mark(number)));
            }
            front = front - &step.length;
        }
        bars
    }

    /// The move to the next mark on a step, from `short` of its end.
    fn way(&self, short: &Rational, chains: Vec<Chain>, mut needs: Vec<u32>, numbering: &mut Numbering<Key>) -> Way {
        let (Railway { geometry, marks, .. }, step) = (self.railway, chains[0][0]);
        let (number, next) = marks.after(geometry, step, short);
        let is_new = *short == geometry.step(step).length;
        if geometry.detected.is_none() {
            let (from, to) = (geometry.step(step).from, geometry.step(step).to);
            let passed = if is_new { marks.at(from, &Rational::ZERO) } else { marks.at(to, short) };
            needs.push(self.railway.mark(if self.railway.is_cautious { number } else { passed }));
        }
        let done = self.start.target.get(&step).filter(|done| next <= *done && *done < short);
        let is_beyond =
            |it: &&(usize, usize, Rational)| it.1 == geometry.step(step).to && done.is_some_and(|at| *at < it.2);
        needs.extend(self.faced.iter().filter(is_beyond).map(|faced| faced.0 as u32));
        let onto = if is_new { geometry.section_after(step) } else { geometry.section_at(step, next) };
        Way { to: numbering.of(done.is_none().then(|| self.key(next.clone(), chains))), onto, needs }
    }

    fn ways(&self, key: &Key, own: &BTreeSet<u32>, numbering: &mut Numbering<Key>) -> Vec<Way> {
        let Railway { geometry, marks, is_cautious, .. } = self.railway;
        // On a short ring a train may come up behind itself.
        let is_behind_itself = |step: usize, short: &Rational| {
            let is_own = || own.contains(&self.railway.mark(marks.after(geometry, step, short).0));
            *is_cautious && geometry.detected.is_none() && is_own()
        };
        let front = geometry.step(key.chains[0][0]);
        if key.short.is_positive() {
            // Only a train that starts within a route has not had its sections tested.
            let ahead =
                |hold: &&Hold| *is_cautious && geometry.is_detected(hold) && &front.length - &hold.until < key.short;
            let needs = front.holds.iter().filter(ahead).map(|hold| self.railway.held(hold)).collect();
            let is_free = !is_behind_itself(key.chains[0][0], &key.short);
            return Vec::from_iter(is_free.then(|| self.way(&key.short, key.chains.clone(), needs, numbering)));
        }
        let mut ways = Vec::new();
        for next in geometry.traffic.gates[front.to].steps.clone().filter(|next| self.is_useful[*next]) {
            let step = geometry.step(next);
            let needs = |all: bool| {
                step.wants.iter().filter(move |it| all || it.bars_itself).flat_map(|it| self.railway.wanted(it))
            };
            if !needs(false).any(|need| own.contains(&need)) && !is_behind_itself(next, &step.length) {
                let faced = self.faced.iter().filter(|faced| faced.1 == front.to).map(|faced| faced.0 as u32);
                let chains = key.chains.iter().map(|chain| [&[next], &chain[..]].concat()).collect();
                let needs = needs(true).chain(faced).collect();
                ways.push(if !is_cautious && step.row.is_some() && step.length.is_positive() {
                    // The route is set, and the train has not yet moved.
                    let to = numbering.of(Some(self.key(step.length.clone(), chains)));
                    Way { to, onto: geometry.section_after(next), needs }
                } else {
                    self.way(&step.length, chains, needs, numbering)
                });
            }
        }
        ways
    }

    fn name(&self, Key { short, chains }: &Key) -> String {
        let traffic = &self.railway.geometry.traffic;
        let step = |step: &usize| {
            let (step, from) = (&traffic.steps[*step], &traffic.gates[traffic.steps[*step].from]);
            if step.row.is_some() { step.name.clone() } else { format!("{} {}", from.name, step.name) }
        };
        let chain = |chain: &Chain| Vec::from_iter(chain.iter().rev().map(step)).join(" > ");
        let (gate, by) =
            (&traffic.gates[traffic.steps[chains[0][0]].to].name, Vec::from_iter(chains.iter().map(chain)));
        let at = if short.is_zero() { "at".to_owned() } else { format!("{short} m before") };
        format!("{at} {gate}, by {}", by.join(" or "))
    }

    fn place(&self, key: &Key, numbering: &mut Numbering<Key>) -> Place {
        let each = key.chains.iter().map(|chain| self.bars(&key.short, chain));
        let bars = each.reduce(|one, other| if self.railway.is_cautious { &one | &other } else { &one & &other });
        let bars = bars.unwrap_or_default();
        Place {
            name: self.name(key),
            front: self.railway.geometry.section_at(key.chains[0][0], &key.short),
            ways: self.ways(key, &bars, numbering),
            bars: bars.into_iter().chain([self.train as u32]).collect(),
        }
    }
}

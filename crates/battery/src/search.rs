//! Visits the states of one group of trains in the order of time, so that the first failure found is the earliest.

use std::collections::{BTreeMap, VecDeque};

use trackproof_states::StateSet;

use crate::bounds::Worst;
use crate::instant::{Answers, Avoid, Entry, Slot, Walk};
use crate::stage::{Stages, Stop};
use crate::{Network, Property};

/// The earliest known way to break a property.
#[derive(Clone, Copy)]
pub(crate) struct Breach {
    pub minute: u64,
    /// The stage that does it, and when that begins.
    pub entry: Entry,
    /// The last kept state before that.
    pub after: Option<u32>,
}

#[derive(Clone, Copy)]
struct Visit {
    minute: u64,
    before: Option<u32>,
    is_expanded: bool,
}

pub(crate) struct Search<'a> {
    pub stages: Stages<'a>,
    pub group: &'a [usize],
    pub states: StateSet<u32>,
    /// For each slot of each state, the trains that can be in it. That keeps each train's own figures exact.
    trains: Vec<u16>,
    visits: Vec<Visit>,
    /// The states to be expanded, by their minute.
    open: BTreeMap<u64, Vec<u32>>,
    /// States that must be expanded again, as their slots have gained trains.
    widened: VecDeque<u32>,
    /// For each stage, the trains that have been in it.
    met: Vec<u16>,
    /// For each train of the network.
    pub worst: Vec<Worst>,
    pub breaches: BTreeMap<Property, Breach>,
    answers: Answers,
    walk: Walk,
    codes: Vec<u32>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(network: &'a Network, group: &'a [usize]) -> Result<Self, Stop> {
        let mut stages = Stages::new(network);
        let mut search = Self {
            walk: Walk::start(&mut stages, group, Avoid::Nothing)?.unwrap_or_default(),
            stages,
            group,
            states: StateSet::new(group.len()),
            trains: Vec::new(),
            visits: Vec::new(),
            open: BTreeMap::new(),
            widened: VecDeque::new(),
            met: Vec::new(),
            worst: (0..network.battery.trains.len()).map(|train| Worst::new(network, train)).collect(),
            breaches: BTreeMap::new(),
            answers: Answers::default(),
            codes: Vec::new(),
        };
        search.note_entries(None);
        search.keep(None);
        Ok(search)
    }

    fn note_entries(&mut self, after: Option<u32>) {
        for &(slot, begun) in &self.walk.entries {
            let stage = slot.stage();
            self.met.resize(self.met.len().max(stage as usize + 1), 0);
            if slot.trains & !self.met[stage as usize] != 0 {
                self.met[stage as usize] |= slot.trains;
                self.stages.trains(stage, slot.trains).for_each(|train| self.worst[train].note(&self.stages, stage));
            }
            for &(property, minutes) in &self.stages.get(stage).faults {
                let breach = Breach { minute: begun + u64::from(minutes), entry: (slot, begun), after };
                let earliest = self.breaches.entry(property).or_insert(breach);
                *earliest = if breach.minute < earliest.minute { breach } else { *earliest };
            }
        }
    }

    fn keep(&mut self, before: Option<u32>) {
        let Walk { slots, minute, .. } = &self.walk;
        self.codes.clear();
        self.codes.extend(slots.iter().map(|slot| slot.code));
        let state = self.states.insert(&self.codes);
        self.visits.resize(self.states.len(), Visit { minute: u64::MAX, before, is_expanded: false });
        self.trains.resize(self.states.len() * slots.len(), 0);
        let visit = &mut self.visits[state as usize];
        if *minute < visit.minute {
            (visit.minute, visit.before) = (*minute, before);
            self.open.entry(*minute).or_default().push(state);
        }
        let (mut known, mut has_widened) = (self.trains[state as usize * slots.len()..].iter_mut(), false);
        for twins in slots.chunk_by(|a, b| a.code == b.code) {
            let trains = twins.iter().fold(0, |all, slot| all | slot.trains);
            for known in known.by_ref().take(twins.len()) {
                has_widened |= trains & !*known != 0;
                *known |= trains;
            }
        }
        if has_widened && std::mem::take(&mut visit.is_expanded) {
            self.widened.push_back(state);
        }
    }

    /// Every run has been followed to just before this minute.
    pub(crate) fn horizon(&self) -> u64 {
        self.open.first_key_value().map_or(u64::MAX, |(minute, _)| *minute)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.open.is_empty() && self.widened.is_empty()
    }

    fn earliest(&mut self) -> Option<(u64, u32)> {
        let mut first = self.open.first_entry()?;
        let next = (*first.key(), first.get_mut().pop()?);
        if first.get().is_empty() {
            first.remove();
        }
        Some(next)
    }

    /// Expands one more state.
    pub(crate) fn advance(&mut self, memory: u64) -> Result<(), Stop> {
        let next = self.earliest().or_else(|| self.widened.pop_front().map(|it| (self.minute(it), it)));
        let Some((minute, state)) = next.filter(|(minute, state)| *minute == self.minute(*state)) else {
            return Ok(());
        };
        self.visits[state as usize].is_expanded = true;
        let trains = &self.trains[state as usize * self.group.len()..];
        let slots = self.states.row(state).iter().zip(trains).map(|(&code, &trains)| Slot { code, trains });
        self.answers.begin(&self.stages, slots, minute, Avoid::Nothing);
        let mut expand = || {
            while self.answers.next(&mut self.stages, Avoid::Nothing, &mut self.walk)? {
                self.note_entries(Some(state));
                self.keep(Some(state));
                let own = 2 * self.trains.len() + size_of_val(&self.visits[..]) + 8 * self.visits.len();
                if self.states.bytes() + self.stages.bytes() + own as u64 > memory {
                    return Err(Stop::TooLarge);
                }
            }
            Ok(())
        };
        // A state that was left half done must keep the search from counting as complete.
        expand().inspect_err(|_| self.open.entry(minute).or_default().push(state))
    }

    pub(crate) fn minute(&self, state: u32) -> u64 {
        self.visits[state as usize].minute
    }

    /// The kept states of a quickest run to this one, from the start.
    pub(crate) fn path(&self, last: Option<u32>) -> Vec<u32> {
        let mut path: Vec<u32> = std::iter::successors(last, |state| self.visits[*state as usize].before).collect();
        path.reverse();
        path
    }
}

//! From one instant at which trains ask to enter, to the next.
//!
//! Requests come only at whole minutes, so it does not matter when between two of them a track is freed.
//! A leaving train may free its track before or after any request of the minute in which its dwell ends,
//! or of the next. So a station grants anything from the tracks that are surely free to those that may be,
//! and to any of the trains that ask.

use crate::stage::{MAX_MINUTES, MINUTE_BITS, Stages, Stop};

/// States with no choice are not kept, but for one in so many, by which a cycle is found.
const LONGEST_WALK: usize = 32;

/// A train in a state. Alike trains have no fixed places, so that swapping them gives the same state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    /// Its stage, and the minutes that are left of that.
    pub code: u32,
    /// Which trains of its class it may be.
    pub trains: u16,
}

impl Slot {
    pub(crate) fn stage(self) -> u32 {
        self.code >> MINUTE_BITS
    }

    fn left(self) -> u32 {
        self.code & MAX_MINUTES
    }
}

/// The runs that a search keeps to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Avoid {
    Nothing,
    Waiting,
    Filling(usize),
}

/// A train that asks, and how many of those that ask its station may be let in.
#[derive(Clone, Copy)]
struct Request {
    slot: usize,
    station: usize,
    asking: usize,
    least: usize,
    most: usize,
}

/// A train that begins a stage, and when.
pub(crate) type Entry = (Slot, u64);

/// The trains at the next instant that is kept, and what they began on the way there.
#[derive(Clone, Default)]
pub(crate) struct Walk {
    pub slots: Vec<Slot>,
    pub minute: u64,
    pub entries: Vec<Entry>,
    requests: Vec<Request>,
}

impl Walk {
    /// `None` if every run from the start meets what is to be avoided.
    pub(crate) fn start(stages: &mut Stages, trains: &[usize], avoid: Avoid) -> Result<Option<Self>, Stop> {
        let mut walk = Self::default();
        for &train in trains {
            let (stage, trains) = stages.first(train)?;
            walk.slots.push(Slot { code: 0, trains });
            walk.enter(stages, walk.slots.len() - 1, stage);
        }
        Ok(walk.go_on(stages, avoid)?.then_some(walk))
    }

    fn enter(&mut self, stages: &Stages, slot: usize, stage: u32) {
        self.slots[slot].code = stage << MINUTE_BITS | u32::from(stages.shape(stage).minutes);
        self.entries.push((self.slots[slot], self.minute));
    }

    /// Tells whether all requests can be answered while avoiding `avoid`.
    fn gather(&mut self, stages: &Stages, avoid: Avoid) -> bool {
        self.requests.clear();
        for (slot, asker) in self.slots.iter().enumerate().filter(|(_, slot)| slot.left() == 0) {
            let (station, mut asking, mut dwelling, mut leaving) = (stages.shape(asker.stage()).to, 0, 0, 0);
            // With `&`, as branches here are what the whole search waits for.
            for other in &self.slots {
                let (shape, left) = (stages.shape(other.stage()), other.left() as u16);
                let is_there = shape.from == Some(station);
                asking += usize::from((left == 0) & (shape.to == station));
                dwelling += usize::from(is_there & (left > shape.outside));
                leaving += usize::from(is_there & (shape.outside.wrapping_sub(left) <= 1));
            }
            let station = usize::from(station);
            let battery = &stages.network.battery;
            let staying = dwelling + if battery.is_leaving_fixed { std::mem::take(&mut leaving) } else { 0 };
            let room = battery.stations[station].tracks.saturating_sub(staying);
            let (least, most) = match avoid {
                Avoid::Waiting if asking > room => return false,
                Avoid::Filling(watched) if watched == station && asking >= room => return false,
                Avoid::Filling(watched) if watched == station => (asking, asking),
                Avoid::Waiting => (asking, asking),
                _ => (room.saturating_sub(leaving).min(asking), room.min(asking)),
            };
            self.requests.push(Request { slot, station, asking, least, most });
        }
        true
    }

    /// Goes on to the next instant that is kept.
    fn go_on(&mut self, stages: &mut Stages, avoid: Avoid) -> Result<bool, Stop> {
        for steps in 1.. {
            let passed = self.slots.iter().map(|slot| slot.left()).min().unwrap_or_default();
            self.slots.iter_mut().for_each(|slot| slot.code -= passed);
            self.minute += u64::from(passed);
            if !self.gather(stages, avoid) {
                return Ok(false);
            }
            if steps == LONGEST_WALK || self.requests.iter().any(|it| it.least < it.asking && it.most > 0) {
                break;
            }
            for index in 0..self.requests.len() {
                self.answer(stages, self.requests[index].slot, self.requests[index].most > 0)?;
            }
        }
        self.slots.sort_unstable();
        Ok(true)
    }

    fn answer(&mut self, stages: &mut Stages, slot: usize, is_granted: bool) -> Result<(), Stop> {
        let next = stages.next(self.slots[slot].stage(), is_granted)?;
        self.enter(stages, slot, next);
        Ok(())
    }
}

/// Goes through the ways of answering the requests of one instant.
#[derive(Default)]
pub(crate) struct Answers {
    from: Walk,
    /// Each begun answer: a bit for each request that is granted, and how many have been decided.
    open: Vec<(u64, usize)>,
}

impl Answers {
    pub(crate) fn begin(&mut self, stages: &Stages, slots: impl Iterator<Item = Slot>, minute: u64, avoid: Avoid) {
        self.from.slots.clear();
        self.from.slots.extend(slots);
        self.from.minute = minute;
        self.open.clear();
        self.open.extend(self.from.gather(stages, avoid).then_some((0, 0)));
    }

    fn next_grants(&mut self) -> Option<u64> {
        let Walk { slots, requests, .. } = &self.from;
        loop {
            let (grants, decided) = self.open.pop()?;
            let Some(request) = requests.get(decided) else { return Some(grants) };
            let earlier = (0..decided).filter(|index| requests[*index].station == request.station);
            let granted = earlier.clone().filter(|index| grants >> index & 1 == 1).count();
            // Of trains in the very same stage, it is only the number let in that matters.
            let is_twin = decided > 0 && slots[requests[decided - 1].slot].code == slots[request.slot].code;
            if granted + (request.asking - earlier.count()) > request.least {
                self.open.push((grants, decided + 1));
            }
            if granted < request.most && !(is_twin && grants >> (decided - 1) & 1 == 0) {
                self.open.push((grants | 1 << decided, decided + 1));
            }
        }
    }

    /// Makes `walk` follow the next answer, unless there are no more.
    pub(crate) fn next(&mut self, stages: &mut Stages, avoid: Avoid, walk: &mut Walk) -> Result<bool, Stop> {
        while let Some(grants) = self.next_grants() {
            walk.slots.clone_from(&self.from.slots);
            walk.minute = self.from.minute;
            walk.entries.clear();
            for (index, request) in self.from.requests.iter().enumerate() {
                walk.answer(stages, request.slot, grants >> index & 1 == 1)?;
            }
            if walk.go_on(stages, avoid)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

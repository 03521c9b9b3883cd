//! The dispatcher: who has booked which block, and who holds which junction.

mod blocks;
mod search;

use std::collections::VecDeque;

use fastrand::Rng;

use crate::track::Track;
use blocks::Blocks;
use search::Search;

/// How long a refused train's wish keeps new followers off a single line.
const WISH_LASTS: f64 = 10.0;

/// What one train has been given.
#[derive(Clone, Default)]
struct Papers {
    /// The length of track that it needs to wait in.
    need: f64,
    /// From the one that its buffer is in, to its haven.
    blocks: VecDeque<usize>,
    /// The junction lanes on the way there whose signals have not cleared yet.
    way: VecDeque<usize>,
    /// How many of those it holds already.
    held: usize,
}

pub(crate) struct Dispatcher<'a> {
    track: &'a Track<'a>,
    pub blocks: Blocks,
    papers: Vec<Papers>,
    /// For each block.
    bookings: Vec<Vec<usize>>,
    wanted_until: Vec<f64>,
    wish_lasts: f64,
    /// For each segment.
    holders: Vec<Option<usize>>,
}

impl<'a> Dispatcher<'a> {
    pub(crate) fn new(track: &'a Track<'a>, trains: usize) -> Self {
        let blocks = Blocks::new(track);
        Self {
            track,
            papers: vec![Papers::default(); trains],
            bookings: vec![Vec::new(); blocks.all.len()],
            wanted_until: vec![0.0; blocks.all.len()],
            wish_lasts: WISH_LASTS + 2.0 * track.layout().control().cycle.to_f64(),
            holders: vec![None; track.layout().segments().len()],
            blocks,
        }
    }

    pub(crate) fn set_need(&mut self, train: usize, need: f64) {
        self.papers[train].need = need;
    }

    pub(crate) fn book(&mut self, train: usize, block: usize) {
        self.bookings[block].push(train);
        self.papers[train].blocks.push_back(block);
    }

    /// Whether a train may start in a block: at all, or only in a haven that leads somewhere.
    pub(crate) fn may_start(&self, train: usize, block: usize, only_in_a_haven: bool) -> bool {
        let mut search = Search::new(self, train, 0.0, block);
        // Even with no lock, the start must be safe.
        self.blocks.all[block].reverse.is_none_or(|reverse| self.bookings[reverse].is_empty())
            && search.may_enter(block)
            && (!only_in_a_haven || (!self.blocks.all[block].is_dead_end && search.may_wait(block) == Some(true)))
    }

    /// Books the way in from an entry, if there is one.
    pub(crate) fn admit(&mut self, train: usize, block: usize, now: f64, random: &mut Rng) -> bool {
        let mut search = Search::new(self, train, now, block);
        let is_found = search.through(block, random);
        let Search { way, opposed, .. } = search;
        if is_found {
            self.book(train, block);
        }
        self.settle(train, now, is_found.then_some(way), &opposed)
    }

    /// Asks for the train's next junction. If its signal clears, gives the lane to take and adds to
    /// `locked` the lanes of all junctions that were locked for it just now.
    pub(crate) fn request(
        &mut self,
        train: usize,
        now: f64,
        random: &mut Rng,
        locked: &mut Vec<usize>,
    ) -> Option<usize> {
        self.book_way(train, now, random)?;
        self.lock_junctions(train, locked)?;
        self.papers[train].held -= 1;
        self.papers[train].way.pop_front()
    }

    /// The junction lanes that are booked for a train, and whose signals have not cleared yet.
    pub(crate) fn way(&self, train: usize) -> impl Iterator<Item = usize> {
        self.papers[train].way.iter().copied()
    }

    /// The length of track that a train needs to wait in.
    pub(crate) fn need(&self, train: usize) -> f64 {
        self.papers[train].need
    }

    /// Books a way on from the next junction, unless the train has one.
    pub(crate) fn book_way(&mut self, train: usize, now: f64, random: &mut Rng) -> Option<()> {
        if !self.papers[train].way.is_empty() {
            return Some(());
        }
        let block = *self.papers[train].blocks.back()?;
        let mut search = Search::new(self, train, now, block);
        let is_found = search.beyond(block, random);
        let Search { way, opposed, .. } = search;
        self.settle(train, now, is_found.then_some(way), &opposed).then_some(())
    }

    /// Takes back the way of a train that is not let in after all.
    pub(crate) fn cancel_way(&mut self, train: usize) {
        self.papers[train].way.clear();
    }

    /// Locks the first junctions of its way, unless it holds them, and adds their lanes to `locked`.
    pub(crate) fn lock_junctions(&mut self, train: usize, locked: &mut Vec<usize>) -> Option<()> {
        if self.papers[train].held == 0 {
            let count = self.junctions_to_lock(train).ok()?;
            self.papers[train].held = count;
            for &lane in self.papers[train].way.iter().take(count) {
                self.holders[self.track.lanes[lane].segment] = Some(train);
                locked.push(lane);
            }
        }
        Some(())
    }

    /// The lane through a junction that nobody waits for.
    pub(crate) fn wave_through(&mut self, train: usize, random: &mut Rng) -> Option<usize> {
        if self.papers[train].way.is_empty() {
            let lane = *random.choice(&self.blocks.all[*self.papers[train].blocks.back()?].ahead)?;
            self.settle(train, 0.0, Some(vec![lane]), &[]);
        }
        self.papers[train].way.pop_front()
    }

    /// The trains that keep a signal at danger, or `None` if it would clear.
    pub(crate) fn obstacles(&self, train: usize, now: f64) -> Option<Vec<usize>> {
        let papers = &self.papers[train];
        if !papers.way.is_empty() {
            return self.junctions_to_lock(train).err().filter(|_| papers.held == 0).map(|holder| vec![holder]);
        }
        let block = *papers.blocks.back()?;
        let mut search = Search::new(self, train, now, block);
        (!search.beyond(block, &mut Rng::with_seed(0))).then_some(search.obstacles)
    }

    /// The train's buffer has cleared a junction, and with it the block before.
    pub(crate) fn release(&mut self, train: usize, segment: usize) {
        self.holders[segment].take_if(|holder| *holder == train);
        self.unbook_first(train);
    }

    pub(crate) fn release_blocks(&mut self, train: usize) {
        (0..self.papers[train].blocks.len()).for_each(|_| self.unbook_first(train));
    }

    fn unbook_first(&mut self, train: usize) {
        let Some(block) = self.papers[train].blocks.pop_front() else { return };
        if let Some(place) = self.bookings[block].iter().position(|&other| other == train) {
            self.bookings[block].remove(place);
        }
    }

    /// Books a way, or else notes which single lines the train is waiting for.
    fn settle(&mut self, train: usize, now: f64, way: Option<Vec<usize>>, opposed: &[usize]) -> bool {
        let Some(way) = way else {
            opposed.iter().for_each(|&block| self.wanted_until[block] = now + self.wish_lasts);
            return false;
        };
        for lane in way {
            self.papers[train].way.push_back(lane);
            if let Some(block) = self.blocks.beyond(lane) {
                self.book(train, block);
            }
        }
        true
    }

    /// Junctions with no room for the train between them are locked together, or two trains could
    /// each hold one that the other needs. Gives how many, or a train that is in the way.
    fn junctions_to_lock(&self, train: usize) -> Result<usize, usize> {
        let (papers, lanes) = (&self.papers[train], &self.track.lanes);
        for (place, &lane) in papers.way.iter().enumerate() {
            let is_repeated = papers.way.iter().take(place).any(|&other| lanes[other].segment == lanes[lane].segment);
            let holder = self.holders[lanes[lane].segment];
            if place > 0 && (is_repeated || lanes[lane].mark.is_none() || holder == Some(train)) {
                return Ok(place);
            }
            holder.map_or(Ok(()), Err)?;
            let cramped = self.blocks.beyond(lane).filter(|&block| self.blocks.all[block].room < papers.need);
            let Some(block) = cramped.filter(|_| place + 1 < papers.way.len()) else { return Ok(place + 1) };
            let is_inside = |&&other: &&usize| other != train && self.papers[other].blocks.front() == Some(&block);
            self.bookings[block].iter().find(is_inside).map_or(Ok(()), |&other| Err(other))?;
        }
        Err(train)
    }
}

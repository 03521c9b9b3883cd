//! Routing. A train sets out only with a way booked to a place where it shuts nobody in.

use fastrand::Rng;

use super::Dispatcher;
use super::blocks::Haven;

/// A way through this many junctions is taken, haven or not.
const LONGEST_WAY: usize = 64;

/// One train's search for a way.
pub(super) struct Search<'a> {
    dispatcher: &'a Dispatcher<'a>,
    train: usize,
    now: f64,
    avoids_dead_ends: bool,
    /// The blocks that the way passes through so far.
    passed: Vec<usize>,
    tried: Vec<usize>,
    /// The junction lanes of the way.
    pub way: Vec<usize>,
    /// The trains that stood in the way of any attempt.
    pub obstacles: Vec<usize>,
    /// The blocks that were refused for traffic in the other direction.
    pub opposed: Vec<usize>,
}

impl<'a> Search<'a> {
    pub(super) fn new(dispatcher: &'a Dispatcher<'a>, train: usize, now: f64, from: usize) -> Self {
        let avoids_dead_ends = !dispatcher.blocks.all[from].is_dead_end;
        let [passed, tried, way, obstacles, opposed] = Default::default();
        Self { dispatcher, train, now, avoids_dead_ends, passed, tried, way, obstacles, opposed }
    }

    fn others(&self, block: usize) -> impl Iterator<Item = usize> + use<'a> {
        let train = self.train;
        self.dispatcher.bookings[block].iter().copied().filter(move |&other| other != train)
    }

    fn is_clear_of(&mut self, trains: impl Iterator<Item = usize>) -> bool {
        let before = self.obstacles.len();
        self.obstacles.extend(trains);
        self.obstacles.len() == before
    }

    /// Whether the lock of the block's run, if it has one, would let the train in.
    pub(super) fn may_enter(&mut self, block: usize) -> bool {
        let (dispatcher, facts) = (self.dispatcher, &self.dispatcher.blocks.all[block]);
        let Some(opposite) = facts.opposite else { return true };
        if !self.is_clear_of(dispatcher.bookings[opposite].iter().copied()) {
            self.opposed.push(block);
            return false;
        }
        // An endless stream of followers would starve the other direction.
        let gives_way =
            self.now < dispatcher.wanted_until[opposite] && !dispatcher.bookings[block].contains(&self.train);
        !(facts.is_exclusive || gives_way) || self.is_clear_of(self.others(block))
    }

    /// Whether the train could wait in a block now; `None` if it never could.
    pub(super) fn may_wait(&mut self, block: usize) -> Option<bool> {
        let (papers, facts) = (&self.dispatcher.papers, &self.dispatcher.blocks.all[block]);
        let room = facts.room - papers[self.train].need;
        match facts.haven {
            Haven::Always => Some(true),
            Haven::Queue if room >= 0.0 => {
                let taken: f64 = self.others(block).map(|other| papers[other].need).sum();
                Some(taken <= room || self.is_clear_of(self.others(block)))
            }
            Haven::Loop(sibling) if room >= 0.0 => {
                Some(self.is_clear_of(self.others(block).chain(self.others(sibling))))
            }
            _ => None,
        }
    }

    /// Whether there is a way that begins with this block.
    pub(super) fn through(&mut self, block: usize, random: &mut Rng) -> bool {
        let (dispatcher, facts) = (self.dispatcher, &self.dispatcher.blocks.all[block]);
        if self.passed.contains(&block) {
            return true;
        }
        if self.tried.contains(&block) || (facts.is_dead_end && self.avoids_dead_ends) || !self.may_enter(block) {
            return false;
        }
        self.tried.push(block);
        if let Some(answer) = self.may_wait(block) {
            return answer;
        }
        // On a ring, the trains that wait in its own block are behind it.
        if dispatcher.papers[self.train].blocks.back() == Some(&block) {
            return true;
        }
        // A train that waits here may need the very haven that this one would take.
        if !self.is_clear_of(self.others(block).filter(|&other| dispatcher.papers[other].blocks.back() == Some(&block)))
        {
            return false;
        }
        self.passed.push(block);
        let is_found = self.passed.len() >= LONGEST_WAY || self.beyond(block, random) || self.may_turn_in(block);
        self.passed.pop();
        is_found
    }

    /// Whether there is a way on from the end of a block. Each choice is made at random.
    pub(super) fn beyond(&mut self, block: usize, random: &mut Rng) -> bool {
        let (blocks, ahead) = (&self.dispatcher.blocks, &self.dispatcher.blocks.all[block].ahead);
        let first = random.usize(..ahead.len().max(1));
        for &lane in ahead[first..].iter().chain(&ahead[..first]) {
            self.way.push(lane);
            if blocks.beyond(lane).is_some_and(|next| !self.leads_back(next) && self.through(next, random)) {
                return true;
            }
            self.way.pop();
        }
        false
    }

    /// Whether a block is the way that the train comes by, in reverse.
    fn leads_back(&self, block: usize) -> bool {
        let own = &self.dispatcher.papers[self.train].blocks;
        self.dispatcher.blocks.all[block]
            .opposite
            .is_some_and(|other| self.passed.contains(&other) || own.contains(&other))
    }

    /// On a reversing loop, a train waits for its own tail to free the way back.
    fn may_turn_in(&mut self, block: usize) -> bool {
        let (blocks, facts) = (&self.dispatcher.blocks, &self.dispatcher.blocks.all[block]);
        facts.room >= self.dispatcher.papers[self.train].need
            && facts.ahead.iter().filter_map(|&lane| blocks.beyond(lane)).any(|next| self.leads_back(next))
            && self.is_clear_of(self.others(block))
    }
}

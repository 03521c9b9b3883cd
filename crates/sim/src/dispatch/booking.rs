//! Which hop a train books, and when. It puts off one that would meet oncoming trains, so that followers can join those
//! and a single line is used in groups. Once it is overdue it takes any, and has first call on slots that come free.

use fastrand::Rng;
use trackproof_check::liveness::Hop;
use trackproof_model::traffic::GateKind;

use super::Office;

/// The most hops that one request looks along for oncoming trains.
const LOOKS: usize = 3;

impl<'a> Office<'a> {
    pub(super) fn end(&self, hop: &Hop) -> usize {
        hop.ends(&self.charter.traffic)[1]
    }

    fn is_climb(&self, from: usize, hop: &Hop) -> bool {
        let (from, to) = (&self.desks[from], &self.desks[self.end(hop)]);
        from.slots.is_some() && to.slots.is_some() && to.rank >= from.rank
    }

    fn may_choose(&self, train: usize, hop: &Hop) -> bool {
        let papers = &self.papers[train];
        hop.stock.contains(&papers.stock) && (papers.climbs_left != Some(0) || !self.is_climb(papers.gate, hop))
    }

    pub(super) fn choices(&self, train: usize) -> impl Iterator<Item = &'a Hop> {
        self.desks[self.papers[train].gate].hops.iter().copied().filter(move |hop| self.may_choose(train, hop))
    }

    fn has_slot(&self, train: usize, hop: &Hop) -> bool {
        let desk = &self.desks[self.end(hop)];
        let before = || desk.overdue.iter().take_while(|&&other| other != train).count();
        self.papers[train].is_alone
            || desk.slots.is_none_or(|slots| desk.queue.len() < slots && desk.queue.len() + before() < slots)
    }

    fn is_opposed(&self, train: usize, hop: &Hop) -> bool {
        let track = hop.steps.iter().flat_map(|&step| &self.step(step).track);
        track.filter_map(|&it| self.opposite[it]).any(|it| self.users[it].iter().any(|&other| other != train))
    }

    pub(super) fn try_to_book(&mut self, train: usize, now: f64, random: &mut Rng) {
        if !self.is_first(train) {
            return;
        }
        let (gate, asked) = (self.papers[train].gate, *self.papers[train].asked.get_or_insert(now));
        if !self.papers[train].is_overdue && now >= asked + self.desks[gate].delay {
            self.papers[train].is_overdue = true;
            for end in Vec::from_iter(self.choices(train).map(|hop| self.end(hop))) {
                if self.desks[end].slots.is_some() && self.desks[end].overdue.last() != Some(&train) {
                    self.desks[end].overdue.push(train);
                }
            }
        }
        let hops = &self.desks[gate].hops;
        let first = if random.bool() { 0 } else { random.usize(..hops.len().max(1)) };
        let (later, sooner) = hops.split_at(first);
        let free = sooner.iter().chain(later).filter(|hop| self.may_choose(train, hop) && self.has_slot(train, hop));
        let found = free.take(LOOKS).find(|hop| self.papers[train].is_overdue || !self.is_opposed(train, hop));
        if let Some(&hop) = found {
            self.book(train, hop);
        }
    }

    /// The next step at a gate where no train can be held, as its junction has no lock. This breaks the rule.
    pub(crate) fn wave_through(&mut self, train: usize, now: f64, random: &mut Rng) -> Option<usize> {
        self.booked_step(train, now, random).or_else(|| {
            let hop = random.choice(Vec::from_iter(self.choices(train)))?;
            self.book(train, hop);
            Some(hop.steps[0])
        })
    }

    fn book(&mut self, train: usize, hop: &Hop) {
        let gate = self.papers[train].gate;
        if std::mem::take(&mut self.papers[train].is_overdue) {
            for end in Vec::from_iter(self.choices(train).map(|hop| self.end(hop))) {
                self.desks[end].overdue.retain(|&other| other != train);
            }
        }
        // At an entry it stays in the queue until it has come in.
        if self.charter.traffic.gates[gate].kind != GateKind::Entry
            && let Some(place) = self.desks[gate].queue.iter().position(|&other| other == train)
        {
            self.desks[gate].queue.remove(place);
        }
        let (traffic, end) = (&self.charter.traffic, self.end(hop));
        self.desks[gate].hops.sort_by_key(|&other| (other.ends(traffic)[1] == end, std::ptr::eq(other, hop)));
        let climbs = usize::from(self.is_climb(gate, hop));
        let papers = &mut self.papers[train];
        (papers.asked, papers.climbs_left) = (None, papers.climbs_left.map(|left| left - climbs));
        self.issue(train, &hop.steps, end);
    }

    /// Gives a train the next ticket, and a slot at the gate where these steps end.
    pub(super) fn issue(&mut self, train: usize, steps: &[usize], end: usize) {
        let all = &self.charter.traffic.steps;
        self.papers[train].ticket = self.tickets.issue(train, steps.iter().map(|&step| &all[step]));
        self.papers[train].steps.extend(steps);
        for &track in steps.iter().flat_map(|&step| &all[step].track).filter(|&&it| self.opposite[it].is_some()) {
            self.users[track].push(train);
        }
        if self.desks[end].slots.is_some() {
            self.desks[end].queue.push_back(train);
        }
    }

    pub(super) fn stop_running(&mut self, train: usize) {
        let Some(step) = self.papers[train].running.take() else { return };
        for &track in &self.step(step).track {
            if let Some(place) = self.users[track].iter().position(|&other| other == train) {
                self.users[track].swap_remove(place);
            }
        }
    }
}

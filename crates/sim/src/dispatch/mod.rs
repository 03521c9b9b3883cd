//! The booking office, which keeps trains to the proved rule under either control. Nothing here is for safety.

mod booking;
mod charter;
mod start;
mod tickets;

use std::collections::VecDeque;

use fastrand::Rng;
use trackproof_check::liveness::Hop;
use trackproof_model::traffic::{GateKind, Step};

use crate::vigil::Hindrance;
pub(crate) use charter::Charter;
pub(crate) use start::{Share, no_room};
use tickets::Tickets;

/// A booking is put off for at most twice the longest hop from its gate and this, and never for longer than the second.
const DELAY: [f64; 2] = [60.0, 900.0];
/// Between an entry and an exit, a train makes a random number of hops to a higher rank: up to this, or one for each berth.
const CLIMBS: usize = 16;

#[derive(Default)]
struct Papers {
    stock: usize,
    /// Where its next step begins.
    gate: usize,
    /// Those that are booked and not yet taken.
    steps: VecDeque<usize>,
    ticket: u64,
    /// The last that it took, until it nears the end of that.
    running: Option<usize>,
    /// When it first asked for its next booking, as the first at its gate.
    asked: Option<f64>,
    is_overdue: bool,
    /// `None` in a closed part.
    climbs_left: Option<usize>,
    is_alone: bool,
}

/// A gate, as the office sees it.
#[derive(Clone, Default)]
struct Desk<'a> {
    /// Those to the place that was least lately booked come first, which spreads the trains.
    hops: Vec<&'a Hop>,
    /// `None` unless it is a berth.
    slots: Option<usize>,
    rank: usize,
    delay: f64,
    /// The trains that have its slots or wait at its entry, in order.
    queue: VecDeque<usize>,
    /// The trains that have first call on its free slots, in order.
    overdue: Vec<usize>,
}

pub(crate) struct Office<'a> {
    pub charter: &'a Charter<'a>,
    desks: Vec<Desk<'a>>,
    /// For each type of train, the entries that let it in.
    entries: Vec<Vec<usize>>,
    papers: Vec<Papers>,
    tickets: Tickets,
    /// For each lane or piece, the same track the other way; and if there is such, the trains that are to run over it.
    opposite: Vec<Option<usize>>,
    users: Vec<Vec<usize>>,
}

impl<'a> Office<'a> {
    pub(crate) fn new(charter: &'a Charter<'a>, opposite: Vec<Option<usize>>) -> Self {
        let (traffic, rule) = (&charter.traffic, &charter.rule);
        let mut desks = vec![Desk::default(); traffic.gates.len()];
        let mut entries = vec![Vec::new(); traffic.layout.stock().len()];
        for berth in &rule.berths {
            (desks[berth.gate].slots, desks[berth.gate].rank) = (Some(berth.slots), berth.rank);
        }
        for hop in &rule.hops {
            let [gate, _] = hop.ends(traffic);
            desks[gate].hops.push(hop);
            desks[gate].delay = desks[gate].delay.max(DELAY[0] + 2.0 * charter.running_time(hop)).min(DELAY[1]);
            if traffic.gates[gate].kind == GateKind::Entry {
                hop.stock.iter().for_each(|&stock| entries[stock].push(gate));
            }
        }
        for gates in &mut entries {
            gates.sort_unstable();
            gates.dedup();
        }
        let (tickets, users) = (Tickets::new(traffic.resources), vec![Vec::new(); opposite.len()]);
        Self { charter, desks, entries, papers: Vec::new(), tickets, opposite, users }
    }

    pub(crate) fn step(&self, step: usize) -> &'a Step {
        &self.charter.traffic.steps[step]
    }

    /// Where a train's next step begins.
    pub(crate) fn gate(&self, train: usize) -> usize {
        self.papers[train].gate
    }

    fn climbs(&self, random: &mut Rng) -> Option<usize> {
        let most = CLIMBS.max(self.charter.rule.berths.len());
        // Mostly few, so that trains do not wander, but now and then enough to reach the furthest berth.
        self.charter.is_proved.then(|| ((most + 2) as f64).powf(random.f64()) as usize - 1)
    }

    /// Takes on the trains of a run. `left` gives how many steps of its hop each has yet to take to reach its berth.
    pub(crate) fn open(&mut self, stock: &[usize], shares: &[Share], left: &[usize], random: &mut Rng) {
        let (fleets, is_alone) = (&self.charter.rule.fleets, !self.charter.is_proved);
        self.papers = stock.iter().map(|&stock| Papers { stock, is_alone, ..Papers::default() }).collect();
        let mut counts = vec![0; fleets.len()];
        shares.iter().for_each(|share| counts[share.berth.part] += share.trains.len());
        for (Share { berth, hop, .. }, &train) in shares.iter().flat_map(|it| it.trains.iter().map(move |t| (it, t))) {
            let (steps, is_closed) = (&hop.steps[hop.steps.len() - left[train]..], fleets[berth.part].is_some());
            self.papers[train].gate = steps.first().map_or(berth.gate, |&step| self.step(step).from);
            self.papers[train].is_alone = is_closed && counts[berth.part] == 1;
            self.papers[train].climbs_left = self.climbs(random).filter(|_| !is_closed);
            self.issue(train, steps, berth.gate);
        }
    }

    /// Puts a train that is outside in the queue at a random entry.
    pub(crate) fn queue_outside(&mut self, train: usize, random: &mut Rng) {
        self.stop_running(train);
        let Some(&gate) = random.choice(&self.entries[self.papers[train].stock]) else { return };
        (self.papers[train].gate, self.papers[train].climbs_left) = (gate, self.climbs(random));
        self.desks[gate].queue.push_back(train);
    }

    pub(crate) fn is_first(&self, train: usize) -> bool {
        self.desks[self.papers[train].gate].queue.front().is_none_or(|&first| first == train)
    }

    /// Whether one of the hops that a train may book next begins with a reversal, or its next booked step is one.
    pub(crate) fn may_reverse(&self, train: usize) -> bool {
        let reverses = |step: usize| self.step(step).reversal.is_some();
        match self.papers[train].steps.front() {
            Some(&step) => reverses(step),
            None => self.choices(train).any(|hop| reverses(hop.steps[0])),
        }
    }

    /// The step that a train is to take next, for which it books a hop if it has none.
    pub(crate) fn booked_step(&mut self, train: usize, now: f64, random: &mut Rng) -> Option<usize> {
        if self.papers[train].steps.is_empty() {
            self.stop_running(train);
            self.try_to_book(train, now, random);
        }
        self.papers[train].steps.front().copied()
    }

    /// The same, if no earlier ticket goes first. Then only the locks can keep the train from it.
    pub(crate) fn next_step(&mut self, train: usize, now: f64, random: &mut Rng) -> Option<usize> {
        let step = self.booked_step(train, now, random)?;
        self.tickets.earlier(self.papers[train].ticket, self.step(step)).is_none().then_some(step)
    }

    /// The train has been given its next step.
    pub(crate) fn take(&mut self, train: usize) {
        self.stop_running(train);
        let Some(index) = self.papers[train].steps.pop_front() else { return };
        let step = self.step(index);
        self.tickets.punch(self.papers[train].ticket, step);
        if self.charter.traffic.gates[step.from].kind == GateKind::Entry {
            self.desks[step.from].queue.pop_front();
        }
        (self.papers[train].gate, self.papers[train].running) = (step.to, Some(index));
    }

    /// What keeps a train at its gate, or `None` if it will not stay. `locks` says what keeps it from a step.
    pub(crate) fn hindrance(&self, train: usize, locks: impl Fn(usize) -> Option<Hindrance>) -> Option<Hindrance> {
        const NO_SLOT: &str = "waits for a free place in a berth";
        let papers = &self.papers[train];
        if let Some(&step) = papers.steps.front() {
            let earlier = self.tickets.earlier(papers.ticket, self.step(step));
            let behind = |other| Hindrance::behind("waits for a train that has booked before it", other);
            return earlier.map(behind).or_else(|| locks(step));
        }
        if !self.is_first(train) {
            return Some(Hindrance::behind(NO_SLOT, *self.desks[papers.gate].queue.front()?));
        }
        let keeper = |hop: &Hop| {
            let desk = &self.desks[self.end(hop)];
            let is_full = !papers.is_alone && desk.queue.len() >= desk.slots?;
            Some([*desk.queue.front().filter(|_| is_full)?].into())
        };
        let ways: Vec<_> = self.choices(train).map(keeper).collect::<Option<_>>()?;
        Some(Hindrance { cause: if ways.is_empty() { "stands where no way leads on" } else { NO_SLOT }, ways })
    }
}

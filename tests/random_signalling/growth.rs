//! Grows a network from its open ends. Every one is well signalled: its derived table should be proved.

use fastrand::Rng;

use super::{Element, End, Kind, Plan, Port, Signal, Stock};

/// Room for the longest train, the longest overrun and the fastest arrival.
const SHORTEST_BLOCK: u32 = 220;
const MOST_SETBACK: u32 = 20;
/// So that no route and its overlap get round a ring.
const BLOCKS_IN_A_RING: usize = 4;

struct Growth {
    plan: Plan,
    random: Rng,
    /// Ends of plain track that are not yet joined.
    open: Vec<Port>,
    is_ring: bool,
    /// Whether distances are hardly more than safety needs.
    is_tight: bool,
    steepest: i32,
}

impl Plan {
    /// `size` is how many times a line, a loop, a fork or the like is added.
    pub fn new(seed: u64, size: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let stock = (0..random.usize(1..=2)).map(|_| Stock {
            length: random.u32(15..=150),
            speed: f64::from(random.u32(14..=30)),
            accel: f64::from(random.u32(5..=12)) / 10.0,
            brake: f64::from(random.u32(7..=12)) / 10.0,
            delay: f64::from(random.u32(0..=3)) / 2.0,
        });
        let mut plan = Self {
            stock: stock.collect(),
            cycle: [0.5, 1.0][random.usize(..2)],
            position_error: [0, 0, 3][random.usize(..3)],
            aspects: [None, None, None, Some(2), Some(3), Some(4)][random.usize(..6)],
            release_speed: [0.0, 0.0, 4.0, 10.0][random.usize(..4)],
            is_one_way: random.u8(..3) == 0,
            elements: Vec::new(),
            fouls: Vec::new(),
            rows: None,
        };
        let (is_ring, is_tight, steepest) = (random.u8(..5) == 0, random.u8(..3) == 0, [0, 20][random.usize(..2)]);
        // A shorter train could vacate its signal's section as it overran, and so lose the rest of its overlap.
        let overrun = plan.longest_stop(plan.release_speed, steepest).ceil() as u32;
        plan.stock.iter_mut().for_each(|stock| stock.length = stock.length.max(overrun));
        let mut growth = Growth { plan, random, open: Vec::new(), is_ring, is_tight, steepest };
        growth.grow(size);
        growth.plan
    }
}

impl Growth {
    fn grow(&mut self, size: usize) {
        let first = self.block();
        self.open.push((first, 1));
        (0..size).for_each(|_| self.step());
        if self.is_ring {
            let mut last = self.take_open();
            for _ in 2..BLOCKS_IN_A_RING {
                last = self.run_on(last);
            }
            let closing = self.block();
            self.join(last, (closing, 0));
            self.join((closing, 1), (first, 0));
        } else {
            self.close((first, 0));
        }
        while let Some(end) = self.open.pop() {
            self.close(end);
        }
    }

    fn add(&mut self, kind: Kind, length: u32) -> usize {
        let is_sloped = !kind.is_edge() && self.random.bool();
        let permille = if is_sloped { self.random.i32(-self.steepest..=self.steepest) } else { 0 };
        let (keys, ends) = (String::new(), [End::default(); 4]);
        self.plan.elements.push(Element { kind, length, fouling: length, permille, keys, ends });
        self.plan.elements.len() - 1
    }

    fn join(&mut self, one: Port, other: Port) {
        let kinds = [one, other].map(|(element, _)| self.plan.elements[element].kind);
        // Neighbouring junctions sometimes share a section.
        let is_shared = kinds.iter().all(|kind| kind.is_junction()) && self.random.bool();
        let has_detector = !is_shared && !kinds.iter().any(|kind| kind.is_edge());
        for (((element, end), peer), beyond) in [(one, other), (other, one)].into_iter().zip([kinds[1], kinds[0]]) {
            let end = &mut self.plan.elements[element].ends[end];
            *end = End { peer: Some(peer), has_detector, signal: end.signal.filter(|_| !beyond.is_edge()) };
        }
    }

    /// From a warning to a stand.
    fn warning_distance(&self) -> u32 {
        let stop = self.plan.longest_stop(f64::INFINITY, self.steepest);
        stop.ceil() as u32 + 2 * self.plan.position_error + 1
    }

    /// Track that is long enough to lie between two signals.
    fn signalled(&mut self, kind: Kind) -> usize {
        let warning = self.warning_distance();
        let needed = self.plan.aspects.map_or(0, |aspects| warning.div_ceil((aspects - 2).max(1)) + MOST_SETBACK);
        let least = needed.max(SHORTEST_BLOCK);
        let length = if self.is_tight { least } else { self.random.u32(least..2 * least) };
        let element = self.add(kind, length);
        let ends: &[usize] = match kind {
            Kind::Terminus => &[0],
            _ if self.plan.is_one_way => &[1],
            _ => &[0, 1],
        };
        for &end in ends {
            let sighting = if self.plan.aspects == Some(2) { warning } else { [0, 50, 200][self.random.usize(..3)] };
            let signal = Signal { setback: [0, 5, MOST_SETBACK][self.random.usize(..3)], sighting, aspects: None };
            let is_wanted = self.is_ring || matches!(kind, Kind::Station | Kind::Terminus) || self.random.u8(..4) > 0;
            self.plan.elements[element].ends[end].signal = is_wanted.then_some(signal);
        }
        if kind != Kind::Line {
            self.plan.elements[element].keys += ", dwell: 15 s";
        }
        if self.random.u8(..4) == 0 {
            self.plan.elements[element].keys += &format!(", speed_limit: {} m/s", self.random.u32(11..20));
        }
        element
    }

    fn block(&mut self) -> usize {
        let kind = match self.random.u8(..6) {
            0 if !self.plan.is_one_way => Kind::ReversingStation,
            0 | 1 => Kind::Station,
            _ => Kind::Line,
        };
        self.signalled(kind)
    }

    /// Adds a block, and gives its far end.
    fn run_on(&mut self, from: Port) -> Port {
        let block = self.block();
        self.join(from, (block, 0));
        (block, 1)
    }

    fn run_out(&mut self, from: Port) {
        let end = self.run_on(from);
        self.open.push(end);
    }

    fn take_open(&mut self) -> Port {
        let end = self.open.swap_remove(self.random.usize(..self.open.len()));
        if self.random.u8(..5) > 0 {
            return end;
        }
        // A short section beyond the signal, as for an overlap.
        let length = self.random.u32(10..90);
        let short = self.add(Kind::Line, length);
        self.join(end, (short, 0));
        (short, 1)
    }

    /// An open end, or else that of a new line from outside.
    fn second_track(&mut self) -> Port {
        if !self.open.is_empty() {
            return self.take_open();
        }
        let block = self.block();
        self.close((block, 0));
        (block, 1)
    }

    fn junction(&mut self, one_way: Kind) -> usize {
        let is_turnout = matches!(one_way, Kind::Split | Kind::Merge);
        let kind = if is_turnout && !self.plan.is_one_way { Kind::Points } else { one_way };
        let length = self.random.u32(15..60);
        let element = self.add(kind, length);
        let it = &mut self.plan.elements[element];
        it.fouling -= if self.is_tight || kind == Kind::Slip { 0 } else { self.random.u32(..10) };
        if is_turnout && self.random.bool() {
            it.keys += ", speed_limit: {right: 11 m/s}";
        }
        element
    }

    fn step(&mut self) {
        let from = self.take_open();
        match self.random.u8(..8) {
            0 => self.run_out(from),
            choice @ 1..=3 => {
                let fork = self.junction(Kind::Split);
                self.join(from, (fork, 0));
                let tracks = [1, 2].map(|leg| self.run_on((fork, leg)));
                if choice == 1 { self.open.extend(tracks) } else { self.merge(tracks) }
            }
            4 => {
                let other = self.second_track();
                self.merge([from, other]);
            }
            5 => {
                let (other, leaving, joining) =
                    (self.second_track(), self.junction(Kind::Split), self.junction(Kind::Merge));
                self.join(from, (leaving, 0));
                self.join(other, (joining, 1));
                self.join((leaving, 2), (joining, 2));
                self.run_out((leaving, 1));
                self.run_out((joining, 0));
            }
            _ => {
                let kind = if self.random.u8(..3) == 0 { Kind::Slip } else { Kind::Crossing };
                let (other, diamond) = (self.second_track(), self.junction(kind));
                self.join(from, (diamond, 0));
                self.join(other, (diamond, 1));
                self.run_out((diamond, 2));
                self.run_out((diamond, 3));
            }
        }
    }

    fn merge(&mut self, [left, right]: [Port; 2]) {
        let points = self.junction(Kind::Merge);
        self.join(left, (points, 1));
        self.join(right, (points, 2));
        self.run_out((points, 0));
    }

    /// Points whose legs lead round into each other. With only two blocks, a route in and its onward route the other
    /// way round would share an overlap.
    fn balloon(&mut self) -> usize {
        let points = self.junction(Kind::Split);
        let mut end = (points, 1);
        for _ in 0..3 {
            let block = self.signalled(Kind::Station);
            self.join(end, (block, 0));
            end = (block, 1);
        }
        self.join(end, (points, 2));
        points
    }

    /// The first end to be closed is an entry, so that trains can come.
    fn close(&mut self, end: Port) {
        let has_entry = self.plan.elements.iter().any(|element| element.kind == Kind::Entry);
        let closure = match (self.plan.is_one_way, end.1) {
            (true, 1) => self.add(Kind::Exit, 0),
            (false, _) if has_entry && self.random.u8(..8) == 0 => self.balloon(),
            (false, _) if has_entry && self.random.u8(..5) < 2 => self.signalled(Kind::Terminus),
            _ => {
                let entry = self.add(Kind::Entry, 0);
                self.plan.elements[entry].keys = format!(", speed: {} m/s", [0, 5, 11][self.random.usize(..3)]);
                entry
            }
        };
        self.join(end, (closure, 0));
    }
}

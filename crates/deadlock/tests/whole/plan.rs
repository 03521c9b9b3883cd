//! Small random layouts under moving block, in terms of their own.

use fastrand::Rng;

use crate::support::layout;

/// Of each leg of a junction. The trunk of points has no length.
const LEG: i32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// A junction and its port.
    Port(usize, usize),
    BufferStop,
    Outside,
}

/// Plain track. Only its second end may be other than a port.
#[derive(Clone, Debug)]
pub struct Link {
    pub ends: [End; 2],
    pub length: i32,
    pub is_one_way: bool,
}

/// Lane `2n` is link `n` from its first end to its second, and lane `2n + 1` the way back.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The length of each type of train.
    pub stock: Vec<i32>,
    /// For each junction, whether it is a double slip; else it is points.
    pub is_slip: Vec<bool>,
    pub links: Vec<Link>,
}

impl Plan {
    /// Joining ports at random gives loops, balloons, triangles and rings.
    pub fn random(seed: u64, is_open: bool, types: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let stock = Vec::from_iter((0..types).map(|index| random.i32(30..60) + 50 * index as i32));
        let is_slip = Vec::from_iter((0..random.usize(1..=3)).map(|_| random.u8(..6) == 0));
        let ports = is_slip.iter().zip(0..).flat_map(|(&is, node)| (0..3 + usize::from(is)).map(move |it| (node, it)));
        let (mut ports, mut links) = (Vec::from_iter(ports), Vec::new());
        random.shuffle(&mut ports);
        while let Some((node, port)) = ports.pop() {
            let far = match ports.pop_if(|_| random.u8(..3) > 0) {
                Some((node, port)) => End::Port(node, port),
                None if is_open && random.u8(..3) > 0 => End::Outside,
                None => End::BufferStop,
            };
            let length = match random.u8(..8) {
                0 => random.i32(5..50),
                1 => stock[0] + random.i32(-2..14),
                2..6 => random.i32(70..130),
                _ => random.i32(130..220),
            };
            let is_one_way = matches!(far, End::Port(..)) && random.u8(..5) == 0;
            links.push(Link { ends: [End::Port(node, port), far], length, is_one_way });
        }
        Self { stock, is_slip, links }
    }

    pub fn lanes(&self) -> impl Iterator<Item = usize> {
        (0..2 * self.links.len()).filter(|lane| lane % 2 == 0 || !self.links[lane / 2].is_one_way)
    }

    pub fn start(&self, lane: usize) -> End {
        self.links[lane / 2].ends[lane % 2]
    }

    pub fn end(&self, lane: usize) -> End {
        self.start(lane ^ 1)
    }

    pub fn length(&self, lane: usize) -> i32 {
        self.links[lane / 2].length
    }

    pub fn leg(&self, end: End) -> i32 {
        if matches!(end, End::Port(node, port) if self.is_slip[node] || port > 0) { LEG } else { 0 }
    }

    /// Whether a train at the end of one lane can cross a junction to the other.
    pub fn leads(&self, from: usize, to: usize) -> bool {
        let (End::Port(node, one), End::Port(same, other)) = (self.end(from), self.start(to)) else { return false };
        let sides = 1 + usize::from(self.is_slip[node]);
        node == same && (one < sides) != (other < sides)
    }

    /// Whether trains on these lanes cannot both have their single line.
    pub fn share_a_run(&self, one: usize, other: usize) -> bool {
        one / 2 == other / 2 && (one != other || self.links[one / 2].ends[1] == End::BufferStop)
    }

    fn port(&self, end: End) -> String {
        match end {
            End::Port(node, port) if self.is_slip[node] => format!("j{node}.{}", port + 1),
            End::Port(node, port) => format!("j{node}.{}", ["trunk", "left", "right"][port]),
            _ => String::new(),
        }
    }

    /// The lane that ends at a certificate's gate, or that begins there if it is an entry.
    pub fn lane_of(&self, gate: &str) -> usize {
        let name = |lane: usize| match self.end(lane) {
            End::BufferStop => format!("buffer stop l{}", lane / 2),
            port => format!("signal {}", self.port(port)),
        };
        let entry = gate.strip_prefix("entry e").map(|link| 2 * link.parse::<usize>().unwrap() + 1);
        entry.or_else(|| self.lanes().find(|&lane| name(lane) == gate)).unwrap()
    }

    /// The lane that a certificate's step leads to.
    pub fn lane_after(&self, lane: usize, step: &str) -> usize {
        let is_it = |&next: &usize| self.leads(lane, next) && self.port(self.start(next)).ends_with(step);
        match step {
            "in" => lane,
            "reverse" => lane ^ 1,
            _ => self.lanes().find(is_it).unwrap(),
        }
    }

    pub fn text(&self) -> String {
        let (mut segments, mut connect) = (Vec::new(), Vec::new());
        for (node, &is_slip) in self.is_slip.iter().enumerate() {
            let kind = if is_slip { "junction, ways: [1-3, 1-4, 2-3, 2-4]" } else { "points" };
            segments.push(format!("j{node}, {kind}, length: {LEG} m"));
        }
        for (index, &Link { ends: [near, far], length, is_one_way }) in self.links.iter().enumerate() {
            let (kind, beyond) = match far {
                End::BufferStop => ("terminus", String::new()),
                End::Outside => ("two_way", format!(", e{index}")),
                port => (if is_one_way { "one_way" } else { "two_way" }, format!(", {}", self.port(port))),
            };
            segments.push(format!("l{index}, {kind}, length: {length} m"));
            segments.extend((far == End::Outside).then(|| format!("e{index}, entry")));
            connect.push(format!("[{}, l{index}{beyond}]", self.port(near)));
        }
        layout(&self.stock, &segments.join("\n"), &connect.join(", "))
    }
}

//! Random well-formed networks of every segment type, for tests and the benchmark.

use std::fmt;

use fastrand::Rng;
use trackproof_layout::{Flow, Kind};

const JUNCTIONS: [Kind; 6] =
    [Kind::Split, Kind::Merge, Kind::Points, Kind::Crossing, Kind::OneToTwoWay, Kind::TwoToOneWay];

pub struct Segment {
    pub kind: Kind,
    /// Besides `id`, `type` and `gradient`.
    pub keys: String,
    pub permille: f32,
}

/// Segment `n` has the id `s<n>`. It is safe as it is made.
pub struct RandomNetwork {
    pub segments: Vec<Segment>,
    chains: Vec<String>,
    random: Rng,
}

impl RandomNetwork {
    pub fn new(seed: u64, segments: usize) -> Self {
        Self::of(&JUNCTIONS, seed, segments)
    }

    #[allow(dead_code, reason = "the benchmarks share this file, and do not use it")]
    pub fn with_general_junctions(seed: u64, segments: usize) -> Self {
        Self::of(&[Kind::Junction, Kind::Junction, Kind::Points, Kind::Merge, Kind::Split], seed, segments)
    }

    fn of(junctions: &[Kind], seed: u64, segments: usize) -> Self {
        let mut network = Self { segments: Vec::new(), chains: Vec::new(), random: Rng::with_seed(seed) };
        let mut open: Vec<(String, Flow)> = Vec::new();
        while network.segments.len() + open.len() < segments {
            let kind = junctions[network.random.usize(..junctions.len())];
            let id = network.add(kind);
            let ports = if kind == Kind::Junction { network.add_ways() } else { kind.ports().len() };
            for port in &kind.ports()[..ports] {
                let own = (format!("{id}.{}", port.name), port.flow);
                let partner = open.iter().rposition(|(_, other)| port.flow != *other || *other == Flow::Both);
                match partner.filter(|_| network.random.u8(..4) < 2 || open.len() > 12) {
                    Some(place) => network.join(open.remove(place), own),
                    None => open.push(own),
                }
            }
            if open.len() > 3 {
                network.close(open.remove(0));
            }
        }
        open.into_iter().for_each(|port| network.close(port));
        network
    }

    fn add(&mut self, kind: Kind) -> String {
        let random = &mut self.random;
        let length = match kind {
            Kind::Terminus => random.u32(130..300),
            _ if kind.is_junction() => random.u32(10..90),
            _ if random.u8(..8) == 0 => 1,
            _ => random.u32(60..3000),
        };
        let mut keys = format!(", length: {length} m");
        if random.bool() {
            keys += &format!(", speed_limit: {} km/h", random.u32(25..140));
        }
        if kind == Kind::TwoWayStation {
            keys += ", two_way: true";
        }
        let permille = f32::from(random.i16(-300..=300)) / 10.0;
        self.segments.push(Segment { kind, keys, permille });
        format!("s{}", self.segments.len() - 1)
    }

    /// Gives the last segment a way or more for each of some legs, and tells how many legs.
    fn add_ways(&mut self) -> usize {
        let legs = self.random.usize(2..7);
        let way = |leg: usize| format!("{}-{}", leg + 1, (leg + self.random.usize(1..legs)) % legs + 1);
        let ways: Vec<String> = (0..legs).map(way).collect();
        self.segments.last_mut().unwrap().keys += &format!(", ways: [{}]", ways.join(", "));
        legs
    }

    /// Up to three plain segments, each followed by a comma.
    fn track(&mut self, is_two_way: bool) -> String {
        let (plain, station) =
            if is_two_way { (Kind::TwoWay, Kind::TwoWayStation) } else { (Kind::OneWay, Kind::Station) };
        let kinds: Vec<Kind> =
            (0..self.random.usize(..4)).map(|_| if self.random.u8(..4) == 0 { station } else { plain }).collect();
        kinds.into_iter().map(|kind| self.add(kind) + ", ").collect()
    }

    fn join(&mut self, one: (String, Flow), other: (String, Flow)) {
        let is_two_way = one.1 == Flow::Both && other.1 == Flow::Both;
        let mut track = self.track(is_two_way);
        // On a short loop the junction's lock keeps a second train out, and would mask a fault.
        if one.0.split('.').next() == other.0.split('.').next() {
            let kind = if is_two_way { Kind::TwoWay } else { Kind::OneWay };
            track += &format!("s{}, ", self.segments.len());
            self.segments.push(Segment { kind, keys: ", length: 500 m".to_owned(), permille: 0.0 });
        }
        let (from, to) = if one.1 == Flow::In || other.1 == Flow::Out { (other.0, one.0) } else { (one.0, other.0) };
        self.chains.push(format!("[{from}, {track}{to}]"));
    }

    fn close(&mut self, (port, flow): (String, Flow)) {
        let track = self.track(flow == Flow::Both);
        let kind = match flow {
            Flow::Out => Kind::Exit,
            Flow::Both if self.random.bool() => Kind::Terminus,
            _ => Kind::Entry,
        };
        let end = self.add(kind);
        self.chains.push(if flow == Flow::In {
            format!("[{end}, {track}{port}]")
        } else {
            format!("[{port}, {track}{end}]")
        });
    }
}

impl fmt::Display for RandomNetwork {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(
            "trackproof: 1\nstock:\n  \
             - {id: tram, length: 30 m, max_speed: 70 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}\n  \
             - {id: freight, length: 120 m, max_speed: 100 km/h, accel: 0.3 m/s2, brake: 0.5 m/s2, brake_delay: 3 s}\n\
             control: {cycle: 0.5 s, buffer: 10 m, position_error: 2 m, speed_error: 1 km/h}\nsegments:\n",
        )?;
        for (index, Segment { kind, keys, permille }) in self.segments.iter().enumerate() {
            let keys = if !kind.has_track() { String::new() } else { format!("{keys}, gradient: {permille} permille") };
            writeln!(out, "  - {{id: s{index}, type: {}{keys}}}", kind.name())?;
        }
        writeln!(out, "connect:")?;
        self.chains.iter().try_for_each(|chain| writeln!(out, "  - {chain}"))
    }
}

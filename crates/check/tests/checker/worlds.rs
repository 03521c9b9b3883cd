//! Small layouts to replay runs on. Trains are 40 m long with a 10 m buffer, and A = B = T = 1,
//! so the default guard asks for v²/2 + 2v + 1 metres.

use trackproof_check::{Event, Model, Plan, Replay, Scenario};
use trackproof_model::Network;

const HEADER: &str = "trackproof: 1
name: Test
stock:
  - {id: metro, length: 40 m, max_speed: 20 m/s, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0.5 s}
control:
  cycle: 0.5 s
  buffer: 10 m
";

pub const LEFT: &str = "near j:in>left left";
pub const RIGHT: &str = "near j:in>right right";
pub const TO_PLATFORM: &str = "near j:in>single end:a>";

/// The text of a layout.
pub struct World(String);

/// Every violation as "property at segment by amount", or why the run is refused.
pub type Outcome = Result<Vec<String>, String>;

impl World {
    /// Each segment is written "id type, keys".
    pub fn new(segments: &[&str], chains: &[&str]) -> Self {
        let segments = segments.iter().map(|each| format!("  - {{id: {}}}\n", each.replacen(' ', ", type: ", 1)));
        let chains = chains.iter().map(|chain| format!("  - [{chain}]\n"));
        Self(format!("{HEADER}segments:\n{}connect:\n{}", segments.collect::<String>(), chains.collect::<String>()))
    }

    pub fn line(segments: &[&str]) -> Self {
        let segments = [&["west entry"], segments, &["east exit"]].concat();
        let ids: Vec<&str> = segments.iter().filter_map(|each| each.split(' ').next()).collect();
        Self::new(&segments, &[&ids.join(", ")])
    }

    pub fn plain() -> Self {
        Self::line(&["main one_way, length: 1000 m"])
    }

    /// The stop mark is at 160 m.
    pub fn station() -> Self {
        Self::line(&["near one_way, length: 100 m", "halt station, length: 60 m", "far one_way, length: 500 m"])
    }

    /// A limit of 10 m/s from 100 m to 200 m.
    pub fn limited() -> Self {
        let slow = "slow one_way, length: 100 m, speed_limit: 10 m/s";
        Self::line(&["near one_way, length: 100 m", slow, "far one_way, length: 500 m"])
    }

    pub fn ring(half: &str) -> Self {
        let halves = [format!("north one_way, length: {half}"), format!("south one_way, length: {half}")];
        Self::new(&[&halves[0], &halves[1]], &["north, south, north"])
    }

    pub fn two_way(keys: &str) -> Self {
        let main = format!("main two_way, length: 1000 m, {keys}");
        Self::new(&["west entry", &main, "east entry"], &["west, main.a", "east, main.b"])
    }

    /// The signal and the meeting point are at 100 m, and the legs end at 130 m.
    pub fn split(protection: &str) -> Self {
        let junction = format!("j split, length: 30 m, protection: {protection}");
        let legs = ["left one_way, length: 500 m", "right one_way, length: 500 m", "north exit", "south exit"];
        let segments = [&["west entry", "near one_way, length: 100 m", &junction], &legs[..]].concat();
        Self::new(&segments, &["west, near, j", "j.left, left, north", "j.right, right, south"])
    }

    /// The signal is at 100 m, and the platform begins at 130 m.
    pub fn terminus(length: &str) -> Self {
        let (throat, end) = ("j one_to_two_way, length: 30 m", format!("end terminus, length: {length}"));
        let segments = ["west entry", "near one_way, length: 100 m", throat, &end, "east exit"];
        Self::new(&segments, &["west, near, j.in", "j.single, end", "j.out, east"])
    }

    pub fn with(self, old: &str, new: &str) -> Self {
        assert!(self.0.contains(old), "no {old:?} in {}", self.0);
        Self(self.0.replacen(old, new, 1))
    }

    pub fn control(self, line: &str) -> Self {
        self.with("control:\n", &format!("control:\n  {line}\n"))
    }

    /// With a guard that always passes, so that a lawful run can overshoot.
    pub fn reckless(self) -> Self {
        self.control("guard: v <= gap + 1000")
    }

    pub fn run(&self, trains: &[Plan], events: &[Event]) -> Outcome {
        self.run_under(Model::CURRENT, trains, events)
    }

    pub fn run_under(&self, model: Model, trains: &[Plan], events: &[Event]) -> Outcome {
        let layout =
            trackproof_layout::read(self.0.as_bytes()).unwrap_or_else(|errors| panic!("{}", errors.render("")));
        let network = Network::new(&layout.layout);
        let scenario = Scenario { trains: trains.to_vec(), events: events.to_vec() };
        let violations =
            Replay::run_under(model, &network, &scenario).map_err(|illegal| illegal.to_string())?.violations();
        let described = violations.iter().map(|each| {
            format!("{} at {} by {}", each.property.name(), network.layout().segments()[each.segment].id, each.amount)
        });
        Ok(described.collect())
    }
}

pub const SAFE: Outcome = Ok(Vec::new());

pub fn violates(violations: &[&str]) -> Outcome {
    Ok(violations.iter().map(|&each| each.into()).collect())
}

pub fn refused(cause: &str) -> Outcome {
    Err(cause.into())
}

pub fn refused_at(event: usize, cause: &str) -> Outcome {
    Err(format!("event {event}: {cause}"))
}

//! A small signalled layout, and runs on it in a few words each.
//!
//! ```text
//! in >-- a --H w --- b --E c --> out
//!               \W-- bay --|
//! ```

use trackproof_check::{Action, Interlocking};
use trackproof_exact::Rational;
use trackproof_model::{Network, Scheme};

const LAYOUT: &str = "
trackproof: 1
stock:
  - {id: metro, length: 40 m, max_speed: 20 m/s, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0 s}
control: {cycle: 1 s}
segments:
  - {id: in, type: entry, speed: 10 m/s}
  - {id: a, type: two_way, length: 200 m}
  - {id: w, type: points, length: 20 m, fouling: 10 m}
  - {id: b, type: station, length: 200 m}
  - {id: c, type: one_way, length: 200 m}
  - {id: out, type: exit}
  - {id: bay, type: terminus, length: 100 m}
connect: [[in, a, w.trunk], [w.left, b, c, out], [w.right, bay]]
signalling:
  supervision: continuous
  release_speed: 0 m/s
  detectors:
    - {id: D1, track: a, at: 200 m}
    - {id: D2, track: w.left, at: 20 m}
    - {id: D3, track: w.right, at: 20 m}
    - {id: D4, track: b, at: 200 m}
  sections: [{id: TA, track: a}, {id: TW, track: w}, {id: TB, track: b}, {id: TC, track: c}, {id: TBAY, track: bay}]
  signals:
    - {id: H, track: a, at: 195 m, towards: b}
    - {id: E, track: b, at: 195 m, towards: b}
    - {id: W, track: bay, at: 5 m, towards: a}
  routes:
    - {id: in-H, from: in, to: H, clear: [TA], conflicts: [W-in]}
    - {id: H-E, from: H, to: E, points: {w: left}, clear: [TW, TB]}
    - {id: H-bay, from: H, to: bay, points: {w: right}, clear: [TW, TBAY], conflicts: [W-in]}
    - {id: E-out, from: E, to: out, clear: [TC]}
    - {id: W-in, from: W, to: in, points: {w: right}, clear: [TW, TA], conflicts: [in-H, H-bay]}
";

pub const SAFE: &str = "safe";

#[derive(Clone)]
pub struct Signalled(String);

/// `move` takes a train so many metres from rest to rest, and `roll` keeps its speed for so many seconds.
fn actions(script: &str) -> Vec<Action> {
    let (mut actions, mut trains) = (Vec::new(), 0);
    let number = |text: &str| text.parse::<Rational>().unwrap();
    let names = |names: &[&str]| Vec::from_iter(names.iter().map(|&name| name.to_owned()));
    for step in script.split(';') {
        let go = |train: &str, errors: [&str; 2]| {
            let [speed_error, position_error] = errors.map(number);
            Action::Go { train: train.parse().unwrap(), speed_error, position_error }
        };
        let second = |train: &str, accel: i64| {
            let accel = (0..trains).map(|it| Rational::from(if it.to_string() == train { accel } else { 0 }));
            Action::Wait { seconds: Rational::ONE, accel: accel.collect() }
        };
        let seconds = |train, count: usize, accel| vec![[go(train, ["0"; 2]), second(train, accel)]; count].concat();
        let more = match step.split_whitespace().collect::<Vec<_>>()[..] {
            ["set", route] => vec![Action::Set { route: route.into() }],
            ["points", leg] => vec![Action::MovePoints { segment: "w".into(), join: ["trunk".into(), leg.into()] }],
            ["put", route, ref calls @ ..] => {
                vec![Action::PutOn { route: route.into(), stock: "metro".into(), calls: names(calls) }]
            }
            ["arrive", speed, permit] => {
                let (entry, stock, calls) = ("in".into(), "metro".into(), Vec::new());
                vec![Action::Arrive { entry, stock, speed: number(speed), permit: number(permit), calls }]
            }
            ["go", train] => vec![go(train, ["0"; 2])],
            ["go", train, speed, position] => vec![go(train, [speed, position])],
            ["wait", seconds, ref accel @ ..] => {
                vec![Action::Wait { seconds: number(seconds), accel: accel.iter().map(|it| number(it)).collect() }]
            }
            ["reverse", train] => vec![Action::Reverse { train: train.parse().unwrap() }],
            ["hurry", train, count] => seconds(train, count.parse().unwrap(), 1),
            ["roll", train, count] => seconds(train, count.parse().unwrap(), 0),
            ["move", train, metres] => {
                let between = seconds(train, metres.parse::<usize>().unwrap() - 1, 0);
                [seconds(train, 1, 1), between, vec![second(train, -1)]].concat()
            }
            _ => panic!("{step}"),
        };
        trains += usize::from(matches!(more[0], Action::PutOn { .. } | Action::Arrive { .. }));
        actions.extend(more);
    }
    actions
}

impl Signalled {
    pub fn new() -> Self {
        Self(LAYOUT.to_owned())
    }

    pub fn with(&self, old: &str, new: &str) -> Self {
        assert!(self.0.contains(old), "no {old:?} in the layout");
        Self(self.0.replace(old, new))
    }

    /// `safe`, each violation as `property at segment`, or why the run is refused.
    pub fn run(&self, script: &str) -> String {
        let layout = trackproof_layout::read(self.0.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout;
        let network = Network::new(&layout);
        let scheme = Scheme::new(&network).unwrap();
        let violations = match Interlocking::run(&scheme, &actions(script)) {
            Ok(end) => end.violations(),
            Err(illegal) => return illegal.to_string().split_once(": ").unwrap().1.to_owned(),
        };
        let told =
            violations.iter().map(|it| format!("{} at {}", it.property.name(), layout.segments()[it.segment].id));
        if violations.is_empty() { SAFE.to_owned() } else { Vec::from_iter(told).join(", ") }
    }

    /// Each script comes to an outcome with these words.
    #[track_caller]
    pub fn assert(&self, table: &[(&str, &str)]) {
        let outcomes = table.iter().map(|&(script, words)| (script, words, self.run(script)));
        let wrong: Vec<_> = outcomes.filter(|(_, words, outcome)| !outcome.contains(words)).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }
}

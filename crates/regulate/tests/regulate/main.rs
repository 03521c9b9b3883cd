//! The decision process, against reference values and against a naive solver.

mod files;
mod naive;
mod queries;
mod reference;

use trackproof_regulate::{Circuit, Error, Model, Policy, Ring};

const GLASGOW: &str = include_str!("../samples/v1/layout.yaml");

fn try_ring(text: &str, cells: usize, trains: usize) -> Result<Ring, Error> {
    let layout = trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout;
    Ring::new(&Circuit::of(&layout)?, layout.regulation(), cells, trains)
}

fn ring(text: &str, cells: usize, trains: usize) -> Ring {
    try_ring(text, cells, trains).unwrap()
}

/// A ring of stations with so many hundred metres after each.
fn layout(legs: &[usize], regulation: &str) -> String {
    let pair = |(n, leg): (usize, &usize)| {
        format!(
            "  - {{id: s{n}, type: station, length: 50 m}}\n  - {{id: t{n}, type: one_way, length: {} m}}\n",
            leg * 100 - 50
        )
    };
    let (segments, chain): (String, String) =
        (legs.iter().enumerate().map(pair).collect(), (0..legs.len()).map(|n| format!("s{n}, t{n}, ")).collect());
    format!(
        "trackproof: 1\nstock: [{{id: m, length: 30, max_speed: 15 m/s, accel: 1, brake: 1, brake_delay: 0}}]\n\
         control: {{cycle: 1, buffer: 5}}\nregulation: {{{regulation}}}\nsegments:\n{segments}connect:\n  - [{chain}s0]\n"
    )
}

fn model<'a>(ring: &'a Ring, policy: &'a Policy) -> Model<'a> {
    Model::build(ring, policy, 1 << 32, &|_| {}).unwrap()
}

fn curve(ring: &Ring, policy: &Policy, steps: usize) -> Vec<f64> {
    model(ring, policy).curve(steps, &|_| {})
}

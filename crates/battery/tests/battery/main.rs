//! The explorer against a naive one, the report's networks, and each property broken.

mod examples;
mod naive;
mod random_networks;
mod section;

use trackproof_battery::{Decision, Network, Property, decide};

const MEMORY: u64 = 1 << 30;

fn track(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tracks/battery/{name}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn network(text: &str) -> Network {
    let file = trackproof_layout::read_battery(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}"));
    Network::new(&file).unwrap()
}

fn decided(text: &str) -> Decision {
    decide(&network(text), MEMORY, &|_| {}).unwrap()
}

/// The names of the properties that are false.
fn broken(decision: &Decision) -> Vec<&'static str> {
    Property::ALL.into_iter().filter(|it| !decision.holds(*it).unwrap()).map(Property::name).collect()
}

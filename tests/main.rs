//! Tests of the product as a whole.

mod broken_models;
mod commands;
mod controller;
mod fuzzing;
mod hazards;
mod known_cases;
mod oracle;
mod random_network;
mod random_networks;
mod stored_proofs;
mod support;
mod verdicts;
mod warnings;

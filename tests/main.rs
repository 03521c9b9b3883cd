//! Tests of the product as a whole.

mod battery;
mod broken_models;
mod ci_formats;
mod commands;
mod controller;
mod delay;
mod dispatch;
mod export;
mod fuzzing;
mod general_junctions;
mod hazards;
mod import;
mod known_cases;
mod oracle;
mod random_network;
mod random_networks;
mod recover;
mod regulate;
mod simulation;
mod simulation_campaign;
mod simulation_command;
mod simulation_hazards;
mod stored_proofs;
mod support;
mod verdicts;
mod warnings;

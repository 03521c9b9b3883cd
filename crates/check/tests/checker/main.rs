//! What the checker accepts, each beside the nearest thing that it must refuse.

mod binary;
mod certificates;
mod counterexamples;
mod decisions;
mod entries;
mod files;
mod fingerprints;
mod fouls;
mod interlocking;
mod locks;
mod models;
mod monitors;
mod motion;
mod real_braking;
mod script;
mod signalled_trains;
mod signalled_world;
mod starts;
mod worlds;

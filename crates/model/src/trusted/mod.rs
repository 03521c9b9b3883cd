//! What `proved` trusts of this crate: the track graph, the model of trains on it, and a layout's tables.

pub(crate) mod contracts;
pub(crate) mod envelope;
pub mod fouls;
pub(crate) mod ground;
pub(crate) mod network;
pub(crate) mod onboard;
mod passes;
pub(crate) mod protocol;
pub(crate) mod scheme;
pub mod signalled;
mod slow_zones;
pub(crate) mod stopping;
pub(crate) mod structure;
pub(crate) mod tables;
pub(crate) mod vocabulary;

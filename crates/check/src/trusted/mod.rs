//! What `proved` and `refuted` trust of this crate. Only code in here can make a `Proved` or a `Refuted`.

pub(crate) mod certificate;
pub(crate) mod counterexample;
pub(crate) mod driving;
pub(crate) mod fingerprint;
pub(crate) mod frozen;
pub(crate) mod interlocking;
pub(crate) mod model;
pub(crate) mod rejection;
pub(crate) mod replay;
pub(crate) mod scenario;
pub(crate) mod stored;

//! What a policy answers when a train arrives.

/// How long to stand, and how long to take to the next station. Random delays come on top.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// In seconds.
    pub dwell: f64,
    /// In seconds.
    pub running: f64,
}

impl Advice {
    /// Advice of these parts. Whatever they are, they are cut to the line's limits.
    pub fn new(dwell: f64, running: f64) -> Self {
        Self { dwell, running }
    }
}

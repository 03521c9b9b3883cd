//! What a successful check gives.

use trackproof_kernel::{Proof, Valid};

use crate::argument::Label;

/// What a proof was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// Format version 1: `permits`, the decision for one target, as it was in the release that wrote that version.
    /// It says nothing of `shield` and its loop, nor of the code of this release.
    Version1Decision,
    /// `permits`, `shield`, `profile::shield` and `profile::error_after` as they are in this release, for any number
    /// of targets, steps and gradients.
    CurrentShield,
    /// `permits` and `shield` as they are in this release. It says nothing of the module `profile`.
    FlatShield,
}

/// For every input, the decision permits only what the real-valued test does, and within the
/// stated ranges none of its intermediate values overflows. [`Proved::subject`] says of which
/// decision that holds, and whether the shield is covered too.
#[derive(Debug)]
pub struct Proved {
    pub(crate) subject: Subject,
    pub(crate) steps: Vec<(Valid, Proof)>,
    /// One for each step, except in version 1.
    pub(crate) labels: Vec<Label>,
    pub(crate) intermediates: usize,
}

impl Proved {
    /// What was proved.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// Each step of the argument, with the proof that the kernel accepted.
    pub fn steps(&self) -> &[(Valid, Proof)] {
        &self.steps
    }

    /// How many different intermediate values were bounded.
    pub fn intermediates(&self) -> usize {
        self.intermediates
    }
}

//! Which hypotheses to use where a proof needs nonlinear arithmetic. Elsewhere z3 picks them.

use std::collections::BTreeMap;

use trackproof_kernel::Sequent;

/// For some obligations, the names of the hypotheses that suffice.
#[derive(Clone, Debug, Default)]
pub struct Outline(BTreeMap<String, Vec<String>>);

impl Outline {
    /// Reads lines of the form `obligation obligation: hypothesis hypothesis`. `#` begins a comment.
    pub fn parse(text: &str) -> Self {
        let lines = text.lines().filter_map(|line| line.split('#').next()?.split_once(':'));
        let words = |text: &str| text.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
        Self(lines.flat_map(|(names, uses)| words(names).into_iter().map(move |name| (name, words(uses)))).collect())
    }

    /// The obligation with only its listed hypotheses, or with all if it is not listed.
    pub fn narrow(&self, obligation: &Sequent) -> Sequent {
        let mut narrowed = obligation.clone();
        if let Some(uses) = self.0.get(&obligation.name) {
            narrowed.hypotheses.retain(|hypothesis| uses.contains(&hypothesis.name));
        }
        narrowed
    }
}

//! The faults of one file that are shown, in its order.

use super::diagnostic::{Diagnostic, Severity};
use super::fault::{Fault, Position};

const MAX_SHOWN: usize = 50;

#[derive(Default)]
pub(crate) struct FaultList {
    shown: Vec<(Position, Fault)>,
    left_out: usize,
}

impl FaultList {
    pub(crate) fn add(&mut self, at: Position, fault: Fault) {
        // Aliases bring one mistake up again and again.
        let entry = (at, fault);
        match (self.shown.contains(&entry), self.shown.len() < MAX_SHOWN) {
            (true, _) => {}
            (false, true) => self.shown.push(entry),
            (false, false) => self.left_out += 1,
        }
    }

    pub(crate) fn into_diagnostics(mut self, severity: Severity, text: &str) -> Vec<Diagnostic> {
        self.shown.sort_by_key(|(at, _)| *at);
        let shown = self.shown.iter().map(|(at, fault)| Diagnostic::new(severity, fault).placed(text, *at));
        let rest = Fault::new(format!("{} more not shown", self.left_out), "mend those above, then try again");
        shown.chain((self.left_out > 0).then(|| Diagnostic::new(severity, &rest))).collect()
    }
}

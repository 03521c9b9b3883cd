//! The report on a layout, as one HTML file that needs nothing else and prints well.
#![warn(unreachable_pub)]

mod braking;
mod checking;
mod findings;
mod hazards;
mod liveness;
mod margins;
mod markup;
mod page;
mod panel;
mod plan;
mod service;
mod signalling;
mod verdict;

pub use page::html;
pub use plan::{map, plan, schematic};

use trackproof_compose::{Verdict, Warning};
use trackproof_deadlock::Outlook;
use trackproof_delay::Analysis;
use trackproof_layout::Layout;
use trackproof_sim::Summary;
use trackproof_translate::Group;

/// What a report is about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subject<'a> {
    /// The layout.
    pub layout: &'a Layout,
    /// Its verdict.
    pub verdict: &'a Verdict,
    /// Its warnings.
    pub warnings: &'a [Warning],
    /// The obligations that the bundle holds as SMT-LIB and Coq.
    pub groups: &'a [Group],
    /// If it has a service: the delay bounds, or why there are none.
    pub delay: Option<Result<&'a Analysis, &'a str>>,
    /// If it has a service: a run of the simulator, with every property watched.
    pub simulation: Option<&'a Summary>,
    /// Whether its trains keep moving.
    pub liveness: Option<&'a Outlook>,
}

impl<'a> Subject<'a> {
    /// With nothing but the verdict.
    pub fn new(layout: &'a Layout, verdict: &'a Verdict) -> Self {
        Self { layout, verdict, warnings: &[], groups: &[], delay: None, simulation: None, liveness: None }
    }

    fn is_proved(&self) -> bool {
        matches!(self.verdict, Verdict::Proved(..))
    }

    fn is_signalled(&self) -> bool {
        self.layout.signalling().is_some()
    }

    fn group(&self, name: &str) -> Option<&'a Group> {
        self.groups.iter().find(|group| group.name == name)
    }

    /// Where the bundle has a fact's rows as SMT-LIB, which it does if it has the layout's obligations.
    fn fact_path(&self, name: &str) -> Option<String> {
        self.group("layout").map(|_| format!("smt/facts_layout/{name}.smt2"))
    }
}

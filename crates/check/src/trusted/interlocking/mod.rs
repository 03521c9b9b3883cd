//! Replays a run of a signalled layout in exact arithmetic, and refuses any step that its interlocking or its trains
//! do not allow. It shares only the [`Scheme`] and the default test's curve with the model that is proved.

mod action;
mod body;
mod clashes;
mod decision;
mod events;
mod index;
mod locks;
mod monitors;
mod motion;
mod news;
mod outlook;
mod profile;
mod traffic;
mod train;

use std::rc::Rc;

use trackproof_model::Scheme;

pub use action::Action;
pub use body::{Body, Step};
pub use locks::Locks;
pub use traffic::{Passage, Traffic};
pub use train::SignalledTrain;

use super::replay::{Illegal, Violation, require};
use index::Index;

/// A train renews its permit every few metres, so runs are long.
const MAX_ACTIONS: usize = 200_000;

/// A state that a lawful run of a signalled layout has reached.
#[derive(Clone, Debug)]
pub struct Interlocking<'a> {
    traffic: Traffic<'a>,
    /// One for each of the traffic's bodies.
    trains: Vec<SignalledTrain<'a>>,
    index: Rc<Index<'a>>,
    /// Whether trains may still be put on.
    is_at_start: bool,
    /// A violation that is an event and not a state. It ends the run.
    incident: Option<Violation>,
}

impl<'a> Interlocking<'a> {
    /// The empty layout, with no route set. All points lie for their first way.
    pub fn start(scheme: &'a Scheme<'a>) -> Self {
        let (traffic, index) = (Traffic::new(scheme, scheme.rows()), Rc::new(Index::new(scheme)));
        Self { traffic, trains: Vec::new(), index, is_at_start: true, incident: None }
    }

    /// The state at the end of a run.
    pub fn run(scheme: &'a Scheme<'a>, actions: &[Action]) -> Result<Self, Illegal> {
        require(actions.len() <= MAX_ACTIONS, &format!("there are over {MAX_ACTIONS} events"))?;
        actions.iter().enumerate().try_fold(Self::start(scheme), |state, (index, action)| {
            state.after(action).map_err(|cause| Illegal::new(format!("event {index}: {cause}")))
        })
    }

    /// Where the trains are, and what is locked.
    pub fn traffic(&self) -> &Traffic<'a> {
        &self.traffic
    }

    /// The trains, in the order in which they came.
    pub fn trains(&self) -> &[SignalledTrain<'a>] {
        &self.trains
    }
}

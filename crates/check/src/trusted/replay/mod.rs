//! Replays a scenario in exact arithmetic, and refuses any step that the world does not allow.
//! It works from the layout's geometry, and shares only the default test's curve with the model that is proved.

mod decision;
mod events;
mod fouls;
mod grants;
mod monitors;
mod profile;
mod track;
mod train;

use std::fmt;

use trackproof_exact::Rational;
use trackproof_model::Network;

pub use monitors::{Property, Violation};
pub use train::Train;

use crate::{Model, Plan, Scenario};

/// Far above what any counterexample needs; they keep a replay quick.
const MAX_TRAINS: usize = 16;
const MAX_EVENTS: usize = 10_000;

/// Why a scenario is no run of the layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Illegal(String);

impl fmt::Display for Illegal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Illegal {}

impl Illegal {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}

pub(super) fn require(condition: bool, otherwise: &str) -> Result<(), Illegal> {
    if condition { Ok(()) } else { Err(Illegal(otherwise.to_owned())) }
}

/// A state that a lawful run has reached.
#[derive(Clone, Debug)]
pub struct Replay<'a> {
    model: Model,
    network: &'a Network<'a>,
    time: Rational,
    trains: Vec<Train<'a>>,
    /// The junction whose points moved in the last event.
    moved: Option<usize>,
}

impl<'a> Replay<'a> {
    /// The start, if it is a safe one.
    pub fn start(network: &'a Network<'a>, plans: &[Plan]) -> Result<Self, Illegal> {
        Self::start_under(Model::CURRENT, network, plans)
    }

    fn start_under(model: Model, network: &'a Network<'a>, plans: &[Plan]) -> Result<Self, Illegal> {
        require(
            network.layout().signalling().is_none(),
            "the run is of moving block, and the layout has `signalling`",
        )?;
        require(plans.len() <= MAX_TRAINS, &format!("there are over {MAX_TRAINS} trains"))?;
        let trains = plans.iter().map(|plan| Train::new(model, network, plan)).collect::<Result<_, _>>()?;
        let replay = Self { model, network, time: Rational::ZERO, trains, moved: None };
        replay.obeys_lock()?;
        // The conditions on the start do not rule these out: the layout must.
        let is_of_the_track = |violation: &Violation| {
            matches!(violation.property, Property::Holding | Property::HeadOn | Property::Junction)
        };
        require(replay.violations().iter().all(is_of_the_track) && replay.is_uncrowded(), "the start is not safe")?;
        let can_stop = replay.present().all(|(index, _)| replay.meets_everything(index));
        require(can_stop, "a train at the start cannot meet a place or limit ahead")?;
        Ok(replay)
    }

    /// The state at the end of a scenario.
    pub fn run(network: &'a Network<'a>, scenario: &Scenario) -> Result<Self, Illegal> {
        Self::run_under(Model::CURRENT, network, scenario)
    }

    /// The same under the rules of a given model.
    pub fn run_under(model: Model, network: &'a Network<'a>, scenario: &Scenario) -> Result<Self, Illegal> {
        require(!model.is_signalled(), "a scenario is no run of a model with signals")?;
        require(scenario.events.len() <= MAX_EVENTS, &format!("there are over {MAX_EVENTS} events"))?;
        let start = Self::start_under(model, network, &scenario.trains)?;
        scenario.events.iter().enumerate().try_fold(start, |replay, (index, event)| {
            replay.after(event).map_err(|Illegal(cause)| Illegal(format!("event {index}: {cause}")))
        })
    }

    /// Seconds since the start.
    pub fn time(&self) -> &Rational {
        &self.time
    }

    /// The trains, in the scenario's order.
    pub fn trains(&self) -> &[Train<'a>] {
        &self.trains
    }

    fn present(&self) -> impl Iterator<Item = (usize, &Train<'a>)> {
        self.trains.iter().enumerate().filter(|(_, train)| train.is_present())
    }
}

//! The search for counterexamples. It guesses; the checker's replay decides.

mod arrival;
mod conflict;
mod driver;
mod overrun;
mod spot;

use std::collections::BTreeSet;

use trackproof_check::{Model, Property, Scenario};
use trackproof_kernel::GateObligation;
use trackproof_layout::Symbol;
use trackproof_model::{Network, Subject, interpret, subject};
use trackproof_prover::{Deadline, Failure};

use crate::gates::{Gates, band_of, stock_of};
use crate::grounds::Grounds;
use crate::{Doubt, stage};

/// For each kind of fault; the rest show once these are cured.
const MAX_FAULTS: usize = 20;
/// A run that has been found must not wait long for more.
const WORK_FOR_A_FURTHER_RUN: u32 = 200_000;

/// What is to blame for a counterexample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The guard or an assumed value.
    Control,
    /// The entry with this joint and segment.
    Entry {
        joint: usize,
        segment: usize,
    },
    Slope(usize),
    Unprotected(usize),
    Signal(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Lead {
    pub scenario: Scenario,
    pub property: Property,
    pub cause: Cause,
}

#[derive(Default)]
pub(crate) struct Diagnosis {
    pub leads: Vec<Lead>,
    /// Every obligation that failed, whether or not a run was found.
    pub doubts: Vec<Doubt>,
}

fn leads_for_fact(network: &Network, fact: &str, about: Subject) -> Vec<Lead> {
    let stock = network.layout().stock();
    match (fact, about.segment, about.lane, about.stock) {
        ("brake_holds", Some(segment), Some(lane), _) => {
            let pull = network.segment(lane).gradient.abs() * &*trackproof_model::GRAVITY;
            let scenario = stock
                .iter()
                .filter(|stock| stock.brake <= pull)
                .find_map(|stock| stage::standing(network, lane, stock));
            scenario
                .map(|scenario| Lead { scenario, property: Property::Holding, cause: Cause::Slope(segment) })
                .into_iter()
                .collect()
        }
        ("approach_stop" | "approach_limit" | "approach_zone", _, Some(lane), Some(index)) => {
            arrival::too_fast(network, lane, &stock[index]).into_iter().collect()
        }
        ("junction_locked", Some(segment), ..) => conflict::unprotected_junction(network, segment),
        ("signal_clear", _, Some(lane), _) => conflict::signal_too_near(network, lane).into_iter().collect(),
        ("run_protected", Some(segment), ..) => conflict::unprotected_run(network, segment),
        _ => Vec::new(),
    }
}

fn grounds_of_fact(network: &Network, fact: &str, about: Subject) -> Grounds {
    let (layout, mut grounds) = (network.layout(), Grounds::default());
    let keys: &[&str] = match fact {
        "brake_holds" => &["gradient"],
        "junction_locked" | "run_protected" => &["protection"],
        "signal_clear" => &["fouling", "signal"],
        _ => &["speed_limit", "gradient", "fouling", "length", "type"],
    };
    about.segment.into_iter().for_each(|segment| grounds.segment(&layout.segments()[segment], keys));
    if fact == "brake_holds" {
        layout.stock().iter().for_each(|stock| grounds.train(stock, &["brake"]));
    } else if let Some(stock) = about.stock {
        grounds.braking([&layout.stock()[stock]], layout.control());
    }
    grounds
}

fn divides_by_zero(network: &Network, obligation: &GateObligation, gates: &Gates) -> bool {
    let (control, stock) =
        (network.layout().control(), &network.layout().stock()[stock_of(network.layout(), obligation)]);
    let pull = &gates.contracts.bands[band_of(obligation)].most;
    let value = |symbol| match symbol {
        Symbol::Buffer if obligation.gate == "behind_train" => control.buffer.clone(),
        Symbol::Accel => control.assumed_accel(stock, pull),
        Symbol::Brake => control.assumed_brake(stock, pull),
        Symbol::Reaction => control.assumed_reaction(stock),
        _ => 0.into(),
    };
    matches!(obligation.gate.as_str(), "behind_train" | "before_mark")
        && control.guard.condition.holds(&value).is_none()
}

impl Diagnosis {
    fn facts(&mut self, network: &Network, gates: &Gates, deadline: Deadline) -> Option<()> {
        let structure = interpret(network, &gates.contracts).ok()?.structure;
        for fact in Model::of(network.layout()).system().facts {
            let (mut doubted, mut settled) = (BTreeSet::new(), BTreeSet::new());
            for row in structure.exceptions(&fact).ok()? {
                let about = subject(network, &fact, &row);
                if doubted.len() == MAX_FAULTS || deadline.has_passed() {
                    break;
                }
                if doubted.insert(about.segment) {
                    let segment = about.segment.map(|segment| network.layout().segments()[segment].id.clone());
                    let reason = format!("the proof needs this, and it is false here: {}", fact.meaning);
                    self.doubts.push(
                        Doubt::new(&fact.name, segment, reason).resting_on(grounds_of_fact(network, &fact.name, about)),
                    );
                }
                let leads = if settled.contains(&about.segment) {
                    Vec::new()
                } else {
                    leads_for_fact(network, &fact.name, about)
                };
                settled.extend(leads.first().map(|_| about.segment));
                self.leads.extend(leads);
            }
        }
        Some(())
    }

    fn gates(&mut self, network: &Network, gates: &Gates, deadline: Deadline) {
        let (mut settled, mut tried) = (BTreeSet::new(), overrun::Tried::new());
        let is_worth_a_search =
            |(_, failure): &(&GateObligation, Failure)| !matches!(failure, Failure::OutOfTime | Failure::OutOfWork);
        for (obligation, _) in gates.failures().into_iter().filter(is_worth_a_search) {
            let deadline = if self.leads.is_empty() { deadline } else { deadline.with_work(WORK_FOR_A_FURTHER_RUN) };
            if !settled.contains(&obligation.gate)
                && let Some(lead) = overrun::search(network, obligation, &gates.contracts, &mut tried, deadline)
            {
                settled.insert(&obligation.gate);
                self.leads.push(lead);
                if overrun::is_large(network) {
                    break;
                }
            }
        }
        for (obligation, failure) in gates.failures().into_iter().take(MAX_FAULTS) {
            let (stock, goal) =
                (&network.layout().stock()[stock_of(network.layout(), obligation)].id, &obligation.sequent.goal);
            let aside =
                if divides_by_zero(network, obligation, gates) { " The guard divides by zero there." } else { "" };
            let reason = format!("for {stock}, {failure}: {}{aside}", goal.meaning);
            let mut grounds = Grounds::default();
            grounds.braking(
                [&network.layout().stock()[stock_of(network.layout(), obligation)]],
                network.layout().control(),
            );
            self.doubts.push(Doubt::new(&obligation.sequent.name, None, reason).resting_on(grounds));
        }
    }
}

/// Looks for a run behind each obligation that failed.
pub(crate) fn diagnose(network: &Network, gates: &Gates, deadline: Deadline) -> Diagnosis {
    let mut diagnosis = Diagnosis::default();
    diagnosis.facts(network, gates, deadline);
    // Where a brake does not hold, no braking curve means anything.
    if diagnosis.leads.iter().any(|lead| lead.property == Property::Holding) {
        diagnosis.leads.retain(|lead| !matches!(lead.cause, Cause::Entry { .. }));
    } else {
        diagnosis.gates(network, gates, deadline);
    }
    diagnosis
}

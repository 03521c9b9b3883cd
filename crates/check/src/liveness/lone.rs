//! A train that has the layout to itself: whether it must get stuck.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use trackproof_model::Network;
use trackproof_model::traffic::{Doubt, GateKind, Step, Traffic, Trail};

use crate::trusted::fingerprint::same_layout;
use crate::{Rejection, fingerprint};

/// The most states of one type of train that are looked at: each is a gate, and what the train holds there.
const MAX_STATES: usize = 2_000_000;

/// The evidence for `deadlock` on a whole layout. It needs no more than this, as the checker follows every run itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Standstill {
    /// The layout's [`fingerprint`].
    pub layout: String,
}

/// That every train comes to a place from which it cannot go on, even if it is alone.
#[derive(Debug)]
pub struct Stuck {
    states: usize,
}

impl Stuck {
    /// How many states showed that.
    pub fn states(&self) -> usize {
        self.states
    }
}

type State = (usize, Trail);

fn successor(state: &State, step: &Step, stock: usize) -> Option<State> {
    let fit = step.fits[stock].as_ref().ok().filter(|_| state.1.obstacle(step).is_none())?;
    Some((step.to, state.1.after(step, &fit.first)))
}

/// Follows every run from some gates, depth first. It fails if one comes round, or if `may_leave` and one leaves.
fn follow(
    traffic: &Traffic,
    stock: usize,
    starts: impl Iterator<Item = usize>,
    may_leave: bool,
    is_open: &mut HashMap<State, bool>,
) -> Result<(), Rejection> {
    let keeps_running = |gate: usize| {
        let (train, gate) = (&traffic.layout.stock()[stock].id, &traffic.gates[gate].name);
        Rejection(format!("{train} may be able to keep running, by way of {gate}"))
    };
    for start in starts.map(|gate| (gate, Trail::default())) {
        if is_open.contains_key(&start) {
            continue;
        }
        is_open.insert(start.clone(), true);
        let mut path = vec![(traffic.gates[start.0].steps.clone(), start)];
        while let Some((steps, state)) = path.last_mut() {
            let Some(next) = steps.find_map(|step| successor(state, &traffic.steps[step], stock)) else {
                is_open.extend(path.pop().map(|(_, state)| (state, false)));
                continue;
            };
            if is_open.get(&next) == Some(&true) || (may_leave && traffic.gates[next.0].kind == GateKind::Exit) {
                return Err(keeps_running(next.0));
            }
            if !is_open.contains_key(&next) {
                is_open.insert(next.clone(), true);
                path.push((traffic.gates[next.0].steps.clone(), next));
            }
            if is_open.len() > MAX_STATES {
                return Err(Rejection(format!("a lone train has more than the limit of {MAX_STATES} states")));
            }
        }
    }
    Ok(())
}

impl Standstill {
    /// That for a layout.
    pub fn of(network: &Network) -> Self {
        Self { layout: fingerprint(network.layout()) }
    }

    /// Checks that no train can run for ever, and that none which comes in can leave. With no entry, none can leave at all.
    pub fn check(&self, network: &Network) -> Result<Stuck, Rejection> {
        same_layout(&self.layout, network)?;
        let traffic = Traffic::new(network, Doubt::For).map_err(|refusal| Rejection(refusal.to_string()))?;
        if !traffic.is_complete {
            let moves = "track with no lock, a route that goes astray, or reversal in a station or on points";
            return Err(Rejection(format!("the layout has {moves}, and not every such move is followed")));
        }
        if traffic.gates.is_empty() {
            return Err(Rejection("the layout has no track, or no route, that a train could be put on".to_owned()));
        }
        let (gates, mut states) = (|| 0..traffic.gates.len(), 0);
        let entries = || gates().filter(|&gate| traffic.gates[gate].kind == GateKind::Entry);
        for stock in 0..traffic.layout.stock().len() {
            let mut is_open = HashMap::new();
            follow(&traffic, stock, entries(), true, &mut is_open)?;
            follow(&traffic, stock, gates(), entries().next().is_none(), &mut is_open)?;
            states += is_open.len();
        }
        Ok(Stuck { states })
    }
}

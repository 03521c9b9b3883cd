//! A train that has the layout to itself: where it would get stuck, and whether it must.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use trackproof_model::Network;
use trackproof_model::traffic::{Bar, Doubt, GateKind, Step, Traffic, Trail};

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

/// A place that a lone train can come to, and at which it cannot take a step, or any. No verdict rests on these.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StuckPlace {
    /// The type of train.
    pub stock: usize,
    /// The segment to blame.
    pub segment: usize,
    /// As a sentence about the train.
    pub message: String,
}

fn too_short(traffic: &Traffic, step: &Step, stock: usize) -> StuckPlace {
    let (segments, gate) = (traffic.layout.segments(), &traffic.gates[step.to]);
    let segment =
        step.segments.iter().rev().copied().find(|&it| !segments[it].kind.is_junction()).unwrap_or(gate.segment);
    let (train, by) = (&traffic.layout.stock()[stock].id, &segments[segment].id);
    let message =
        format!("{train} gets stuck at {} if it comes by {by}: it then still holds what it needs to go on", gate.name);
    StuckPlace { stock, segment, message }
}

fn barred(traffic: &Traffic, step: &Step, stock: usize, bar: &Bar) -> StuckPlace {
    let (train, gate) = (&traffic.layout.stock()[stock].id, &traffic.gates[step.from]);
    let segment = if let Bar::Limit(segment) = bar { *segment } else { gate.segment };
    let message = format!("{train} gets stuck on the way from {}: {}", gate.name, bar.in_words(traffic.layout));
    StuckPlace { stock, segment, message }
}

/// Every such place, given the traffic with doubt against the trains. Of states, each step's first few are looked at.
pub fn stuck_places(traffic: &Traffic) -> Vec<StuckPlace> {
    const STATES_BY_STEP: usize = 8;
    let mut found = Vec::new();
    for stock in 0..traffic.layout.stock().len() {
        let mut seen = vec![Vec::<Trail>::new(); traffic.steps.len()];
        let mut pending = Vec::from_iter((0..traffic.gates.len()).rev().map(|gate| ((gate, Trail::default()), None)));
        while let Some((state, by)) = pending.pop() {
            let (gate, steps) =
                (&traffic.gates[state.0], || traffic.gates[state.0].steps.clone().map(|it| (it, &traffic.steps[it])));
            match by.map(|step: usize| &traffic.steps[step]) {
                None => found.extend(
                    steps()
                        .filter_map(|(_, step)| Some(barred(traffic, step, stock, step.fits[stock].as_ref().err()?))),
                ),
                Some(_) if gate.steps.is_empty() && gate.kind != GateKind::Exit => {
                    let train = &traffic.layout.stock()[stock].id;
                    let message = format!("{train} gets stuck at {}, from which no way leads on", gate.name);
                    found.push(StuckPlace { stock, segment: gate.segment, message });
                }
                Some(step) if !gate.steps.is_empty() && steps().all(|(_, next)| state.1.obstacle(next).is_some()) => {
                    found.push(too_short(traffic, step, stock));
                }
                Some(_) => {}
            }
            // A train that holds nothing from before its last step does as one that starts there.
            let is_new = |hold: &trackproof_model::traffic::Hold, step: &Step| {
                !step.holds.iter().any(|it| it.resource == hold.resource)
            };
            for (index, step) in steps() {
                let Some(next) = successor(&state, step, stock) else { continue };
                let has_news = by.is_none() || next.1.holds.iter().any(|hold| is_new(hold, step));
                if has_news && seen[index].len() < STATES_BY_STEP && !seen[index].contains(&next.1) {
                    seen[index].push(next.1.clone());
                    pending.push((next, Some(index)));
                }
            }
        }
    }
    found.sort_by_key(|place| (place.segment, place.stock));
    found.dedup_by_key(|place| (place.segment, place.stock));
    found
}

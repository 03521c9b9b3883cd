//! Places where a lone train can get stuck.

use std::collections::HashSet;

use trackproof_check::liveness::{Snag, StuckPlace, stuck_places};
use trackproof_layout::{Post, Refusal};
use trackproof_model::Network;
use trackproof_model::traffic::{Place, Traffic};

use super::standstill::never_starting;
use super::warning::Warning;

/// Of each cause; the last says how many more there are.
const MAX_WARNINGS: usize = 25;

fn warning(traffic: &Traffic, place: &StuckPlace) -> Warning {
    let message = format!("{}; {}", place.message, place.remedy);
    let mut warning = Warning::of_segment(&traffic.layout.segments()[place.segment], message);
    let is_of_signal = matches!(place.snag, Snag::NoWayOn | Snag::ShortOfSignal | Snag::LockStays);
    if let Some(Place::Post(Post::Signal(signal))) =
        place.gate.filter(|_| is_of_signal).map(|it| &traffic.gates[it].place)
    {
        warning.line = traffic.layout.signalling().map(|signalling| signalling.signals[*signal].line);
    }
    warning
}

/// `traffic` has doubt against the trains. `told` are the dead ends that have a warning already.
pub(crate) fn of_lone_trains(
    network: &Network,
    traffic: Result<Traffic, Refusal>,
    told: &HashSet<Post>,
) -> Vec<Warning> {
    let traffic = match traffic {
        Ok(traffic) => traffic,
        Err(refusal) => {
            let message = format!("places where a lone train gets stuck were not looked for, as {}", refusal.message);
            return vec![Warning::of_line(refusal.line, message)];
        }
    };
    let is_told = |gate: usize| matches!(&traffic.gates[gate].place, Place::Post(post) if told.contains(post));
    let mut places = stuck_places(&traffic);
    let has_standstill = places.iter().any(|place| place.snag == Snag::NeverMoves);
    let never_starting = if has_standstill { never_starting(network) } else { Vec::new() };
    let steepest = network.lanes().iter().map(|lane| &lane.down).max();
    let holds = |stock: usize| steepest.is_none_or(|pull| traffic.layout.stock()[stock].brake > *pull);
    places.retain(|place| match place.snag {
        // Other warnings name the dead ends of moving block, and the types that can start nowhere. A brake
        // that does not hold is the verdict's business.
        Snag::NoWayOn => traffic.layout.signalling().is_some() && !place.gate.is_some_and(is_told),
        Snag::NeverMoves => place.stock.iter().any(|stock| holds(*stock) && !never_starting.contains(stock)),
        _ => true,
    });
    let mut warnings = Vec::new();
    for alike in places.chunk_by(|one, other| one.snag == other.snag) {
        warnings.extend(alike.iter().take(MAX_WARNINGS).map(|place| warning(&traffic, place)));
        let rest = |more| format!("and {more} more like the last; `trackproof deadlock --json` lists all");
        let more = alike.len().checked_sub(MAX_WARNINGS).filter(|&more| more > 0);
        warnings.extend(more.map(|more| Warning::of_line(None, rest(more))));
    }
    warnings
}

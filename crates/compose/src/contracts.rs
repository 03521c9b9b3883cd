//! Finds each entry's contract, by walking from it until its trains can have stopped.

use trackproof_exact::Rational;
use trackproof_model::{Approach, Arrival, Contracts, Network, StoppingRoom};

/// The lanes from an entry's joint up to the first junction, each with its distance from the entry.
pub(crate) fn approach<'a>(network: &'a Network, joint: usize) -> impl Iterator<Item = (usize, Rational)> + 'a {
    std::iter::successors(network.onward(joint).next().map(|lane| (lane, Rational::ZERO)), |(lane, distance)| {
        let lane = Some(&network.lanes()[*lane]).filter(|lane| lane.signal.is_none())?;
        Some((network.onward(lane.to).next()?, distance + &lane.length))
    })
}

/// g times the steepest downhill on which a train that arrives under `speed` may have to brake,
/// and how far it may run.
pub(crate) fn stopping(network: &Network, joint: usize, stock: usize, speed: &Rational) -> (Rational, StoppingRoom) {
    let layout = network.layout();
    let pull_at = |joint| network.onward(joint).map(|lane| network.lanes()[lane].down.clone());
    let threshold = pull_at(joint).min().unwrap_or_default();
    let room =
        |fall: &Rational| StoppingRoom::new(&layout.stock()[stock], &layout.control().cycle, speed, &threshold, fall);
    let mut fall = Rational::ZERO;
    for (lane, distance) in approach(network, joint) {
        if distance >= room(&fall).room {
            break;
        }
        fall = pull_at(network.lanes()[lane].from).fold(fall, Rational::max);
    }
    let room = room(&fall);
    (fall, room)
}

/// From an entry's joint to the first mark or signal, less the furthest that a train arriving under `speed` may
/// run. `None` if there is no such mark, or if some brake does not hold on the way.
pub fn entry_margin(network: &Network, joint: usize, speed: &Rational) -> Option<Rational> {
    let mark = approach(network, joint).find_map(|(lane, distance)| Some(distance + network.first_stop(lane)?))?;
    let margins = network.layout().stock().iter().enumerate().map(|(index, stock)| {
        let (fall, stopping) = stopping(network, joint, index, speed);
        (fall < stock.brake).then(|| &mark - stopping.room)
    });
    margins.min()?
}

/// The contracts of the entries, with no bands yet.
pub(crate) fn of_entries(network: &Network) -> Contracts {
    let (layout, mut contracts) = (network.layout(), Contracts::default());
    for (segment, joint) in network.entries() {
        let entry = &layout.segments()[segment];
        let mut furthest = Rational::ZERO;
        for (index, stock) in layout.stock().iter().enumerate().filter(|_| entry.entry_speed.is_positive()) {
            let (fall, stopping) = stopping(network, joint, index, &entry.entry_speed);
            furthest = furthest.max(stopping.room);
            if fall.is_positive() {
                contracts.arrivals.push(Arrival { entry: entry.id.clone(), stock: stock.id.clone(), fall });
            }
        }
        for (lane, distance) in approach(network, joint) {
            let (source, lane) = (network.segment(lane), &network.lanes()[lane]);
            let distance = distance + &lane.length;
            let Some(port) = lane.movement.to.filter(|_| distance < furthest && lane.signal.is_none()) else { break };
            let port = source.kind.ports()[port].name.to_owned();
            contracts.approaches.push(Approach { segment: source.id.clone(), port, entry: entry.id.clone(), distance });
        }
    }
    contracts
}

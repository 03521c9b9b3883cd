//! Finds each entry's contract, by walking from it until its trains can have stopped.

use trackproof_exact::Rational;
use trackproof_model::{Approach, Arrivals, Contracts, Network};

/// The lanes from an entry's joint up to the first junction, each with its distance from the entry.
pub(crate) fn approach<'a>(network: &'a Network, joint: usize) -> impl Iterator<Item = (usize, Rational)> + 'a {
    std::iter::successors(network.onward(joint).next().map(|lane| (lane, Rational::ZERO)), |(lane, distance)| {
        let lane = Some(&network.lanes()[*lane]).filter(|lane| lane.signal.is_none())?;
        Some((network.onward(lane.to).next()?, distance + &lane.length))
    })
}

/// The furthest that a train arriving under `speed` may run.
fn furthest(network: &Network, joint: usize, speed: &Rational) -> Rational {
    Arrivals::new(network, joint, speed).stops.iter().map(|stop| stop.room().clone()).max().unwrap_or_default()
}

/// From an entry's joint to the first mark or signal, less the furthest that a train arriving under `speed` may
/// run. `None` if there is no such mark, or if some brake does not hold on the way.
pub fn entry_margin(network: &Network, joint: usize, speed: &Rational) -> Option<Rational> {
    let mark = approach(network, joint).find_map(|(lane, distance)| Some(distance + network.first_stop(lane)?))?;
    let (room, weakest) = (furthest(network, joint, speed), network.layout().stock().iter().map(|it| &it.brake).min()?);
    let mut on_the_way = approach(network, joint).take_while(|(_, distance)| *distance < room);
    on_the_way.all(|(lane, _)| network.lanes()[lane].down < *weakest).then(|| mark - &room)
}

/// Whether every train that arrives under this speed meets every mark and limit.
pub(crate) fn can_arrive(network: &Network, joint: usize, speed: &Rational) -> bool {
    Arrivals::new(network, joint, speed).stops.iter().all(|stop| {
        approach(network, joint).take_while(|(_, distance)| distance < stop.room()).all(|(lane, distance)| {
            network.first_stop(lane).is_none_or(|mark| &distance + mark >= *stop.room())
                && network.limit(lane).is_none_or(|limit| stop.curve.meets(limit, &distance))
        })
    })
}

/// The contracts of the entries, with no bands yet.
pub(crate) fn of_entries(network: &Network) -> Contracts {
    let (layout, mut contracts) = (network.layout(), Contracts::default());
    for (segment, joint) in network.entries() {
        let entry = &layout.segments()[segment];
        let furthest = furthest(network, joint, &entry.entry_speed);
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
